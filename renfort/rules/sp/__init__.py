"""The technical approval of S&P C-Laminate, on top of EN 1992-1-1 and AFGC 2011."""
