"""Columns: axial force with bending, shear, confinement and seismic capacity."""
