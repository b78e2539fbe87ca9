from importlib.resources import files
from math import pi

import ifctester.ids
import pytest

from ifc_mapping.reading.stated import KEYS
from renfort.errors import InputError
from renfort.grades import concrete_grade, steel_grade
from services.inputs.merging import apply_project
from services.inputs.project import load_project
from tests.notes import code_list
from tests.reading.drafting import Draft

LENGTH = "IfcPositiveLengthMeasure"


def merged(draft):
    return apply_project(draft.read(), load_project(None), {}).elements[0]


def checked(draft):
    ids = ifctester.ids.open(str(files("ifc_mapping.reading") / "renfort.ids"), validate=True)
    ids.validate(draft.file)
    return [each.name for each in ids.specifications if not each.status]


@pytest.mark.parametrize(
    ("name", "material", "fck"),
    [
        ("C24", "timber", None),
        ("GL28h", "timber", None),
        ("C25", "concrete", 25),
        ("C30", "unknown", None),
        ("<Unnamed>", "unknown", None),
        ("CONCRETE/FAKTOR", "other", None),
        ("Beton, Stahlbeton C12/15", "concrete", 12),
        ("C_钢筋砼C25", "concrete", 20),
        ("混凝土 - 预制混凝土 - 35 MPa", "concrete", 35),
        ("4000Psi", "concrete", 27.6),
        ("Béton armé B25", "concrete", 25),
        ("Concrete Masonry Units", "masonry", None),
        ("Metal - Steel - 345 MPa", "steel", None),
        ("S235JR", "steel", None),
    ],
)
def test_material_names(draft, name, material, fck):
    draft.beam(material=name)
    beam = draft.element()
    grade = beam.stated.get("concrete")
    assert (beam.material, grade and concrete_grade(grade)[0].fck_mpa) == (material, fck)


@pytest.mark.parametrize("name", ["B25", "C30-50", "C25 Level 2", "Block A"])
def test_an_elements_mark_is_no_grade(draft, name):
    draft.beam(Name=name, material="Concrete")
    assert "concrete" not in draft.element().stated


def test_an_unnamed_i_section_is_steel(draft):
    profile = draft.new("IfcIShapeProfileDef", "AREA", None, None, 150.0, 300.0, 7.1, 10.7)
    draft.product("IfcBeam", draft.along_x(profile, 6000))
    assert draft.element().material == "steel"


def test_uses(draft):
    draft.beam(Name="Formwork")
    draft.slab(PredefinedType="BASESLAB")
    draft.product("IfcBeam", draft.box((0, 5000, -500), (6000, 5300, 0)), Name="Longrine")
    draft.product("IfcBeam", draft.box((0, 5000, 2500), (6000, 5300, 3000)), Name="Longrine")
    draft.product("IfcColumn", draft.box((0, 5000, -900), (300, 5300, 2500)), Name="To foundation")
    uses = [each.use for each in draft.read().elements]
    assert uses == ["hardware", "foundation", "foundation", "structure", "structure"]


def test_standard_properties_in_the_files_units(tmp_path):
    draft = Draft(tmp_path, unit_mm=1000)
    beam = draft.beam(material="Concrete C20/25")
    values = {"StrengthClass": "C30/37", "ConcreteCover": (LENGTH, 0.035)}
    draft.pset(
        beam, "Pset_ConcreteElementGeneral", ReinforcementStrengthClass="BSt 420 S", **values
    )
    draft.pset(beam, "Renfort_Assessment", LoadBearing=False, ConcreteCoverAtLinks=(LENGTH, 0.05))
    beam = draft.element()
    assert steel_grade(beam.stated.pop("steel"))[0].fyk_mpa == 420
    assert beam.stated == {"concrete": "C30/37", "cover_mm": 35}
    assert "Pset_ConcreteElementGeneral.StrengthClass" in beam.sources["concrete"].en


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_strength_in_material_properties(tmp_path, schema):
    draft = Draft(tmp_path, schema)
    material = draft.new("IfcMaterial", "Concrete")
    if schema == "IFC2X3":
        draft.new("IfcMechanicalConcreteMaterialProperties", material, CompressiveStrength=30e6)
    else:
        value = draft.new("IfcPressureMeasure", 30e6)
        strength = draft.new("IfcPropertySingleValue", "CompressiveStrength", None, value)
        draft.new("IfcMaterialProperties", "Pset_MaterialConcrete", None, [strength], material)
    draft.beam(material=material)
    assert draft.element().stated == {"concrete": "30"}


