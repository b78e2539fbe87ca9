"""The service classes of BPEL 91, as the V2C approval applies them (its 3.51)."""

# mypy: disable-error-code="safe-super"

from collections.abc import Iterator
from dataclasses import replace
from math import sqrt

import numpy as np

from renfort.rules import flexure
from renfort.rules.bending import Bending
from renfort.rules.findings import Finding
from renfort.rules.prestress import service
from renfort.rules.prestress.service import has_tendons, stressed
from renfort.rules.prestress.tendons import Tendons
from renfort.rules.prestress.uncracked import of_tendons

_STRAND_BOND = 1.3  # η_p
_FREQUENT_OVERTENSION_MPA = 100.0


def _clause(grade: int) -> str:
    return f"BPEL 91 6.1,2, class {grade}; V2C approval 3.51"


class BpelTendons(Tendons):
    """A bare section keeps the class of its design; one with strips is checked in the next."""

    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        if not has_tendons(bending.points.table):
            yield from super().section_findings(bending)
            return
        # Stresses that are added stage by stage would count the prestress twice.
        for finding in super().section_findings(bending):
            in_stages = finding.id.endswith("_stress")
            yield finding.only(~stressed(bending.points)) if in_stages else finding
        grade = min((self.basis.settings.prestress_class or 1) + (bending.strips is not None), 3)
        own = {1: self._class_1, 2: self._class_2, 3: self._class_3}[grade](bending)
        for finding in (*self._stresses(bending, _clause(grade)), *own):
            yield finding.only(stressed(bending.points))

    @property
    def _ftj(self) -> float:
        return 0.6 + 0.06 * self.basis.concrete.fck_mpa

    def _stresses(self, bending: Bending, clause: str) -> Iterator[Finding]:
        points, fc28 = bending.points, self.basis.concrete.fck_mpa
        if points.table.has("quasi_permanent"):
            least, limit = -points.mirror.moment("quasi_permanent"), 0.5 * fc28
            yield flexure.stress(bending, "concrete_stress", "quasi_permanent", limit, clause)
            yield service.precompression(
                of_tendons(points), least, "quasi_permanent", limit, clause
            )
        if points.table.has("characteristic"):
            least, limit = service.least_moment(bending, "characteristic"), 0.6 * fc28
            yield flexure.stress(bending, "concrete_stress", "characteristic", limit, clause)
            yield service.precompression(of_tendons(points), least, "characteristic", limit, clause)
            if bending.strips is not None:
                most = bending.strips.each(lambda strip: self.design(strip).service_stress)
                yield flexure.stress(bending, "frp_stress", "characteristic", most, clause)

    def _class_1(self, bending: Bending) -> Iterator[Finding]:
        if bending.points.table.has("characteristic"):
            yield service.tension(bending, "characteristic", bending.points.height, 0.0, _clause(1))

    def _class_2(self, bending: Bending) -> Iterator[Finding]:
        points, clause = bending.points, _clause(2)
        if points.table.has("characteristic"):
            cover = points.column("cover_zone")
            yield service.tension(bending, "characteristic", cover, self._ftj, clause)
            yield service.tension(bending, "characteristic", points.height, 1.5 * self._ftj, clause)
        for state, assumes in service.frequent(self, points.table):
            yield replace(service.decompression(bending, state, clause), assumes=assumes)
        if bending.strips is not None and points.table.has("bonding"):
            yield service.tension(bending, "bonding", points.height, 0.0, clause)

    def _class_3(self, bending: Bending) -> Iterator[Finding]:
        points, steel, clause = bending.points, self.basis.steel, _clause(3)
        if points.table.has("characteristic"):
            bond = 110 * sqrt((1.6 if steel.ribbed else 1.0) * self._ftj)
            limit = min(2 / 3 * steel.fyk_mpa, max(steel.fyk_mpa / 2, bond))
            yield flexure.stress(bending, "steel_stress", "characteristic", limit, clause)
            most = np.where(points.column("pretensioned") > 0, 150 * _STRAND_BOND, np.inf)
            gain = np.minimum(0.1 * points.tendons[4], most)
            yield service.tendon_stress(bending, "characteristic", gain, clause, gain_only=True)
        for state, assumes in service.frequent(self, points.table):
            bars = flexure.stress(bending, "steel_stress", state, 0.35 * steel.fyk_mpa, clause)
            yield replace(bars, assumes=assumes)
            yield service.tendon_stress(
                bending, state, _FREQUENT_OVERTENSION_MPA, clause, gain_only=True
            )
        if points.table.has("quasi_permanent"):
            yield service.decompression(bending, "quasi_permanent", clause)
