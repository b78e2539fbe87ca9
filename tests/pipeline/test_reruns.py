import json
import shutil

import pytest

from renfort.errors import InputError
from services import library
from services.demo.design import Grid
from services.pipeline import embedded, stages, store
from services.pipeline.embedded import Request, run_embedded


def run(site, name, previous=None):
    """Returns the bytes of results.json, and how many elements were checked."""
    out = site.folder / name
    earlier = site.folder / previous if previous else None
    library.assess(site.model, project=site.project, out=out, previous=earlier)
    recomputed = json.loads((out / "run.json").read_bytes())["recomputed"]
    return (out / "results.json").read_bytes(), recomputed


def changes(site, old, new):
    found = library.diff(site.folder / old, site.folder / new)["changes"]
    return {change["name"]: change for change in found}


def test_a_rerun_with_no_change_checks_nothing(site):
    first, everything = run(site, "first")
    assert everything == len(json.loads(first)["elements"])
    assert run(site, "second", previous="first") == (first, 0)
    assert run(site, "second", previous="second") == (first, 0)
    assert changes(site, "first", "second") == {}


def test_a_rerun_after_a_change_equals_a_fresh_run(site):
    _, everything = run(site, "first")
    site.load(2.0, "[[override]]\nselect = 'Name=\"Beam A1-B1\"'\npull_off_mpa = 2.0\n")
    again, recomputed = run(site, "again", previous="first")
    assert (again, everything) == run(site, "fresh")
    assert recomputed == 1
    site.load(7.0)
    assert run(site, "loaded", previous="again")[0] == run(site, "fresh")[0]


def test_a_new_engine_or_a_damaged_store_is_not_trusted(site, monkeypatch):
    first, everything = run(site, "first")
    with monkeypatch.context() as patch:
        patch.setattr(store, "engine_hash", lambda: "another engine")
        assert run(site, "newer", previous="first") == (first, everything)
    for path in (site.folder / "first/.renfort").glob("verdicts-*"):
        path.write_bytes(path.read_bytes()[:-9])
    assert run(site, "second", previous="first") == (first, everything)


def test_results_do_not_depend_on_how_the_work_is_spread(site, monkeypatch):
    site.load(8.0)
    alone, _ = run(site, "alone")
    monkeypatch.setattr(stages, "CHUNK_SIZE", 3)
    monkeypatch.setattr(embedded, "LARGE_MODEL_BYTES", 0)
    out = site.folder / "spread"
    run_embedded(Request(model=site.model, project=site.project, out=out), processes=2)
    assert (out / "results.json").read_bytes() == alone


def test_diff_tells_what_newly_fails_and_whether_earlier_frp_suffices(site):
    for name, load in (("light", 0.2), ("heavy", 1.2), ("heavier", 2.6)):
        site.load(load)
        run(site, name)
    beam = "Beam B1-B2"  # between the two slabs
    assert changes(site, "light", "heavy")[beam]["change"] == "newly_failing"
    assert changes(site, "light", "heavy")[beam]["status_after"] == "strengthen"
    assert changes(site, "heavy", "heavier")[beam]["earlier_frp_suffices"] is False
    assert changes(site, "heavy", "light")[beam]["earlier_frp_suffices"] is True
    shutil.rmtree(site.folder / "heavier/.renfort")
    assert changes(site, "heavy", "heavier")[beam]["earlier_frp_suffices"] is None


def test_diff_tells_what_was_added_and_removed(site):
    run(site, "two bays")
    site.build(Grid(1, 1, 1))
    run(site, "one bay")
    assert changes(site, "two bays", "one bay")["Column C1"]["change"] == "removed"
    assert changes(site, "one bay", "two bays")["Column C1"]["change"] == "added"


def test_results_of_a_later_format_are_refused(site):
    (site.folder / "results.json").write_text('{"format": 2, "elements": []}')
    with pytest.raises(InputError, match="format 2"):
        library.diff(site.folder, site.folder)
