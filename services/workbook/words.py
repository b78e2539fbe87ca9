"""The workbook's headings and remarks."""

from renfort.notes import Phrase
from renfort.vocabulary import Terms

HEADING: Terms = {
    "totals": ("Totals", "Récapitulatif"),
    "cutting_list": ("Cutting list", "Liste de débit"),
    "site_sheet": ("Site sheet", "Fiche de chantier"),
    "by_product": ("By product", "Par produit"),
    "by_storey": ("By storey", "Par niveau"),
    "by_resin": ("Adhesive", "Colle"),
    "total": ("Total", "Total"),
    "unknown": ("not known", "non connu"),
    "number": ("No.", "N°"),
    "mark": ("Mark", "Repère"),
    "storey": ("Storey", "Niveau"),
    "element": ("Element", "Élément"),
    "global_id": ("GlobalId", "GlobalId"),
    "kind": ("Kind", "Type"),
    "role": ("Role", "Fonction"),
    "place": ("Place", "Pose"),
    "product": ("Product", "Produit"),
    "resin": ("Resin", "Résine"),
    "consumption": ("Consumption (kg/m²)", "Consommation (kg/m²)"),
    "width": ("Width (mm)", "Largeur (mm)"),
    "thickness": ("Thickness (mm)", "Épaisseur (mm)"),
    "piece_length": ("Cut length (mm)", "Longueur de coupe (mm)"),
    "pieces": ("Pieces", "Pièces"),
    "layers": ("Layers", "Couches"),
    "start": ("From (mm)", "Début (mm)"),
    "end": ("To (mm)", "Fin (mm)"),
    "spacing": ("Spacing (mm)", "Entraxe (mm)"),
    "offsets": ("Centre lines (mm)", "Axes (mm)"),
    "elements": ("Elements", "Éléments"),
    "length": ("Length (m)", "Longueur (m)"),
    "area": ("FRP area (m²)", "Surface de composite (m²)"),
    "bonded_area": ("Concrete to prepare (m²)", "Support à préparer (m²)"),
    "adhesive": ("Adhesive (kg)", "Colle (kg)"),
    "anchors": ("Anchors", "Ancrages"),
    "cost": ("Cost", "Coût"),
    "pull_off": ("Pull-off in design (MPa)", "Cohésion de calcul (MPa)"),
    "control": ("Control", "Contrôle"),
    "requirement": ("Requirement", "Exigence"),
    "source": ("Source", "Référence"),
    "measured": ("Measured", "Relevé"),
    "signed": ("Date, initials", "Date, visa"),
}

TITLE = Phrase("title", "FRP strengthening: {model}", "Renforcement par composites : {model}")
NET = Phrase(
    "net",
    "Net quantities, laps included, without waste. A qualified engineer must review the design.",
    "Quantités nettes, recouvrements compris, hors chutes. L’étude doit être validée par un "
    "ingénieur qualifié.",
)
LEFT_OUT = Phrase(
    "left_out",
    "These quantities do not cover {inadequate} inadequate and {not_assessed} unassessed "
    "element(s): see the report.",
    "Ces quantités ne couvrent pas {inadequate} élément(s) insuffisant(s) et {not_assessed} non "
    "évalué(s) : voir le rapport.",
)
OVERRUN = Phrase(
    "overrun",
    "{count} layout(s) run on over a support. Strips that two elements share are listed once, "
    "unless the elements' assumptions say that they overlap.",
    "{count} renfort(s) se prolongent au-delà d’un appui. Les bandes communes à deux éléments "
    "ne figurent qu’une fois, sauf si leurs hypothèses signalent un chevauchement.",
)
NO_FRP = Phrase("no_frp", "No FRP was sized.", "Aucun renfort n’a été dimensionné.")
UNPRICED = Phrase(
    "unpriced",
    "Some products have no price (price_m2), so the total cost is not known.",
    "Certains produits n’ont pas de prix (price_m2) : le coût total n’est pas connu.",
)
