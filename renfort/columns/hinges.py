"""The end of a column under an earthquake, in one plane: how far it turns, and its shear strength.

Arrays have a row for each sense of bending at the least and at the greatest axial force.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import inf, sqrt

import numpy as np

from renfort.arrays import Array
from renfort.columns import seismic_clauses as clauses
from renfort.columns import wraps
from renfort.columns.cage import tie_density
from renfort.columns.confinement import afgc_gain, afgc_pressure
from renfort.columns.context import Context
from renfort.columns.cuts import Cut, View, surface_of
from renfort.layout import Layout
from renfort.reinforcement import Stirrups
from renfort.rules.ec2 import shear as ec2
from renfort.rules.ec2.materials import concrete_law
from renfort.sections.model import ConcreteLaw, Values
from renfort.sections.ultimate import resistance

CONFIDENCE_FACTOR = 1.2  # normal knowledge, EN 1998-3 table 3.1
SENSES = np.array([1.0, -1.0, 1.0, -1.0])


@lru_cache(maxsize=1024)
def first_yield(
    view: View, axial: tuple[float, ...], fc: float, ec: float, fy: float, es: float
) -> tuple[Array, Array, Array]:
    """φ_y, M_y and the compressed depth: the bars yield, or the concrete reaches 1.8 f_c / E_c."""
    law = ConcreteLaw(slope=ec, ultimate_strain=1.8 * fc / ec, uniform_strain=1.8 * fc / ec)
    found = resistance(view.section(law, es, inf, fy / es), np.array(axial), SENSES)
    neutral = found.plane.neutral_depth
    depth = np.clip(np.where(SENSES > 0, neutral, view.height - neutral), 0, view.height)
    return np.abs(found.plane.curvature), found.moment, depth


def wrap_strength(wrap: Layout) -> float:
    """min(f_u, ε_u E_f), with ε_u up to 0.015, or 0.02 for glass (A.4.4.3(6))."""
    product = wrap.product
    strain = min(wraps.rupture_strain(product), 0.02 if product.fibre == "glass" else 0.015)
    return min(product.strength_mpa or inf, strain * product.modulus_mpa)


@dataclass(frozen=True, kw_only=True)
class Hinge:
    context: Context
    cut: Cut
    axis: int
    axial: tuple[float, ...]
    shear_span: float
    ties: Stirrups | None
    wrap: Layout | None  # bands add to the shear strength alone

    @property
    def view(self) -> View:
        return self.cut.views[self.axis]

    @property
    def confidence(self) -> float:
        return self.context.member.column.confidence_factor or CONFIDENCE_FACTOR

    @property
    def primary(self) -> bool:
        return self.context.member.column.primary is not False

    @property
    def fc(self) -> float:
        return self.context.concrete.fcm_mpa / self.confidence

    @property
    def fy(self) -> float:
        """The bars' mean strength is seldom known, so the characteristic one stands in for it."""
        return self.context.steel.fyk_mpa / self.confidence

    @property
    def aspect(self) -> float:
        return self.shear_span / self.view.height

    @property
    def lever(self) -> float:
        """z = d - d'."""
        return 2 * self.view.depth - self.view.height

    @property
    def diameter(self) -> float:
        return sum(rod.area * rod.diameter for rod in self.cut.rods) / self.cut.steel

    @property
    def slip(self) -> float:
        """d_b f_y / √f_c."""
        return self.diameter * self.fy / sqrt(self.fc)

    @property
    def nu(self) -> Array:
        return np.divide(self.axial, self.cut.area * self.fc)

    @property
    def jacket(self) -> Layout | None:
        return self.wrap if self.wrap and self.cut.solid and not wraps.gap(self.wrap) else None

    @property
    def tie_ratio(self) -> float:
        remaining = 1 - self.context.member.settings.corrosion_loss
        return remaining * tie_density(self.ties, self.axis) / self.view.web

    @cached_property
    def yielding(self) -> tuple[Array, Array, Array]:
        moduli = self.context.concrete.modulus_mpa, self.context.steel.modulus_mpa
        return first_yield(self.view, self.axial, self.fc, moduli[0], self.fy, moduli[1])

    @cached_property
    def shift(self) -> Array:
        """a_v z: shear cracks come first where M_y exceeds L_v V_Rc (A.3.2.4(2))."""
        view, area = self.view, self.view.web * self.view.depth
        stress = ec2.v_rd_c(view.depth, view.tension_steel / area, self.fc, 1, self.context.factors)
        cracking = (stress + ec2.axial_term(self.nu * self.fc, self.fc)) * area
        return np.asarray(self.lever * (self.yielding[1] > cracking * self.shear_span))

    def yield_rotation(self, share: float = 1.0) -> Array:
        """With a `share` of the yield stress, where a short lap holds no more."""
        curvature, h = share * self.yielding[0], self.view.height
        found = clauses.yield_rotation(curvature, self.shear_span, self.shift, h, share * self.slip)
        return np.asarray(found)

    def tie_efficiency(self, *, arching: bool = True) -> float:
        """α. Each leg of a tie is taken to hold a bar, and the legs to be evenly spread."""
        if self.ties is None:
            return 0.0
        inset = min(min(view.levels[0][0], view.height / 4) for view in self.cut.views)
        depth, width = (view.height - 2 * inset for view in self.cut.views)
        beyond = max(rod.diameter for rod in self.cut.rods) + self.ties.diameter_mm
        across, down = max(self.ties.legs - 1, 1), max(self.ties.cross_legs - 1, 1)
        gaps = 2 * ([width / across] * across + [depth / down] * down)
        core, round_ = (width + beyond, depth + beyond), self.cut.outline == "circle"
        return clauses.tie_efficiency(self.ties.spacing_mm, core, gaps * (arching and not round_))

    @cached_property
    def wrap_values(self) -> dict[str, float]:
        if (wrap := self.jacket) is None:
            return {"frp_exponent": 0.0}
        shape = self.cut.shape_factor(wrap.corner_radius_mm or 0.0)
        thickness, width = wraps.thickness(wrap), self.cut.views[1 - self.axis].height
        index = clauses.wrap_index(2 * thickness / width, wrap_strength(wrap), self.fc)
        return {
            "wrap_thickness_mm": thickness,
            "wrap_strength_mpa": wrap_strength(wrap),
            "width_mm": width,
            "k_c": shape,
            "wrap_index": index,
            "frp_exponent": clauses.wrap_exponent(shape, index),
        }

    @property
    def tie_exponent(self) -> float:
        return self.tie_efficiency() * self.tie_ratio * self.fy / self.fc

    @property
    def balance(self) -> Array:
        """The bars of the compressed quarter against all the others."""
        view, quarter = self.view, self.view.height / 4
        top = sum(area for y, area in view.levels if y < quarter)
        bottom = sum(area for y, area in view.levels if y > 3 * quarter)
        pressed = np.where(SENSES > 0, top, bottom)
        scale = self.fy / (view.web * view.depth * self.fc)
        return clauses.steel_balance(pressed * scale, (self.cut.steel - pressed) * scale)

    def divisor(self, *, plastic: bool) -> float:
        """γ_el, with the reductions for old detailing, plain bars and brittle steel (A.3.2.2)."""
        steel, stated = self.context.steel, self.context.factors.gamma_el
        gamma = stated or (1.5 if self.primary else 1.0)
        gamma *= 1.8 / 1.5 if plastic and gamma > 1 else 1.0
        gamma *= 1.0 if self.context.member.column.seismic_detailing else 1.2
        gamma *= 1.0 if steel.ribbed else 1 / (0.75 if plastic else 0.8)
        return gamma * ((2.0 if plastic else 1.6) if steel.ductility == "A" else 1.0)

    @cached_property
    def rotations(self) -> tuple[Array, Array]:
        """θ_um and θ_um,pl, factored; zero where the axial force is not carried."""
        exponent = self.tie_exponent + self.wrap_values["frp_exponent"]
        terms = (np.maximum(self.nu, 0), self.balance, self.fc, self.aspect, exponent)
        stands = self.strength(1 / self.confidence) > 0
        return (
            np.where(stands, clauses.ultimate_rotation(*terms) / self.divisor(plastic=False), 0.0),
            np.where(stands, clauses.plastic_rotation(*terms) / self.divisor(plastic=True), 0.0),
        )

    def slip_values(self) -> dict[str, float]:
        return {
            "bar_diameter_mm": self.diameter,
            "steel_strength_mpa": self.fy,
            "concrete_strength_mpa": self.fc,
        }

    def rotation_values(self) -> dict[str, Values]:
        return {
            **self.slip_values(),
            **self.wrap_values,
            "nu": np.maximum(self.nu, 0),
            "height_mm": self.view.height,
            "shift_mm": self.shift,
            "yield_curvature_per_m": self.yielding[0] * 1e3,
            "hinge_length_mm": clauses.hinge_length(self.shear_span, self.view.height, self.slip),
            "divisor": self.divisor(plastic=False),
            "ultimate_rotation_rad": self.rotations[0],
            "steel_balance": self.balance,
            "tie_efficiency": self.tie_efficiency(),
            "tie_exponent": self.tie_exponent,
        }

    def strength(self, factor: float) -> Array:
        """M_R at the mean strengths times a factor; zero where the axial force is not carried.

        The concrete under a wrap is confined as AFGC 2.8.4 has it, since it draws more moment.
        """
        concrete, steel = self.context.concrete, self.context.steel
        fc = factor * concrete.fcm_mpa
        if wrap := self.jacket:
            product = wrap.product
            strain = self.context.design_strain(product)
            pressure = afgc_pressure(
                wraps.thickness(wrap), product.modulus_mpa, strain, self.cut.sides[0]
            )
            shape = self.cut.shape_factor(wrap.corner_radius_mm or 0.0)
            fc += afgc_gain(pressure, shape, 1.0, circle=self.cut.outline == "circle")
        law = concrete_law(concrete.fck_mpa, fc)
        surface = surface_of(self.cut, law, steel.modulus_mpa, factor * steel.fyk_mpa)
        axial = np.array(self.axial)
        sagging, hogging = (side.at(axial) for side in surface.sides[2 * self.axis :][:2])
        carried = (surface.tension < axial) & (axial < surface.compression)
        return np.where(carried, np.where(SENSES > 0, sagging, hogging), 0.0)

    def clamping(self, lapped: int) -> float:
        """Of a number of lapped bars: the better of the ties' and the wrap's."""
        held = 2 * (self.ties.legs + self.ties.cross_legs) - 4 if self.ties else 0
        corners = 4
        if self.cut.outline == "circle":
            held = corners = lapped
        ties = self.tie_efficiency(arching=False) * self.tie_ratio * self.fy / self.fc
        wrap = self.wrap_values["frp_exponent"]
        return max(ties * min(held / lapped, 1.0), wrap * min(corners / lapped, 1.0))

    def shear_strength(self, ductility: Array) -> dict[str, Array]:
        """A.12 and A.16 in kN, with the wrap's share of A.33; γ_c and γ_s where it is primary."""
        design, view, hoop = self.context.design, self.view, self.cut.hoop_factor
        fc = self.fc / (design.gamma_c if self.primary else 1.0)
        fy = self.fy / (design.gamma_s if self.primary else 1.0)
        gamma, area = 1.15 if self.primary else 1.0, view.web * view.depth
        axial, ratio = np.array(self.axial), self.cut.steel / area
        close = self.ties is not None and self.ties.spacing_mm <= view.depth
        wrap = self.wrap if self.wrap and wraps.gap(self.wrap) < view.depth / 2 else None
        parts = {
            "strut_kn": clauses.strut_shear(
                axial, view.height - self.yielding[2], self.shear_span, area * fc
            ),
            "concrete_kn": clauses.concrete_shear(ratio, self.aspect, fc, area),
            "steel_kn": close * hoop * self.tie_ratio * view.web * self.lever * fy,
            "frp_kn": hoop * wraps.smeared(wrap) * self.lever * wrap_strength(wrap) / 1.5
            if wrap
            else 0,
        }
        found = {key: np.broadcast_to(value / 1e3, axial.shape) for key, value in parts.items()}
        kept = clauses.degradation(ductility)
        ties = found["concrete_kn"] + found["steel_kn"] + found["frp_kn"]
        if self.aspect <= 2:
            nu = np.maximum(axial, 0) / (area * fc)
            struts = clauses.web_crushing(nu, ratio, fc, view.web * self.lever, self.aspect)
            struts = struts * clauses.degradation(ductility, 0.02) / gamma
        else:
            strength = ec2.nu(self.context.concrete.fck_mpa) * fc
            struts = ec2.strut_resistance(view.web, 0.9 * view.depth, strength, np.ones(4))
        total = np.minimum((found["strut_kn"] + kept * ties) / gamma, struts / 1e3)
        return found | {
            "degradation": kept,
            "gamma_el": np.full(4, gamma),
            "struts_kn": np.asarray(struts / 1e3),
            "shear_strength_kn": total,
        }