def test_input_properties_make_a_beam_assessable(draft):
    beam = draft.beam()
    assert checked(draft) == ["Concrete members have their grades", "Beams have their bars"]
    bars = {"bottom": "3HA20", "Top": "2HA12", "stirrups": "HA8/200"}
    draft.pset(beam, "Renfort_Input", concrete="C25/30", steel="B500B", Cover=(LENGTH, 30.0))
    draft.pset(beam, "Renfort_Input", ends="pinned", PullOffMpa=2.5, braced=True, **bars)
    beam = merged(draft)
    assert (beam.concrete.fck_mpa, beam.settings.pull_off_mpa) == (25, (2.5,))
    assert (beam.analysis.ends, beam.analysis.braced, beam.reasons) == ("pinned", True, ())
    assert max(bar.depth_mm for bar in beam.reinforcement.bars) == 500 - 30 - 8 - 10


def test_the_ids_accepts_good_inputs_and_finds_bad_ones(draft):
    bars = {"bottom": "3HA20", "top": "none", "stirrups": "HA8/200"}
    draft.pset(draft.beam(), "Renfort_Input", concrete="C25/30", steel="B500B", **bars)
    slab = draft.slab()
    draft.pset(slab, "Renfort_Input", concrete="25", steel="500", bottom="ST25C", cover_mm=25.0)
    draft.pset(slab, "Renfort_Load", kind="imposed", category="B", area_kn_m2=2.5)
    assert checked(draft) == []
    draft.pset(draft.product("IfcWall"), "Renfort_Input", cover_mm=3000.0)
    draft.pset(draft.product("IfcSpace"), "Renfort_Load", kind="live", area_kn_m2=2.5)
    assert checked(draft) == ["Inputs are valid", "Loads are valid"]


def test_a_mistyped_input_is_a_reason(draft):
    draft.pset(draft.beam(), "Renfort_Input", corosion_loss=0.3)
    (reason,) = draft.element().reasons
    assert "corrosion_loss?" in reason.en
    assert "corrosion_loss" in KEYS


def schedule(draft, product, *rows):
    sections = []
    for role, start, end, count, diameter, depth in rows:
        bars = draft.new(
            "IfcReinforcementBarProperties", 1.0, "B500B", None, depth, diameter, count
        )
        sections.append(
            draft.new("IfcSectionReinforcementProperties", start, end, None, role, None, [bars])
        )
    kind = "IfcReinforcementDefinitionProperties"
    draft.define(product, draft.rooted(kind, ReinforcementSectionDefinitions=sections))


def test_reinforcement_properties_of_a_beam(draft):
    rows = [("MAIN", 0.0, 6000.0, 3, 20.0, 450.0), ("MAIN", 4500.0, 6000.0, 2, 16.0, 45.0)]
    schedule(draft, draft.beam(material="C25/30"), *rows, ("SHEAR", 0.0, 6000.0, 31, 8.0, None))
    beam = merged(draft)
    bars = [(b.area_mm2, b.depth_mm, b.start_mm) for b in beam.reinforcement.bars]
    assert bars == [(pytest.approx(300 * pi), 450, None), (pytest.approx(128 * pi), 45, 4500)]
    assert [(s.diameter_mm, s.spacing_mm) for s in beam.reinforcement.stirrups] == [(8, 200)]
    assert beam.steel.fyk_mpa == 500


