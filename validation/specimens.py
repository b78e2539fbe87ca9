"""Laboratory specimens as Renfort's own records, and series of results."""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

import numpy as np

from renfort.arrays import Array
from renfort.factors import Factors
from renfort.materials import Concrete, Steel
from renfort.member import Forces, Member, Run
from renfort.options import Code
from renfort.products import Product
from renfort.reinforcement import Bar, Stirrups
from renfort.rules.registry import rule_set
from renfort.rules.ruleset import Basis, RuleSet
from renfort.rules.stations.building import build_table
from renfort.rules.stations.table import Points
from renfort.settings import Settings
from renfort.shapes import Section

Level: TypeAlias = Literal["mean", "design"]
Form: TypeAlias = Literal["laminate", "fabric"]

UNFACTORED = Factors(gamma_c=1.0, gamma_s=1.0, gamma_f=1.0, gamma_h=1.0)
_FIBRES: dict[str, Literal["carbon", "glass", "aramid"]] = {"C": "carbon", "A": "aramid"}


@dataclass(frozen=True, slots=True)
class Specimen:
    cells: dict[str, str]

    def __getitem__(self, column: str) -> float:
        """A number; zero where the cell is empty."""
        return float(self.cells[column] or 0.0)


def read(path: Path) -> list[Specimen]:
    with path.open(encoding="utf-8", newline="") as file:
        return [Specimen(row) for row in csv.DictReader(file)]


@dataclass(frozen=True, slots=True)
class Series:
    """Tests against one rule's predictions."""

    rule: str
    level: Level
    tested: Array
    predicted: Array
    reference: float | None = None  # the mean ratio that a separate calculation gives

    @property
    def ratios(self) -> Array:
        return self.tested / self.predicted

    @property
    def mean(self) -> float:
        return float(self.ratios.mean())

    @property
    def cov(self) -> float:
        return float(self.ratios.std(ddof=1)) / self.mean

    @property
    def below(self) -> int:
        return int((self.ratios < 1).sum())


def series(
    rule: str, level: Level, pairs: Iterable[tuple[float, float]], reference: float | None = None
) -> Series:
    """From (tested, predicted)."""
    tested, predicted = np.array(list(pairs)).T
    return Series(rule, level, tested, predicted, reference)


def concrete_of(fc: float, level: Level) -> Concrete:
    return Concrete(fck_mpa=fc if level == "mean" else fc - 8)


def pull_off(fc: float) -> float:
    """No file has pull-off tests: f_ctm stands in."""
    return concrete_of(fc, "design").fctm_mpa


def rules_for(
    code: Code, level: Level, fc: float, fy: float = 550.0, modulus: float = 200_000.0
) -> RuleSet:
    """With the measured strengths and no factor, or with design values derived from them."""
    mean, tension = level == "mean", pull_off(fc)
    basis = Basis(
        kind="beam",
        concrete=concrete_of(fc, level),
        steel=Steel(fyk_mpa=fy if mean else fy / 1.1, modulus_mpa=modulus),
        settings=Settings(
            pull_off_mpa=(tension,), pull_off_characteristic_mpa=tension if mean else None
        ),
        factors=UNFACTORED if mean else Factors(),
    )
    return rule_set(code, basis)


def is_carbon(label: str) -> bool:
    return label.startswith("C") and "G" not in label


def product_of(label: str, form: Form, modulus: float, strength: float, level: Level) -> Product:
    """Hybrids count as glass. With mean values every fibre counts as carbon, which has no
    reduction for exposure or lasting load."""
    fibre = "glass" if "G" in label else _FIBRES[label[0]]
    return Product(
        form=form,
        fibre="carbon" if level == "mean" else fibre,
        modulus_mpa=modulus,
        strength_mpa=strength,
        characteristic_strength_mpa=strength,
        design_stress_mpa=strength if level == "mean" else None,
    )


def bars(*layers: tuple[float, float]) -> tuple[Bar, ...]:
    """From (area, depth)."""
    return tuple(Bar(area_mm2=a, diameter_mm=None, depth_mm=depth) for a, depth in layers if a)


def loaded(
    rules: RuleSet,
    section: Section,
    steel: tuple[Bar, ...],
    shear: Array,
    arm: float,
    stirrups: tuple[Stirrups, ...] = (),
) -> Points:
    """One section under rising loads, a row for each; the moment is the shear times `arm`."""
    forces = Forces(combinations=("test",), moment=shear[None] * arm, shear=shear[None])
    run = Run(
        section=section,
        bars=steel,
        stirrups=stirrups,
        position_mm=np.arange(float(len(shear))),
        forces={"ultimate": forces},
    )
    member = Member(global_id="", name="", kind="beam", runs=(run,), force_source="member_file")
    table = build_table([member], rules.basis)
    zero = np.zeros(len(table.axis.line))
    return table.with_columns(shift=zero, chord=zero).stations(np.arange(len(shear)))


def capacity(loads: Array, utilisations: Sequence[Array]) -> float:
    """The load at which a check first fails; the last one if none does."""
    worst = np.maximum.accumulate(np.max(utilisations, axis=0))
    return float(np.interp(1.0, worst, loads))
