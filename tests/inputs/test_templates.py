import re
from dataclasses import replace

import openpyxl
import pytest

from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.opening import open_model
from ifc_mapping.reading.selection import Selector
from ifc_mapping.sample import sample_text
from renfort.building import Building, Storey
from renfort.completeness import missing
from renfort.errors import InputError
from services.demo.design import CONCRETE, STEEL, Grid, floors
from services.inputs.merging import apply_project
from services.inputs.project import load_project
from services.inputs.template import write_templates
from tests.inputs.samples import beam, building, column, modelled, slab
from tests.shared import shared_file

SURVEYED = {"concrete": "C25/30", "steel": "FeE400", "bars": "4HA16", "stirrups": "HA6/200"}


def completed(model, folder, ifc=None):
    project = load_project(folder / "project.toml")
    return apply_project(
        model, project, {query: Selector(ifc).select(query) for query in project.query_places}
    )


def edit(folder, change):
    """Calls `change` with each row of the survey, as cells by heading."""
    book = openpyxl.load_workbook(folder / "survey.xlsx")
    header, *rows = book.worksheets[0].iter_rows()
    rows = [{head.value: cell for head, cell in zip(header, row, strict=True)} for row in rows]
    for row in rows:
        change(row)
    book.save(folder / "survey.xlsx")
    return rows


def fill_marked_cells(row):
    for key, cell in row.items():
        if cell.fill.fgColor.rgb.endswith("FFE066"):
            cell.value = SURVEYED.get(key, "HA10/200" if row["kind"].value == "slab" else "2HA16")


def test_the_marked_cells_are_what_it_takes(tmp_path):
    model = building(beam(), beam("B2"), beam("Steel", material="steel"), column(), slab())
    write_templates(model, "model.ifc", tmp_path)
    rows = edit(tmp_path, fill_marked_cells)
    assert [row["global_id"].value for row in rows] == ["B1 B2", "S1", "C1"]
    lacking = [e.global_id for e in completed(model, tmp_path).elements if missing(e)]
    assert lacking == ["Steel"]


def test_prefilled_values_change_nothing_and_edits_are_noticed(tmp_path):
    stated = {"concrete": "C30/37", "cover_mm": 24.3}
    model = building(
        beam(reinforcement=modelled(40.0, 460.0), stated=stated),
        slab(stated={"bottom": "HA10/150"}),
    )
    alone = apply_project(model, load_project(None), {})
    write_templates(alone, "model.ifc", tmp_path)
    row = edit(tmp_path, lambda row: None)[0]
    assert (row["concrete"].value, row["bottom"].value) == ("C30/37", "2Ø12 (model)")
    assert completed(model, tmp_path) == alone
    edit(tmp_path, lambda row: setattr(row["bottom"], "value", "1Ø12 (model)"))
    with pytest.raises(InputError, match=r"row 2: .*not what the model shows"):
        completed(model, tmp_path)


@pytest.mark.parametrize("name", ["project.toml", "survey.xlsx"])
def test_a_users_files_are_never_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="already exists"):
        write_templates(building(), "model.ifc", tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def uncomment(folder):
    path = folder / "project.toml"
    path.write_text(re.sub(r"(?m)^#(?=\S)", "", path.read_text("utf-8")), "utf-8")


def test_names_stay_text(tmp_path):
    name = '=1+1 "二层" l\'étage\x07\x7f\nformat = 9'
    storey = Storey(global_id="L1", name=name, elevation_mm=0.0)
    model = Building(elements=(slab(name=name, storey=name),), storeys=(storey,))
    write_templates(model, name, tmp_path)
    cell = edit(tmp_path, lambda row: None)[0]["type"]
    assert (cell.data_type, cell.value[:9]) == ("s", '=1+1 "二层"')
    uncomment(tmp_path)
    assert any("二层" in query for query in load_project(tmp_path / "project.toml").query_places)


def test_a_model_with_nothing_to_assess(tmp_path):
    write_templates(Building(), "empty.ifc", tmp_path)
    assert completed(Building(), tmp_path) == Building()


def test_the_ten_storey_frame_from_init_to_complete_elements(tmp_path):
    ifc = open_model(shared_file("models/revit17-ifc2x3-ten-storey-frame.ifc"))
    model = read_building(ifc)
    write_templates(apply_project(model, load_project(None), {}), "frame.ifc", tmp_path)
    edit(tmp_path, fill_marked_cells)
    found = completed(model, tmp_path).elements
    slabs = Selector(ifc).select("IfcSlab, PredefinedType=FLOOR")
    wanted = [e for e in found if e.kind in ("beam", "column") or e.global_id in slabs]
    assert len(wanted) == 279 + 180 + 9
    assert [e.global_id for e in wanted if missing(e) or e.reasons] == []
    uncomment(tmp_path)
    loads = completed(model, tmp_path, ifc).loads
    # Not the roof's slabs, which lie on the top floor and would load it a second time.
    assert sorted(name for load in loads for name in load.element_ids) == sorted(2 * slabs)


def test_the_example_loads_leave_out_a_finish_among_floors(tmp_path):
    text = sample_text("Hall", floors(Grid(3, 1, 1)), CONCRETE, STEEL)
    (tmp_path / "hall.ifc").write_text(text, "ascii")
    ifc = open_model(tmp_path / "hall.ifc")
    model = read_building(ifc)
    finish, *others = Selector(ifc).select("IfcSlab, PredefinedType=ROOF")
    elements = tuple(
        replace(e, use="covering", material="unknown") if e.global_id == finish else e
        for e in model.elements
    )
    write_templates(replace(model, elements=elements), "hall.ifc", tmp_path)
    uncomment(tmp_path)
    use = [b.keys for b in load_project(tmp_path / "project.toml").loads if b.keys.case == "Use"]
    assert Selector(ifc).select(use[-1].select) == tuple(others)
