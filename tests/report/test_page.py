"""What the report says in plain HTML, with no script run."""

import re
import sys
from dataclasses import replace
from html.parser import HTMLParser
from importlib.resources import files
from string import Formatter

import pytest

from renfort import vocabulary
from renfort.notes import Note
from renfort.options import Options
from services.pipeline.process import without_collection
from services.report.descriptions import layout_placing
from services.report.loading import supports
from services.report.notes import write_member_notes
from services.report.page import write_report
from services.report.wording import Wording, word_tables
from tests.report import sample


class Page(HTMLParser):
    """The visible text of each section, and every tag with its attributes."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.section = [], {}, "page"
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "section":
            self.section = dict(attrs)["id"]

    def handle_data(self, data):
        if self.cdata_elem is None:
            self.texts.setdefault(self.section, []).extend(data.split())

    def __getitem__(self, section):
        return " ".join(self.texts[section])


@pytest.fixture
def read(tmp_path):
    def read(assessment, language="en"):
        write_report(assessment, tmp_path / "report.html", language)
        return Page(tmp_path / "report.html")

    return read


def test_the_first_screen_gives_counts_the_worst_and_quantities(read):
    summary = read(sample.assessment())["summary"]
    for tile in ("1 ✓ Adequate", "2 ▲ To strengthen", "1 ✕ Inadequate", "1 ? Not assessed"):
        assert tile in summary
    assert summary.index("Shear ∞") < summary.index("Bending 1.20 0.90")
    assert "Laminate 150 laminate 2 20.0 1.6" in summary  # four strips of 5 m by 80 mm
    assert "qualified structural engineer" in summary


def test_an_element_not_assessed_shows_no_passing_ratio_but_its_reason_and_steel(read):
    page = read(sample.assessment())
    assert "? Not assessed – – No bars are known" in page["elements"]
    assert "Beam B3" not in page["summary"]
    assert f"1 {sample.NO_BARS.en} Beam B3" in page["missing"]
    assert "Bottom 1,234 mm² Links 310 mm²/m" in page["survey"]
    assert sample.TOO_WEAK.en in page["obstacles"]
    assert f"2 {sample.COVER.en}" in page["assumptions"]


def test_a_known_failure_shows_even_where_there_is_no_verdict(read):
    element, member, verdict = sample.items()[2]
    verdict = replace(verdict, checks=(sample.check(130.0, 100.0),))
    assert (
        "Not assessed Bending 1.30"
        in read(sample.assessment([(element, member, verdict)]))["summary"]
    )


def test_the_survey_starts_with_the_hardest_worked(read):
    bare = sample.items()[2][2]
    records = [
        (element, member, replace(bare, global_id=member.global_id, survey_priority=priority))
        for (element, member, _), priority in zip(
            sample.many_beams(3), (0.2, 0.9, 0.5), strict=True
        )
    ]
    survey = read(sample.assessment(records))["survey"]
    assert re.findall(r"\d Beam (\d) Beam", survey) == ["1", "2", "0"]


def test_loads_reactions_and_provenance(read):
    page = read(sample.assessment())
    assert "Office Imposed (B) 3.5 kN/m²" in page["loads"]
    assert "0.0 0.0 −84.0 0.0 0.0 84.0 0.00 % ✓" in page["loads"]
    assert "1.5 × Office" in page["loads"]
    assert "0.0 0.0 84.0 0.0 7.5 0.0" in page["loads"]
    assert "ab" * 32 in page["provenance"]
    assert "renfort 9.8.7" in page["provenance"]


@pytest.mark.parametrize("reaction", [63.0, float("nan")])
def test_an_imbalance_reaches_the_first_screen(read, reaction):
    page = read(sample.assessment(reaction_kn=reaction))
    assert "Reactions do not balance the loads: Office" in page["summary"]
    assert "% ✕" in page["loads"]


def test_changes_appear_only_after_an_earlier_run(read):
    assert "changes" not in read(sample.assessment()).texts
    assert "Nothing has changed" in read(sample.assessment(changes=()))["changes"]
    changes = read(sample.assessment(changes=sample.CHANGES))["changes"]
    assert changes.index("No longer suffices") < changes.index("Removed Old beam")


def test_french_terms_and_numbers(read):
    page = read(sample.assessment(), "fr")
    assert "À renforcer Flexion 1,20 0,90" in page["summary"]
    assert sample.NO_BARS.fr in page["missing"]
    assert "1 234 mm²" in page["survey"]


def test_names_stay_text_and_nothing_is_fetched(read):
    page = read(sample.assessment(changes=sample.CHANGES))
    assert sample.HOSTILE in page["elements"]
    assert "img" not in [tag for tag, _ in page.tags]
    for _, attributes in page.tags:
        assert "src" not in attributes
        assert attributes.get("href", "#").startswith(("#", "data:"))


def test_the_same_assessment_gives_the_same_bytes(tmp_path):
    for name in "ab":
        write_report(sample.assessment(), tmp_path / name, "en")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_a_model_with_no_member(read):
    assert "No element could be checked" in read(sample.assessment([]))["summary"]


def test_member_notes_give_their_results_without_scripts(tmp_path):
    items = [(member, Options(), verdict) for _, member, verdict in sample.items()]
    write_member_notes(items, tmp_path / "notes.html", "en")
    text = Page(tmp_path / "notes.html")["page"]
    assert "Bending Existing EN 1992-1-1 6.1 180 150 kNm 1.20" in text
    assert "Not run" in text


def test_every_word_exists_in_both_languages_with_the_same_fields():
    tables = word_tables()
    for table in tables.values():
        for english, french in table.values():
            fields = [
                {part[1] for part in Formatter().parse(t)} - {None} for t in (english, french)
            ]
            assert fields[0] == fields[1], english
    for script in (files("services.report") / "scripts").iterdir():
        used = re.findall(r'(?:say|part)\(\s*"(\w+)"', script.read_text(encoding="utf-8"))
        assert set(used) <= set(tables["words"]), script.name


@pytest.mark.parametrize(
    ("value", "english", "french"),
    [
        (-12345.67, "−12,345.7", "−12\u202f345,7"),
        (-0.01, "0.0", "0,0"),
        (float("inf"), "∞", "∞"),
        (float("nan"), "–", "–"),
    ],
)
def test_number_formats(value, english, french):
    assert [vocabulary.number(value, 1, language) for language in ("en", "fr")] == [english, french]


def test_long_and_shared_names_can_be_told_apart(read):
    name = "Structural framing: " + "concrete " * 9 + "B12"
    records = [(e, replace(m, name=name), v) for e, m, v in sample.many_beams(2)]
    text = read(sample.assessment(records))["elements"]
    assert re.findall(r"Structural framing.{,12}….{,30}B12 \[(\w+)\]", text) == ["id0", "id1"]


def test_a_warning_is_spelt_out_on_the_first_screen(read):
    assessment = sample.assessment()
    analysis = replace(assessment.analysis, warnings=(Note("w", "No `load` is <given>.", ""),))
    assert "No load is <given>." in read(replace(assessment, analysis=analysis))["summary"]


@pytest.mark.parametrize(
    ("name", "french"),
    [
        ("1/1.35 self weight + 1.5 Room 2.1 A", "(1 ou 1,35) poids propre + 1,5 Room 2.1 A"),
        ("ULS 6.10 b", "ULS 6.10 b"),
        ("bonding", "Au collage"),
    ],
)
def test_only_generated_parts_of_a_combination_are_translated(name, french):
    assert Wording("fr").load_name(name) == french


def test_strips_that_a_neighbour_lists_too_say_so():
    shared = replace(sample.STRIPS, counted_with="next")
    assert layout_placing(sample.STRIPS, Wording("en")) == "Soffit"
    assert "counted there" in layout_placing(shared, Wording("en"))


def test_a_lateral_restraint_is_not_listed_among_the_vertical_reactions():
    case = sample.assessment().analysis.load_cases[0]
    lateral = replace(case.supports[0], support="brace", force_kn=(3.0, 0.0, 0.0))
    listed = supports([replace(case, supports=(case.supports[0], lateral))])
    assert [support.name for support in listed] == [case.supports[0].support]


def test_the_assessment_is_let_go_with_no_garbage_collection(tmp_path):
    assessment = sample.assessment(changes=sample.CHANGES)
    with without_collection():
        holders = sys.getrefcount(assessment)
        write_report(assessment, tmp_path / "report.html")
        left = sys.getrefcount(assessment)
    assert left == holders
