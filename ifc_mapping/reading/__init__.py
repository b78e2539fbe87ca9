"""From an IFC file to the records of `renfort`."""
