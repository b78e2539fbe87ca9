"""Fatigue under SIA 166 4.3.8, with EN 1992-1-1 6.8 in the place of SIA 262."""
