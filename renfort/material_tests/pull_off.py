"""The strength of the substrate from pull-off tests, by each rule set's own statistics."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from renfort.material_tests.statistics import characteristic
from renfort.materials import Concrete
from renfort.notes import Note, Phrase
from renfort.options import Code
from renfort.settings import Settings

FRACTILE_OVER_MEAN = 0.7
SERIES = 5  # tests, under AFGC 1.12.9 and SIA 166 6.2.4

UNTESTED = Phrase(
    "pull_off_assumed",
    "No pull-off test is given: the concrete's f_ctm, {strength:.2f} MPa, stands in for the mean."
    " Test before bonding, and state `pull_off_mpa`.",
    "Aucun essai de pastillage n'est fourni : la résistance f_ctm du béton, {strength:.2f} MPa,"
    " tient lieu de moyenne. Faire les essais avant collage et renseigner `pull_off_mpa`.",
)
FEW = Phrase(
    "pull_off_few_tests",
    "Only {count} pull-off tests are given; five are needed before bonding.",
    "Seuls {count} essais de pastillage sont fournis ; il en faut cinq avant collage.",
)
SCATTERED = Phrase(
    "pull_off_scattered",
    "Too many pull-off results lie over 20 % from their mean (AFGC 1.12.9): the lowest,"
    " {strength:.2f} MPa, is used. Repeat the series.",
    "Trop de résultats de pastillage s'écartent de plus de 20 % de la moyenne (AFGC 1.12.9) : le"
    " plus faible, {strength:.2f} MPa, est retenu. La série est à refaire.",
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Substrate:
    mean_mpa: float  # f_ctm of AFGC, f_hm of SIA 166, f_csm of the approvals
    characteristic_mpa: float  # f_hk of SIA 166, f_tk of the approvals
    lowest_mpa: float  # single test; the mean where single tests are not given
    tested: bool
    assumptions: tuple[Note, ...] = ()


def substrate(settings: Settings, concrete: Concrete, code: Code) -> Substrate:
    """What a rule set makes of the stated results. One value alone is the mean of a series."""
    tests, stated = settings.pull_off_mpa, settings.pull_off_characteristic_mpa
    notes: tuple[Note, ...] = (FEW(count=len(tests)),) if 1 < len(tests) < SERIES else ()
    if not tests and stated is not None:
        # No mean is below its own fractile; f_ctm is believed only as far as the tests bear it out.
        mean = max(stated, min(concrete.fctm_mpa, stated / FRACTILE_OVER_MEAN))
    elif not tests:
        mean = concrete.fctm_mpa
        notes = (UNTESTED(strength=mean),)
    elif code != "afgc-2011":
        mean = fmean(tests)
    elif (trimmed := trimmed_mean(tests)) is not None:
        mean = trimmed
    else:
        mean = min(tests)
        notes += (SCATTERED(strength=mean),)
    return Substrate(
        mean_mpa=mean,
        characteristic_mpa=stated or _fractile(tests, mean, code),
        lowest_mpa=min(tests, default=mean),
        tested=bool(tests or stated),
        assumptions=notes,
    )


def trimmed_mean(tests: Sequence[float]) -> float | None:
    """AFGC 1.12.9: results over 20 % from the mean are dropped; None past two in five."""
    mean = fmean(tests)
    kept = [test for test in tests if round(abs(test / mean - 1), 9) <= 0.2]
    return fmean(kept) if SERIES * len(kept) >= 3 * len(tests) else None


def _fractile(tests: Sequence[float], mean: float, code: Code) -> float:
    """SIA 166 6.2.5 and 6.2.6. The approvals give no statistics, and take 0.7 of the mean too."""
    if code == "sia-166" and len(tests) >= 8:
        return max(characteristic(tests), 0.0)
    return FRACTILE_OVER_MEAN * mean
