import subprocess
import sys

import numpy as np
import pytest

from renfort.errors import InputError
from services.inputs.member_file import load_member
from tests.notes import code_list
from tests.shared import shared_file

SECTION = "section = { width_mm = 300, height_mm = 500 }\n"
MATERIALS = 'concrete = "C25/30"\nsteel = "B500B"\n'
BEAM = 'kind = "beam"\n' + MATERIALS + SECTION
COLUMN = BEAM.replace("beam", "column") + 'bars = "6HA16"\n'
SLAB = 'kind = "slab"\nsection.height_mm = 250\ncover_mm = 25\n' + MATERIALS
PUNCHING = '[punching]\ncolumn_diameter_mm = 400\nposition = "edge"\nforce_kn = 500\n'


def member(folder, text):
    path = folder / "member.toml"
    path.write_text(text, encoding="utf-8")
    return load_member(path)[0]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_span_under_uniform_load(tmp_path, sign):
    """20 kN/m over 6 m."""
    text = f"{BEAM}span_mm = 6000\nsupport_width_mm = 300\n[actions]\nshear_kn = 60\n"
    (run,) = member(tmp_path, text + f"moment_knm = {sign * 90}\nmoment_at_bonding_knm = 0").runs
    x, forces = run.position_mm, run.forces["ultimate"]
    assert (x[0], x[-1], 3000 in x) == (150, 5850, True)
    assert forces.moment[0] == pytest.approx(sign * 20 * x * (6000 - x) / 2)
    assert forces.shear[0] == pytest.approx(sign * 20 * (3000 - x))
    assert list(run.forces) == ["ultimate", "bonding"]


def test_zones_get_their_ends_and_a_station_there(tmp_path):
    text = 'span_mm = 6000\nstirrups = "HA8/100 at supports + HA8/250"\nactions.shear_kn = 90\n'
    found = member(tmp_path, BEAM + text + 'bottom = "2HA20 + 1HA20 from 1010 to 4990"')
    (run,) = found.runs
    assert [(s.spacing_mm, s.start_mm, s.end_mm) for s in run.stirrups] == [
        (100, None, 1500),
        (100, 4500, None),
        (250, 1500, 4500),
    ]
    assert {1010, 1500, 4990} <= set(run.position_mm)


def test_an_absent_action_is_not_zero(tmp_path):
    found = member(tmp_path, BEAM + 'span_mm = 6000\nbottom = "3HA20"\nactions.moment_knm = 90')
    forces = found.runs[0].forces["ultimate"]
    assert (forces.shear, forces.axial, forces.torsion, found.stirrups_known) == (None,) * 3 + (
        False,
    )
    assert "shear_not_given" in code_list(found.assumptions)


def test_a_setting_may_stand_at_the_top_or_in_any_group(tmp_path):
    grouped = f"""kind = "beam"\n{SECTION}[concrete]\ngrade = "C25/30"\npull_off_mpa = 2
        [steel]\ngrade = "B500B"\n[reinforcement]\ntop = "2HA12"\ncover_mm = 20"""
    one = member(tmp_path, BEAM + 'pull_off_mpa = 2\ntop = "2HA12"\ncover_mm = 20')
    other = member(tmp_path, grouped)
    assert (one.concrete, one.steel, one.settings) == (other.concrete, other.steel, other.settings)
    assert one.runs[0].bars == other.runs[0].bars != ()


@pytest.mark.parametrize(
    ("keys", "area_mm2"),
    [
        ('shape = "circle"\ndiameter_mm = 400', np.pi * 200**2),
        ('shape = "tee"\n{flanged}', 300 * 500 + 600 * 100),
        ('shape = "ell"\nflange_side = "left"\n{flanged}', 300 * 500 + 600 * 100),
        (
            'shape = "polygon"\noutline_mm = [[0, 0], [600, 0], [500, 500], [100, 500]]\n'
            "voids_mm = [[[200, 150], [400, 150], [400, 350], [200, 350]]]",
            500 * 500 - 200 * 200,
        ),
    ],
)
def test_sections(tmp_path, keys, area_mm2):
    flanged = "width_mm = 300\nheight_mm = 500\nflange_width_mm = 900\nflange_thickness_mm = 100"
    text = 'kind = "beam"\nbottom = "3HA16"\n[section]\n' + keys.format(flanged=flanged)
    found = member(tmp_path, text)
    offsets = [offset for offset, _ in found.section.outline]
    assert found.section.area_mm2 == pytest.approx(area_mm2)
    assert min(offsets) == pytest.approx(-max(offsets))
    assert len(found.runs[0].bars) == 3


def test_layers_by_area_by_count_and_by_spacing(tmp_path):
    text = """[[bars]]\narea_mm2 = 600\ndepth_mm = 450
        [[bars]]\ncount = 2\ndiameter_mm = 20\ndepth_mm = 50
        [[bars]]\nspacing_mm = 100\ndiameter_mm = 10\ndepth_mm = 400"""
    bars = member(tmp_path, BEAM + text).runs[0].bars
    assert [(round(bar.area_mm2), bar.offset_mm) for bar in bars] == [
        (600, 0),
        (314, -100),
        (314, 100),
        (236, 0),
    ]


