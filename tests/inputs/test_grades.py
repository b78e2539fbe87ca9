import pytest

from renfort.errors import InputError
from renfort.grades import concrete_from_cores, concrete_grade, steel_grade


@pytest.mark.parametrize(
    ("written", "fck", "ambiguous"),
    [
        ("C25/30", 25, False),
        (" c 30 / 37", 30, False),
        ("25", 25, False),
        (22.5, 22.5, False),
        ("22,5 MPa", 22.5, False),
        ("4000 psi", 27.58, False),
        ("B25", 25, True),
        ("C25", 25, True),
    ],
)
def test_concrete(written, fck, ambiguous):
    concrete, notes = concrete_grade(written)
    assert concrete.fck_mpa == fck
    assert bool(notes) == ambiguous


@pytest.mark.parametrize("written", ["C25/35", "C30/25", "LC25/28", "250", "0", "-25", "nan", ""])
def test_impossible_concrete(written):
    with pytest.raises(InputError):
        concrete_grade(written)


@pytest.mark.parametrize(
    ("written", "fyk", "ribbed", "ductility"),
    [
        ("B500B", 500, True, "B"),
        ("b 450 c", 450, True, "C"),
        ("FeE400", 400, True, None),
        ("Fe E 235", 235, False, None),
        ("FeE24", 235, False, None),  # 24 kgf/mm²
        ("BSt 420/500", 420, True, None),
        ("Grade 60", 414, True, None),  # 60 ksi
        (500, 500, True, None),
    ],
)
def test_steel(written, fyk, ribbed, ductility):
    steel, _ = steel_grade(written)
    assert (steel.fyk_mpa, steel.ribbed, steel.ductility) == (fyk, ribbed, ductility)


@pytest.mark.parametrize("written", ["B500X", "5000", "C25/30", "50"])
def test_impossible_steel(written):
    with pytest.raises(InputError):
        steel_grade(written)


@pytest.mark.parametrize(
    ("cores", "fck"),
    [
        ([30.0] * 8, 30 - 2.00 * 0.08 * 30),  # the least coefficient of variation governs
        ([26, 34] * 4, 30 - 2.00 * (128 / 7) ** 0.5),
        ([40.0] * 29 + [18.0], 18 + 3),  # the lowest core and its margin govern
        ([28, 30, 32], 30 - 3.37 * 2.4),
    ],
)
def test_cores(cores, fck):
    assert concrete_from_cores(cores)[0].fck_mpa == pytest.approx(fck, abs=0.005)


@pytest.mark.parametrize("cores", [[30, 31], [10, 30, 50]])
def test_too_few_or_scattered_cores(cores):
    with pytest.raises(InputError):
        concrete_from_cores(cores)
