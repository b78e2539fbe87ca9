"""Concrete and steel from the names that engineers give them, or from measured strengths."""

import re
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import Literal

from renfort.errors import InputError
from renfort.materials import Concrete, Steel
from renfort.notes import Note, Phrase

FCK_RANGE_MPA = (5.0, 90.0)
FYK_RANGE_MPA = (150.0, 700.0)
MPA_PER_PSI = 0.00689476
MPA_PER_KGF_MM2 = 9.81
LOWEST_RIBBED_MPA = 330.0

# EN 206 and its national complements: the cube strength of each cylinder strength.
_CUBES = {8: 10, 12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55}
_CUBES |= {50: 60, 55: 67, 60: 75, 70: 85, 80: 95, 90: 105}
# EN 1990 table D1, unknown coefficient of variation.
_K_N = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73}
_K_N |= {12: 1.87, 16: 1.81}  # added by EN 13791 table 6
_DUCTILITY: dict[str, Literal["A", "B", "C"]] = {"A": "A", "B": "B", "C": "C"}
_NAMED_STEELS = {"CA25": 250.0, "CA50": 500.0, "CA60": 600.0}
_NAMED_STEELS |= {"GRADE40": 280.0, "GRADE60": 414.0, "GRADE75": 517.0, "GRADE80": 550.0}
_NUMBER = r"(\d+(?:\.\d+)?)"

READ_AS_CYLINDER = Phrase(
    "ambiguous_concrete_grade",
    'The grade "{name}" is ambiguous and is read as a cylinder strength of {fck} MPa. If it names '
    "a cube strength (DIN 1045, BS 8110, GB 50010), state the class, such as C20/25 for 25.",
    "La désignation « {name} » est ambiguë ; elle est lue comme une résistance sur cylindre de "
    "{fck} MPa. S'il s'agit d'une résistance sur cube (DIN 1045, BS 8110, GB 50010), indiquer la "
    "classe, par exemple C20/25 pour 25.",
)
SURFACE_ASSUMED = Phrase(
    "ribbed_bars_assumed",
    'The steel "{name}" is taken to be ribbed; state ribbed = false for plain bars.',
    "L'acier « {name} » est supposé à haute adhérence ; indiquer ribbed = false pour des ronds "
    "lisses.",
)
FROM_CORES = Phrase(
    "strength_from_cores",
    "f_ck = {fck:.1f} MPa is the characteristic in-situ strength of {count} cores (mean {mean:.1f} "
    "MPa), taken as 2:1 cylinders from one test region (EN 13791, 8.1; EN 1990, D7.2).",
    "f_ck = {fck:.1f} MPa est la résistance caractéristique sur site de {count} carottes (moyenne "
    "{mean:.1f} MPa), d'élancement 2 et d'une même zone d'essai (EN 13791, 8.1 ; EN 1990, D7.2).",
)


def concrete_grade(written: str | float) -> tuple[Concrete, tuple[Note, ...]]:
    """The concrete named `C25/30`, `C25`, `B25`, `25`, `25 MPa` or `4000 psi`."""
    name, text = _spellings(written)
    if found := re.fullmatch(r"C?(\d+)[/_-](\d+)", text):
        cylinder, cube = int(found[1]), int(found[2])
        if _CUBES.get(cylinder) != cube:
            nearest = min(_CUBES, key=lambda known: abs(known - cylinder))
            raise InputError(
                "this is not a strength class from C8/10 to C90/105; "
                f'write "C{nearest}/{_CUBES[nearest]}", or the cylinder strength in MPa'
            )
        return concrete_of(cylinder, f"C{cylinder}/{cube}"), ()
    if found := re.fullmatch(rf"[BC]{_NUMBER}", text):
        fck = float(found[1])
        return concrete_of(fck, text), (READ_AS_CYLINDER(name=name, fck=fck),)
    if found := re.fullmatch(rf"(?:(?:FCK|FC28)=?)?{_NUMBER}(?:MPA|N/MM[2²])?", text):
        return concrete_of(float(found[1])), ()
    if found := re.fullmatch(rf"{_NUMBER}PSI", text):
        return concrete_of(round(float(found[1]) * MPA_PER_PSI, 2), name), ()
    raise InputError(
        'this is not a grade of normal-weight concrete; write a class such as "C25/30", '
        "or the characteristic cylinder strength in MPa"
    )


