"""The reasons and assumptions of the check of punching."""

from renfort.notes import Phrase

NO_DEPTH = Phrase(
    "punching_without_depth",
    "Punching needs the effective depth of the bars over the column. State `top`, or `bottom`"
    " under a load.",
    "Le poinçonnement demande la hauteur utile des armatures au droit du poteau. Renseigner `top`,"
    " ou `bottom` sous une charge.",
)
NOT_COUNTED = Phrase(
    "punching_frp_not_counted",
    "{code} does not count {product} against punching.",
    "{code} ne prend pas en compte {product} vis-à-vis du poinçonnement.",
)
COLUMN_HEAD = Phrase(
    "punching_column_head",
    "FRP is not counted against punching at a column head (AFGC 2.7.1).",
    "Le renfort collé n'est pas compté au poinçonnement d'un plancher champignon (AFGC 2.7.1).",
)
STEEL_RATIO = Phrase(
    "punching_steel_ratio",
    "FRP counts against punching only with 0.1 to 0.7 % of steel (AFGC 2.7.1); the slab has"
    " {ratio:.2f} %.",
    "Le renfort collé ne compte au poinçonnement qu'avec 0,1 à 0,7 % d'acier (AFGC 2.7.1) ; la"
    " dalle en a {ratio:.2f} %.",
)
CRUSHING = Phrase(
    "punching_at_column_face",
    "The slab crushes at the column's face (utilisation {utilisation}), which FRP does not change.",
    "Le béton s'écrase au nu du poteau (taux de travail {utilisation}), ce qu'un renfort collé ne"
    " modifie pas.",
)
FALLS_SHORT = Phrase(
    "frp_falls_short",
    "The most FRP that fits round the column leaves {check} at a utilisation of {utilisation}.",
    "Le renfort le plus fort qui tienne autour du poteau laisse la vérification {check} à un taux"
    " de travail de {utilisation}.",
)
NO_PRODUCT = Phrase(
    "punching_no_product",
    "None of the allowed products can be laid against punching.",
    "Aucun des produits admis ne peut être posé contre le poinçonnement.",
)
TOO_SHORT = Phrase(
    "punching_strips_short",
    "Strips against punching count only if they run {length:.0f} mm each way from the column's"
    " centre, or are anchored (AFGC 2.7.5).",
    "Les bandes ne comptent au poinçonnement que prolongées de {length:.0f} mm de part et d'autre"
    " de l'axe du poteau, ou ancrées (AFGC 2.7.5).",
)
STACKED = Phrase(
    "punching_strips_overlap",
    "Some strips against punching fall on strips for bending. Each is sized as bonded to the"
    " concrete: move the latter aside, and do not stack them.",
    "Des bandes de poinçonnement recouvrent des bandes de flexion. Chacune est dimensionnée collée"
    " sur le béton : décaler ces dernières, sans les superposer.",
)
BETA = Phrase(
    "punching_beta",
    "Punching takes at least the β that EN 1992-1-1 6.4.3(6) recommends (`punching_beta`), and no"
    " shear reinforcement.",
    "Le poinçonnement retient au moins le β recommandé par l'EN 1992-1-1 6.4.3(6)"
    " (`punching_beta`), sans armatures de poinçonnement.",
)
BY_EUROCODE = Phrase(
    "punching_by_eurocode",
    "Under {code}, punching follows EN 1992-1-1 6.4.",
    "Sous {code}, le poinçonnement suit l'EN 1992-1-1 6.4.",
)
ANCHORS = Phrase(
    "punching_anchors_needed",
    "Strips against punching that an edge or an opening cuts short need mechanical anchors with a"
    " justification of their own (AFGC 2.7.5).",
    "Les bandes de poinçonnement interrompues par une rive ou une trémie demandent un ancrage"
    " mécanique faisant l'objet d'une justification particulière (AFGC 2.7.5).",
)
