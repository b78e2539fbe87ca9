"""What keeps strips within the scope of a rule set."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from renfort.loads import State
from renfort.notes import Phrase
from renfort.rules.bending import Bending
from renfort.rules.findings import Finding
from renfort.rules.reach import bare_resistance

_NOISE_MPA = 0.1  # a smaller stress is rounding in the analysis

NO_PLATES_OR_PRESTRESS = Phrase(
    "strip_not_covered",
    "Steel plates and prestressed strips are not checked under {code}.",
    "Les plats en acier et les bandes précontraintes ne sont pas vérifiés selon {code}.",
)
RUNS_INTO_COMPRESSION = Phrase(
    "frp_runs_into_compression",
    "Past the zone that needs them, the strips run on to their anchorage over a face that some"
    " combination compresses. This is accepted there, and nowhere else.",
    "Au-delà de la zone à renforcer, les bandes rejoignent leur ancrage sur une face que comprime"
    " une combinaison. Cela n'est admis qu'à cet endroit.",
)


def never_compressed(
    bending: Bending, clause: str, cracked_under: State = "bonding"
) -> Iterator[Finding]:
    """No combination compresses the face where strips are needed, or cover cracks."""
    points = bending.points
    if not points.table.has("ultimate"):
        return
    modulus = points.inertia / (points.height - points.centroid)
    reverse = np.maximum(points.mirror.moment("ultimate"), 0.0)
    compressed = reverse > _NOISE_MPA * modulus
    if not compressed.any():
        return
    needed = np.zeros(len(points), dtype=bool)
    part = bending.take(compressed)
    cracked = np.maximum(part.moment("bonding"), part.moment(cracked_under)) > part.cracking_moment
    needed[compressed] = cracked | (part.moment("ultimate") > bare_resistance(part))
    finding = Finding(
        id="frp_compression",
        clause=clause,
        unit="MPa",
        points=points,
        demand=reverse / modulus * needed,
        resistance=_NOISE_MPA,
        values=lambda: {
            "moment_knm": bending.moment("ultimate"),
            "reversed_moment_knm": reverse * needed,
            "inertia_mm4": points.inertia,
            "face_distance_mm": points.height - points.centroid,
        },
        formula=(
            "[σ_c|demand] = [M_rev|reversed_moment_knm] · [v|face_distance_mm] / [I|inertia_mm4]",
            "[σ_c|demand] ≤ [σ_lim|resistance]",
        ),
    )
    yield finding.only(needed)
    yield replace(finding, assumes=(RUNS_INTO_COMPRESSION(),)).only(compressed & ~needed)
