"""AFGC 2011, chapter II: bonded FRP on top of EN 1992-1-1."""
