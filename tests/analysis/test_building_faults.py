"""What cannot be trusted is named, and the rest is still analysed."""

from dataclasses import replace

from pytest import approx

from renfort.completeness import missing
from services.codec import encode
from tests.analysis.buildings import (
    Result,
    area_load,
    bay,
    beam,
    beam_steel,
    building,
    column,
    line_load,
    slab,
    slab_steel,
)


def unsound(result):
    return {name for name in result.members if result.reasons(name)}


def test_a_floating_beam_is_named_and_its_load_reported():
    loose = beam("loose", (20_000, 0, 3000), (24_000, 0, 3000))
    result = Result(building([*bay(), loose], line_load("G", ["loose", "west"], 10)))
    assert unsound(result) == {"loose"} and result.reasons("loose") == {"floating"}
    assert "loose" in result.warnings["floating"]
    assert result.weight("G") == approx(47)
    assert any(n.en.startswith('40 kN of the case "G"') for n in result.analysis.warnings)


def test_beams_that_miss_the_load_of_a_floating_slab_are_not_assessed():
    result = Result(building([*bay()[:-1], slab("slab", 0, 0, 6000, 5000, top=3500)]))
    assert result.reasons("slab") == {"floating"}
    assert result.reasons("south") == result.reasons("C0") == {"depends_on_floating"}


def test_a_column_that_ends_in_the_air_is_no_support():
    elements = [column("short", 0, 0, foot=1900), *bay()[1:]]
    result = Result(building(elements))
    assert result.reasons("short") == {"floating"}
    assert unsound(result) == {"short", "south", "west", "slab"}
    assert result.reaction("self weight", "short") == 0
    stated = Result(building([column("short", 0, 0, foot=1900, base="fixed"), *bay()[1:]]))
    assert not unsound(stated)


def test_a_pinned_cantilever_is_a_mechanism():
    arm = beam("arm", (20_150, 0, 3000), (22_000, 0, 3000), ends="pinned")
    result = Result(building([*bay(), column("post", 20_000, 0), arm]))
    assert result.reasons("arm") == {"mechanism"}
    assert unsound(result) == {"arm", "post"}
    assert "arm" in result.warnings["mechanism"]


def test_a_frame_hinged_everywhere_needs_stated_bracing():
    def hinged(**more):
        legs = [column(name, x, 0, base="pinned", **more) for name, x in (("A", 0), ("B", 6000))]
        return Result(
            building([*legs, beam("beam", (150, 0, 3000), (5850, 0, 3000), ends="pinned")])
        )

    assert hinged().reasons("A") == {"mechanism"}
    assert not unsound(hinged(braced=True))


def test_a_copy_neither_carries_nor_weighs():
    copy = replace(bay()[4], global_id="copy")
    with_copy, without = Result(building([*bay(), copy])), Result(building(bay()))
    assert with_copy.reasons("copy") == {"duplicate"}
    assert with_copy.weight("self weight") == without.weight("self weight")


def test_an_unknown_grade_still_gets_forces():
    elements = [replace(e, concrete=None, material="unknown") for e in bay()]
    result = Result(building(elements))
    assert result.reasons("south") == {"concrete_unknown"} and result.values("south").max() > 0
    assert "modulus_assumed" in result.assumptions("south")


def test_a_load_on_another_structure_leaves_a_member_byte_identical():
    far = [column("far", 20_000, 0), beam("arm", (20_150, 0, 3000), (22_000, 0, 3000))]
    floor = area_load("Q", ["slab"], 3)
    a, b = (Result(building([*bay(), *far], floor, line_load("Q", ["arm"], q))) for q in (1, 2))
    changed = {name for name in a.members if encode(a.members[name]) != encode(b.members[name])}
    assert changed == {"far", "arm"}


def test_missing_names_the_key_to_supply():
    def keys(element):
        return [note.en.split("`")[1].split()[0] for note in missing(element)]

    bare = replace(beam("b", (0, 0, 0), (4000, 0, 0)), concrete=None, steel=None)
    assert keys(bare) == ["concrete", "steel", "bottom", "stirrups"]
    assert keys(beam("b", (0, 0, 0), (4000, 0, 0), steel=beam_steel(bottom=0))) == ["bottom"]
    assert not keys(
        beam("b", (0, 0, 0), (4000, 0, 0), steel=beam_steel(bottom=0, none=("bottom",)))
    )
    assert keys(slab("s", 0, 0, 4000, 4000, steel=slab_steel(["top"]))) == ["bottom_x", "bottom_y"]
    assert [note.code for note in missing(replace(bare, material="timber"))] == ["not_concrete"]


def test_beams_under_a_slab_that_could_not_be_read_do_not_pass():
    *frame, floor = (replace(element, storey="First") for element in bay())
    unread = replace(floor, section=None, plates=(), length_mm=0.0)
    other = column("other", 20_000, 0)
    result = Result(building([*frame, unread, other], area_load("Q", ["slab"], 5)))
    assert result.reasons("south") == result.reasons("C0") == {"depends_on_unread"}
    assert not result.reasons("other") and "slab" in result.warnings["no_shape"]


def test_a_member_that_stops_short_of_its_support_is_not_taken_as_modelled():
    legs = [column("A", 0, 0), column("B", 6000, 0)]
    short = Result(building([*legs, beam("beam", (150, 0, 3000), (5550, 0, 3000))]))
    assert short.reasons("beam") == short.reasons("B") == {"gap_not_joined"}
    prop = column("prop", 3000, 0, head=2200)
    low = Result(building([*legs, prop, beam("beam", (150, 0, 3000), (5850, 0, 3000))]))
    assert unsound(low) == {"prop", "beam"}
