"""A layout in one line, as it would be called out on a drawing."""

from functools import lru_cache

from renfort.frp_shapes import extent, is_wrap, piece_count
from renfort.layout import Layout
from renfort.notes import Language, Phrase
from renfort.quantities import Cut, product_name
from renfort.vocabulary import FACE, MOUNTING, ROLE, SCHEME, term

CALL_OUT = Phrase(
    "layout",
    "{role}, {place}: {count} × {product}, {width} × {thickness} mm, {layers}, "
    "from {start:.0f} to {end:.0f} mm",
    "{role}, {place} : {count} × {product}, {width} × {thickness} mm, {layers}, "
    "de {start:.0f} à {end:.0f} mm",
)
ONE_LAYER = Phrase("layers", "1 layer", "1 couche")
LAYERS = Phrase("layers", "{count} layers", "{count} couches")
SPACING = Phrase("spacing", ", at {spacing:.0f} mm centres", ", entraxe {spacing:.0f} mm")
ANCHORED = Phrase("anchored", ", with anchors", ", avec ancrages")
ALONG = Phrase("along", "along {direction}", "selon {direction}")


def place(layout: Layout, language: Language) -> str:
    """Where and how the layout sits on its element."""
    if is_wrap(layout):
        return term(SCHEME, layout.scheme or "closed", language)
    words = [term(FACE, layout.face or "bottom", language)]
    if layout.direction:
        words.append(_said(ALONG, language, direction=layout.direction))
    if layout.mounting == "slotted":
        words.append(f"({term(MOUNTING, 'slotted', language).lower()})")
    return " ".join(words)


def describe(cut: Cut, language: Language) -> str:
    layout = cut.layout
    start, end = extent(cut.element, layout)
    count = piece_count(cut.element, layout)
    line = _said(
        CALL_OUT,
        language,
        role=term(ROLE, layout.role, language),
        place=place(layout, language),
        count=count,
        product=product_name(layout),
        width=float(layout.width_mm or 0),
        thickness=float(layout.thickness_mm or 0),
        layers=_said(LAYERS if layout.layers > 1 else ONE_LAYER, language, count=layout.layers),
        start=start + 0.0,  # to the cache, a negative zero is zero
        end=end + 0.0,
    )
    if layout.spacing_mm and count > 1:
        line += _said(SPACING, language, spacing=layout.spacing_mm)
    return line + _said(ANCHORED, language) if cut.anchors else line


@lru_cache(maxsize=8192, typed=True)  # layouts repeat, and several files call out each
def _said(phrase: Phrase, language: Language, **fields: str | float) -> str:
    return phrase(**fields).text(language)
