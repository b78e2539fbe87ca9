"""results.json, written in pieces and read in outline."""

import json

import pytest

from renfort.errors import InputError
from services.outputs.results_json import (
    RESULTS,
    json_bytes,
    read_outline,
    read_results,
    results_record,
    write_json,
)
from tests.writing import samples


@pytest.mark.parametrize("count", [0, 1, 20, 41])
def test_a_file_written_in_pieces_is_the_whole_record(tmp_path, count):
    elements = [{"name": f'\n "elements": [{n}', "checks": [{"id": n}]} for n in range(count)]
    record = {"cases": [{"elements": []}], "elements": elements, "warnings": []}
    write_json(record, tmp_path / RESULTS)
    assert (tmp_path / RESULTS).read_bytes() == json_bytes(record)


def test_the_outline_is_a_part_of_the_results(tmp_path):
    write_json(results_record(samples.assessment()), tmp_path / RESULTS)
    whole, outline = json.loads((tmp_path / RESULTS).read_bytes()), read_outline(tmp_path)
    assert whole["elements"][0]["checks"][0]["utilisation"] == 1.25
    assert (outline["summary"], outline["warnings"]) == (whole["summary"], whole["warnings"])
    for part, element in zip(outline["elements"], whole["elements"], strict=True):
        assert part.items() <= element.items() and "checks" not in part


@pytest.mark.parametrize("read", [read_results, read_outline])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "cannot be read"),
        ('{"format": 1, "elem', "is damaged"),
        ("[]", "is damaged"),
        ('{"format": 2, "elements": 3}', "has format 2"),
        ('{"format": 1, "elements": [3]}', "are incomplete"),
        ('{"format": 1, "elements": [{"name": "B1"}]}', "are incomplete"),
    ],
)
def test_a_bad_file_is_refused_with_the_reason(tmp_path, read, text, message):
    if text:
        (tmp_path / RESULTS).write_text(text)
    with pytest.raises(InputError, match=message):
        read(tmp_path)
