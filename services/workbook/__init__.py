"""The contractor's workbook: quantities, the cutting list and the site sheet."""
