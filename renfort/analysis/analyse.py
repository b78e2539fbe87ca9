"""From a building to the forces in each of its members."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from renfort.analysis import building_phrases, phrases
from renfort.analysis.combinations import plan_combinations
from renfort.analysis.doubts import find_doubts
from renfort.analysis.fem.solve import solve
from renfort.analysis.findings import (
    case_results,
    listed_combinations,
    model_assumptions,
    model_warnings,
)
from renfort.analysis.members.assembly import assemble
from renfort.analysis.members.hanging import hung_floors
from renfort.analysis.members.solved import Solved
from renfort.analysis.members.tables import Tables
from renfort.analysis.model import Model, build_model
from renfort.analysis.stored import compare
from renfort.assessment import Analysis
from renfort.building import Building, Element
from renfort.factors import Factors
from renfort.member import Member
from renfort.notes import Note

OUT_OF_BALANCE = 0.01  # of a case's load: beyond this no force is trusted
# A batch is large enough to share each array operation, and small enough for the processor's cache.
_BATCH_SIZE = 2000  # its spans, times the combinations and unit results
_MOST_SPANS = 64


def analyse(building: Building, factors: Factors) -> Analysis:
    """Idealise, load and solve the building, and give a member for each beam, slab and column."""
    analysis, members = analyse_lazily(building, factors)
    order = {element.global_id: number for number, element in enumerate(building.elements)}
    return replace(analysis, members=tuple(sorted(members, key=lambda m: order[m.global_id])))


def analyse_lazily(building: Building, factors: Factors) -> tuple[Analysis, Iterator[Member]]:
    """The analysis without its members, and then these one by one, for checks to begin early.

    Beams come first, then slabs, then columns.
    """
    model = build_model(building)
    solution = solve(model.skeleton)
    omitted = _omitted_cases(building)
    written = () if omitted else building.combinations
    plan = plan_combinations(model.cases, solution.columns, factors, written)
    load_cases = case_results(model, solution)
    solved, tables = Solved(model, solution, plan), Tables(building, model.cases, factors)
    doubts = _doubts(solved)
    analysis = Analysis(
        members=(),
        load_cases=load_cases,
        combinations=listed_combinations(plan, solution),
        assumptions=model_assumptions(building, model),
        warnings=(
            *model_warnings(building, model, solution),
            *(building_phrases.COMBINATIONS_REPLACED(case=case) for case in omitted),
            *compare(building.stored_reactions, load_cases),
        ),
    )
    batches = _batches(building, model, len(plan.labels) + len(solution.columns))
    return analysis, (member for own in batches for member in assemble(own, solved, tables, doubts))


def _batches(building: Building, model: Model, rows: int) -> Iterator[list[Element]]:
    """Each kind goes floor by floor, so that the same few slabs' results serve many members."""
    chains, most = model.topology.chains, min(_BATCH_SIZE // max(rows, 1), _MOST_SPANS)
    for kind in ("beam", "slab", "column"):
        own = [element for element in building.elements if element.kind == kind]
        batch, spans = [], 0
        for element in sorted(own, key=lambda element: round(element.frame.origin[2], -3)):
            batch.append(element)
            chain = chains.get(element.global_id)
            spans += max(len(chain.junctions) - 1, 1) if chain else most
            if spans >= most:
                yield batch
                batch, spans = [], 0
        yield batch


def _omitted_cases(building: Building) -> list[str]:
    """The project's cases that the combinations of the file's analysis model know nothing of."""
    written = [one for one in building.combinations if one.state in ("ultimate", "seismic")]
    if building.skeleton is None or not written:
        return []
    combined = {case for one in written for case in one.factors}
    return [case for case in dict.fromkeys(x.case for x in building.loads) if case not in combined]


def _doubts(solved: Solved) -> dict[str, Note | None]:
    """Why an element's forces are absent or not to be trusted; the gravest reason wins."""
    model, solution = solved.model, solved.solution
    missed = [case.name for case in model.cases if solution.imbalance(case.name) > OUT_OF_BALANCE]
    everywhere = phrases.NO_EQUILIBRIUM(case=missed[0]) if missed else None
    doubts: dict[str, Note | None] = defaultdict(lambda: everywhere)
    elements = model.topology.elements
    if not any(elements[key].analysis.braced for key in solution.unrestrained):
        doubts |= dict.fromkeys(solution.unrestrained, phrases.FREE_TO_SWAY())
    if model.roles:
        doubts |= hung_floors(solved)
        doubts |= find_doubts(model, model.roles, solution.floating)
    doubts |= dict.fromkeys(solution.dependent, phrases.TOUCHES_MECHANISM())
    doubts |= dict.fromkeys(solution.mechanisms, phrases.MECHANISM())
    doubts |= dict.fromkeys(solution.floating, phrases.FLOATING())
    return doubts
