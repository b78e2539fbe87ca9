from renfort.building import Element
from renfort.reinforcement import Bar, Reinforcement, Stirrups
from renfort.zones import zones


def beam(*bars, stirrups=()):
    steel = Reinforcement(bars=bars, stirrups=stirrups)
    return Element(global_id="b", name="", kind="beam", length_mm=6000, reinforcement=steel)


def bar(**values):
    return Bar(area_mm2=314, diameter_mm=20, depth_mm=450, **values)


def test_an_element_with_no_steel_has_no_zones():
    assert zones(beam()) == ()


def test_zones_break_where_bars_stop_but_not_at_the_cover():
    found = zones(beam(bar(start_mm=30, end_mm=5970), bar(start_mm=1000, end_mm=5000)))
    stretches = [(each.start_mm, each.end_mm, len(each.bars), each.laps) for each in found]
    assert stretches == [(0, 1000, 1, 0), (1000, 5000, 2, 0), (5000, 6000, 1, 0)]


def test_steel_stated_over_the_supports_and_in_the_span():
    close = Stirrups(diameter_mm=8, spacing_mm=100, extent="support")
    wide = Stirrups(diameter_mm=8, spacing_mm=200, extent="span")
    found = zones(beam(bar(), bar(extent="support"), stirrups=(close, wide)))
    stretches = [(each.end_mm, len(each.bars), each.stirrups) for each in found]
    assert stretches == [(1500, 2, close), (4500, 1, wide), (6000, 2, close)]
