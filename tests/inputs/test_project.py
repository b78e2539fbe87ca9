import pytest

from renfort.errors import InputError
from renfort.notes import Note
from services.inputs.project import load_project
from tests.inputs.samples import beam, building, merged, modelled, slab
from tests.notes import code_list
from tests.shared import shared_file

DEFAULT = '[[default]]\nselect = "B1"\n'
OVERRIDE = '[[override]]\nselect = "B1"\n'


def first(folder, text, element=None):
    return merged(folder, text, building(element) if element else None).elements[0]


def test_default_then_model_then_survey_then_the_last_override(tmp_path):
    (tmp_path / "s.csv").write_text("global_id,cover_mm,pull_off_mpa\nB1,35,1.8\n")
    source = Note("property", "Pset.Class", "Pset.Class")
    element = beam(stated={"concrete": "C30/37", "cover_mm": 20.0}, sources={"concrete": source})
    text = f"""survey = "s.csv"
        {OVERRIDE}pull_off_mpa = 3
        {OVERRIDE}pull_off_mpa = [2, 2.2]
        {DEFAULT}concrete = "C20/25"\nsteel = "FeE400"\ncover_mm = 50"""
    found = first(tmp_path, text, element)
    assert (found.steel.fyk_mpa, found.concrete.fck_mpa) == (400, 30)
    assert (found.settings.cover_mm, found.settings.pull_off_mpa) == (35, (2, 2.2))
    assert {key: note.en for key, note in found.sources.items()} == {
        "steel": "[[default]] 1 of the project file",
        "concrete": "Pset.Class",
        "cover_mm": "the survey",
        "pull_off_mpa": "[[override]] 2 of the project file",
    }
    (assumption,) = found.assumptions
    assert 'steel = "FeE400"' in assumption.en


@pytest.mark.parametrize(
    ("block", "before", "after"),
    [
        (DEFAULT, "unknown", "concrete"),
        (DEFAULT, "timber", "timber"),
        (DEFAULT, "steel", "steel"),
        (OVERRIDE, "timber", "concrete"),
    ],
)
def test_only_an_override_changes_a_known_material(tmp_path, block, before, after):
    found = first(tmp_path, block + 'concrete = "C25/30"\nbottom = "2HA12"', beam(material=before))
    assert found.material == after
    assert bool(found.concrete) == bool(found.reinforcement.bars) == (after == "concrete")
    assert ("material_overridden" in code_list(found.assumptions)) == (block == OVERRIDE)


def depths(element):
    return sorted((bar.depth_mm, bar.diameter_mm) for bar in element.reinforcement.bars)


def test_a_default_fills_only_the_bare_face_inside_the_modelled_stirrups(tmp_path):
    text = DEFAULT + 'bottom = "2HA20"\ntop = "4HA25"\nstirrups = "HA12/100"\ncover_mm = 25'
    found = first(tmp_path, text, beam(reinforcement=modelled(40.0)))
    assert depths(found) == [(40, 12)] * 2 + [(500 - 25 - 6 - 10, 20)] * 2
    assert found.reinforcement.stirrups == modelled().stirrups
    assert sorted(found.sources) == ["bottom", "cover_mm"]


def test_an_override_replaces_one_face_and_shows_the_assumed_cover(tmp_path):
    found = first(
        tmp_path, OVERRIDE + 'bottom = "1HA20"', beam(reinforcement=modelled(40.0, 460.0))
    )
    assert depths(found) == [(40, 12), (40, 12), (500 - 30 - 6 - 10, 20)]
    assert code_list(found.assumptions) == ["modelled_bars_replaced", "cover_assumed"]


def test_none_is_a_statement(tmp_path):
    text = OVERRIDE + 'top = "none"\nstirrups = "None"'
    steel = first(tmp_path, text, beam(reinforcement=modelled(40.0))).reinforcement
    assert (steel.bars, steel.stirrups, steel.stated_none) == ((), (), ("top", "stirrups"))


def mats(element):
    found = element.reinforcement.mats
    return {f"{m.face}_{m.direction}": (round(m.area_mm2_m), m.depth_mm) for m in found}


