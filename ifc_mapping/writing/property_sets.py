"""What the result property sets and quantities hold."""

from collections.abc import Sequence

from ifc_mapping.writing import names
from ifc_mapping.writing.measures import Property
from ifc_mapping.writing.wording import describe
from renfort.assessment import Assessment
from renfort.frp_shapes import extent, is_wrap, piece_count
from renfort.member import Member
from renfort.notes import Language
from renfort.quantities import Cut, product_name, total
from renfort.results import Verdict

# IFC has no infinity. Where nothing resists, this still sorts and colours as the worst.
GREATEST_UTILISATION = 999.0


def verdict_properties(assessment: Assessment, verdict: Verdict) -> dict[str, Property]:
    before, after = (verdict.governing(stage) for stage in ("existing", "strengthened"))
    return {
        "Status": ("label", verdict.status),
        "UtilisationBefore": _utilisation(before.utilisation if before else None),
        "UtilisationAfter": _utilisation(after.utilisation if after else None),
        "GoverningCheck": ("label", before.id if before else None),
        "GoverningCheckAfter": ("label", after.id if after else None),
        "GoverningCode": ("label", before.code if before else None),
        "GoverningClause": ("label", before.clause if before else None),
        "Code": ("label", ", ".join(assessment.options.codes)),
        "FormatVersion": ("integer", names.FORMAT_VERSION),
    }


def assessment_properties(
    assessment: Assessment, member: Member, verdict: Verdict, language: Language
) -> dict[str, Property]:
    properties = verdict_properties(assessment, verdict)
    for name, notes in (("Reason", verdict.reasons), ("Assumption", verdict.assumptions)):
        if notes:
            codes = dict.fromkeys(note.code for note in notes)
            properties[f"{name}Codes"] = ("text", ", ".join(codes))
    if verdict.reasons:
        properties["Reasons"] = ("text", " ".join(note.text(language) for note in verdict.reasons))
    if envelope := verdict.envelope:
        properties["ForceSource"] = ("label", member.force_source)
        properties["MomentMax"] = ("knm", envelope.moment_max_knm)
        properties["MomentMin"] = ("knm", envelope.moment_min_knm)
        properties["ShearMax"] = ("kn", envelope.shear_max_kn)
        properties["AxialMax"] = ("kn", envelope.axial_max_kn)
    return properties


def _utilisation(value: float | None) -> Property:
    return "ratio", None if value is None else min(value, GREATEST_UTILISATION)


def strengthening_properties(cuts: Sequence[Cut], language: Language) -> dict[str, Property]:
    """The totals, then each layout; from the second on, their names end in "_2", "_3"..."""
    sums = total([cut for cut in cuts if cut.layout.counted_with is None])
    properties: dict[str, Property] = {
        "Summary": ("text", "; ".join(describe(cut, language) for cut in cuts)),
        "Layouts": ("integer", len(cuts)),
        "TotalLength": ("mm", sums.length_m * 1000),
        "TotalArea": ("m2", sums.area_m2),
        "Adhesive": ("kg", sums.adhesive_kg),
    }
    for cut in cuts:
        suffix = f"_{cut.number}" if cut.number > 1 else ""
        properties |= {name + suffix: value for name, value in _main_properties(cut).items()}
    return properties


def _main_properties(cut: Cut) -> dict[str, Property]:
    layout = cut.layout
    start, end = extent(cut.element, layout)
    properties: dict[str, Property] = {
        "Role": ("label", layout.role),
        "Product": ("label", layout.product.id),
        "Count": ("integer", piece_count(cut.element, layout)),
        "Layers": ("integer", layout.layers),
        "Width": ("mm", layout.width_mm),
        "Thickness": ("mm", layout.thickness_mm),
        "Spacing": ("mm", layout.spacing_mm),
        "Face": ("label", layout.face),
        "Direction": ("label", layout.direction),
        "Scheme": ("label", layout.scheme),
        "Start": ("mm", start),
        "End": ("mm", end),
        "CountedWith": ("identifier", layout.counted_with),
    }
    return _given(properties)


def layout_properties(cut: Cut) -> dict[str, Property]:
    layout = cut.layout
    wrap = is_wrap(layout)
    more: dict[str, Property] = {
        "ProductName": ("label", product_name(layout)),
        "Resin": ("label", cut.resin.id if cut.resin else layout.resin),
        "Modulus": ("mpa", layout.product.modulus_mpa),
        "Mounting": ("label", None if wrap else layout.mounting),
        "PieceLength": ("mm", cut.piece_length_mm),
        "Height": ("mm", layout.height_mm),
        "Angle": ("deg", layout.angle_deg if wrap else None),
        "CornerRadius": ("mm", layout.corner_radius_mm),
        "Overlap": ("mm", layout.overlap_mm),
        "Prestress": ("kn", layout.prestress_kn),
        "Anchored": ("boolean", cut.anchors > 0),
        "AnchorResistance": ("kn", layout.anchor_resistance_kn),
        "Host": ("identifier", cut.element.global_id),
    }
    return _main_properties(cut) | _given(more)


def layout_quantities(cut: Cut) -> dict[str, Property]:
    return {
        "Pieces": ("integer", cut.pieces),
        "Length": ("mm", cut.length_m * 1000),
        "Area": ("m2", cut.area_m2),
        "BondedArea": ("m2", cut.bonded_area_m2),
        "Adhesive": ("kg", cut.adhesive_kg),
        "Anchors": ("integer", cut.anchors),
    }


def _given(properties: dict[str, Property]) -> dict[str, Property]:
    return {name: value for name, value in properties.items() if value[1] is not None}
