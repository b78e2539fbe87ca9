"""report.html and the calculation notes: single files that work offline."""
