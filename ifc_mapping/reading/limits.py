"""What a model may not exceed. Each limit lies well above what real projects bring."""

FILE_BYTES = 2 * 1024**3  # on disk, and unzipped
ZIP_RATIO = 200  # IFC text shrinks some 5 to 20 times
ZIP_RATIO_FROM_BYTES = 64 * 1024**2  # smaller contents may shrink as they like
BRACKET_DEPTH = 32  # lists within lists in one entity
REFERENCE_DEPTH = 100  # placements on placements, mapped items in mapped items, curves in curves
BOOLEAN_DEPTH = 500  # cuts made one after the other in a solid
ITEMS_PER_ELEMENT = 100_000  # solids in one element, once its mapped items are expanded
COORDINATE_MM = 1e11  # 100,000 km
