"""SIA 166:2024, on top of SIA 262."""
