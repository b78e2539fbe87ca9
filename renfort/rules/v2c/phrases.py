"""The reasons and assumptions of `v2c`."""

from renfort.notes import Phrase

EXPIRED = Phrase(
    "approval_expired",
    "The V2C approval ran out in June 2012, and BAEL 91 is withdrawn: `v2c` serves to recheck work"
    " designed under them.",
    "L'Avis Technique V2C a expiré en juin 2012 et le BAEL 91 est retiré : `v2c` sert à revérifier"
    " les ouvrages calculés selon ces textes.",
)
CRACKING = Phrase(
    "cracking_assumed",
    "Cracking is taken as harmless, in the sense of BAEL 91 (`cracking`).",
    "La fissuration est supposée peu préjudiciable au sens du BAEL 91 (`cracking`).",
)
NO_JOINT = Phrase(
    "no_joint_assumed",
    "No construction joint is taken to cross the web (`construction_joint`).",
    "L'âme est supposée sans reprise de bétonnage (`construction_joint`).",
)
INDOORS = Phrase(
    "exposure_assumed",
    "The FRP is taken to be sheltered from weather and sun (`exposure`).",
    "Le composite est supposé à l'abri des intempéries et du soleil (`exposure`).",
)
FABRIC_WRAPS = Phrase(
    "form_not_covered",
    "v2c strengthens in shear with fabrics only.",
    "v2c ne renforce à l'effort tranchant qu'avec des tissus.",
)
ANCHORS_HOLD = Phrase(
    "wrap_anchors_assumed",
    "The wraps' anchors are taken to lie in the compression zone and to hold the fabric's whole"
    " design force (`anchor_resistance_kn`).",
    "Les ancrages des bandes sont supposés situés en zone comprimée et capables de tout l'effort de"
    " calcul du tissu (`anchor_resistance_kn`).",
)
