import re
import zipfile

import pytest
from ifcopenshell.util.selector import filter_elements

from ifc_mapping.reading import limits
from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.opening import open_model
from ifc_mapping.reading.selection import Selector
from renfort.errors import InputError
from tests.notes import code_list
from tests.reading.drafting import Draft, size

BEAM = ("rectangle", 300, 500, 6000)


def zipped(path, **entries):
    target = path.with_suffix(".ifczip")
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(f"{name}.ifc", content)
    return target


@pytest.mark.parametrize("header", ["IFC4X3", "IFC4X1", "IFC4X3_ADD2", "IFC4X3_TC1"])
def test_headers_that_the_parser_refuses(tmp_path, header):
    draft = Draft(tmp_path, "IFC4X3_ADD2")
    draft.beam()
    path = draft.save()
    path.write_bytes(path.read_bytes().replace(b"IFC4X3_ADD2", header.encode()))
    building = read_building(open_model(path))
    assert (building.schema, size(building.elements[0])) == (header, BEAM)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: b"\xef\xbb\xbf" + text,
        lambda text: text.replace(b"\n", b"\r\n") + b"/* the exporter's note */\r\n\0",
        lambda text: text.replace(b"DATA;", b"DATA; /* it's " + b"(" * 99 + b" */"),
        lambda text: text.replace(b"Level 1", b"(" * 99),
    ],
)
@pytest.mark.parametrize("zipping", [False, True])
def test_files_as_people_save_them(draft, saved, zipping):
    draft.beam()
    path = draft.save()
    path.write_bytes(saved(path.read_bytes()))
    path = zipped(path, model=path.read_bytes()) if zipping else path
    assert size(read_building(open_model(path)).elements[0]) == BEAM


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[: len(text) * 3 // 4], "truncated"),
        (lambda text: b"", "empty"),
        (lambda text: b"%PDF-1.7 \xff\xfe", "not an IFC file"),
        (lambda text: b"<?xml version='1.0'?>", "XML"),
        (lambda text: b"PK\x03\x04 and no more", "archive"),
        (lambda text: text.replace(b"'IFC4'", b"'AP214'"), "AP214"),
        (lambda text: text.replace(b"FILE_SCHEMA", b"FILE_SCHEME"), "FILE_SCHEMA"),
        (lambda text: text[: text.index(b"#1=")] + b"ENDSEC;END-ISO-10303-21;", "no model"),
        (lambda text: text.replace(b"'Level 1'", b"(" * 10**5 + b")" * 10**5), "nested"),
    ],
)
def test_bad_files_are_refused_by_name(draft, damage, cause):
    draft.beam()
    path = draft.save()
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=f"model.ifc: .*{cause}"):
        open_model(path)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        open_model(tmp_path / "absent.ifc")


def test_size_limits(draft, monkeypatch):
    path = draft.save()
    text = path.read_bytes()
    with pytest.raises(InputError, match=r"2 \.ifc files"):
        open_model(zipped(path, one=text, two=text))
    monkeypatch.setattr(limits, "ZIP_RATIO_FROM_BYTES", 10**4)
    with pytest.raises(InputError, match="times its zipped size"):
        open_model(zipped(path, model=text + b" " * 10**6))
    monkeypatch.setattr(limits, "FILE_BYTES", len(text) - 1)
    with pytest.raises(InputError, match="the file has"):
        open_model(path)
    with pytest.raises(InputError, match="the unzipped model has"):
        open_model(zipped(path, model=text))


def test_the_parsers_log_becomes_a_warning(draft):
    draft.beam()
    path = draft.save()
    path.write_bytes(path.read_bytes().replace(b"DATA;", b"DATA;#999=IFCNOTHING(1);"))
    assert "IFCNOTHING" in open_model(path).warnings[0].en


def test_a_cyclic_placement(draft):
    draft.storey.ObjectPlacement.PlacementRelTo = draft.beam().ObjectPlacement
    with pytest.raises(InputError, match=r"placement #\d+ is cyclic"):
        draft.read()


def test_placements_nested_too_deep(draft):
    beam = draft.beam()
    for _ in range(limits.REFERENCE_DEPTH + 1):
        beam.ObjectPlacement = draft.new("IfcLocalPlacement", beam.ObjectPlacement, draft.axes())
    with pytest.raises(InputError, match="nested past"):
        draft.read()


def test_a_mapped_item_that_holds_itself(draft):
    (item,) = draft.mapped([draft.box((0, 0, 0), (1, 1, 1))], (0, 0, 0))
    item.MappingSource.MappedRepresentation.Items = [item]
    draft.product("IfcBeam", item)
    with pytest.raises(InputError, match="cyclic"):
        draft.read()


