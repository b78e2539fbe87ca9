"""The assessed IFC, read back by IfcOpenShell."""

import zipfile
from dataclasses import replace

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_container, get_material, get_pset, replace_element
from pytest import approx

from ifc_mapping.writing.assessed import write_assessed
from renfort.errors import InputError
from renfort.frp_shapes import solids
from renfort.results import Verdict
from tests.shared import shared_file
from tests.writing import samples
from tests.writing.samples import BEAM, SCHEMAS, bounds, guid, meshed, model_text, volume


@pytest.fixture
def assess(tmp_path):
    def run(text, results=None):
        source, target = tmp_path / "in.ifc", tmp_path / "out.ifc"
        source.write_bytes(text.encode() if isinstance(text, str) else text)
        write_assessed(source, results or samples.assessment(), target)
        return target

    return run


def frp_of(model, word):
    return [link.RelatedElement for link in model.by_guid(guid(word)).ConnectedTo]


def added(before, after):
    """What was put in before the closing ENDSEC; everything else must be as it was."""
    end = before.rindex(b"ENDSEC")
    assert after.startswith(before[:end]) and after.endswith(before[end:])
    return after[end : end + len(after) - len(before)]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_file_is_valid_and_holds_the_results(assess, schema):
    path = assess(model_text(schema))
    assert samples.validation_errors(path, rules=schema == "IFC2X3") == []
    model = ifcopenshell.open(path)
    found = {
        word: get_pset(model.by_guid(guid(word)), "Renfort_Assessment")
        for word in ("beam", "sound", "lost", "unknown")
    }
    assert [
        (p["Status"], p["UtilisationBefore"], p["UtilisationAfter"]) for p in found.values()
    ] == [
        ("strengthen", 1.25, 0.8),
        ("adequate", 0.5, None),
        ("inadequate", 999, None),
        ("not_assessed", None, None),
    ]
    assert len({properties["id"] for properties in found.values()}) == 4
    assert (found["beam"]["GoverningCheck"], found["beam"]["Code"]) == ("flexure", "afgc-2011")
    assert samples.ODD_NAME in found["unknown"]["Reasons"]
    assert get_pset(model.by_guid(guid("sound")), "Renfort_Strengthening") is None
    strips, wraps = frp_of(model, "beam")
    assert (strips.ObjectType, wraps.ObjectType) == ("Renfort FRP strip", "Renfort FRP wrap")
    assert get_container(strips).Name == "Étage 1"
    assert get_material(strips).Name == "Lamelle 碳"
    assert get_pset(strips, "Renfort_Quantities")["Area"] == approx(1.6)
    global_ids = [entity.GlobalId for entity in model.by_type("IfcRoot")]
    assert len(set(global_ids)) == len(global_ids)


@pytest.mark.parametrize(("prefix", "unit_mm"), [(".MILLI.", 1), ("$", 1000)])
def test_measures_are_in_the_units_of_the_file(assess, prefix, unit_mm):
    model = ifcopenshell.open(assess(model_text("IFC4", prefix)))
    sized = get_pset(model.by_guid(guid("beam")), "Renfort_Strengthening")
    assert (sized["Width"], sized["Spacing_2"]) == approx((80 / unit_mm, 250 / unit_mm))
    values = {each.Name: each for each in model.by_type("IfcPropertySingleValue")}
    assert values["Width"].NominalValue.is_a("IfcLengthMeasure")
    shear, moment = values["ShearMax"], values["MomentMax"]
    assert (shear.NominalValue.wrappedValue, shear.Unit) == (90_000, None)
    assert (moment.NominalValue.wrappedValue, moment.Unit.UnitType) == (125, "TORQUEUNIT")
    strips = meshed(frp_of(model, "beam")[0])
    assert bounds(strips) == approx([9890, 2200, 2497.6, 10110, 7200, 2500])


@pytest.mark.parametrize(
    ("host", "layout"),
    [
        (BEAM, samples.U_WRAPS),
        (BEAM, replace(samples.U_WRAPS, angle_deg=50)),
        (BEAM, replace(samples.U_WRAPS, scheme="sides")),
        (BEAM, replace(samples.U_WRAPS, scheme="closed", helix=True)),
        (BEAM, replace(samples.STRIPS, mounting="slotted", width_mm=15)),
        (samples.COLUMN, samples.JACKET),
        (samples.SLAB, samples.SLAB_STRIPS),
    ],
)
def test_the_written_solids_are_the_layout(assess, host, layout):
    results = samples.assessment((host, samples.cured(host, layout)))
    model = ifcopenshell.open(assess(model_text("IFC2X3"), results))
    (frp,) = model.by_type("IfcBuildingElementProxy")
    written, wanted = meshed(frp), solids(host, layout)
    assert bounds(written) == approx(bounds(*wanted), abs=0.01)
    assert volume(written) == approx(volume(*wanted), rel=1e-3)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_comments_unknown_entities_and_dangling_references_are_kept(assess, newline):
    extra = "#70=IFCSOMETHINGNEW('é',#900); /* ENDSEC; */\n"
    before = model_text("IFC4", extra=extra).replace("\n", newline).encode("cp1252")
    new = added(before, assess(before).read_bytes())
    assert new.startswith(b"#901=") and new.endswith(f";{newline}".encode())