def test_reinforcement_properties_of_a_column(draft):
    column = draft.product("IfcColumn", draft.box((0, 0, 0), (400, 400, 3000)))
    schedule(draft, column, ("MAIN", 0.0, 3000.0, 8, 16.0, None))
    pitch = {"Description": "D10", "HoopBarPitch": (LENGTH, 150.0)}
    draft.pset(column, "Pset_ReinforcementBarPitchOfColumn", **pitch)
    steel = merged(draft).reinforcement
    assert sum(bar.area_mm2 for bar in steel.bars) == pytest.approx(8 * 64 * pi)
    assert [(s.diameter_mm, s.spacing_mm) for s in steel.stirrups] == [(10, 150)]


def test_the_widest_pitch_of_a_slab_counts(draft):
    pitches = {"LongOutsideLower": 250.0, "LongInsideCenterLower": 150.0, "ShortOutsideTop": 200.0}
    values = {f"{name}BarPitch": (LENGTH, pitch) for name, pitch in pitches.items()}
    draft.pset(draft.slab(), "Pset_ReinforcementBarPitchOfSlab", Description="HA10", **values)
    mats = {(m.face, m.direction, m.spacing_mm) for m in merged(draft).reinforcement.mats}
    assert mats == {("bottom", "x", 250), ("top", "y", 200)}


def test_loads_on_slabs_and_spaces(draft):
    slab = draft.slab()
    draft.product("IfcSlab", draft.box((0, 0, 2800), (6000, 4000, 3000)))
    draft.pset(
        slab, "Renfort_Load_Finishes", kind="permanent", AreaLoad=("IfcPlanarForceMeasure", 1500.0)
    )
    room = draft.product("IfcSpace", draft.box((0, 0, 50), (2000, 3000, 2800)), Name="Archive")
    draft.pset(room, "Renfort_Load", case="Archive", kind="imposed", category="E1", area_kn_m2=7.5)
    office = draft.product("IfcSpace", draft.box((2000, 0, 0), (6000, 3000, 2800)))
    draft.pset(office, "Données", **{"Charge d'exploitation": "250 daN/m²"})
    building = draft.read()
    cases = [(c.name, c.category, c.at_bonding) for c in building.load_cases]
    assert cases == [("Finishes", None, 1), ("Archive", "E", 0), ("imposed (model)", None, 0)]
    assert [load.value[2] for load in building.loads] == pytest.approx([-1.5e-3, -7.5e-3, -2.5e-3])
    assert {load.element_ids for load in building.loads} == {(slab.GlobalId,)}
    assert set(building.loads[1].region) == {(0, 0), (2000, 0), (2000, 3000), (0, 3000)}
    assert [(each.name, each.floor_mm) for each in building.spaces] == [("Archive", 50), ("", 0)]


def test_loads_that_cannot_be_applied_are_told(draft):
    draft.pset(draft.slab(), "Other", LiveLoad="see drawing")
    room = draft.product("IfcSpace", draft.box((0, 0, 5000), (2000, 3000, 7000)))
    draft.pset(room, "Other", LiveLoad=3.0)
    building = draft.read()
    assert building.loads == ()
    assert code_list(building.warnings)[:2] == ["load_not_read", "space_without_floor"]


@pytest.mark.parametrize(
    ("values", "cure"),
    [
        ({"kind": "live"}, "permanent, imposed or snow"),
        ({"area_kn_m2": -2.0}, "give area_kn_m2"),
        ({"area_kn_m2": ("IfcPlanarForceMeasure", 2.5)}, "check the model's units"),
        ({"category": "Z"}, "A to H"),
        ({"catgory": "B"}, "unknown"),
    ],
)
def test_a_bad_load_set_is_refused(draft, values, cure):
    draft.pset(draft.slab(), "Renfort_Load", **{"kind": "imposed", "area_kn_m2": 2.5} | values)
    with pytest.raises(InputError, match=f"model.ifc: Renfort_Load of .*{cure}"):
        draft.read()


@pytest.mark.parametrize(
    ("name", "material"), [("C14", "unknown"), ("S235", "unknown"), ("Poutre bois P1", "timber")]
)
def test_an_elements_name_stands_in_for_its_material(draft, name, material):
    draft.beam(Name=name)
    assert draft.element().material == material
