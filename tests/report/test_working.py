"""The working of real checks, as a checking engineer follows it: every line, in N and mm."""

import math
import re
from pathlib import Path

import pytest

from renfort.verdict import assess_members
from services.inputs.member_file import load_member
from services.report.wording import word_tables
from tests.shared import shared_file

REFERENCE = re.compile(r"\[([^\[\]|]+)\|(\w+)\]")
# Longest first, as a key ends in its unit.
SCALES = {
    "_mm2_mm": 1, "_per_mm": 1, "_mm2_m": 1e-3, "_knm_m": 1e3, "_per_m": 1e-3, "_kn_m": 1,
    "_n_mm": 1, "_knm2": 1e9, "_mrad": 1e-3, "_knm": 1e6, "_mpa": 1, "_mm2": 1, "_mm3": 1,
    "_mm4": 1, "_deg": math.pi / 180, "_rad": 1, "_kn": 1e3, "_mm": 1,
}  # fmt: skip
SIGNS = {"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", ";": ",", "√": "sqrt"}
NAMES = {"min": min, "max": max, "π": math.pi, "cot": lambda angle: 1 / math.tan(angle)}
NAMES |= {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "tanh", "exp")}


def ending(key):
    return next((suffix for suffix in SCALES if key.endswith(suffix)), "")


def value(check, key):
    if key in ("demand", "resistance"):
        return getattr(check, key) * SCALES.get(f"_{check.unit.lower().replace('/', '_')}", 1)
    return check.values[key] * SCALES.get(ending(key), 1)


def worked(check, expression):
    text = REFERENCE.sub(lambda match: f"({value(check, match[2])})", expression)
    return eval(text.translate(str.maketrans(SIGNS)), dict(NAMES))


@pytest.fixture(scope="module", params=["examples", "cases"])
def checks(request):
    folder = Path(__file__).parents[2] / "examples"
    if request.param == "cases":
        folder = shared_file("cases/expected.csv").parent
    members = map(load_member, sorted(folder.glob("*.toml")))
    verdicts = [assess_members([member], options)[0] for member, options in members]
    return [check for verdict in verdicts for check in verdict.checks if not check.not_run]


def test_each_formula_gives_the_result_printed_beside_it(checks):
    count = 0
    for check in checks:
        for line in check.formula:
            result, _, expression = line.partition(" = ")
            if (match := REFERENCE.fullmatch(result)) and REFERENCE.search(expression):
                printed = value(check, match[2])
                assert worked(check, expression) == pytest.approx(printed, rel=1e-3), line
                count += 1
    assert count > 50


def test_each_check_value_and_word_has_a_name_in_both_languages(checks):
    tables, wanted = word_tables(), set()
    for check in checks:
        wanted.add(("check", check.id))
        named = {key for line in check.formula for _, key in REFERENCE.findall(line)}
        for key in check.values.keys() - named - {"run", "direction"}:
            wanted.add(("value", key.removesuffix(ending(key))))
            if isinstance(check.values[key], str):
                wanted.add(("token", check.values[key]))
    assert {(group, key) for group, key in wanted if len(tables[group].get(key, ())) != 2} == set()
