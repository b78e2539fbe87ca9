import pytest

from renfort.errors import InputError
from renfort.loads import Combination, LoadCase
from services.inputs.totals import applied_kn
from tests.inputs.samples import beam, building, merged, slab
from tests.notes import code_list

LOAD = '[[load]]\ncase = "Q"\nkind = "imposed"\n'
ON_SLAB = LOAD + 'select = "S1"\n'
COMBINATION = ON_SLAB + 'area_kn_m2 = 2\n[[combination]]\nname = "ULS"\n'


@pytest.mark.parametrize(
    ("text", "total_kn"),
    [
        ('select = "S1"\narea_kn_m2 = 2', (0, 0, -2 * 23)),
        ('region = "R1"\narea_kn_m2 = 2', (0, 0, -2 * 6)),
        ('select = "R1"\narea_kn_m2 = 2', (0, 0, -2 * 6)),
        (
            'select = "S1"\narea_kn_m2 = 2\n'
            "region_mm = [[13000, 0], [20000, 0], [20000, 4000], [13000, 4000]]",
            (0, 0, -2 * 11),
        ),
        ('select = "B1"\nline_kn_m = 5', (0, 0, -30)),
        ('select = "B1"\nline_kn_m = 5\nstart_mm = 1000\nend_mm = 3000', (0, 0, -10)),
        ('select = "S1"\nline_kn_m = 5\npath_mm = [[11000, 0], [11000, 9000]]', (0, 0, -20)),
        ('select = "B1, C1"\npoint_kn = 7\nposition_mm = 2000', (0, 0, -14)),
        ('storey = "Level 1"\nforce_kn = [40, -10, 0]', (40, -10, 0)),
        ('select = "L1"\nforce_kn = [40, -10, 0]', (40, -10, 0)),
    ],
)
def test_totals(tmp_path, text, total_kn):
    assert applied_kn(merged(tmp_path, LOAD + text))["Q"] == pytest.approx(total_kn)


def test_a_room_loads_its_own_floor_once(tmp_path):
    floors = building(slab("Below", 0.0), slab("Screed", 3050.0), slab("S1"), slab("Above", 6000.0))
    (load,) = merged(tmp_path, LOAD + 'region = "R1"\narea_kn_m2 = 2', floors).loads
    assert load.element_ids == ("Screed",)


def test_only_permanent_loads_are_in_place_at_bonding_unless_stated(tmp_path):
    block = '[[load]]\nselect = "S1"\narea_kn_m2 = 1\ncase = "{}"\n{}\n'.format
    text = block("G", 'kind = "permanent"') + block("Q", 'kind = "imposed"') + block("Q", "")
    text += block("E", 'kind = "imposed"\nat_bonding = 0.5')
    found = merged(tmp_path, text)
    assert {case.name: case.at_bonding for case in found.load_cases} == {"G": 1, "Q": 0, "E": 0.5}
    assert len(found.loads) == 4


def test_a_block_with_no_amount_describes_a_case_of_the_model(tmp_path):
    model = building(load_cases=(LoadCase(name="Q", kind="permanent", at_bonding=1.0),))
    found = merged(tmp_path, LOAD + 'category = "B"', model)
    assert found.load_cases == (LoadCase(name="Q", kind="imposed", category="B"),)


def test_what_cannot_be_loaded_is_reported(tmp_path):
    found = merged(tmp_path, LOAD + 'select = "B1, Stair"\nline_kn_m = 5', building(beam()))
    assert code_list(found.warnings) == ["load_not_applied"]


def test_written_combinations_replace_the_models_of_their_state(tmp_path):
    states = ("ultimate", "characteristic")
    own = tuple(Combination(name="Old", state=state, factors={}) for state in states)
    text = COMBINATION + 'factors = { "self weight" = 1.2 }'
    found = merged(tmp_path, text, building(combinations=own))
    assert [(c.name, c.state) for c in found.combinations] == [
        ("Old", states[1]),
        ("ULS", states[0]),
    ]
    assert code_list(found.warnings) == ["case_in_no_combination"]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (ON_SLAB, "exactly one"),
        (LOAD, "add area_kn_m2"),
        (ON_SLAB + "area_kn_m2 = 1\npoint_kn = 1", "exactly one"),
        (ON_SLAB + "area_kn_m2 = -3", "upwards"),
        (ON_SLAB + "area_kn_m2 = 3000", "500"),
        (ON_SLAB + "area_kn_m2 = 3\nposition_mm = [1, 1]", "does not go with"),
        (ON_SLAB + "line_kn_m = 3", "path_mm"),
        (ON_SLAB + "point_kn = 3\nposition_mm = [4500, 1500]", "no concrete"),
        (ON_SLAB + "area_kn_m2 = 3\nregion_mm = [[0, 0], [900, 0], [0, 900]]", "misses"),
        (ON_SLAB + "area_kn_m2 = 3\nregion_mm = [[0, 0], [9, 0], [0, 9]]", "millimetres"),
        (LOAD + 'select = "B1"\narea_kn_m2 = 3', "line_kn_m"),
        (LOAD + 'select = "B1"\npoint_kn = 3\nposition_mm = 7000', "6000 mm long"),
        (LOAD + 'storey = "Level1"\nforce_kn = [1, 0, 0]', 'did you mean "Level 1"'),
        ('[[load]]\ncase = "Q"\nselect = "S1"\narea_kn_m2 = 3', "add kind"),
        (ON_SLAB + 'area_kn_m2 = 3\n[[load]]\ncase = "Q"\nkind = "snow"', "earlier block"),
        (COMBINATION + "factors = { Q = 1.5 }", "self weight"),
        (COMBINATION + 'factors = { q = 1.5, "self weight" = 1 }', 'did you mean "Q"'),
    ],
)
def test_mistakes(tmp_path, text, word):
    with pytest.raises(InputError, match=rf"project.toml, \[\[.*{word}"):
        merged(tmp_path, text)