def concrete_of(fck_mpa: float, name: str = "") -> Concrete:
    _require_within(fck_mpa, FCK_RANGE_MPA, "a characteristic cylinder strength")
    return Concrete(fck_mpa=float(fck_mpa), name=name or f"{fck_mpa:g} MPa")


def concrete_from_cores(strengths_mpa: Sequence[float]) -> tuple[Concrete, tuple[Note, ...]]:
    """The characteristic in-situ strength, EN 13791:2019 8.1, equations 3 and 4.

    The standard asks for eight results. From three to seven, k_n comes from EN 1990 table D1 and
    the result never exceeds the lowest core. Between tabled counts, k_n is that of the lower one.
    """
    count = len(strengths_mpa)
    if count < min(_K_N):
        raise InputError("a characteristic strength needs at least three cores; or state a grade")
    mean, lowest = fmean(strengths_mpa), min(strengths_mpa)
    deviation = max(stdev(strengths_mpa), 0.08 * mean)
    k_n = _K_N[max(tabled for tabled in _K_N if tabled <= count)]
    margin = 1 + sum(lowest >= step for step in (12, 16, 20)) if count >= 8 else 0
    fck = round(min(mean - k_n * deviation, lowest + margin), 2)
    if fck < FCK_RANGE_MPA[0]:
        raise InputError(
            f"these cores scatter so much that they give f_ck = {fck:g} MPa; "
            "take more, or split them into regions of like concrete"
        )
    return concrete_of(fck), (FROM_CORES(fck=fck, count=count, mean=mean),)


def steel_grade(written: str | float) -> tuple[Steel, tuple[Note, ...]]:
    """The steel named `B500B`, `FeE400`, `FeE24`, `BSt 420`, `Grade 60` or `500`."""
    name, text = _spellings(written)
    text = text.replace("-", "")
    if text in _NAMED_STEELS:
        return Steel(fyk_mpa=_NAMED_STEELS[text], name=name, ribbed=text != "CA25"), ()
    if found := re.fullmatch(r"B(\d{3})([ABC])", text):
        return steel_of(float(found[1]), text, _DUCTILITY[found[2]]), ()
    if found := re.fullmatch(r"FEE(\d\d)[AB]?", text):  # in kgf/mm², before 1980
        return steel_of(round(int(found[1]) * MPA_PER_KGF_MM2), name), ()
    if found := re.fullmatch(r"(?:FET?E?|BST|B|S|HA|HRB|HPB)(\d{3})(?:S|SD|M|E|/\d{3})?", text):
        return steel_of(float(found[1]), name), ()
    if found := re.fullmatch(rf"(?:(?:FYK|FE)=?)?{_NUMBER}(?:MPA|N/MM[2²])?", text):
        steel = steel_of(float(found[1]))
        return steel, (SURFACE_ASSUMED(name=name),) if steel.ribbed else ()
    raise InputError(
        'this is not a grade of reinforcing steel; write one such as "B500B", "FeE400" or '
        '"FeE235", or the characteristic yield strength in MPa'
    )


def steel_of(
    fyk_mpa: float, name: str = "", ductility: Literal["A", "B", "C"] | None = None
) -> Steel:
    """Mild steels were rolled plain, and are taken so."""
    _require_within(fyk_mpa, FYK_RANGE_MPA, "a characteristic yield strength")
    return Steel(
        fyk_mpa=float(fyk_mpa),
        name=name or f"{fyk_mpa:g} MPa",
        ribbed=fyk_mpa >= LOWEST_RIBBED_MPA,
        ductility=ductility,
    )


def _spellings(written: str | float) -> tuple[str, str]:
    """The name to show, and the name to match: upper case, without spaces."""
    name = written.strip() if isinstance(written, str) else f"{written:g}"
    return name, re.sub(r"\s", "", name).upper().replace(",", ".")


def _require_within(strength_mpa: float, limits: tuple[float, float], what: str) -> None:
    if not limits[0] <= strength_mpa <= limits[1]:
        raise InputError(
            f"{strength_mpa:g} MPa is out of range; "
            f"give {what} from {limits[0]:g} to {limits[1]:g} MPa"
        )
