"""What the design forces of slabs assume."""

from renfort.notes import Phrase

STRIP_MOMENTS = Phrase(
    "strip_moments",
    "Slab moments include twisting (Wood-Armer), are taken at the support faces and are averaged "
    "over bands of about a fifth of a bay, at most 1.5 m wide.",
    "Les moments de la dalle incluent la torsion (Wood-Armer), sont pris au nu des appuis et sont "
    "moyennés sur des bandes d'environ un cinquième de travée, de 1,5 m de large au plus.",
)
LOADED_AREA = Phrase(
    "loaded_area",
    "The area under a point load or over a point support is not known. For punching it is a square "
    "that bears 10 MPa, with a side of 50 mm at least.",
    "La surface d'une charge ou d'un appui ponctuel n'est pas connue. Pour le poinçonnement, c'est "
    "un carré sollicité à 10 MPa, de 50 mm de côté au moins.",
)
