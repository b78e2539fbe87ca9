"""Load cases and combinations, however the exporter nested its groups."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from ifcopenshell import entity_instance, file

from ifc_mapping.reading.properties import folded
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.findings import Findings
from renfort.loads import SELF_WEIGHT, Combination, LoadCase, LoadKind, State

UNGROUPED = "ungrouped actions"
# The source goes before the type: ETABS marks finishes VARIABLE_Q with the source COMPLETION_G1.
KINDS: dict[str, LoadKind] = {
    "DEAD_LOAD_G": "permanent",
    "COMPLETION_G1": "permanent",
    "PRESTRESSING_P": "permanent",
    "LIVE_LOAD_Q": "imposed",
    "SNOW_S": "snow",
    "WIND_W": "wind",
    "EARTHQUAKE_E": "seismic",
    "PERMANENT_G": "permanent",
    "VARIABLE_Q": "imposed",
}
STATES: dict[State, str] = {
    "quasi_permanent": r"quasi|\bqp\b",
    "characteristic": r"charact|caract|charakt|\brare\b|selten",
    "accidental": r"\bfire\b|\bfeu\b|incendie|\bbrand",
    "ultimate": r"(?<![a-z])(uls|elu|gzt|slu|ugt)(?![a-z])|ultim",
}
WEIGHT_FACTOR = 1.35  # EN 1990 table A1.2 (B), where a combination shows no permanent case


class Groups:
    def __init__(self, model: file, findings: Findings) -> None:
        self.findings = findings
        groups = sorted(model.by_type("IfcStructuralLoadGroup"), key=lambda each: each.id())
        self._groups = {group.id(): group for group in groups}
        self._parts = {group.id(): _parts(group) for group in groups}
        self._parents: dict[int, list[int]] = defaultdict(list)
        for key, parts in self._parts.items():
            for part in parts:
                self._parents[part].append(key)
        self.names: dict[int, str] = {}  # of the groups that are cases
        for key in filter(self._is_case, self._groups):
            name = (self._groups[key].Name or "").strip() or f"#{key}"
            taken = name in (*self.names.values(), SELF_WEIGHT, UNGROUPED)
            self.names[key] = f"{name} #{key}" if taken else name
        self._cases_of: dict[int, dict[str, float]] = defaultdict(dict)
        for key, name in self.names.items():
            for part, factor in self._contents(key, (key,)):
                shares = self._cases_of[part]
                shares[name] = shares.get(name, 0.0) + factor

    def cases_of(self, action: entity_instance) -> dict[str, float]:
        """The cases that hold an action, with its factor in each."""
        cases = self._cases_of.get(action.id())
        if not cases:
            self.findings.warnings.append(phrases.NO_CASE(case=UNGROUPED))
            return {UNGROUPED: 1.0}
        if len(cases) > 1:
            first, second, *_ = cases
            self.findings.warnings.append(phrases.SHARED_ACTIONS(first=first, second=second))
        return cases

    def weights(self) -> dict[str, tuple[float, ...]]:
        """The self weight coefficients, along x, y and z, of the cases that have any."""
        stated = {
            name: [
                (value or 0.0) * _coefficient(self._groups[key])
                for value in getattr(self._groups[key], "SelfWeightCoefficients", None) or ()
            ]
            for key, name in self.names.items()
        }
        return {name: tuple(values) for name, values in stated.items() if any(values)}

    def read(self, loaded: Collection[str]) -> tuple[list[LoadCase], list[Combination]]:
        """`loaded` names the cases with actions. An empty case is kept only for a combination."""
        weights = self.weights()
        cases = {name: self._case(key, name, loaded, weights) for key, name in self.names.items()}
        filled = {*loaded, *weights}
        combinations = list(self._combinations(cases, filled))
        used = {name for each in combinations for name in each.factors}
        strength = [each for each in combinations if each.state in ("ultimate", "seismic")]
        omitted = sorted(filled.difference(*(each.factors for each in strength)))
        if strength and omitted:
            self.findings.warnings.append(phrases.CASE_IN_NO_COMBINATION(case=omitted[0]))
            combinations = []
        empty = [name for name in cases if name in used and name not in filled]
        self.findings.warnings += [phrases.EMPTY_CASE(case=name) for name in empty]
        kept = [case for name, case in cases.items() if name in filled | used]
        if UNGROUPED in loaded:
            kept.append(LoadCase(name=UNGROUPED, kind="imposed"))
        return kept, combinations

    def _type(self, key: int) -> str:
        return str(self._groups[key].PredefinedType)

    def _is_case(self, key: int) -> bool:
        """A case, a plain group in no case, or a combination that lists actions itself."""
        if "COMBINATION" in self._type(key):
            return any(part not in self._groups for part in self._parts[key])
        within = any("COMBINATION" not in self._type(parent) for parent in self._parents[key])
        return self._type(key) == "LOAD_CASE" or not within

    def _contents(self, key: int, path: tuple[int, ...]) -> Iterator[tuple[int, float]]:
        """A case's actions and plain groups, however deep, but not those of cases within it."""
        group = self._groups[key]
        own = 1.0 if "COMBINATION" in self._type(key) else _coefficient(group)
        if own != 1:
            self.findings.warnings.append(phrases.COEFFICIENT(case=group.Name or "", value=own))
        for part, factor in self._parts[key].items():
            if part not in self._groups:
                yield part, own * factor
            elif part not in (*path, *self.names) and "COMBINATION" not in self._type(key):
                yield part, own * factor
                inner = self._contents(part, (*path, part))
                yield from ((each, own * factor * share) for each, share in inner)

    def _factors(self, key: int, path: tuple[int, ...]) -> dict[str, float]:
        """What a group amounts to, in cases."""
        if key not in self.names and "COMBINATION" not in self._type(key):
            holders = list(self._cases_of[key].items())[:1]
            return {name: 1 / (factor or 1) for name, factor in holders}
        factors = {self.names[key]: 1.0} if key in self.names else {}
        combines = "COMBINATION" in self._type(key)
        for part, factor in self._parts[key].items():
            if part in self._groups and part not in path and (combines or part in self.names):
                for name, share in self._factors(part, (*path, part)).items():
                    factors[name] = factors.get(name, 0.0) + factor * share
        own = _coefficient(self._groups[key]) if combines else 1.0
        return {name: own * factor for name, factor in factors.items() if factor}

    def _case(
        self, key: int, name: str, loaded: Collection[str], weights: dict[str, tuple[float, ...]]
    ) -> LoadCase:
        inner = [self._groups[part] for part in self._parts[key] if part in self._groups]
        groups = (self._groups[key], *inner)
        words = [getattr(each, name) for name in ("ActionSource", "ActionType") for each in groups]
        weight = max(-weights[name][2], 0.0) if name in weights else 0.0
        kind = next((KINDS[word] for word in words if word in KINDS), None)
        kind = kind or ("permanent" if weight else None)
        if kind is None and name in loaded:
            self.findings.warnings.append(phrases.KIND_TAKEN(case=name))
        return LoadCase(
            name=name,
            kind=kind or "imposed",
            at_bonding=float(kind == "permanent"),
            self_weight_factor=weight,
        )

    def _combinations(self, cases: dict[str, LoadCase], filled: set[str]) -> Iterator[Combination]:
        unused, names = [], set()
        for key, group in self._groups.items():
            kind = self._type(key)
            if "COMBINATION" not in kind or (kind != "LOAD_COMBINATION" and self._parents[key]):
                continue
            factors = self._factors(key, (key,))
            name = group.Name if group.Name and group.Name not in names else f"{group.Name} #{key}"
            names.add(name)
            seismic = any(cases[each].kind == "seismic" for each in factors.keys() & filled)
            state = "seismic" if seismic else _state(group, factors)
            if state and factors and not self._is_envelope(key):
                yield Combination(name=name, state=state, factors=factors)
            else:
                unused.append(name)
        if unused:
            self.findings.warnings.append(phrases.UNUSED_COMBINATIONS(names=", ".join(unused)))

    def _is_envelope(self, key: int) -> bool:
        """Whole combinations with no factors: the worst of them is meant, not their sum."""
        parts = self._parts[key]
        whole = [part in self._groups and self._type(part) == "LOAD_COMBINATION" for part in parts]
        return len(parts) > 1 and all(whole) and set(parts.values()) == {1.0}


