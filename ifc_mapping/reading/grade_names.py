"""Grades of concrete and of reinforcing steel, found inside longer names."""

import re
from contextlib import suppress
from functools import lru_cache

from renfort.errors import InputError
from renfort.grades import MPA_PER_PSI, concrete_grade

CYLINDER_OVER_CUBE = 0.8
CLASS = re.compile(r"(?<![A-Z0-9])C ?(\d{1,2}) ?[/_-] ?(\d{2,3})(?![\dX×])", re.IGNORECASE)
STRESS = re.compile(r"(?<![\d.,])(\d{2}(?:[.,]\d+)?) ?(?:MPA|N/MM)", re.IGNORECASE)
PSI = re.compile(r"(?<![\d.,])(\d{1,2},?\d00) ?PSI", re.IGNORECASE)
SHORT = re.compile(r"(?<![A-Za-z0-9])(C|B|HA-?)([1-8][05])(?![\dA-Za-z×/.,])")
CHINESE = re.compile("混凝土|砼")
STEEL = re.compile(
    r"(?<![A-Z0-9])(?:B ?(?P<b>400|420|450|500|550) ?(?P<ductility>[ABC])?(?![A-Z\d])"
    r"|FE ?E ?(?P<fe>215|235|400|500)"
    r"|(?:BST|HRB|HPB|B(?=\d+S)) ?(?P<other>235|300|335|400|420|500))",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def concrete_in(name: str, *, short: bool = True) -> str | None:
    """A concrete's grade as a project file would state it.

    Without `short`, "C30" and "B25" do not count: in an element's name they are often its mark.
    """
    for found in CLASS.finditer(name):
        with suppress(InputError):  # "C30-50" is a column's size
            return concrete_grade(f"C{found[1]}/{found[2]}")[0].name
    if found_stress := STRESS.search(name):
        return strength(float(found_stress[1].replace(",", ".")))
    if found_psi := PSI.search(name):
        return strength(float(found_psi[1].replace(",", "")) * MPA_PER_PSI)
    if not short or not (found_short := SHORT.search(name)):
        return None
    letter, number = found_short[1], int(found_short[2])
    if letter == "C" and CHINESE.search(name):  # GB 50010 names a concrete by its cube strength
        return strength(CYLINDER_OVER_CUBE * number)
    return f"{letter}{number}" if letter in ("B", "C") else str(number)


def strength(fck_mpa: float) -> str | None:
    return f"{round(fck_mpa, 1):g}" if 8 <= fck_mpa <= 90 else None


@lru_cache(maxsize=4096)
def steel_in(name: str) -> tuple[int, str] | None:
    """A reinforcing steel's yield strength, and its grade as a project file would state it."""
    found = STEEL.search(name)
    if found is None:
        return None
    if found["b"]:
        return int(found["b"]), f"B{found['b']}{(found['ductility'] or '').upper()}"
    if found["fe"]:
        return int(found["fe"]), f"FeE{found['fe']}"
    return int(found["other"]), found[0].replace(" ", "")
