"""The validation's arithmetic on made-up specimens, and its results on the published ones."""

import csv
import sys
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from tests.shared import shared_file
from validation import __main__ as command
from validation import bond, flexure, page, plots, punching, shear
from validation.specimens import Specimen, capacity, read, series


def specimen(**cells):
    return Specimen({key: str(value) for key, value in cells.items()})


def test_statistics():
    found = series("rule", "design", [(9, 10), (12, 10), (15, 10)])
    assert (found.mean, found.cov, found.below) == approx((1.2, 0.25, 1))
    assert "| rule | design | 3 | 1.20 | 0.25 | 0.90 | 1 (33.3 %) |" in page.series_table([found])


def test_capacity_is_the_first_failure():
    loads = np.array([1.0, 2.0, 3.0, 4.0])
    assert capacity(loads, [np.array([0.5, 1.5, 0.9, 2.0])]) == approx(1.5)
    assert capacity(loads, [loads / 10]) == 4


def test_a_beam_with_no_stirrups_gets_the_eurocode_formula():
    beam = specimen(bw_mm=200, d_mm=200, As_mm2=400, fc_MPa=27, shear_span_mm=700, V_test_kN=50)
    assert shear.unreinforced(beam, "afgc-2011", "mean") == approx(0.18 * 2 * 3 * 40)


def test_a_punched_slab_gets_the_eurocode_formula():
    size = {"column_shape": "circular", "c1_mm": 300, "c2_mm": "", "h_mm": 240, "d_mm": 200}
    slab = specimen(**size, rho_l_pct=1.0, fc_MPa=27, fy_MPa=500)
    assert punching.resistance(slab, "mean") == approx(0.18 * 2 * 3 * pi * 1100 * 0.2, rel=1e-3)


def test_a_bonded_strip_gets_the_swiss_formula():
    test = specimen(fc_MPa=35, Ef_GPa=160, tf_mm=1.2, bf_mm=50, bond_length_mm=600)
    energy = 0.7 * 0.3 * 9 / 1.5 / 8
    assert bond.anchored_force(test, "sia-166") == approx(50 * sqrt(2 * energy * 192e3) / 1e3)


def test_a_plot_is_written(tmp_path):
    plots.draw([series("rule", "mean", [(9, 10), (12, 10)])], "kN", tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_missing_data_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(
        sys, "argv", ["validation", "--data", str(tmp_path), "--out", str(tmp_path)]
    )
    with pytest.raises(SystemExit, match="2"):
        command.main()
    assert "sadone-columns.json is missing" in capsys.readouterr().err


@pytest.mark.parametrize(("code", "reference"), [("afgc-2011", 1.02), ("sia-166", 1.00)])
def test_bending_reproduces_a_separate_calculation(code, reference):
    beams = [b for b in read(shared_file("tests-on-specimens/flexure-frp.csv")) if b["ffu_MPa"]]
    ratios = [beam["Mu_test_kNm"] / flexure.resistance(beam, code, "mean") for beam in beams]
    assert np.mean(ratios) == approx(reference, abs=0.02)


def test_the_page_is_written_from_a_few_rows_of_each_file(tmp_path):
    for name in ("tests-on-specimens", "cases"):
        (tmp_path / name).mkdir()
    columns = "cases/sadone-columns.json"
    (tmp_path / columns).write_bytes(shared_file(columns).read_bytes())
    for source in shared_file("tests-on-specimens").glob("*.csv"):
        rows = [each.cells for each in read(source)][::20]
        with (tmp_path / "tests-on-specimens" / source.name).open("w", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0], lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    text = page.write_page(tmp_path, tmp_path / "docs").read_text(encoding="utf-8")
    assert "| nan" not in text and "$" not in text and "PCLA2" in text
    assert {each.stem for each in (tmp_path / "docs/validation").iterdir()} == set(page.TOPICS)
