import io

import openpyxl
import pytest

from renfort.errors import InputError
from services.inputs.cells import number
from tests.inputs.samples import beam, building, merged
from tests.notes import code_list

SURVEY = 'survey = "t.csv"'
CLEAN = "global_id,bottom,cover_mm,pull_off_mpa,braced\nB1,3Ø20,27.5,2.1 2.4,true\n"
FRENCH = "global_id;bottom;cover_mm;pull_off_mpa;braced\r\nB1;3Ø20;27,5;2,1 2,4;VRAI\r\n"


def with_table(folder, data, text=SURVEY, model=None):
    (folder / "t.csv").write_bytes(data.encode() if isinstance(data, str) else data)
    return merged(folder, text, model)


def workbook(*rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the visit"])
    sheet = book.create_sheet("Relevé")
    for row in rows:
        sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        FRENCH.encode("cp1252"),
        FRENCH.replace(";", "\t").encode("utf-16"),
        "sep=;\nSurvey of 3 May, level 1;;\n;;;;\n\n" + FRENCH + ";;;;\n",
        " Global ID , BOTTOM ,Cover (mm),Pull-off [MPa],Braced,# by,\n"
        ' B1 ,\xa03 ø 20, "27,5 mm","2.1, 2.4 MPa",Yes,AB,\n',
        workbook(["Title"], [], CLEAN.split()[0].split(","), ["B1", "3Ø20", 27.5, "2,1;2,4", True]),
    ],
    ids=["clean", "bom", "cp1252", "utf-16", "title", "typed", "xlsx"],
)
def test_surveys_as_people_save_them(tmp_path, data):
    found = with_table(tmp_path, data).elements[0]
    assert (found.settings.cover_mm, found.settings.pull_off_mpa) == (27.5, (2.1, 2.4))
    assert found.analysis.braced is True
    assert [bar.diameter_mm for bar in found.reinforcement.bars] == [20] * 3


def test_a_row_for_one_element_wins_over_a_row_for_its_group(tmp_path):
    model = building(*(beam(f"B{n}", type_name="P 30x50" if n < 4 else "P2") for n in range(1, 6)))
    rows = "global_id,type,select,cover_mm\nB1,,,20\n,p 30x50,,25\nB3 B4,,,30\n,,B5,35\n"
    found = with_table(tmp_path, rows, model=model)
    assert [element.settings.cover_mm for element in found.elements] == [20, 25, 30, 30, 35]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("global_id,cover_mm\n\nB9,30", 'row 3: .*GlobalId "B9"'),
        ("global_id,cover_mm\nb1,30", 'did you mean "B1"'),
        ("global_id,cover\nB1,30", 'row 1: .*did you mean "cover_mm"'),
        ("global_id,top,cover (cm)\nB1,,3", 'did you mean "cover_mm"'),
        ("global_id,cover_mm\nB1,3000", "row 2: cover_mm"),
        ("global_id,cover_mm\nB1,nan", "row 2: cover_mm"),
        ("global_id,cover_mm\nB1,27,5", "row 2: .*no heading"),
        ("global_id,cover_mm\n,30", "row 2: .*names no element"),
        ("global_id,cover_mm\nB1,30\nB1,35", "row 3: .*row 2"),
        ("global_id,top,TOP\nB1,2HA12,2HA16", "comes twice"),
        ("type,cover_mm\nP9,30", 'row 2: .*type "P9"'),
        ('global_id,top,notes\nB1,,"open\nC1,2HA12,\nS1,,', "quote"),
        ("", "no header"),
        ("type,cover_mm\nБалка,30".encode("cp1251"), "line 2: .*UTF-8"),
        (b"PK\x03\x04 cut short", "not a readable"),
        (workbook(["global_id", "cover_mm"], ["B1", "=20+10"]), 'Relevé", row 2: .*not run'),
    ],
    ids=lambda value: value if isinstance(value, str) else "workbook",
)
def test_survey_mistakes(tmp_path, data, message):
    with pytest.raises(InputError, match=f"t.csv.*{message}"):
        with_table(tmp_path, data)


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,250", ",", 1.25),
        ("0,250", ".", 0.25),
        ("1 250,5", ",", 1250.5),
        ("1.250,5", ",", 1250.5),
        ("1,250.5", ".", 1250.5),
        ("1'250", ".", 1250),
        ("−1,5E+2", None, -150),
    ],
)
def test_numbers(text, mark, value):
    assert number(text, mark) == value


