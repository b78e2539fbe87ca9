"""The loaded skeleton of a building: derived from its geometry, or the file's own."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property

from renfort.analysis import phrases
from renfort.analysis.bays import join_bays
from renfort.analysis.decks import Deck, read_decks
from renfort.analysis.flanges import Flanges
from renfort.analysis.joining.bodies import Body, bodies_of
from renfort.analysis.joining.contacts import find_contacts
from renfort.analysis.joining.frame import join
from renfort.analysis.joining.roles import HEADROOM_MM, Roles, assign_roles, idle_walls
from renfort.analysis.joining.supports import find_supports, stated_ends
from renfort.analysis.loading.loader import DOWN, Loader
from renfort.analysis.loading.overlaps import find_overlaps
from renfort.analysis.loading.placing import Placer
from renfort.analysis.points import scaled
from renfort.analysis.properties import unit_weight
from renfort.analysis.releases import Idealised, idealise, stated_releases
from renfort.analysis.skeleton import AreaAction, LineAction, Skeleton
from renfort.analysis.topology import Topology, read_topology
from renfort.analysis.wall_releases import released_walls
from renfort.building import Building, Element
from renfort.completeness import is_foundation
from renfort.loads import SELF_WEIGHT, LoadCase
from renfort.notes import Note


@dataclass
class Model:
    skeleton: Skeleton
    topology: Topology
    decks: list[Deck]
    flanges: Flanges
    loader: Loader
    cases: tuple[LoadCase, ...]
    roles: Roles | None = None  # None where the skeleton is the file's own
    twisted: set[str] = field(default_factory=set)
    reasons: dict[str, Note] = field(default_factory=dict)  # by element
    assumptions: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))

    @cached_property
    def shapeless(self) -> dict[str | None, list[Element]]:
        """By storey, the elements that could be placed nowhere: their weight and loads are lost."""
        found = defaultdict(list)
        for key, element in self.topology.elements.items():
            placed = key in self.loader.bodies or self.loader.placer.holds(key)
            if not (placed or is_foundation(element) or element.use == "hardware"):
                found[element.storey].append(element)
        return found


def build_model(building: Building) -> Model:
    bodies = bodies_of(building.elements)
    find_contacts(bodies)
    if building.skeleton is not None:
        return _from_file(building, building.skeleton, bodies)
    return _from_geometry(building, bodies)


def _cases(building: Building) -> tuple[LoadCase, ...]:
    cases = building.load_cases
    if any(case.self_weight_factor for case in cases):
        return cases
    own = LoadCase(name=SELF_WEIGHT, kind="permanent", at_bonding=1.0, self_weight_factor=1.0)
    return (own, *(case for case in cases if case.name != SELF_WEIGHT))


def _from_geometry(building: Building, bodies: list[Body]) -> Model:
    roles = assign_roles(bodies)
    framework = join(roles.frame, roles.hung)
    modelled = find_supports(framework, roles)
    supports = modelled or stated_ends(framework, roles)
    model = _prepare(building, replace(framework.skeleton(), supports=supports), bodies, roles)
    model.roles = roles
    _adopt(model, idealise(model.topology, model.decks, model.flanges))
    model.skeleton = released_walls(model.skeleton, model.loader.bodies, model.assumptions)
    model.reasons |= roles.reasons
    model.reasons |= {b.id: phrases.TOO_SMALL() for b in roles.frame if not _holds(model, b)}
    for support in () if modelled else supports:
        model.assumptions[support.element_id].append(phrases.ENDS_AS_SUPPORTS())
    for wall in idle_walls(roles):
        for body in wall.touching("beam", "slab"):
            if wall.low < body.low - HEADROOM_MM:
                model.assumptions[body.id].append(phrases.WALL_PROPS_NOTHING())
    weightless = roles.ground.union(roles.copies)
    _weigh(model, [body for body in bodies if body not in weightless], bodies, set(roles.frame))
    return _loaded(model, building)


def _from_file(building: Building, skeleton: Skeleton, bodies: list[Body]) -> Model:
    elements = {element.global_id: element for element in building.elements}
    ground = {b for b in bodies if is_foundation(b.element) or b.element.analysis.on_ground}
    model = _prepare(building, _with_moduli(skeleton, elements), bodies, Roles(ground=ground))
    _adopt(model, stated_releases(model.topology, model.decks))
    left_out = [body for body in bodies if not _holds(model, body) and body not in ground]
    model.reasons |= {body.id: phrases.NOT_IN_MODEL() for body in left_out}
    model.skeleton = model.loader.placer.take_over(model.skeleton)
    for case in model.cases:
        if case.self_weight_factor:
            model.skeleton = _with_weight(model.skeleton, elements, case)
    # A model with loads of its own has taken account of what it leaves out.
    if not (skeleton.point_actions or skeleton.line_actions or skeleton.area_actions):
        _weigh(model, left_out, bodies, {body for body in bodies if _holds(model, body)})
    return _loaded(model, building)


def _holds(model: Model, body: Body) -> bool:
    return model.loader.placer.holds(body.id)


def _prepare(building: Building, skeleton: Skeleton, bodies: list[Body], roles: Roles) -> Model:
    topology = read_topology(skeleton, {e.global_id: e for e in building.elements})
    decks, cases = read_decks(topology), _cases(building)
    join_bays(decks)
    placer = Placer(topology, decks, {case.name for case in cases if case.kind == "imposed"})
    loader = Loader(placer, bodies, roles.ground)
    return Model(skeleton, topology, decks, Flanges(topology.beams, decks), loader, cases)


def _adopt(model: Model, idealised: Idealised) -> None:
    model.skeleton, model.twisted = idealised.skeleton, idealised.twisted
    model.assumptions = idealised.assumptions
    lines = defaultdict(list)
    for line in idealised.skeleton.lines:
        lines[line.element_id].append(line)
    for key, chain in model.topology.chains.items():
        chain.lines = lines[key]


def _weigh(model: Model, weighed: list[Body], bodies: list[Body], owners: set[Body]) -> None:
    overlaps = find_overlaps(bodies, owners)
    for case in model.cases:
        for body in weighed if case.self_weight_factor else ():
            model.loader.weigh(body, case.name, overlaps.get(body, []), case.self_weight_factor)


def _loaded(model: Model, building: Building) -> Model:
    for load in building.loads:
        model.loader.add(load, building)
    for key in model.loader.widened:
        model.assumptions[key].append(phrases.LOAD_ON_BEAM_TOPS())
    model.skeleton = model.loader.placer.loaded(model.skeleton)
    return model


def _with_moduli(skeleton: Skeleton, elements: dict[str, Element]) -> Skeleton:
    """A stated grade wins over the file's modulus, which can be absurd."""

    def modulus(key: str, given: float) -> float:
        concrete = elements[key].concrete
        return concrete.modulus_mpa if concrete else given

    return replace(
        skeleton,
        lines=tuple(
            replace(x, modulus_mpa=modulus(x.element_id, x.modulus_mpa)) for x in skeleton.lines
        ),
        panels=tuple(
            replace(x, modulus_mpa=modulus(x.element_id, x.modulus_mpa)) for x in skeleton.panels
        ),
    )


def _with_weight(skeleton: Skeleton, elements: dict[str, Element], case: LoadCase) -> Skeleton:
    def weight(key: str, size: float) -> tuple[float, float, float]:
        return scaled(DOWN, unit_weight(elements[key]) * size * case.self_weight_factor)

    lines = [
        LineAction(
            case=case.name,
            element_id=line.element_id,
            start=line.start,
            end=line.end,
            start_force=(force := weight(line.element_id, line.section.area_mm2)),
            end_force=force,
        )
        for line in skeleton.lines
    ]
    areas = [
        AreaAction(case=case.name, element_id=key, force=weight(key, thickness))
        for key, thickness in {p.element_id: p.thickness_mm for p in skeleton.panels}.items()
    ]
    return replace(
        skeleton,
        line_actions=(*skeleton.line_actions, *lines),
        area_actions=(*skeleton.area_actions, *areas),
    )
