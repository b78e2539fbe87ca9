"""What a rule set adds for members with tendons. Each class goes before the rule set's own."""

# mypy: disable-error-code="safe-super"

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

import numpy as np

from renfort.arrays import Array
from renfort.loads import State
from renfort.rules.bending import Bending, Ends
from renfort.rules.ec2.service import CRACK_WIDTH_MM
from renfort.rules.findings import Finding
from renfort.rules.frp import Wraps
from renfort.rules.prestress import phrases, service
from renfort.rules.prestress.laminates import far_face
from renfort.rules.prestress.service import has_tendons, stressed
from renfort.rules.prestress.shear import with_prestressed_concrete
from renfort.rules.prestress.uncracked import MOMENT_LIMIT, of_tendons, with_laminates
from renfort.rules.reach import clear_length, frp_force
from renfort.rules.ruleset import RuleSet, Truss
from renfort.rules.stations.table import Points

BONDED_CRACK_WIDTH_MM = 0.2  # EN 1992-1-1 table 7.1N


class Tendons(RuleSet):
    """What holds under every rule set."""

    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        yield from super().end_findings(ends)
        if has_tendons(ends.table) and ends.table.has("ultimate"):
            yield self._last_crack(ends)

    def _last_crack(self, ends: Ends) -> Finding:
        """The whole anchorage length lies in concrete that the ultimate moment leaves uncracked."""
        length = self.development(ends)
        points = ends.inside(length).points
        gross, axial = of_tendons(points), points.axial("ultimate")
        return Finding(
            id="last_crack",
            clause="S&P approval 2.5.3",
            unit="kNm",
            points=points,
            demand=np.maximum(points.moment("ultimate"), 0.0),
            resistance=self.cracking_moment(points),
            where=stressed(points) & ((ends.strips.anchor == 0) | (not self.end_anchors)),
            values=lambda: {
                **gross.working(points.height, axial),
                "tension_limit_mpa": self._tensile_strength,
                "strip_end_mm": ends.position,
                "anchorage_length_mm": length,
            },
            formula=(MOMENT_LIMIT, "[M_Ed|demand] ≤ [M_lim|resistance]"),
        )

    @property
    def _tensile_strength(self) -> float:
        """f_ctk,0.05"""
        return 0.7 * self.basis.concrete.fctm_mpa

    def cracking_moment(self, points: Points) -> Array:
        axial = points.axial("ultimate")
        return of_tendons(points).moment_at(points.height, self._tensile_strength, axial)

    def bare_findings(self, bending: Bending, web: Points) -> Iterator[Finding]:
        yield from super().bare_findings(bending, web)
        points = bending.points
        if has_tendons(points.table) and self.basis.settings.jacked_share:
            # Jacks take away the load that balances the prestress.
            yield far_face(bending, of_tendons(points), "EN 1992-1-1 5.10.2.2, 7.1 (2)")


class EurocodeTendons(Tendons):
    """The service limits of EN 1992-1-1 7.2 and 7.3.1."""

    tendon_limit: ClassVar[tuple[float, str]] = (0.8, "AFGC 2011 2.4.3")  # a share of f_pk

    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        points = bending.points
        if not has_tendons(points.table):
            yield from super().section_findings(bending)
            return
        for finding in super().section_findings(bending):
            yield finding.only(~stressed(points)) if finding.id == "crack_width" else finding
        yield from self._stresses(bending)
        yield from self.decompression(bending)
        yield from self._crack_widths(bending)

    def _stresses(self, bending: Bending) -> Iterator[Finding]:
        points, (share, clause) = bending.points, self.tendon_limit
        if points.table.has("characteristic"):
            yield service.tendon_stress(
                bending, "characteristic", share * points.tendons[4], clause
            )
        if points.table.has("quasi_permanent"):
            yield service.precompression(
                with_laminates(bending),
                -points.mirror.moment("quasi_permanent"),
                "quasi_permanent",
                0.45 * self.basis.concrete.fck_mpa,
                "EN 1992-1-1 5.10.2.2 (5), 7.2 (3)",
            )

    def decompression(self, bending: Bending) -> Iterator[Finding]:
        """Table 7.1N, with "sheltered" for X0 and XC1, and "severe" for XD and XS."""
        points, exposure = bending.points, self.basis.settings.exposure
        states = list(service.frequent(self, points.table)) if exposure == "severe" else []
        if exposure != "sheltered" and points.table.has("quasi_permanent"):
            states.append(("quasi_permanent", () if exposure else (phrases.EXPOSED_TENDONS(),)))
        for state, assumes in states:
            finding = service.decompression(bending, state, "EN 1992-1-1 7.3.1 (5)")
            yield replace(finding, assumes=assumes).only(points.column("bonded_tendons") > 0)

    def _crack_widths(self, bending: Bending) -> Iterator[Finding]:
        """Bonded tendons have a limit of their own; others leave that of reinforced concrete."""
        points, stated = bending.points, self.basis.factors.crack_width_mm
        bonded, limit = points.column("bonded_tendons") > 0, min(stated or 1, BONDED_CRACK_WIDTH_MM)
        for state, assumes in service.frequent(self, points.table):
            yield replace(service.crack_width(bending, state, limit), assumes=assumes).only(bonded)
        if points.table.has("quasi_permanent"):
            limits = np.where(bonded, limit, stated or CRACK_WIDTH_MM)
            yield service.crack_width(bending, "quasi_permanent", limits)


class EurocodeWebs(RuleSet):
    """For rule sets whose shear is that of EN 1992-1-1."""

    def shear(self, points: Points, wraps: Wraps | None, state: State = "ultimate") -> Truss:
        truss = super().shear(points, wraps, state)
        if not has_tendons(points.table):
            return truss
        return with_prestressed_concrete(self, points, state, truss)


class ApprovalTendons(EurocodeTendons):
    """The S&P approval, 2.5.3."""

    tendon_limit = (0.8, "S&P approval 2.5.3.4")

    def decompression(self, bending: Bending) -> Iterator[Finding]:
        if bending.points.table.has("quasi_permanent"):
            yield service.decompression(bending, "quasi_permanent", self.tendon_limit[1])
        if self.basis.settings.exposure == "severe":
            yield from super().decompression(bending)

    def end_findings(self, ends: Ends) -> Iterator[Finding]:
        for finding in super().end_findings(ends):
            yield finding
            if finding.id == "anchorage" and has_tendons(ends.table):
                yield self._at_last_crack(ends, finding)

    def _at_last_crack(self, ends: Ends, anchorage: Finding) -> Finding:
        """The point E is where the moment reaches the cracking moment."""

        def excess(bare: Bending) -> Array:
            return bare.points.moment("ultimate") - self.cracking_moment(bare.points)

        bending = ends.inside(clear_length(ends, ends.strips.length / 2, excess))
        moment = bending.moment("ultimate")
        return replace(
            anchorage,
            clause="S&P approval 2.5.3, 2.7",
            points=bending.points,
            demand=frp_force(bending, moment),
            values=lambda: {**anchorage.values(), "moment_knm": moment},
            formula=("[F_fd,E|demand] ≤ [F_bd|resistance]",),
        ).only(stressed(bending.points))
