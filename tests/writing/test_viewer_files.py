"""The overlay and the BCF, and web-ifc as a second reader."""

import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import ifcopenshell
import numpy as np
import pytest
from bcf.bcfxml import load
from ifcopenshell.util.element import get_container, get_pset
from pytest import approx

from ifc_mapping.writing.assessed import write_assessed
from ifc_mapping.writing.bcf import write_bcf
from ifc_mapping.writing.overlay import write_overlay
from renfort.results import Verdict
from renfort.vocabulary import STATUS_COLOUR
from tests.writing import samples
from tests.writing.samples import BEAM, bounds, guid, meshed, model_text

HERE = Path(__file__).parent


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "m.ifc"
    path.write_text(model_text("IFC4"))
    return path


def test_the_overlay_covers_each_element_in_the_colour_of_its_status(tmp_path):
    results = samples.assessment()
    write_overlay(results, tmp_path / "o.ifc")
    assert samples.validation_errors(tmp_path / "o.ifc", rules=True) == []
    model = ifcopenshell.open(tmp_path / "o.ifc")
    shown = {get_pset(e, "Renfort_Assessment", "Host"): e for e in model.by_type("IfcElement")}
    for verdict in results.verdicts:
        product = shown[verdict.global_id]
        assert product.GlobalId != verdict.global_id
        assert get_container(product).Name == "Étage 1"
        style = product.Representation.Representations[0].Items[0].StyledByItem[0].Styles[0]
        rgb = [round(255 * share) for share in list(style.Styles[0].SurfaceColour)[1:]]
        assert "#" + bytes(rgb).hex() == STATUS_COLOUR[verdict.status]
    assert shown[BEAM.global_id].Name == samples.ODD_NAME
    assert bounds(meshed(shown[BEAM.global_id])) == approx([9846, 1996, 2496, 10154, 7404, 3004])


@pytest.mark.parametrize(("unit", "expected"), [("#10", (5e5, 1e-3)), ("$", (5e8, None))])
def test_the_overlay_has_the_same_place_on_the_map(tmp_path, source, unit, expected):
    extra = (
        f"#70=IFCPROJECTEDCRS('EPSG:2154',$,$,$,$,$,{unit});\n"
        "#71=IFCMAPCONVERSION(#22,#70,500000.,6000000.,20.,0.6,0.8,$);\n"
    )
    source.write_text(model_text("IFC4", "$", extra))
    write_overlay(samples.assessment(), tmp_path / "o.ifc", source=source)
    model = ifcopenshell.open(tmp_path / "o.ifc")
    (place,) = model.by_type("IfcMapConversion")
    assert (place.Eastings, place.Scale) == expected
    assert (place.TargetCRS.Name, place.XAxisOrdinate) == ("EPSG:2154", 0.8)


def topics_of(path):
    with load(path) as project:
        return {
            view.get_selected_guids()[0]: (handler.topic, view.visualization_info)
            for handler in project.topics.values()
            for view in handler.viewpoints.values()
        }


def test_the_bcf_has_a_topic_that_looks_at_each_element_needing_action(tmp_path, source):
    write_bcf(samples.assessment(), tmp_path / "i.bcf", "fr", source)
    topics = topics_of(tmp_path / "i.bcf")
    assert set(topics) == {guid(word) for word in ("beam", "column", "slab", "lost", "unknown")}
    topic, view = topics[BEAM.global_id]
    assert topic.title == f"À renforcer : Poutre {samples.ODD_NAME}"
    assert "1,25" in topic.description and "2 × Lamelle 碳, 80 × 1,2 mm" in topic.description
    assert str(topic.creation_date).startswith("2021-03-04T05:06:07")
    camera = view.perspective_camera
    eye, look, up = (
        np.array([v.x, v.y, v.z])
        for v in (camera.camera_view_point, camera.camera_direction, camera.camera_up_vector)
    )
    towards = np.array([10, 4.7, 2.75]) - eye
    assert look == approx(towards / np.linalg.norm(towards), abs=1e-3)
    assert look[2] > 0 and up @ look == approx(0, abs=1e-3)


def test_what_is_out_of_scope_has_no_topic_and_control_characters_do_no_harm(tmp_path):
    steel = replace(BEAM, global_id=guid("steel"), material="steel")
    odd = replace(BEAM, name="a\x00b\x1b", solid=None)
    pairs = [(e, Verdict(global_id=e.global_id, status="not_assessed")) for e in (steel, odd)]
    write_bcf(samples.assessment(*pairs), tmp_path / "i.bcf")
    assert list(topics_of(tmp_path / "i.bcf")) == [odd.global_id]


@pytest.mark.parametrize("write", [write_bcf, write_overlay])
def test_the_same_results_give_the_same_bytes(tmp_path, write):
    for name in "ab":
        write(samples.assessment(), tmp_path / name, "en")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_web_ifc_finds_the_properties_and_meshes_the_strips(tmp_path, source):
    if not shutil.which("node") or not (HERE / "node_modules" / "web-ifc").exists():
        pytest.skip("needs Node.js and web-ifc: run `npm install --prefix tests/writing`")
    paths = [tmp_path / f"{schema}.ifc" for schema in samples.SCHEMAS]
    for schema, path in zip(samples.SCHEMAS, paths, strict=True):
        source.write_text(model_text(schema, "$" if schema == "IFC4" else ".MILLI."))
        write_assessed(source, samples.assessment(), path)
    write_overlay(samples.assessment(), tmp_path / "o.ifc")
    command = ["node", HERE / "second_reader.cjs", tmp_path / "read.json", *paths]
    subprocess.run([*command, tmp_path / "o.ifc"], check=True, capture_output=True)
    *models, overlay = json.loads((tmp_path / "read.json").read_text(encoding="utf-8"))
    assert len(models) == 3 and len(overlay["boxes"]) == 6 + 4
    for model in models:
        beam = model["properties"][BEAM.global_id]
        assert beam["Renfort_Assessment"]["Status"] == "strengthen"
        assert beam["Renfort_Assessment"]["UtilisationBefore"] == 1.25
        assert "Lamelle 碳" in beam["Renfort_Strengthening"]["Summary"]
        strips, wraps, jacket, slab_strips = model["boxes"]
        assert strips == approx([9890, 2200, 2497.6, 10110, 7200, 2500], abs=0.05)
        assert wraps == approx([9849.5, 2100, 2499.5, 10150.5, 2950, 2850], abs=0.05)
        assert jacket == approx([-201.5, -201.5, 0, 201.5, 201.5, 3000], abs=0.5)
        assert slab_strips == approx([960, 200, 3200, 1540, 5200, 3201.2], abs=0.05)
