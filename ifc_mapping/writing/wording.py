"""A layout in one line, as it would be called out on a drawing."""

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
        words.append(ALONG(direction=layout.direction).text(language))
    if layout.mounting == "slotted":
        words.append(f"({term(MOUNTING, 'slotted', language).lower()})")
    return " ".join(words)


def describe(cut: Cut, language: Language) -> str:
    layout = cut.layout
    start, end = extent(cut.element, layout)
    count = piece_count(cut.element, layout)
    notes = [
        CALL_OUT(
            role=term(ROLE, layout.role, language),
            place=place(layout, language),
            count=count,
            product=product_name(layout),
            width=float(layout.width_mm or 0),
            thickness=float(layout.thickness_mm or 0),
            layers=LAYERS(count=layout.layers) if layout.layers > 1 else ONE_LAYER(),
            start=start,
            end=end,
        )
    ]
    if layout.spacing_mm and count > 1:
        notes.append(SPACING(spacing=layout.spacing_mm))
    if cut.anchors:
        notes.append(ANCHORED())
    return "".join(note.text(language) for note in notes)
