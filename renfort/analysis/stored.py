"""Our support reactions against those that another program stored in the model."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from renfort.notes import Note, Phrase
from renfort.results import CaseResult, Reaction

AGREEMENT = 0.05  # of the greatest stored reaction

AGREE = Phrase(
    "stored_reactions_agree",
    "Under “{case}”, the support forces agree with those stored in the model within {gap:.1f} %.",
    "Sous « {case} », les réactions d’appui retrouvent celles de la maquette à {gap:.1f} % près.",
)
DIFFER = Phrase(
    "stored_reactions_differ",
    "Under “{case}”, the support forces differ from those stored in the model by up to "
    "{gap:.0f} % (at {support}). Find out why before relying on either.",
    "Sous « {case} », les réactions d’appui s’écartent de celles de la maquette jusqu’à "
    "{gap:.0f} % (en {support}). Cherchez-en la cause avant de vous fier aux unes ou aux autres.",
)


def compare(
    stored: Mapping[str, Sequence[Reaction]], cases: Sequence[CaseResult]
) -> Iterator[Note]:
    """One note for each case that has stored reactions."""
    for case in cases:
        theirs = stored.get(case.name, ())
        greatest = max((float(np.linalg.norm(each.force_kn)) for each in theirs), default=0.0)
        if not greatest:
            continue
        ours = {(each.support, each.point_mm): each.force_kn for each in case.supports}
        forces = [ours.get((each.support, each.point_mm), (0.0, 0.0, 0.0)) for each in theirs]
        gaps = np.linalg.norm(np.subtract(forces, [each.force_kn for each in theirs]), axis=1)
        share = float(gaps.max()) / greatest
        phrase = AGREE if share <= AGREEMENT else DIFFER
        yield phrase(case=case.name, gap=100 * share, support=theirs[gaps.argmax()].support)
