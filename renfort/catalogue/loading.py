"""Reads the catalogue that ships with the package."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from renfort.products import Product, Resin


@cache
def catalogue() -> tuple[Product, ...]:
    """Every product, with its resins, in the order of the file."""
    data = tomllib.loads(files(__package__).joinpath("products.toml").read_text(encoding="utf-8"))
    sources = data["sources"]
    resins = {entry["id"]: Resin(**_fields(entry, sources)) for entry in data["resin"]}
    products = [_fields(entry, sources) for entry in data["product"]]
    for fields in products:
        fields["resins"] = tuple(resins[id] for id in fields["resins"])
    return tuple(Product(**fields) for fields in products)


def _fields(entry: dict[str, Any], sources: dict[str, str]) -> dict[str, Any]:
    fields = {key: value if key == "max_layers" else _typed(value) for key, value in entry.items()}
    return fields | {"source": sources[entry["source"]]}


def _typed(value: object) -> object:
    if isinstance(value, list):
        return tuple(_typed(item) for item in value)
    return float(value) if type(value) is int else value
