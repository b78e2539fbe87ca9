"""The part of a rule set that is EN 1992-1-1 itself."""

from collections.abc import Iterator
from functools import cached_property

from renfort.arrays import Array
from renfort.notes import Note
from renfort.rules import flexure, phrases
from renfort.rules.bending import Bending
from renfort.rules.ec2 import materials, service
from renfort.rules.ec2.web import bare_shear
from renfort.rules.findings import Finding
from renfort.rules.ruleset import Materials, RuleSet
from renfort.rules.stations.table import Points


class Eurocode(RuleSet):
    loss_clause = "AFGC 2011 2.4.5"

    def materials(self, accidental: bool = False) -> Materials:
        return self._materials[accidental]

    @cached_property
    def _materials(self) -> tuple[Materials, Materials]:
        return self.design_materials(False), self.design_materials(True)

    def design_materials(self, accidental: bool) -> Materials:
        basis = self.basis
        gamma_c, gamma_s = materials.partial_factors(basis.factors, accidental)
        fcd = (basis.factors.alpha_cc or 1.0) * basis.concrete.fck_mpa / gamma_c
        return Materials(
            concrete=materials.concrete_law(basis.concrete.fck_mpa, fcd),
            fcd=fcd,
            fyd=basis.steel.fyk_mpa / gamma_s,
            gamma_c=gamma_c,
            gamma_s=gamma_s,
        )

    @property
    def loss_waived(self) -> bool:
        return self.loss_waivable and self.basis.settings.fire_protection

    def assumptions(self, strengthened: bool) -> tuple[Note, ...]:
        return (phrases.FIRE_PROTECTED(),) if strengthened and self.loss_waived else ()

    def span_findings(self, bending: Bending, first: Array) -> Iterator[Finding]:
        return service.deflection(bending, first, "EN 1992-1-1 7.4.1, 7.4.3")

    def bare_findings(self, bending: Bending, web: Points) -> Iterator[Finding]:
        yield from flexure.state_at_bonding(bending)
        yield from bare_shear(self, web, "bonding", "state_at_bonding", "EN 1992-1-1 6.2")
        if self.loss_waived:
            return
        if web.table.has("accidental"):
            yield flexure.bare_flexure(bending, "accidental", "frp_loss", self.loss_clause)
        yield from bare_shear(self, web, "accidental", "frp_loss", self.loss_clause)
