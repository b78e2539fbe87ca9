"""What reading a model has to tell: warnings, reasons, assumptions and sources."""

from renfort.notes import Phrase

FILE_FAULTS = Phrase(
    "file_faults",
    "The IFC text has {count} fault(s), and what they touch was not read. The first: {first}",
    "Le texte IFC comporte {count} erreur(s) ; ce qu'elles touchent n'a pas été lu. "
    "La première : {first}",
)
NO_LENGTH_UNIT = Phrase(
    "no_length_unit",
    "The model declares no length unit: metres are assumed.",
    "Le modèle ne déclare pas d'unité de longueur : le mètre est supposé.",
)
