"""Makes docs/images/report.png: the demo's report beside one of its notes.

Needs the test tools, Pillow, and Chromium on PATH. From the project's root:

    python -m scripts.picture
"""

import io
import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from tests.browser import chromium

TARGET = Path(__file__).parents[1] / "docs" / "images" / "report.png"
HEIGHT, REPORT_WIDTH, BORDER = 1290, 1100, 2
NOTE = {"width": 850, "height": 1900}


def ordinary_beam(results: Path) -> str:
    """The GlobalId of the worst beam that one layer of strips on its soffit cures."""
    beams = [
        element
        for element in json.loads(results.read_text(encoding="utf-8"))["elements"]
        if element["kind"] == "beam"
        and [(each.get("face"), each["layers"]) for each in element["strengthening"]]
        == [("bottom", 1)]
    ]
    return str(max(beams, key=lambda beam: beam["utilisation_before"])["global_id"])


def screenshots(folder: Path) -> list[Image.Image]:
    address = (folder / "report.html").as_uri()
    with chromium() as browser:
        page = browser.new_page(viewport={"width": REPORT_WIDTH, "height": HEIGHT})
        page.goto(address)
        page.locator("#canvas[data-drawn]").wait_for()
        report = page.screenshot()
        page.set_viewport_size({"width": 1000, "height": 2600})
        page.goto(f"{address}#element={ordinary_beam(folder / 'results.json')}")
        box = page.locator("#sheet[open] .note").bounding_box()
        note = page.screenshot(clip={"x": box["x"] - 25, "y": box["y"], **NOTE})
    return [Image.open(io.BytesIO(shot)) for shot in (report, note)]


def main() -> None:
    with TemporaryDirectory() as folder:
        renfort = Path(sys.executable).with_name("renfort")
        subprocess.run([renfort, "demo", "--out", folder], check=True)
        report, note = screenshots(Path(folder))
    note = note.resize((note.width * HEIGHT // note.height, HEIGHT), Image.Resampling.LANCZOS)
    size = (report.width + note.width + 3 * BORDER, HEIGHT + 2 * BORDER)
    picture = Image.new("RGB", size, "#b9c0c9")
    picture.paste(report, (BORDER, BORDER))
    picture.paste(note, (report.width + 2 * BORDER, BORDER))
    picture.save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