def test_a_seismic_column(tmp_path):
    text = "effective_length_mm = 2100\n[actions]\naxial_kn = 900\nmoment_minor_knm = 20\n"
    found = member(tmp_path, COLUMN + text + "chord_rotation = 0.02\nshear_span_mm = 1500")
    (run,) = found.runs
    assert found.column.effective_length_mm == 2100 and run.position_mm[-1] == 2 * 1500
    assert (run.spans[0].chord_rotation, run.spans[0].shear_span_mm) == ((0.02, 0), (1500, 1500))
    assert set(run.forces["ultimate"].axial.flat) == {900e3}
    assert set(run.forces["ultimate"].moment_minor.flat) == {20e6}


def test_punching_takes_the_top_bars(tmp_path):
    found = member(tmp_path, SLAB + 'top = "HA16/100"\nbottom = "HA10/200"\n' + PUNCHING)
    (point,) = found.punching
    assert point.area_mm2_m == pytest.approx((2010.6, 2010.6), abs=0.1)
    assert (point.depth_mm, point.forces, found.runs) == ((217, 201), {"ultimate": 500e3}, ())


@pytest.mark.parametrize(
    ("text", "reasons"),
    [
        (BEAM + 'bottom = "3HA20"\nactions.moment_knm = 50', []),
        (BEAM + 'bottom = "3HA20"\nactions.moment_knm = -50', ["tension_face_bare"]),
        (BEAM + 'bottom = "3HA20"\ntop = "none"\nactions.moment_knm = -50', []),
        (BEAM + 'bottom = "3HA20"', ["member_data_missing"]),
        (BEAM + "actions.moment_knm = 50", ["member_data_missing"]),
        (COLUMN.replace(MATERIALS, "") + "actions.axial_kn = 50", ["member_data_missing"]),
    ],
)
def test_missing_data_is_a_reason(tmp_path, text, reasons):
    assert code_list(member(tmp_path, text).reasons) == reasons


STRIPS = '[[frp]]\nrole = "flexure"\nproduct = "sp-c-laminate-sm"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SECTION, "missing kind"),
        (BEAM + "span = 6000", 'did you mean "span_mm"'),
        ('survey = "survey.xlsx"', "project file"),
        (BEAM + "span_mm = 6", "200"),
        (BEAM + "actions.moment = 6", 'did you mean "moment_knm"'),
        (BEAM + "actions.moment_knm = nan", "finite"),
        (BEAM + "actions.chord_rotation = 0.01", "column only"),
        (BEAM + 'ends = "fixed"', "unknown key"),
        (BEAM + 'bars = "4HA16"', "does not apply"),
        (BEAM + 'top = "2HA16 over supports"', "span_mm"),
        (BEAM + "cover_mm = 20\nreinforcement.cover_mm = 30", "twice"),
        (BEAM.replace("300", "-300"), "width_mm"),
        (BEAM + "[[bars]]\narea_mm2 = 600\ndepth_mm = 520", r"\[\[bars\]\] 1 .*outside"),
        (BEAM + "[[bars]]\narea_mm2 = 600\ndepth_mm = 450\noffset_mm = 200", "outside"),
        (BEAM + "[[bars]]\narea_mm2 = 60000\ndepth_mm = 450", "cannot fit"),
        (BEAM + "[[bars]]\ncount = 20\ndiameter_mm = 20\ndepth_mm = 450", "do not fit"),
        (BEAM + "[[bars]]\ndiameter_mm = 20\ndepth_mm = 450", "count"),
        (BEAM + STRIPS.replace("-sm", "-xm"), "did you mean"),
        (BEAM + STRIPS + "count = 4\nwidth_mm = 100", "wider"),
        (BEAM + "span_mm = 4000\n" + STRIPS + "end_mm = 5000", "from 0 to 4000"),
        (SLAB + 'bottom = "HA10/200"\n' + PUNCHING, "no top bars"),
        (
            'kind = "beam"\n[section]\nshape = "polygon"\n'
            "outline_mm = [[0, 0], [300, 500], [300, 0], [0, 500]]",
            "crosses itself",
        ),
    ],
)
def test_mistakes(tmp_path, text, message):
    with pytest.raises(InputError, match=f"member.toml.*{message}"):
        member(tmp_path, text)


def test_the_shared_cases_load_complete():
    paths = sorted(shared_file("cases").glob("*.toml"))
    assert paths
    assert [path.name for path in paths if load_member(path)[0].reasons] == []


def test_a_member_file_needs_no_heavy_library(tmp_path):
    (tmp_path / "member.toml").write_text(COLUMN)
    script = (
        "import pathlib, sys; from services.inputs.member_file import load_member;"
        "load_member(pathlib.Path(sys.argv[1]));"
        "sys.exit(any(m in sys.modules for m in ('scipy', 'shapely', 'ifcopenshell', 'openpyxl')))"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "member.toml"], check=True)