def test_slab_bars_both_ways_with_the_short_span_outermost(tmp_path):
    text = DEFAULT + 'bottom = "HA10/150"\ntop = "none"\ntop_x = "HA8/200"\ncover_mm = 25'
    found = first(tmp_path, text, slab("B1"))
    assert mats(found) == {"bottom_y": (524, 170), "bottom_x": (524, 160), "top_x": (251, 29)}
    assert found.reinforcement.stated_none == ("top_y",)


def test_a_mesh_brings_its_cross_wires(tmp_path):
    found = first(tmp_path, OVERRIDE + 'bottom_x = "ST25"\ncover_mm = 20', slab("B1"))
    assert mats(found) == {"bottom_x": (257, 176.5), "bottom_y": (128, 169.5)}


def test_a_default_that_misses_one_element_leaves_the_rest_alone(tmp_path):
    text = '[[default]]\nselect = "B1, S1"\nbottom = "3HA20"'
    fits, _, misfit = merged(tmp_path, text).elements
    assert (len(fits.reinforcement.bars), fits.reasons) == (3, ())
    assert (misfit.reinforcement.mats, code_list(misfit.reasons)) == ((), ["bars_do_not_fit"])


def test_a_default_that_applies_to_nothing_is_a_warning(tmp_path):
    assert code_list(merged(tmp_path, DEFAULT + 'bars = "4HA16"').warnings) == ["default_unused"]


def test_a_senseless_value_in_the_model_is_a_reason_until_it_is_overridden(tmp_path):
    element = beam(stated={"corrosion_loss": 30.0, "pull_off_mpa": "2,1; 2,4", "braced": "yes"})
    found = first(tmp_path, DEFAULT + "corrosion_loss = 0.1", element)
    assert code_list(found.reasons) == ["model_value_invalid"]
    assert (found.settings.pull_off_mpa, found.analysis.braced) == ((2.1, 2.4), True)
    assert first(tmp_path, OVERRIDE + "corrosion_loss = 0.3", element).reasons == ()


def test_a_default_surface_does_not_make_surveyed_plain_bars_ribbed(tmp_path):
    text = f'{DEFAULT}steel = 500\nribbed = true\n{OVERRIDE}steel = "FeE235"'
    assert not first(tmp_path, text).steel.ribbed


def test_installed_frp_and_tendons(tmp_path):
    text = """[[frp]]\nselect = "B1"\nrole = "shear"\nproduct = "tfc"\nscheme = "u"
        [[tendons]]\nselect = "B1"\narea_mm2 = 300\ndepth_mm = 420\nstress_mpa = 1100"""
    found, other, _ = merged(tmp_path, text).elements
    assert (found.installed[0].product.id, found.installed[0].scheme) == ("tfc", "u")
    assert found.reinforcement.tendons[0].stress_mpa == 1100
    assert not other.installed


