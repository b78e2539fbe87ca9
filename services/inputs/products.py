"""The keys that project and member files share: rule sets, factors, products and given FRP."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

from annotated_types import MinLen

from renfort.catalogue.loading import catalogue
from renfort.errors import InputError
from renfort.factors import Factors
from renfort.layout import Layout
from renfort.options import Code, Options
from renfort.products import Product, Resin
from services.inputs.files import Document
from services.inputs.keys import Name, build, checked, checked_table, keys_of, require, suggestion

SHARED_KEYS = ("format", "code", "factors", "product", "resin", "products", "frp", "tendons")

_ROLES = {
    "beam": ("flexure", "shear"),
    "slab": ("flexure", "punching"),
    "column": ("confinement", "flexure", "shear"),
}


@dataclass(frozen=True, slots=True)
class Stock:
    """The catalogue as the user amended it, by id."""

    products: dict[str, Product]
    resins: dict[str, Resin]


def read_stock(document: Document) -> Stock:
    """A `[[product]]` or `[[resin]]` adds an entry, or amends the one with its id."""
    resins = {resin.id: resin for product in catalogue() for resin in product.resins}
    changes: dict[str, dict[str, Any]] = {}
    for block, place in document.blocks("resin"):
        name = _id(block, place)
        if name in resins:
            changes[name] = checked_table(block, keys_of(Resin), place)
        resins[name] = (
            replace(resins[name], **changes[name])
            if name in changes
            else build(Resin, block, place)
        )
    stock = Stock({}, resins)
    for product in catalogue():
        amended = tuple(replace(resin, **changes.get(resin.id, {})) for resin in product.resins)
        stock.products[product.id] = replace(product, resins=amended)
    for block, place in document.blocks("product"):
        stock.products[_id(block, place)] = _product(block, place, stock)
    return stock


def _id(block: Mapping[str, object], place: str) -> str:
    require(block, ["id"], place)
    return str(checked("id", block["id"], Name, place))


def _product(table: Mapping[str, Any], place: str, stock: Stock) -> Product:
    ready: dict[str, Any] = {}
    name = _id(table, place) if "id" in table else ""
    if known := stock.products.get(name):
        ready = {key: getattr(known, key) for key in keys_of(Product) if key not in table}
    elif name and "form" not in table:
        raise InputError(
            f'{place}: "{name}" is not in the catalogue, and a new product needs its form; '
            + suggestion(name, stock.products)
        )
    if "resins" in table:
        listed = table["resins"] if isinstance(table["resins"], list) else [table["resins"]]
        ready["resins"] = tuple(_resin(entry, place, stock) for entry in listed)
    product = build(Product, table, place, **ready)
    if not 1000 <= product.modulus_mpa <= 1_000_000:
        raise InputError(f"{place}: modulus_mpa should be from 1000 to 1000000; give it in MPa")
    return product


def _resin(entry: object, place: str, stock: Stock) -> Resin:
    if isinstance(entry, dict):
        return build(Resin, {"id": "custom"} | entry, f"{place}, resins")
    return stock.resins[_known(entry, stock.resins, "resin", place)]


def _known(name: object, entries: Mapping[str, object], what: str, place: str) -> str:
    if not isinstance(name, str) or name not in entries:
        raise InputError(f'{place}: unknown {what} "{name}"; {suggestion(str(name), entries)}')
    return name


def read_options(document: Document, stock: Stock) -> Options:
    values, label = document.values, document.label
    codes = checked(
        "code", values.get("code", Options().codes), Annotated[tuple[Code, ...], MinLen(1)], label
    )
    allowed = checked("products", values.get("products", [*stock.products]), tuple[str, ...], label)
    names = {_known(name, stock.products, "product", f"{label}, products") for name in allowed}
    return Options(
        codes=tuple(dict.fromkeys(codes)),
        factors=build(Factors, *document.table("factors")),
        products=tuple(product for name, product in stock.products.items() if name in names),
    )


def read_layout(table: Mapping[str, Any], place: str, stock: Stock) -> Layout:
    """An `[[frp]]` block. Its product is an id, or a table of its own."""
    checked_table({k: v for k, v in table.items() if k != "product"}, keys_of(Layout), place)
    require(table, ["role", "product"], place)
    if isinstance(table["product"], dict):
        product = _product(table["product"], f"{place}, product", stock)
    else:
        product = stock.products[_known(table["product"], stock.products, "product", place)]
    layout = build(Layout, table, place, product=product)
    if layout.resin is not None and layout.resin not in {resin.id for resin in product.resins}:
        resin = _resin(layout.resin, place, stock)
        layout = replace(layout, product=replace(product, resins=(resin,)))
    if layout.role == "flexure" and (layout.anchored or layout.prestress_kn):
        declared = layout.anchor_resistance_kn or product.anchor_resistance_kn
        layout = replace(layout, anchored=True, anchor_resistance_kn=declared)
    if layout.prestress_kn and layout.role == "shear":
        raise InputError(f'{place}: prestress_kn applies to role = "flexure" only; leave it out')
    if None not in (layout.start_mm, layout.end_mm) and table["start_mm"] >= table["end_mm"]:
        raise InputError(f"{place}: start_mm should be less than end_mm")
    if layout.offsets_mm and layout.count not in (None, len(layout.offsets_mm)):
        raise InputError(f"{place}: offsets_mm should list one offset for each of the count strips")
    if layout.mounting == "surface" and (layout.width_mm or 0) > (layout.spacing_mm or 1e12):
        raise InputError(f"{place}: spacing_mm is centre to centre, and cannot be under width_mm")
    return layout


def check_role(layout: Layout, kind: str, place: str) -> None:
    """FRP that no check would look at must not pass for installed."""
    if layout.role not in _ROLES.get(kind, ()):
        raise InputError(f'{place}: role = "{layout.role}" does not apply to a {kind}; correct it')
