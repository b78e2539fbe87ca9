"""The names by which Renfort's results are known in an IFC file. They never change."""

FORMAT_VERSION = 1

ASSESSMENT = "Renfort_Assessment"
STRENGTHENING = "Renfort_Strengthening"
LAYOUT = "Renfort_Layout"
QUANTITIES = "Renfort_Quantities"
FRP_TYPE = "Renfort FRP"  # the start of the ObjectType of strips and wraps
