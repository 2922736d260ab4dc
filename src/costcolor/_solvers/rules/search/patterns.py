"""A compact round robin whose grounds are not always free: first each team's sides, and then the games."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from costcolor._model.demands import UNLIMITED
from costcolor._model.goals import Aims
from costcolor._model.spans import covered, runs_of
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.kernel_timetable import PatternChooser, Pulse
from costcolor._solvers.rules.model.divisions import divisions, is_mirrored
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.proofs.timetable_program import TimetableProgram
from costcolor._solvers.rules.search.seasons import circle

MAX_TEAMS = 24
_STEPS_PER_CELL = 2500  # of a team and a round
_EFFORT = 2_000_000_000  # steps times the cube of the teams, which is what a step takes
_TRIES = 3  # without a time limit
_HOT, _COLD = 1.6, 0.5  # in breaks
_WORK = 0.5


def mirrored_seasons(
    problem: Problem, spans: Array, seed: int, budget: Budget
) -> Iterator[tuple[Array, Array]]:
    """Ever fewer breaks, if the problem is one mirrored season with its sides given."""
    found = divisions(problem)
    if (
        len(found) != 1
        or len(found[0].tasks) < problem.tasks
        or problem.aims.swap_sides
        or problem.durations is not None
    ):
        return
    (division,) = found
    teams, rounds, (home, away) = len(division.teams), division.rounds, division.ends.T
    if teams % 2 or teams > MAX_TEAMS or problem.slots != 2 * rounds or not is_mirrored(division, problem):
        return
    is_open, bit = (
        covered(spans, problem.tasks, problem.slots),
        np.uint64(1) << np.arange(rounds, dtype=np.uint64),
    )
    can_host, can_visit = (
        np.array([is_open[side == team].any(axis=0) for team in range(teams)]) for side in (home, away)
    )
    barred = [
        (~(one[:, :rounds] & other[:, rounds:]) * bit).sum(axis=1)
        for one, other in ((can_host, can_visit), (can_visit, can_host))
    ]
    chooser = PatternChooser(rounds, True, min(problem.rules.max_streak, problem.slots), barred, seed)
    games, start = circle(teams, 1, 0), np.zeros(teams, np.uint64)
    np.bitwise_or.at(start, games[:, 1], bit[games[:, 3]])
    # The patterns keep the streaks, so the program need not.
    plain = replace(problem, aims=Aims(), rules=replace(problem.rules, max_streak=UNLIMITED))
    fewest, steps = UNLIMITED, min(_STEPS_PER_CELL * teams * rounds, _EFFORT // teams**3)
    for _ in budget.progress(UNLIMITED if budget.timed else _TRIES):
        chosen = chooser.run(start, steps, _HOT, _COLD, Pulse(budget.expired))
        if chosen and chosen[0] < fewest:
            hosts = chosen[1][:, None] & bit > 0
            hosts = np.hstack([hosts, ~hosts])
            model = TimetableProgram(plain, runs_of(is_open & hosts[home] & ~hosts[away]), all_placed=True)
            if (values := model.program.prove(replace(budget, threads=1), _WORK).values) is not None:
                fewest = chosen[0]
                yield model.read(values)
