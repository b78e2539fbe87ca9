import pytest

from renfort.shapes import rectangle
from renfort.sizing.propping import advise, shares_left
from tests.rules.members import OFFICE, alone, bars, member

BEAM = member(alone(rectangle(300, 500), (bars(3, 20, 450),), 240, shares=OFFICE))
FROM_30_PERCENT = shares_left(1.0)[5:]


def advice(works):
    def cured(members):
        return [round(100 * each.settings.jacked_share) in works for each in members]

    return advise([BEAM], {0: FROM_30_PERCENT}, cured)


@pytest.mark.parametrize("least", [1, 12, 27, 29, 30, 31, 33, 44, 58, 95])
def test_the_least_share_is_found_however_far_off_the_screening_was(least):
    assert f"`jacked_share = {least / 100:g}`" in advice(range(least, 101))[0].en


def test_too_much_jacking_does_not_hide_a_share_that_works():
    assert "`jacked_share = 0.38`" in advice(range(38, 43))[0].en


def test_there_is_no_advice_where_no_share_works():
    assert advice(()) == {}
