"""Every row of the shared table of expected values, through `renfort check --json`."""

import csv
import json
import subprocess
import sys
from functools import reduce

from pytest import approx

from tests.shared import shared_file


def records(*paths):
    command = [sys.executable, "-m", "services.cli", "check", "--json", *map(str, paths)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def first(record, name, stage):
    return next(each for each in record["checks"] if (each["id"], each["stage"]) == (name, stage))


def test_every_expected_value_holds():
    with shared_file("cases/expected.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    names = sorted({row["case"] for row in rows})
    found = dict(zip(names, records(*(shared_file(f"cases/{n}.toml") for n in names)), strict=True))
    for row in rows:
        check = first(found[row["case"]], row["check"], row["stage"])
        value = reduce(dict.get, row["field"].split("."), check)
        assert value == approx(float(row["value"]), rel=float(row["relative_tolerance"])), row
    # In a member file, a beam is a main member and a slab is not.
    ratios = [first(found[n], "strengthening_ratio", "strengthened") for n in names[-2:]]
    assert [each["demand"] for each in ratios] == approx([0.63 * 600, 0.5 * 28])
