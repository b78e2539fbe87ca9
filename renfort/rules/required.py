"""For a member whose bars are unknown: the steel it would need, and how hard it works."""

import numpy as np

from renfort.arrays import Array
from renfort.rules.ec2.web import Web
from renfort.rules.ruleset import RuleSet
from renfort.rules.stations.table import Points, Table

_MU_LIMIT = 0.295  # x / d = 0.45: past it, a designer adds compression bars
_USUAL_RATIO = 0.015  # the most tension steel that a beam or slab is likely to hold


def required_steel(rules: RuleSet, table: Table) -> list[tuple[dict[str, float], float]]:
    """For each member, the areas and the survey priority, which is about 1 at the limit."""
    points = table.stations(np.arange(len(table.axis.line)))
    area, mu = _tension_steel(rules, points)
    web = Web(rules, points, "ultimate")
    cot = np.clip(_flattest_cot(web), *web.cot_range(2.5))
    stirrups = 1000 * web.demand / (points.lever * web.design.fyd * cot)
    slab = rules.basis.kind == "slab"
    in_shear = web.demand / (np.maximum(web.concrete, 1.0) if slab else web.struts(1.0))
    ratio = area / (points.web * points.depth) / _USUAL_RATIO
    priority = np.maximum(np.maximum(mu / _MU_LIMIT, ratio), in_shear)
    unit = "mm2_m" if slab else "mm2"
    columns = {f"bottom_{unit}": area * ~points.hogging, f"top_{unit}": area * points.hogging}
    if not slab:
        columns["stirrups_mm2_m"] = stirrups
    elif table.runs[0].direction is not None:
        along = np.array([run.direction for run in table.runs])[points.run]
        columns = {
            f"{face.partition('_')[0]}_{direction}_{unit}": values * (along == direction)
            for face, values in columns.items()
            for direction in "xy"
        }

    def most(values: Array) -> list[float]:
        found = np.zeros(len(table.members))
        np.maximum.at(found, points.owner, values)
        return [float(each) for each in found]

    areas = {key: most(np.ceil(values)) for key, values in columns.items()}
    return [
        ({key: values[owner] for key, values in areas.items()}, round(rank, 3))
        for owner, rank in enumerate(most(priority))
    ]


def _flattest_cot(web: Web) -> Array:
    """The greatest cot θ at which the struts carry the shear: (6.9) solved for it."""
    spare = np.maximum(web.struts(1.0) / np.maximum(web.at_face, 1.0), 1.0)
    return np.asarray(spare + np.sqrt(spare * spare - 1))


def _tension_steel(rules: RuleSet, points: Points) -> tuple[Array, Array]:
    """A_s by the stress block (EN 1992-1-1 3.1.7), and the relative moment μ."""
    design, d = rules.materials(), points.depth
    top, bottom, upper, _ = points.slices
    # The mean width over a usual block, so that a thin flange counts for what it is.
    block = 0.25 * d
    width = sum(upper * (np.minimum(bottom, block) - np.minimum(top, block))) / block
    axial = points.axial("ultimate")
    moment = np.maximum(points.moment("ultimate") + axial * (d - points.centroid), 0.0)
    mu = moment / (np.maximum(width, points.web) * d * d * design.fcd)
    lever = d * np.minimum((1 + np.sqrt(1 - 2 * np.minimum(mu, _MU_LIMIT))) / 2, 0.95)
    area = np.maximum(moment / lever - axial, 0.0) / design.fyd
    return area * (points.moment("ultimate") > 0), mu
