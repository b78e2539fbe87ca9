"""quantities.xlsx, read back."""

import zipfile
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from renfort.results import Verdict
from renfort.settings import Settings
from services.workbook.quantities import write_quantities
from tests.writing import samples
from tests.writing.samples import BEAM, STRIPS


@pytest.fixture
def written(tmp_path):
    def write(results, language="en"):
        write_quantities(results, tmp_path / "q.xlsx", language)
        return load_workbook(tmp_path / "q.xlsx")

    return write


def words(sheet):
    return " ".join(str(value) for row in sheet.values for value in row if value is not None)


def test_the_cutting_list_and_the_totals(written):
    book = written(samples.assessment())
    header, *rows = book["Cutting list"].values
    cuts = [dict(zip(header, row, strict=True)) for row in rows]
    sizes = [(cut["Pieces"], cut["Cut length (mm)"]) for cut in cuts]
    assert sizes == [(4, 5000), (4, 1000), (30, 1408), (2, 5000)]
    assert [cut["Cost"] for cut in cuts] == [608, "not known", "not known", 304]
    laminate = next(row for row in book["Totals"].values if row[0] == "Lamelle 碳")
    assert laminate[1:] == ("glue", 80, 1.2, 2, 6, 30, 2.4, 1.6, 9.6, 0, 912)
    assert "1 inadequate and 1 unassessed" in words(book["Totals"])
    assert "the total cost is not known" in words(book["Totals"])


@pytest.mark.parametrize("name", [samples.ODD_NAME, " B1 ", "#N/A", "@SUM(A1)", "a\x07b"])
def test_names_stay_text(written, name):
    beam = replace(BEAM, name=name)
    cell = written(samples.assessment((beam, samples.cured(beam, STRIPS))))["Cutting list"]["C2"]
    assert (cell.value, cell.data_type) == (name.replace("\x07", " "), "s")


def test_long_texts_get_rows_that_hold_them_and_marks_follow_the_note(written):
    beam = replace(BEAM, name="梁" * 20)
    book = written(samples.assessment((beam, samples.cured(beam, STRIPS, STRIPS))), "fr")
    cuts, site = book["Liste de débit"], book["Fiche de chantier"]
    assert [cell.value for cell in cuts["D"]] == ["Repère", "F1", "F2"]
    assert cuts["C2"].alignment.wrap_text and cuts.row_dimensions[2].height == 30
    assert cuts.row_dimensions[1].height >= 45  # "Surface de composite (m²)"
    longest = max(site["B"], key=lambda cell: len(cell.value or ""))
    assert site.row_dimensions[longest.row].height >= 45


def test_the_site_sheet_follows_the_rule_set_the_resin_and_the_design(written):
    beam = replace(BEAM, settings=Settings(pull_off_mpa=(2.0, 2.4), fire_protection=True))
    pair = (beam, samples.cured(beam, STRIPS))
    french = words(written(samples.assessment(pair))["Site sheet"])
    swiss = words(written(samples.assessment(pair, codes=("sia-166",)))["Site sheet"])
    assert "Substrate at 5 °C" in french and "SIA 166:2024" not in french
    assert "5 mm under a 2 m" in swiss and "AFGC" not in swiss
    for limit in ("3 °C", "between 10 and 30 °C", "2.20 MPa", "fire protection"):
        assert limit in french and limit in swiss


def test_strips_that_run_into_the_next_element_are_pointed_out(written):
    for start, said in ((0, False), (-900, True)):
        verdict = samples.cured(BEAM, replace(STRIPS, face="top", start_mm=start))
        totals = words(written(samples.assessment((BEAM, verdict)))["Totals"])
        assert ("1 layout(s) run on over a support" in totals) == said


def test_a_building_with_no_frp_in_french(written):
    sound = samples.assessment((BEAM, Verdict(global_id=BEAM.global_id, status="adequate")))
    book = written(sound, "fr")
    assert book.sheetnames == ["Récapitulatif", "Liste de débit", "Fiche de chantier"]
    assert "Aucun renfort" in words(book["Récapitulatif"])
    assert "Coût" not in words(book["Liste de débit"])


def test_the_file_holds_no_clock(written, tmp_path):
    assert written(samples.assessment()).properties.modified.year == 2000
    with zipfile.ZipFile(tmp_path / "q.xlsx") as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
