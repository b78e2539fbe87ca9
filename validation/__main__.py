"""`python -m validation`"""

import argparse
import sys
from pathlib import Path

from validation.page import write_page

_ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m validation", description="Compares Renfort with laboratory tests."
    )
    parser.add_argument(
        "--data",
        type=Path,
        default=_ROOT.parent / "shared",
        help="the folder that holds tests-on-specimens/ and cases/sadone-columns.json",
    )
    parser.add_argument("--out", type=Path, default=_ROOT / "docs", help="where the page goes")
    arguments = parser.parse_args()
    try:
        page = write_page(arguments.data, arguments.out)
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing: name the data's folder with --data")
    sys.stderr.write(f"Wrote {page}\n")


if __name__ == "__main__":
    main()
