"""The words, symbols, colours and number format that every output shares, in both languages."""

from collections.abc import Mapping
from math import isinf, isnan
from typing import TypeAlias

from renfort.notes import Language

Terms: TypeAlias = Mapping[str, tuple[str, str]]  # English, then French

STATUS: Terms = {
    "adequate": ("Adequate", "Vérifié"),
    "strengthen": ("To strengthen", "À renforcer"),
    "inadequate": ("Inadequate", "Insuffisant"),
    "not_assessed": ("Not assessed", "Non évalué"),
}
# Told apart with any colour vision. "Not assessed" is violet: a neutral grey would read as "fine".
STATUS_COLOUR = {
    "adequate": "#3d9970",
    "strengthen": "#e69f00",
    "inadequate": "#c1272d",
    "not_assessed": "#8a7bb8",
}
STATUS_SYMBOL = {"adequate": "✓", "strengthen": "▲", "inadequate": "✕", "not_assessed": "?"}
FRP_COLOUR = "#1c2430"

KIND: Terms = {
    "beam": ("Beam", "Poutre"),
    "slab": ("Slab", "Dalle"),
    "column": ("Column", "Poteau"),
}
STAGE: Terms = {
    "existing": ("Existing", "Existant"),
    "strengthened": ("Strengthened", "Renforcé"),
}
ROLE: Terms = {
    "flexure": ("Bending", "Flexion"),
    "shear": ("Shear", "Effort tranchant"),
    "punching": ("Punching", "Poinçonnement"),
    "confinement": ("Confinement", "Confinement"),
}
FACE: Terms = {"bottom": ("Soffit", "Sous-face"), "top": ("Top face", "Face supérieure")}
SCHEME: Terms = {
    "closed": ("Closed wrap", "Ceinturage complet"),
    "u": ("U-wrap", "Bandes en U"),
    "sides": ("Side strips", "Bandes latérales"),
}
MOUNTING: Terms = {
    "surface": ("Surface-bonded", "Collé en surface"),
    "slotted": ("In slots", "Engravé"),
}
FORM: Terms = {
    "laminate": ("Laminate", "Lamelle"),
    "fabric": ("Fabric", "Tissu"),
    "plate": ("Steel plate", "Plat en acier"),
}
CHECK: Terms = {
    "flexure": ("Bending", "Flexion"),
    "shear": ("Shear", "Effort tranchant"),
    "torsion": ("Torsion", "Torsion"),
    "punching": ("Punching", "Poinçonnement"),
    "axial": ("Axial force", "Compression centrée"),
    "axial_bending": ("Axial force with bending", "Flexion composée"),
    "state_at_bonding": ("State at bonding", "État au collage"),
    "bar_anchorage": ("Anchorage of the bars", "Ancrage des armatures"),
    "concrete_stress": ("Concrete stress", "Contrainte du béton"),
    "steel_stress": ("Steel stress", "Contrainte de l’acier"),
    "tendon_stress": ("Tendon stress", "Contrainte des câbles"),
    "frp_stress": ("FRP stress", "Contrainte du composite"),
    "decompression": ("Decompression", "Décompression"),
    "crack_width": ("Crack width", "Ouverture des fissures"),
    "minimum_steel": ("Minimum reinforcement", "Ferraillage minimal"),
    "deflection": ("Deflection", "Flèche"),
    "frp_loss": ("Loss of the FRP", "Perte du renfort"),
    "interface_shear": ("Interface shear", "Glissement à l’interface"),
    "wrap_bond": ("Bond of the wraps", "Adhérence des bandes de tissu"),
    "anchorage": ("Anchorage of the FRP", "Ancrage du composite"),
    "cut_off": ("Section past the strips", "Section au-delà des bandes"),
    "cover_separation": ("Cover separation", "Délamination du béton d’enrobage"),
    "adhesive_peeling": ("Adhesive peeling", "Pelage de la colle"),
    "ductility": ("Ductility", "Ductilité"),
    "strengthening_ratio": ("Strengthening ratio", "Taux de renforcement"),
    "permanent_load": ("Permanent loads without FRP", "Charges permanentes sans renfort"),
    "seismic_use": ("FRP under seismic loads", "Renfort sous sollicitations sismiques"),
    "frp_compression": ("FRP on a compressed face", "Composite en zone comprimée"),
    "concrete_tension": ("Concrete tension", "Traction du béton"),
    "last_crack": ("Anchorage behind the last crack", "Ancrage au-delà de la dernière fissure"),
    "prestress_anchor": ("Anchor of a prestressed strip", "Ancrage d’une lamelle précontrainte"),
    "anchor_zone": ("Zone behind the anchors", "Zone en arrière des ancrages"),
    "transfer_stress": (
        "Concrete stress at tensioning",
        "Contrainte du béton à la mise en tension",
    ),
    "camber_cracking": ("Cracking of the far face", "Fissuration de la face opposée"),
    "fatigue": ("Fatigue of the bars", "Fatigue des armatures"),
    "fatigue_tendons": ("Fatigue of the tendons", "Fatigue des câbles"),
    "fatigue_concrete": ("Fatigue of the concrete", "Fatigue du béton"),
    "fatigue_shear": ("Fatigue in shear", "Fatigue à l’effort tranchant"),
    "fatigue_plate": ("Fatigue of the plates", "Fatigue des plats"),
    "chord_rotation": ("Chord rotation", "Rotation de corde"),
    "cyclic_shear": ("Cyclic shear", "Effort tranchant cyclique"),
    "lap_splice": ("Lap splice", "Recouvrement des armatures"),
    "bare_section": ("First bare section", "Première section non confinée"),
}
CODE: Terms = {
    "afgc-2011": ("AFGC 2011 with EN 1992-1-1", "AFGC 2011 et EN 1992-1-1"),
    "sia-166": ("SIA 166:2024", "SIA 166:2024"),
    "sp-c-laminate": ("S&P C-Laminate approval", "Avis Technique S&P C-Laminate"),
    "v2c": ("V2C approval with BAEL 91", "Avis Technique V2C et BAEL 91"),
}
LOAD_KIND: Terms = {
    "permanent": ("Permanent", "Permanente"),
    "imposed": ("Imposed", "Exploitation"),
    "snow": ("Snow", "Neige"),
    "wind": ("Wind", "Vent"),
    "seismic": ("Seismic", "Séisme"),
}
STATE: Terms = {
    "ultimate": ("Ultimate", "ELU fondamental"),
    "characteristic": ("Characteristic", "ELS caractéristique"),
    "quasi_permanent": ("Quasi-permanent", "ELS quasi permanent"),
    "accidental": ("Accidental", "ELU accidentel"),
    "seismic": ("Seismic", "ELU sismique"),
    "bonding": ("At bonding", "Au collage"),
    "permanent": ("Permanent loads alone", "Charges permanentes seules"),
}
FORCE_SOURCE: Terms = {
    "geometry": ("Model derived from the geometry", "Modèle déduit de la géométrie"),
    "analysis_model": ("The IFC’s analysis model", "Modèle analytique de l’IFC"),
    "table": ("Table of forces", "Tableau de sollicitations"),
    "member_file": ("Member file", "Fichier d’élément"),
}
CHANGE: Terms = {  # the most pressing first
    "newly_failing": ("Newly failing", "Devenu insuffisant"),
    "more_frp": ("Needs more FRP", "Renfort à augmenter"),
    "no_longer_assessed": ("No longer assessed", "N’est plus évalué"),
    "added": ("Added", "Ajouté"),
    "removed": ("Removed", "Supprimé"),
    "newly_assessed": ("Newly assessed", "Nouvellement évalué"),
    "less_frp": ("Needs less FRP", "Renfort réduit"),
    "improved": ("Improved", "Amélioré"),
    "utilisation": ("Utilisation changed", "Taux de travail modifié"),
}

NO_VALUE = "–"
THOUSANDS = {"en": ",", "fr": "\u202f"}
DECIMAL = {"en": ".", "fr": ","}


def term(terms: Terms, key: str, language: Language) -> str:
    """The name of `key`; a key with no entry is shown as it is, so that nothing goes missing."""
    if key not in terms:
        return key.replace("_", " ").capitalize()
    return terms[key][language == "fr"]


def number(value: float | None, decimals: int, language: Language) -> str:
    """1,234.5 or 1 234,5, with a true minus sign and no negative zero."""
    if value is None or isnan(value):
        return NO_VALUE
    sign = "−" if round(value, decimals) < 0 else ""
    if isinf(value):
        return f"{sign}∞"
    marks = {ord(","): THOUSANDS[language], ord("."): DECIMAL[language]}
    return sign + f"{abs(value):,.{decimals}f}".translate(marks)


def utilisation(value: float | None, language: Language) -> str:
    """Two decimals. A failure never rounds down to 1.00."""
    if value is not None and 1 < value < 1.01:
        value = 1.01
    return number(value, 2, language)