def with_self_weight(combination: Combination, cases: Collection[LoadCase]) -> Combination:
    """Self weight takes the greatest factor of the combination's permanent cases."""
    factors = combination.factors
    permanent = [factors[c.name] for c in cases if c.kind == "permanent" and c.name in factors]
    factor = max(permanent, default=WEIGHT_FACTOR if combination.state == "ultimate" else 1.0)
    return replace(combination, factors={SELF_WEIGHT: factor} | factors)


def assigned(group: entity_instance) -> Iterator[tuple[entity_instance, float]]:
    """What a group holds, with its factor: a plain assignment is a factor of 1."""
    for relation in sorted(inverse(group.IsGroupedBy), key=lambda each: each.id()):
        factor = getattr(relation, "Factor", None)
        for part in relation.RelatedObjects or ():
            yield part, 1.0 if factor is None else float(factor)


def inverse(value: entity_instance | tuple[entity_instance, ...] | None) -> list[entity_instance]:
    """An inverse attribute, which IFC2X3 may declare as a single entity."""
    return [value] if isinstance(value, entity_instance) else list(value or ())


def _parts(group: entity_instance) -> dict[int, float]:
    kinds = ("IfcStructuralAction", "IfcStructuralLoadGroup")
    return {part.id(): factor for part, factor in assigned(group) if any(map(part.is_a, kinds))}


def _coefficient(group: entity_instance) -> float:
    """AxisVM writes 0 for "not stated"."""
    return float(group.Coefficient or 1.0)


def _state(group: entity_instance, factors: dict[str, float]) -> State | None:
    """As its purpose or its name says; failing that, one with a factor above 1 is ultimate."""
    words = folded(f"{group.Purpose or ''} {group.Name or ''}").replace("_", " ")
    state = next((state for state, pattern in STATES.items() if re.search(pattern, words)), None)
    return state or ("ultimate" if max(map(abs, factors.values()), default=0) > 1 else None)
