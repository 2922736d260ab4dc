"""Whether a time limit, or the lack of one, ever costs more than it should."""

import itertools
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import costcolor
from benchmarks.inputs import family, schedules, timetables
from benchmarks.runs import heading, row
from benchmarks.timetables import arguments

_GENEROUS = 30
_SQUARES = "30.holes320", "33.holes381", "35.holes405", "40.holes528", "40.holes560", "60.holes1440"


def _scheduled(name: str) -> dict[str, Any]:
    return arguments(schedules.load(name))


def _timed(call: Callable[[], Any]) -> tuple[str, float]:
    started = time.perf_counter()
    try:
        result = call()
        outcome = f"{result.status} {result.cost:,}"
    except (costcolor.InfeasibleError, costcolor.SearchLimitError) as error:
        outcome = "infeasible" if isinstance(error, costcolor.InfeasibleError) else "undecided"
    return outcome, time.perf_counter() - started


def with_and_without() -> None:
    """A proof should come about as soon without a limit, and a generous limit should lose none."""
    one_court = costcolor.Rules(max_per_color=1, rest=2)
    problems = {
        "7 teams twice on one court": {
            "graph": list(itertools.permutations(range(7), 2)),
            "rules": one_court,
            "fewest_colors": True,
        },
        "a triangle with a rest of 1,000": {
            "graph": [(0, 1), (1, 2), (2, 0)],
            "rules": costcolor.Rules(rest=1000),
        },
        **{
            name: _scheduled(name)
            for name in ("club:6:4", *(f"squares/order{square}" for square in _SQUARES))
        },
        **{name: arguments(timetables.load(name)) for name in ("rainoff:36:1", "shops/la16")},
        "tied_feeder, 10⁶ edges": {"graph": family("tied_feeder", 10**6)},
    }
    heading("Problem", "No limit", "Time", f"{_GENEROUS} s", "Time", "Ratio")
    for name, options in problems.items():
        free, limited = (
            _timed(partial(costcolor.solve, **options, time_limit=limit)) for limit in (None, _GENEROUS)
        )
        row(
            name,
            free[0],
            f"{free[1]:.2f} s",
            limited[0],
            f"{limited[1]:.2f} s",
            f"{free[1] / limited[1]:.1f}",
        )


def explanations() -> None:
    """The time from a proof to its explanation."""
    from costcolor._solvers.rules import solver

    find, proven_at = solver.find_conflict, []
    solver.find_conflict = lambda *given: proven_at.append(time.perf_counter()) or find(*given)
    heading("Teams", "Placed", "Infeasible", "Undecided", "Slowest proof", "Slowest explanation")
    for teams in (6, 7, 8, 9, 10, 12):
        outcomes, proofs, explained = [], [0.0], [0.0]
        for seed in range(1, 11):
            outcome, seconds = _timed(
                partial(costcolor.solve, **_scheduled(f"club:{teams}:{seed}"), time_limit=10)
            )
            outcomes.append(outcome.split()[0])
            if outcome == "infeasible":
                explained.append(time.perf_counter() - proven_at.pop())
                proofs.append(seconds - explained[-1])
        counts = map(outcomes.count, ("optimal", "infeasible", "undecided"))
        row(teams, *counts, f"{max(proofs):.2f} s", f"{max(explained):.2f} s")
    solver.find_conflict = find