def test_products_are_added_priced_and_restricted(tmp_path):
    path = tmp_path / "project.toml"
    path.write_text("""code = ["sia-166", "afgc-2011"]\nproducts = ["mine", "tfc"]
        [factors]\ngamma_c = 1.3
        [[resin]]\nid = "glue"\nglass_transition_c = 60
        [[product]]\nid = "tfc"\nprice_m2 = 140
        [[product]]\nid = "mine"\nform = "laminate"\nresins = ["glue"]\nsizes_mm = [[50, 1.2]]
        coupons = [
            { force_kn = 90, thickness_mm = 1.2, rupture_strain = 0.015 },
            { force_kn = 87, thickness_mm = 1.2, rupture_strain = 0.015 },
            { force_kn = 93, thickness_mm = 1.2, rupture_strain = 0.015 },
        ]""")
    options = load_project(path).options
    tfc, mine = options.products
    assert (options.codes, options.factors.gamma_c) == (("sia-166", "afgc-2011"), 1.3)
    assert (tfc.price_m2, tfc.modulus_mpa) == (140, 105_000)
    assert (mine.strength_mpa, mine.resins[0].glass_transition_c) == (pytest.approx(3000), 60)
    assert len(load_project(None).options.products) > 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DEFAULT + "cover = 30", ["[[default]] 1 (line 1)", 'did you mean "cover_mm"']),
        (DEFAULT + 'concret = "C25/30"', ['did you mean "concrete"']),
        ('[[defaults]]\nselect = "B1"', ['did you mean "default"']),
        ('[default]\nselect = "B1"', ["[[default]]"]),
        ("[[default]]\ncover_mm = 30", ["select"]),
        (DEFAULT + "cover_mm = 3000", ["cover_mm = 3000", "150"]),
        (DEFAULT + "cover_mm = nan", ["finite"]),
        (DEFAULT + 'cover_mm = "nan"', ["finite"]),
        (DEFAULT + "pull_off_mpa = [2.5, inf]", ["finite"]),
        (DEFAULT + "pull_off_mpa = true", ["true or false"]),
        (DEFAULT + "pull_off_mpa = 2,5", ["line 3", "decimal point"]),
        (DEFAULT + 'ends = "hinged"', ["pinned", "fixed"]),
        (DEFAULT + 'concrete = "C25/30"\nfck_mpa = 30', ["contradicts"]),
        (DEFAULT + 'bottom = "40HA32"', ["B1", "do not fit"]),
        (OVERRIDE + 'bars = "4HA16"', ["does not apply to a beam"]),
        (DEFAULT + 'bottom = "ST25"', ["ambiguous", "bottom_x"]),
        (OVERRIDE + 'steel = "B500B"\nstirrups = "RL6/200"', ["plain", "FeE235"]),
        (OVERRIDE + 'top = "2HA12 from 7 to 9 m"', ["6000 mm"]),
        ('[[override]]\nselect = "S1"\nbottom = "HA10/150"\ncover_mm = 140', ["200 mm thick"]),
        ('[[override]]\nselect = "nothing"', ["[[override]] 1", "matches nothing"]),
        ('[[override]]\nselect = "Door"', ["no structural element"]),
        ("format = 2\nnew_key = 1", ["newer", "upgrade"]),
        ('#[[load]]\ncase = "Use"', ["case belongs in a block", "[[load]]"]),
        ('concrete = "C25/30"', ["concrete belongs in a block", "[[default]]"]),
        (DEFAULT + '#[[override]]\nselect = "S1"\n', ["line 4", "behind a #"]),
        ('kind = "beam"\n[section]', ["member file", "renfort check"]),
        ("ISO-10303-21;\nHEADER;", ["IFC model"]),
        ("PK\x03\x04", ["workbook"]),
        ('code = "afgc"', ["afgc-2011"]),
        ("code = []", ["at least 1"]),
        ('products = ["tcf"]', ['did you mean "tfc"']),
        ('[[product]]\nid = "mine"\nform = "fabric"', ["modulus_mpa"]),
        ("[factors]\ngamma_c = 0.15", ["[factors]", "gamma_c"]),
        ('[[frp]]\nselect = "B1"\nrole = "punching"\nproduct = "tfc"', ["not apply to a beam"]),
        ('survey = "absent.csv"', ["absent.csv", "relative"]),
        ('[[tendons]]\nselect = "B1"\narea_mm2 = 1\ndepth_mm = 600\nstress_mpa = 900', ["outside"]),
    ],
)
def test_mistakes_name_the_file_the_place_and_the_cure(tmp_path, text, words):
    with pytest.raises(InputError) as error:
        merged(tmp_path, text)
    assert [word for word in ("project.toml", *words) if word not in str(error.value)] == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_project_files_as_windows_saves_them(tmp_path, encoding):
    path = tmp_path / "project.toml"
    path.write_bytes('[[default]]\r\nselect = "Étage"\r\ntop = "2Ø12"\r\n'.encode(encoding))
    assert list(load_project(path).query_places) == ["Étage"]


def test_a_root_confines_the_files(tmp_path):
    job = tmp_path / "job"
    job.mkdir()
    for folder in (tmp_path, job):
        (folder / "s.csv").write_text("global_id,cover_mm\nB1,35\n")
    path = job / "project.toml"
    for name in ("../s.csv", r"..\s.csv", tmp_path / "s.csv"):
        path.write_text(f"survey = '{name}'")
        assert load_project(path).survey
        with pytest.raises(InputError, match="outside the submitted files"):
            load_project(path, job)
    path.write_text("survey = 's.csv'")
    assert load_project(path, job).files == (job / "s.csv",)


def test_the_shared_project_files_load():
    paths = sorted(shared_file("models").glob("*.toml"))
    assert paths
    assert all(load_project(path).query_places for path in paths)
