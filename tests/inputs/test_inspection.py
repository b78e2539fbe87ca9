import json

from rich.console import Console

from services.inspection import inspection_record, print_inspection
from tests.inputs.samples import beam, building, merged, slab

PROJECT = """
[[default]]
select = "B1"
concrete = "C25/30"
cover_mm = 30
bottom = "2HA20 + 1HA20 from 1000 to 5000"
stirrups = "HA8/200"

[[load]]
case = "[red]Office"
kind = "imposed"
select = "S1"
area_kn_m2 = 3
"""


def test_the_record(tmp_path):
    model = building(beam(), slab(), beam("Wall", kind="wall"), beam("Unread", section=None))
    record = json.loads(json.dumps(inspection_record(merged(tmp_path, PROJECT, model))))
    found, floor, unread = record["elements"]
    assert list(record) == ["elements", "load_cases", "warnings"]
    assert record["load_cases"][0]["applied_kn"] == [0, 0, -69]
    assert found["section"] == {"shape": "rectangle", "width_mm": 300, "height_mm": 500}
    assert [(z["start_mm"], z["end_mm"], len(z["bars"])) for z in found["zones"]] == [
        (0, 1000, 2),
        (1000, 5000, 3),
        (5000, 6000, 2),
    ]
    assert {"diameter_mm": 20, "depth_mm": 452, "offset_mm": -102} in found["zones"][0]["bars"]
    assert found["zones"][0]["stirrups"] == {"diameter_mm": 8, "spacing_mm": 200, "legs": 2}
    assert [gap["code"] for gap in found["missing"]] == ["steel_unknown"]
    assert found["sources"]["concrete"] == "[[default]] 1 of the project file"
    assert "zones" not in floor
    assert (unread["section"], unread["length_mm"]) == (None, None)


def test_names_are_printed_as_they_are(tmp_path):
    model = building(beam(name="[/b] :smile: 梁\x1b[2J"), slab())
    console = Console(width=160, record=True)
    print_inspection(merged(tmp_path, PROJECT, model), console)
    text = console.export_text()
    assert all(
        words in text for words in ("[/b] :smile: 梁", "[red]Office", "[[default]] 1", "-69.0")
    )
    assert "\x1b" not in text


def test_like_elements_share_a_row_and_walls_show_their_role(tmp_path):
    beams = [beam(f"B{n}") for n in (1, 2, 3, 4)] + [beam("B5", length_mm=5000.0)]
    walls = [beam(name, kind="wall") for name in ("W1", "W2")]
    bearing = '[[override]]\nselect = "W2"\nload_bearing = true'
    console = Console(width=160, record=True)
    model = building(*beams, slab(), *walls)
    print_inspection(merged(tmp_path, PROJECT + bearing, model), console)
    text = " ".join(console.export_text().split())
    assert [name for name in ("B1", "B2", "B3", "B4", "B5") if name in text.split()] == [
        "B1",
        "B2",
        "B5",
    ]
    assert text.count("like it") == text.count("and 2 like it") == 1
    assert "weight only W1" in text and "load-bearing W2" in text
