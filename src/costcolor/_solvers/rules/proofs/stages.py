"""One goal of a timetable, handed to CP-SAT with the earlier goals capped."""

from typing import NamedTuple

import numpy as np

from costcolor._model.exact import magnitude
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.goals import fewest_placed
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import start_spans
from costcolor._solvers.rules.proofs.interval_program import IntervalProgram, suits_intervals
from costcolor._solvers.rules.proofs.timetable_program import TimetableProgram, size_of

MAX_ENTRIES = 250_000
_FEW_ENTRIES = 20_000  # up to here, a variable for each start proves more than intervals do
_SUM_BITS = 52  # its bounds come back as floats


class Stage(NamedTuple):
    goal: str | None  # or any timetable will do
    caps: dict[str, int]
    least: int  # what is known of the goal already
    most: int | None


class Proof(NamedTuple):
    found: tuple[Array, Array] | None = None
    bound: int | None = None
    none_exists: bool = False


def prove(
    problem: Problem, stage: Stage, known: tuple[Array, Array] | None, work: float, seed: int, budget: Budget
) -> Proof | None:
    """What holds among the timetables within the stage's caps and `most`.

    None if that is beyond the prover.
    """
    caps = stage.caps | ({stage.goal: stage.most} if stage.goal and stage.most is not None else {})
    all_placed = places_all(problem, caps)
    problem = problem.first(caps.pop("slots", problem.slots))
    spans = start_spans(problem)
    if all_placed:
        caps.pop("unplaced", None)
        if len(np.unique(spans[:, 0])) < problem.tasks:
            return Proof(none_exists=True)
    size, goals = size_of(problem, spans), list(dict.fromkeys([*caps, *filter(None, [stage.goal])]))
    prefers_intervals = size > _FEW_ENTRIES and (
        problem.durations is not None or len(problem.rules.orders) or problem.rules.rest.any()
    )
    model: IntervalProgram | TimetableProgram
    if all_placed and (prefers_intervals or size > MAX_ENTRIES) and suits_intervals(problem, goals):
        model = IntervalProgram(problem, spans)
    elif size <= MAX_ENTRIES and problem.slots * problem.rules.named <= MAX_ENTRIES:
        model = TimetableProgram(problem, spans, all_placed)
    else:
        return None
    program, offset = model.program, 0
    for goal in goals:
        variables, coefficients, constant = model.goal(goal)
        reach = problem.slots if isinstance(model, IntervalProgram) else 1
        if (
            max(magnitude(coefficients) * reach * problem.tasks * problem.slots, abs(constant))
        ).bit_length() > _SUM_BITS:
            return None
        least = stage.least - constant if goal == stage.goal and goal != "cost" else -np.inf
        program.put(
            program.add_rows(least, caps.get(goal, np.inf) - constant),
            variables,
            coefficients.astype(np.int64),
        )
        if goal == stage.goal:
            program.minimize(variables, coefficients)
            offset = constant
    is_linear = isinstance(model, TimetableProgram) and stage.goal in ("unplaced", "moves", "avoided", "cost")
    outcome = program.prove(budget, work, known and model.hint(*known), seed, relaxed=is_linear)
    return Proof(
        None if outcome.values is None else model.read(outcome.values),
        None if outcome.bound is None or not stage.goal else outcome.bound + offset,
        outcome.infeasible,
    )


def places_all(problem: Problem, caps: dict[str, int]) -> bool:
    """Whether every timetable within the caps has every task."""
    return fewest_placed(problem, caps) == problem.tasks
