"""The report as a reader uses it. Every test also fails on a console error or a network request."""

import re
from dataclasses import replace
from math import pi
from pathlib import Path

import pytest

from renfort.member import PunchingPoint
from renfort.options import Options
from renfort.shapes import rectangle
from renfort.verdict import assess_members
from services.inputs.member_file import load_member
from services.report.notes import write_member_notes
from services.report.page import write_report
from tests.browser import chromium
from tests.report import sample
from tests.rules.members import bars, simple
from tests.rules.members import member as member_of

expect = pytest.importorskip("playwright.sync_api").expect

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = "#element-table tbody td:first-child"
NOTE = "#sheet[open] .note"
PATIENCE_MS = 60_000
COUNT_PIXELS = """(test) => {
  const source = document.getElementById("canvas");
  const copy = new OffscreenCanvas(source.width, source.height).getContext("2d");
  copy.drawImage(source, 0, 0);
  const { data } = copy.getImageData(0, 0, source.width, source.height);
  const matches = {
    red: (r, g, b) => r > 2.5 * g && r > 2.5 * b,
    frp: (r, g, b) => r < 30 && b < 200 && b > g,
  }[test];
  let count = 0;
  for (let at = 0; at < data.length; at += 4) count += matches(...data.subarray(at, at + 3));
  return count;
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        expect.set_options(timeout=PATIENCE_MS)
        yield browser


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(viewport={"width": 1200, "height": 900}), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
    yield page
    assert page.evaluate("window.hit") is None
    page.close()
    assert faults == []


@pytest.fixture
def show(page, tmp_path):
    def show(assessment, language="en", address="", drawn=False):
        path = tmp_path / "report.html"
        write_report(assessment, path, language)
        if not drawn:  # software WebGL is slow, and most tests do not need it
            page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
        page.goto(path.as_uri() + address)
        page.locator("#canvas[data-drawn]" if drawn else "#viewer .notice").wait_for()

    return show


def pixels(page, colour):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.evaluate(COUNT_PIXELS, colour)


def test_the_table_filters_searches_and_sorts_without_webgl(page, show):
    show(sample.assessment())
    expect(page.locator("#viewer")).to_contain_text("needs WebGL")
    page.click(".tile.strengthen")
    expect(page.locator(NAMES)).to_have_text(["Beam B1", "Slab S1"])
    page.select_option("#filter-kind", "slab")
    expect(page.locator(NAMES)).to_have_text(["Slab S1"])
    page.click("#clear-filters")
    page.fill("#search", "梁 SCRIPT E")
    expect(page.locator(NAMES)).to_have_text([sample.HOSTILE])
    page.click("#missing [data-filter]")
    expect(page.locator(NAMES)).to_have_text(["Beam B3"])
    page.click("#clear-filters")
    ratios = page.locator("#element-table tbody td:nth-child(5)")
    page.click("th[data-sort=before] button")
    expect(ratios).to_have_text(["∞", "1.20", "1.20", "0.27", "–"])
    page.click("th[data-sort=before] button")
    expect(ratios).to_have_text(["0.27", "1.20", "1.20", "∞", "–"])


def test_the_3d_view_follows_the_filters_and_a_click_opens_the_note(page, show):
    show(sample.assessment(), drawn=True)
    page.click("[data-view=below]")
    assert pixels(page, "red") > 500
    with_strips = pixels(page, "frp")
    page.uncheck("#show-strips")
    assert pixels(page, "frp") < with_strips - 200
    page.select_option("#filter-storey", label="Ground")
    assert pixels(page, "red") == 0
    page.select_option("#colour-by", "before")
    expect(page.locator("#legend")).to_contain_text("Not assessed")
    page.select_option("#colour-by", "survey")
    expect(page.locator("#legend")).to_contain_text("Not ranked")

    page.select_option("#filter-storey", label=sample.HOSTILE)
    page.hover("#canvas")
    expect(page.locator("#tip b")).to_have_text(sample.HOSTILE)
    page.click("#canvas")
    expect(page.locator(f"{NOTE} h2")).to_have_text(sample.HOSTILE)
    expect(page.locator(f"{NOTE} .ratios")).to_contain_text("∞")
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("language", "formula"),
    [
        ("en", "MRd = 0.9 · Fs · z = 0.9 · 410.5 kN · 412 mm = 150 kNm"),
        ("fr", "MRd = 0,9 · Fs · z = 0,9 · 410,5 kN · 412 mm = 150 kNm"),
    ],
)
def test_a_note_prints_the_record_and_computes_nothing(page, show, language, formula):
    # 0.9 · 410.5 · 0.412 is 152.2: the 150 can only come from the record.
    show(sample.assessment(), language, "#element=cured")
    text = page.locator(f"{NOTE} .formula").first.inner_text()
    assert "".join(text.split()) == "".join(formula.split())
    expect(page.locator(f"{NOTE} .clause").first).to_have_text("EN 1992-1-1 6.1")


def test_each_kind_has_its_drawings_and_the_section_is_to_scale(page, show):
    show(sample.assessment(), address="#element=cured")
    section = page.locator(f"{NOTE} figure").first
    concrete, strip, bar = (
        section.locator(name).first.evaluate("(node) => node.getBBox().width")
        for name in (".concrete", ".frp", ".bar")
    )
    assert (strip / concrete, bar / concrete) == pytest.approx((80 / 300, 20 / 300), rel=0.01)
    expect(section).to_contain_text("3Ø20 (942 mm²)")
    expect(section).to_contain_text("−8.00 ‰")
    page.click("#next-note")
    expect(page.locator(f"{NOTE} .half")).to_contain_text("42.0 kNm/m")
    expect(page.locator(f"{NOTE} .half .frp")).to_have_count(2)
    page.goto(page.url.replace("=slab", "=column"))
    expect(page.locator(f"{NOTE} .point")).to_have_count(1)


def notes_of(page, tmp_path, member):
    items = [(member, Options(), *assess_members([member], Options()))]
    write_member_notes(items, tmp_path / "note.html", "en")
    page.goto((tmp_path / "note.html").as_uri())


@pytest.mark.parametrize(
    ("position", "length"),
    [("interior", 1600 + 4 * pi * 250), ("edge", 1200 + 2 * pi * 250), ("corner", 800 + pi * 250)],
)
def test_the_control_perimeter_is_drawn_to_scale(page, tmp_path, position, length):
    point = PunchingPoint(
        size_mm=(400, 400),
        position=position,
        area_mm2_m=(900, 900),
        depth_mm=(250, 250),
        forces={"ultimate": 100e3},
    )
    beam, _ = load_member(EXAMPLES / "beam.toml")
    notes_of(page, tmp_path, replace(beam, kind="slab", runs=(), installed=(), punching=(point,)))
    expect(page.locator("figcaption")).to_contain_text(f"u₁ = {length:.0f} mm")
    drawn = page.locator(".perimeter").evaluate("(node) => node.getTotalLength()")
    column = page.locator(".bearing").evaluate("(node) => node.getBBox().width")
    assert drawn / column == pytest.approx(length / 400, rel=0.01)


def test_the_strains_run_from_the_top_of_the_slab_to_the_soffit_of_a_beam_under_it(page, tmp_path):
    slab = {"flange_mm": (500.0, 500.0), "flange_thickness_mm": 200.0, "flange_rise_mm": 200.0}
    steel = (bars(3, 16, 250), bars(3, 16, -150))
    notes_of(page, tmp_path, member_of(simple(rectangle(300, 300), steel, 6000.0, 80, **slab)))
    figure = page.locator("figure", has_text="Strains at failure")
    flange, web, strains = (
        figure.locator(part).evaluate("(n) => [n.getBBox().y, n.getBBox().y + n.getBBox().height]")
        for part in (".flange", ".concrete", "path.curve")
    )
    assert strains == pytest.approx([flange[0], web[1]], abs=0.2)


def test_an_unfinished_note_never_looks_passed(page, show):
    show(sample.assessment(), address="#element=bare")
    expect(page.locator(f"{NOTE} .finding")).to_contain_text("This is not a pass")
    assert page.locator(f"{NOTE} .finding .pass").count() == 0
    expect(page.locator(f"{NOTE} .checks .unknown")).to_contain_text("Not run")
    expect(page.locator(f"{NOTE} .not-run")).to_have_text(sample.NO_BARS.en)


def test_a_failure_by_a_hair_does_not_round_to_a_pass(page, show):
    element, member, verdict = sample.items()[1]
    verdict = replace(verdict, checks=(sample.check(100.0000001, 100.0),))
    show(sample.assessment([(element, member, verdict)]), address="#element=weak")
    expect(page.locator(f"{NOTE} .checks .fail")).to_contain_text("1.01")
    expect(page.locator("#element-table .fail")).to_have_text("1.01")


def test_a_long_list_is_paged_and_every_note_is_reached(page, show):
    show(sample.assessment(sample.many_beams(120)))
    expect(page.locator(NAMES)).to_have_count(25)
    page.click("#more-rows")
    expect(page.locator(NAMES)).to_have_count(100)
    page.fill("#search", "id117")
    page.click(NAMES)
    expect(page.locator(f"{NOTE} h2")).to_have_text("Beam 117")
    page.emulate_media(media="print")
    expect(page.locator("main")).to_be_hidden()
    expect(page.locator(NOTE)).to_be_visible()


def test_member_files_get_the_same_note(page, show, tmp_path):
    show(sample.assessment(), address="#element=cured")
    parts = ".note .figures, .note .working, .note .checks"
    page.locator(NOTE).wait_for()
    in_report = page.locator(parts).all_text_contents()
    _, member, verdict = sample.items()[0]
    write_member_notes([(member, Options(), verdict)], tmp_path / "note.html", "en")
    page.goto((tmp_path / "note.html").as_uri())
    expect(page.locator(parts)).to_have_text(in_report)


def test_the_examples_real_records_are_drawn_and_worked_in_full(page, tmp_path):
    paths = sorted(EXAMPLES.glob("*.toml"))
    members = [load_member(path) for path in paths]
    items = [(member, options, *assess_members([member], options)) for member, options in members]
    write_member_notes(items, tmp_path / "notes.html", "fr")
    page.goto((tmp_path / "notes.html").as_uri())
    expect(page.locator(".signatures")).to_have_count(len(paths))
    expect(page.locator(".formula").first).to_be_visible()
    assert not re.findall("NaN|undefined|Infinity", page.inner_html("main"))
    # Markup left over, or the dash of a value that a formula names and the record lacks.
    lines = page.locator(".formula").all_text_contents()
    assert [line for line in lines if re.search(r"\|\w+\]|[_^–]", line)] == []
    assert not re.findall("Sollicitation|Capacité", " ".join(lines))  # each side has its symbol
