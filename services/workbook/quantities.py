"""`quantities.xlsx`: totals, the cutting list and the site sheet."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import ceil
from pathlib import Path
from typing import TypeVar

from openpyxl import Workbook

from ifc_mapping.writing.wording import place
from renfort.assessment import Assessment
from renfort.frp_shapes import extent, overruns
from renfort.notes import Language
from renfort.quantities import Cut, Total, cutting_list, product_size, total, totals_by
from renfort.vocabulary import CODE, KIND, ROLE, term
from services.workbook import words
from services.workbook.sheets import Sheet, Value, save
from services.workbook.site_rules import CONTROL, design_pull_off, site_rules

Key = TypeVar("Key", bound=tuple[Value, ...])

SUMS = ("elements", "pieces", "length", "area", "bonded_area", "adhesive", "anchors", "cost")
CUT_WIDTHS = {
    "number": 5, "storey": 12, "element": 26, "mark": 8, "kind": 8, "role": 15, "place": 18,
    "product": 21, "width": 9, "thickness": 10, "piece_length": 10, "pieces": 8, "layers": 9,
    "start": 8, "end": 8, "spacing": 9, "offsets": 18, "length": 10, "area": 11, "resin": 16,
    "adhesive": 10, "anchors": 10, "pull_off": 10, "global_id": 26, "cost": 10,
}  # fmt: skip


def write_quantities(assessment: Assessment, target: Path, language: Language = "en") -> None:
    pages = _Pages(assessment, language)
    save(pages.book, target, [pages.totals(), pages.cutting_list(), pages.site_sheet()])


class _Pages:
    def __init__(self, assessment: Assessment, language: Language) -> None:
        self.assessment = assessment
        self.levels = {storey.name: rank for rank, storey in enumerate(assessment.building.storeys)}
        self.cuts = sorted(cutting_list(assessment), key=self._level)
        self.language: Language = language
        self.book = Workbook(write_only=True)
        self.priced = any(cut.cost is not None for cut in self.cuts)

    def totals(self) -> Sheet:
        sheet = Sheet(self.book, self._word("totals"), [30, 30, 15, *[12] * 9])
        self._add_title(sheet)
        self._add_remarks(sheet)
        if not self.cuts:
            return sheet
        size = ("product", "width", "thickness")
        cuts = sorted(self.cuts, key=product_size)
        articles = totals_by(cuts, self._article)
        self._add_sums(sheet, "by_product", ("product", "resin", *size[1:]), articles)
        cuts.sort(key=self._level)
        storeys = totals_by(cuts, lambda cut: (cut.element.storey, *product_size(cut)))
        self._add_sums(sheet, "by_storey", ("storey", *size), storeys)
        self._add_table(sheet, "by_resin", ("resin", "product", "consumption", "area", "adhesive"))
        for key, sums in totals_by(self.cuts, self._adhesive).items():
            sheet.row([*key, round(sums.area_m2, 2), self._known(sums.adhesive_kg, 1)])
        return sheet

    def cutting_list(self) -> Sheet:
        columns = self._shown(tuple(CUT_WIDTHS))
        sheet = Sheet(self.book, self._word("cutting_list"), [CUT_WIDTHS[key] for key in columns])
        sheet.as_list(len(self.cuts))
        sheet.row([self._word(key) for key in columns], "header")
        for number, cut in enumerate(self.cuts, start=1):
            values = {"number": number} | self._cut_values(cut)
            sheet.row([values[key] for key in columns])
        return sheet

    def site_sheet(self) -> Sheet:
        sheet = Sheet(self.book, self._word("site_sheet"), [22, 80, 42, 18, 16])
        self._add_title(sheet)
        self._add_table(
            sheet, "site_sheet", ("control", "requirement", "source", "measured", "signed")
        )
        for rule in site_rules(self.assessment.options.codes, self.cuts):
            texts = [note.text(self.language) for note in (rule.requirement, rule.source)]
            sheet.row([term(CONTROL, rule.control, self.language), *texts, None, None], "form")
        return sheet

    def _level(self, cut: Cut) -> int:
        return self.levels.get(cut.element.storey or "", len(self.levels))

    def _word(self, key: str) -> str:
        return term(words.HEADING, key, self.language)

    def _shown(self, columns: Sequence[str]) -> list[str]:
        return [key for key in columns if key != "cost" or self.priced]

    def _known(self, value: float | None, decimals: int) -> Value:
        return self._word("unknown") if value is None else round(value, decimals)

    def _add_title(self, sheet: Sheet) -> None:
        sheet.line(words.TITLE(model=self.assessment.model_name).text(self.language), "title")
        codes = self.assessment.options.codes
        sheet.line(" + ".join(term(CODE, code, self.language) for code in codes))

    def _add_remarks(self, sheet: Sheet) -> None:
        sheet.line((words.NET if self.cuts else words.NO_FRP)().text(self.language))
        counts = Counter(verdict.status for verdict in self.assessment.verdicts)
        inadequate, not_assessed = counts["inadequate"], counts["not_assessed"]
        if inadequate or not_assessed:
            left_out = words.LEFT_OUT(inadequate=inadequate, not_assessed=not_assessed)
            sheet.line(left_out.text(self.language), "warning")
        if count := sum(overruns(cut.element, cut.layout) for cut in self.cuts):
            sheet.line(words.OVERRUN(count=count).text(self.language))
        if self.priced and total(self.cuts).cost is None:
            sheet.line(words.UNPRICED().text(self.language), "warning")

    def _add_table(self, sheet: Sheet, title: str, columns: Sequence[str]) -> None:
        sheet.line()
        sheet.line(self._word(title), "bold")
        sheet.row([self._word(key) for key in self._shown(columns)], "header")

    def _add_sums(
        self,
        sheet: Sheet,
        title: str,
        columns: Sequence[str],
        totals: Mapping[Key, Total],
    ) -> None:
        self._add_table(sheet, title, (*columns, *SUMS))
        for values, sums in totals.items():
            sheet.row([*values, *self._sums(sums)])
        blanks = [None] * (len(columns) - 1)
        sheet.row([self._word("total"), *blanks, *self._sums(total(self.cuts))], "bold")

    def _sums(self, sums: Total) -> list[Value]:
        measured = (round(sums.length_m, 2), round(sums.area_m2, 2), round(sums.bonded_area_m2, 2))
        adhesive, cost = self._known(sums.adhesive_kg, 1), self._known(sums.cost, 2)
        values = [sums.elements, sums.pieces, *measured, adhesive, sums.anchors]
        return [*values, cost] if self.priced else values

    def _resin(self, cut: Cut) -> str:
        if cut.resin:
            return cut.resin.name or cut.resin.id
        return cut.layout.resin or self._word("unknown")

    def _article(self, cut: Cut) -> tuple[Value, ...]:
        product, width, thickness = product_size(cut)
        return product, self._resin(cut), width, thickness

    def _adhesive(self, cut: Cut) -> tuple[Value, ...]:
        consumption = cut.resin.consumption_kg_m2 if cut.resin else None
        return self._resin(cut), product_size(cut)[0], self._known(consumption, 2)

    def _cut_values(self, cut: Cut) -> dict[str, Value]:
        element, layout, language = cut.element, cut.layout, self.language
        product, width, thickness = product_size(cut)
        start, end = extent(element, layout)
        return {
            "storey": element.storey,
            "element": element.name,
            "mark": f"F{cut.number}",  # as in the element's note
            "kind": term(KIND, element.kind, language),
            "role": term(ROLE, layout.role, language),
            "place": place(layout, language),
            "product": product,
            "width": width,
            "thickness": thickness,
            "piece_length": ceil(round(cut.piece_length_mm, 3)),
            "pieces": cut.pieces,
            "layers": layout.layers,
            "start": round(start),
            "end": round(end),
            "spacing": round(layout.spacing_mm) if layout.spacing_mm else None,
            "offsets": "; ".join(f"{offset:z.0f}" for offset in layout.offsets_mm) or None,
            "length": round(cut.length_m, 2),
            "area": round(cut.area_m2, 3),
            "resin": self._resin(cut),
            "adhesive": self._known(cut.adhesive_kg, 2),
            "anchors": cut.anchors,
            "pull_off": self._known(design_pull_off(element), 2),
            "global_id": element.global_id,
            "cost": self._known(cut.cost, 2),
        }