def test_mapped_items_that_multiply(draft):
    items = [draft.box((0, 0, 0), (1, 1, 1))]
    for _ in range(30):
        items = draft.mapped(items, (0, 0, 0), (1, 0, 0))
    draft.product("IfcBeam", *items)
    with pytest.raises(InputError, match="expands past"):
        draft.read()


def test_a_solid_cut_from_itself(draft):
    box = draft.box((0, 0, 0), (1, 1, 1))
    cut = draft.new("IfcBooleanResult", "DIFFERENCE", box, box)
    cut.FirstOperand = cut
    draft.product("IfcBeam", cut)
    with pytest.raises(InputError, match="cyclic"):
        draft.read()


@pytest.mark.parametrize(
    ("prefix", "mm2"), [("MICRO", 1), ("MILLI", 1), ("CENTI", 100), (None, 1e6)]
)
def test_area_prefixes(draft, prefix, mm2):
    draft.add_unit(draft.new("IfcSIUnit", None, "AREAUNIT", prefix, "SQUARE_METRE"))
    assert open_model(draft.save()).units.scale("AREAUNIT") == pytest.approx(mm2)


def test_undeclared_units_are_si(draft):
    units = open_model(draft.save()).units
    assert units.scale("FORCEUNIT") == 1
    assert units.scale("PRESSUREUNIT") == pytest.approx(1e-6)


def test_select(draft):
    beam, slab = draft.beam(Name="B1"), draft.slab(PredefinedType="FLOOR")
    select = Selector(open_model(draft.save())).select
    assert select("IfcSlab, IfcBeam") == (beam.GlobalId, slab.GlobalId)
    assert select('IfcBeam, location="Level 1"') == (beam.GlobalId,)
    assert select("IfcSlab, PredefinedType=ROOF") == ()
    with pytest.raises(InputError, match="not understood"):
        select("IfcBeam,, =")


def test_locations_select_what_ifcopenshell_selects(draft):
    draft.beam(Name="B1"), draft.beam(Name="B2"), draft.slab()
    upper = draft.storey = draft.rooted("IfcBuildingStorey", Name="Level 2")
    draft.aggregate(draft.rooted("IfcBuilding", Name="Block"), upper)
    draft.aggregate(draft.beam(), draft.rooted("IfcBeam", Name="a part"))
    draft.rooted("IfcBeam", Name="nowhere")
    model = open_model(draft.save())
    selector = Selector(model)
    for query in (
        'IfcBeam, location="Level 1"',
        'IfcBeam, location!="Level 1"',
        'IfcBeam, Name=B2, location=/Level.*/ + IfcSlab, location="Level 2"',
        "IfcBeam, location=NULL",
        "location=Block",
    ):
        expected = {each.GlobalId for each in filter_elements(model.file, query)}
        assert set(selector.select(query)) == expected != set()


def test_a_repeated_global_id(draft):
    beam, slab = draft.beam(), draft.slab()
    slab.GlobalId = beam.GlobalId
    building = draft.read()
    ids = (beam.GlobalId, f"#{slab.id()}")
    assert tuple(each.global_id for each in building.elements) == ids
    assert Selector(open_model(draft.path)).select("IfcSlab") == ids[1:]
    assert "global_id_reused" in code_list(building.warnings)


def test_values_of_the_wrong_type(draft):
    draft.beam(material="Concrete")
    draft.slab()
    path = draft.save()
    text = path.read_bytes()
    path.write_bytes(text.replace(b"'Concrete'", b"12.5"))
    beam, slab = read_building(open_model(path)).elements
    assert (code_list(beam.reasons), slab.reasons) == (["body_unreadable"], ())
    path.write_bytes(re.sub(rb"(IFCRELASSOCIATESMATERIAL.*)\(#\d+\)", rb"\g<1>0.5", text))
    with pytest.raises(InputError, match="does not follow the IFC schema"):
        read_building(open_model(path))


def test_a_unit_with_no_size(tmp_path):
    draft = Draft(tmp_path, unit_mm=25.4)
    draft.units.Units[0].ConversionFactor.ValueComponent = draft.new("IfcLengthMeasure", 0.0)
    with pytest.raises(InputError, match="no usable size"):
        open_model(draft.save())


@pytest.mark.parametrize(("label", "warned"), [(None, True), ("Renfort FRP strip", False)])
def test_what_adds_no_weight_is_counted_in_a_warning(tmp_path, label, warned):
    draft = Draft(tmp_path)
    draft.beam()
    box = draft.box((0, 0, 500), (1000, 300, 900))
    draft.product("IfcBuildingElementProxy", box, ObjectType=label)
    assert ("not_weighed" in code_list(draft.read().warnings)) == warned