@pytest.mark.parametrize("schema", SCHEMAS)
def test_assessing_an_assessed_file_gives_the_same_bytes(assess, schema):
    once = assess(model_text(schema)).read_bytes()
    assert assess(once).read_bytes() == once


def test_frp_that_is_no_longer_needed_goes(assess):
    sound = samples.assessment((BEAM, Verdict(global_id=BEAM.global_id, status="adequate")))
    earlier = assess(model_text("IFC2X3")).read_bytes()
    assert assess(earlier, sound).read_bytes() == assess(model_text("IFC2X3"), sound).read_bytes()


def test_checks_that_ruled_frp_out_give_no_utilisation_after(assess):
    verdict = replace(samples.cured(BEAM), status="inadequate")
    model = ifcopenshell.open(assess(model_text("IFC4"), samples.assessment((BEAM, verdict))))
    found = get_pset(model.by_guid(BEAM.global_id), "Renfort_Assessment")
    assert found["UtilisationBefore"] > 1
    assert (found["UtilisationAfter"], found["GoverningCheckAfter"]) == (None, None)


def saved_by_another_program(path):
    """Renumbered, with like entities merged, and the strips in the user's own relationships."""
    model = ifcopenshell.open(path)
    frp = model.by_type("IfcBuildingElementProxy")
    own, ours = model.by_type("IfcRelContainedInSpatialStructure")
    own.RelatedElements += ours.RelatedElements
    model.remove(ours)
    model.by_guid(guid("d")).RelatedObjects += (frp[0],)
    shapes = [each.Representation.Representations[0] for each in frp]
    model.createIfcPresentationLayerAssignment("FRP", None, shapes)
    for point in model.by_type("IfcCartesianPoint")[1:]:
        if point.Coordinates == (0, 0, 0):
            replace_element(point, model.by_id(19))
            model.remove(point)
    copy = ifcopenshell.file(schema=model.schema_identifier)
    for entity in reversed(list(model)):
        copy.add(entity)
    return copy.to_string()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_nothing_piles_up_after_another_program_saved_the_file(assess, schema):
    path = assess(model_text(schema))
    first = ifcopenshell.open(path)
    path = assess(saved_by_another_program(path))
    second = ifcopenshell.open(path)
    assert sorted(e.is_a() for e in second) == sorted(e.is_a() for e in first)
    roots = [{e.GlobalId for e in model.by_type("IfcRoot")} for model in (first, second)]
    assert roots[0] == roots[1]
    assert len(second.by_guid(guid("c")).RelatedElements) == 6
    assert samples.validation_errors(path) == []


def test_a_zipped_model_gives_the_same_file(assess, tmp_path):
    with zipfile.ZipFile(tmp_path / "m.ifczip", "w") as archive:
        archive.writestr("m.ifc", model_text("IFC4"))
    write_assessed(tmp_path / "m.ifczip", samples.assessment(), tmp_path / "m.ifc")
    assert (tmp_path / "m.ifc").read_bytes() == assess(model_text("IFC4")).read_bytes()


def test_an_element_with_a_repeated_global_id_is_found_by_its_number(assess):
    twin = replace(BEAM, global_id="#41")
    results = samples.assessment((twin, samples.cured(twin, samples.STRIPS)))
    model = ifcopenshell.open(
        assess(model_text("IFC4").replace(guid("sound"), guid("beam")), results)
    )
    found = [get_pset(model.by_id(each), "Renfort_Assessment", "Status") for each in (40, 41)]
    assert found == [None, "strengthen"]


def test_results_for_another_model_are_refused(assess, tmp_path):
    with pytest.raises(InputError, match=guid("slab")):
        assess(model_text("IFC4").replace(guid("slab"), guid("other")))
    assert not (tmp_path / "out.ifc").exists()


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("allplan-ifc2x3-foundation-rebar", "IfcColumn"),
        ("etabs-ifc4-concrete-beam", "IfcStructuralCurveMember"),
        ("constructivity-ifc4-portal-results", "IfcStructuralCurveMember"),
        ("bsi-ifc4x3-grid-placement", "IfcColumn"),
    ],
)
def test_real_files_gain_no_validation_error(assess, name, kind):
    source = shared_file(f"models/{name}.ifc")
    host = replace(BEAM, global_id=ifcopenshell.open(source).by_type(kind)[0].GlobalId, storey=None)
    results = samples.assessment((host, samples.cured(host, samples.STRIPS)))
    path = assess(source.read_bytes(), results)
    assert b"Renfort_Assessment" in added(source.read_bytes(), path.read_bytes())
    assert samples.validation_errors(path) == samples.validation_errors(source)
    model = ifcopenshell.open(path)
    assert volume(meshed(model.by_type("IfcBuildingElementProxy")[-1])) == approx(1.92e6)
    assert path.read_bytes() == assess(path.read_bytes(), results).read_bytes()
