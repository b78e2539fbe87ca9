"""IFC to the records of `renfort`, and results back to IFC."""
