import subprocess
import sys

import pytest

from ifc_mapping.sample import sample_text
from services.demo.design import CONCRETE, STEEL, Grid, floors

PROJECT = """
format = 1

[[default]]
select = "IfcBeam, IfcSlab, IfcColumn"
pull_off_mpa = 2.5

[[load]]
case = "Use"
kind = "imposed"
category = "C"
select = "IfcSlab, PredefinedType=ROOF"
area_kn_m2 = {load}
"""


class Site:
    """A folder with a small model, and a project file whose load can be changed."""

    def __init__(self, folder, grid):
        self.folder = folder
        self.model, self.project = folder / "hall.ifc", folder / "project.toml"
        self.build(grid)
        self.load(2.0)

    def build(self, grid):
        self.model.write_text(sample_text("Hall", floors(grid), CONCRETE, STEEL), "ascii")

    def load(self, area_kn_m2, extra=""):
        self.project.write_text(PROJECT.format(load=area_kn_m2) + extra, "utf-8")


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path, Grid(2, 1, 1))


@pytest.fixture
def renfort(tmp_path):
    """Runs the command line as a user would."""

    def run(*arguments):
        command = [sys.executable, "-m", "services.cli", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=tmp_path)

    return run
