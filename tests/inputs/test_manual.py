"""The manual lists every key, its examples load, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from renfort.factors import Factors
from renfort.layout import Layout
from renfort.products import Product, Resin
from renfort.reinforcement import Tendon
from services.inputs.keys import keys_of
from services.inputs.load_blocks import LoadKeys
from services.inputs.member_actions import PUNCHING_KEYS
from services.inputs.member_file import MEMBER_KEYS, load_member
from services.inputs.member_section import SECTION_KEYS, LayerKeys
from services.inputs.project import PROJECT_KEYS, load_project
from services.inputs.statements import ELEMENT_KEYS

ROOT = Path(__file__).resolve().parents[2]
RECORDS = (Factors, Layout, Tendon, LoadKeys)
KEYS = {
    "inputs.md": [*PROJECT_KEYS, *ELEMENT_KEYS, *(key for r in RECORDS for key in keys_of(r))],
    "catalogue.md": [*keys_of(Product), *keys_of(Resin)],
    "member-files.md": [
        *MEMBER_KEYS,
        *SECTION_KEYS,
        *keys_of(LayerKeys),
        *(key for key in PUNCHING_KEYS if not key.startswith("force_")),
    ],
}


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page(name))


@pytest.mark.parametrize("name", KEYS)
def test_every_key_is_documented(name):
    documented = set(re.findall(r"`\[*(\w+)", page(name)))
    assert [key for key in KEYS[name] if key not in documented] == []


def test_the_project_examples_load(tmp_path):
    for name, text in zip(("survey.xlsx", "forces.csv"), blocks("tables.md", "csv"), strict=True):
        (tmp_path / name).write_text(text, encoding="utf-8")
    pages = ("getting-started.md", "inputs.md", "catalogue.md", "prestress.md", "rules-sia-166.md")
    for text in (text for name in pages for text in blocks(name, "toml")):
        (tmp_path / "project.toml").write_text('forces = "forces.csv"\n' + text, encoding="utf-8")
        assert load_project(tmp_path / "project.toml").forces.diagrams


def test_the_member_examples_are_complete(tmp_path):
    (tmp_path / "member.toml").write_text(blocks("member-files.md", "toml")[0], encoding="utf-8")
    for path in (tmp_path / "member.toml", ROOT / "examples" / "beam.toml"):
        assert load_member(path)[0].reasons == ()


def anchors(path):
    headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_link_leads_somewhere():
    broken = []
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        text = path.read_text(encoding="utf-8")
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            target = path.parent / file if file else path
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{path.name}: {file}#{anchor}")
    assert broken == []
