"""Writing the sample building and its project file."""

from pathlib import Path

from ifc_mapping.sample import sample_text
from renfort.errors import InputError
from services.demo.design import CONCRETE, STEEL, Grid, floors
from services.files import write_atomically

DEMO = Grid(bays_x=3, bays_y=2, storeys=4)


def write_demo(folder: Path) -> tuple[Path, Path]:
    """Returns the model and the project file. A user's own files there are never overwritten."""
    if folder.is_file():
        raise InputError(f"{folder}: is a file. Give --out a folder.")
    model, project = folder / "building.ifc", folder / "project.toml"
    contents = {
        model: sample_text("Library", floors(DEMO), CONCRETE, STEEL).encode(),
        project: Path(__file__).with_name("project.toml").read_bytes(),
    }
    for path, data in contents.items():
        if path.exists() and path.read_bytes() != data:
            raise InputError(
                f"{path}: exists and is not the demo's own. Give --out another folder, "
                "or use `renfort assess` to run it as it is."
            )
    for path, data in contents.items():
        write_atomically(path, data)
    return model, project
