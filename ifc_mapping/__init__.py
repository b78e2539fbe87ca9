"""Reads IFC models into a `Building`, and writes assessments into them."""