@pytest.mark.parametrize(("text", "mark"), [("1,250", "."), ("1.250", ","), ("1.250", None)])
def test_ambiguous_numbers(text, mark):
    with pytest.raises(InputError, match="ambiguous"):
        number(text, mark)


FORCES = 'forces = "t.csv"\n'
HEAD = "global_id,combination,position [m],N [kN],V [kN],M [kNm]\n"
SPAN = "B1,ULS,0,10,60,0\nB1,ULS,3,10,0,90\nB1,ULS,6,10,-60,0\n"
FLIPPED = "B1,ULS,6,-10,60,0\nB1,ULS,0,-10,-60,0\nB1,ULS,3,-10,0,-90\n"


@pytest.mark.parametrize(
    ("data", "signs"),
    [
        (HEAD + SPAN, ""),
        (HEAD + FLIPPED, 'forces_positive = { axial = "tension", moment = "hogging" }'),
        (HEAD + SPAN.replace(",60", ",-60").replace("6,10,-60", "6,10,60"), ""),
        (
            "Element;Combination;State;x_mm;axial_n;V_Ed (daN);My (MN·m)\n"
            "B1;ULS;ELU;0;1e4;6000;0\nB1;ULS;ELU;3 000;1e4;0;0,09\nB1;ULS;ELU;6000;1e4;-6000;0\n",
            "",
        ),
    ],
    ids=["plain", "other signs", "other shear sign", "other units"],
)
def test_forces_arrive_in_renforts_units_and_signs(tmp_path, data, signs):
    (forces,) = with_table(tmp_path, data, FORCES + signs).tabled_forces
    assert (forces.element_id, forces.name, forces.state) == ("B1", "ULS", "ultimate")
    assert forces.position_mm.tolist() == [0, 3000, 6000]
    assert forces.axial.tolist() == [10e3] * 3
    assert forces.shear.tolist() == [60e3, 0, -60e3]
    assert forces.moment == pytest.approx([0, 90e6, 0])
    assert ("force_signs_assumed" in code_list(forces.assumptions)) == (not signs)


@pytest.mark.parametrize("heading", ["M [kNm/m]", "moment_knm_m", "M kN.m per m", "M_kN_m"])
def test_a_slab_under_a_load_case(tmp_path, heading):
    rows = f"global_id,case,direction,x [m],V [kN/m],{heading}\nS1,G,Y,2,0,18\n"
    text = FORCES + '[[load]]\ncase = "G"\nkind = "permanent"'
    (forces,) = with_table(tmp_path, rows, text).tabled_forces
    assert (forces.state, forces.direction, forces.moment[0]) == (None, "y", 18e6)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (HEAD.replace(" [kNm]", "") + SPAN, 'row 1: .*"M" has no unit'),
        (HEAD.replace("V [kN]", "V [kNm]") + SPAN, "no unit that suits"),
        (HEAD.replace("[m]", "[mm]") + SPAN, "6000 mm long"),
        (HEAD + SPAN + "B1,ULS,9,0,0,0", "6000 mm long"),
        (HEAD + SPAN + "B1,ULS,4,0,0,", "row 5: the moment cell is empty"),
        (HEAD + SPAN + "B1,ULS,4,0,0,nan", "row 5"),
        (HEAD + SPAN * 3, "three times"),
        (HEAD + "B1,ULS,3,,,90", "needs its shear"),
        (HEAD + "B7,ULS,3,0,0,90", 'GlobalId "B7"'),
        (HEAD + "S1,ULS,3,0,0,90", "direction"),
        (HEAD.replace("combination", "case") + SPAN, 'kind of the case "ULS"'),
        (HEAD + "C1,ULS,0,-900,0,0", "tension seems to be positive"),
        (HEAD + FLIPPED, "hogging seems to be positive"),
        (HEAD, "no rows"),
    ],
)
def test_force_table_mistakes(tmp_path, data, message):
    with pytest.raises(InputError, match=f"t.csv.*{message}"):
        with_table(tmp_path, data, FORCES)
