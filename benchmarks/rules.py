"""Schedules with rules."""

from typing import Any

import numpy as np

import costcolor
from benchmarks.inputs import family, schedules
from benchmarks.runs import Run, heading, row, run
from benchmarks.solvers import cp_sat, highs, ours

_SECONDS = 10
_LARGE_SECONDS = 60
_COMPARED = [
    "fairs/forum-14.original",
    "fairs/tic-14crafc.original",
    "schools/KS-PR-11",
    "leagues/MinCost12",
    "leagues/MinCost20",
    "squares/order30.holes320",
    "league:132:1",
    "tournament:600:1",
    "transfers:2000:1",
    "evening:3000:1",
    "rebalance:2000:1",
    "feeder:2000:1",
]


def _problem(name: str) -> tuple[np.ndarray, list[Any], dict[str, Any]]:
    problem = schedules.load(name)
    options = {"rules": costcolor.Rules(**problem["rules"]), "weights": problem.get("weights")}
    return np.array(problem["edges"]), problem["costs"], options


def _cell(result: Run, mine: Run) -> str:
    if result.failure:
        return "none"
    excess = "same" if result.paid == mine.paid else f"{(result.paid - mine.paid) / abs(mine.paid):+.2%}"
    return f"{excess}, proven in {result.time}" if result.gap == 0 else excess


def against_programs() -> None:
    """A peer's cell has its cost above ours."""
    heading("Problem", "Tasks", "Our cost", "Our gap", "Our time", "HiGHS", "CP-SAT")
    for name in _COMPARED:
        ends, costs, options = _problem(name)
        mine = run(ours, ends, costs, time_limit=_SECONDS, **options)
        peers = [
            run(peer, ends, costs, 2 * _SECONDS, seconds=_SECONDS, **options) for peer in (highs, cp_sat)
        ]
        cells = [_cell(peer, mine) for peer in peers]
        row(name, f"{len(ends):,}", f"{mine.paid:,}", f"{mine.gap:.2%}", mine.time, *cells)


def large() -> None:
    def show(name: str, ends: np.ndarray, costs: Any, options: dict[str, Any]) -> None:
        result = run(ours, ends, costs, 2 * _LARGE_SECONDS, time_limit=_LARGE_SECONDS, **options)
        row(name, result.time, f"{result.gap:.3%}" if result.gap else "optimal", result.peak_bytes >> 20)

    heading("Problem", "Time", "Gap", "Peak MB")
    for name in ("transfers:100000:1", "evening:100000:1", "feeder:200000:1"):
        show(name, *_problem(name))
    limit = {"rules": costcolor.Rules(max_per_color=1000)}
    show("sparse, 10⁶ edges, 1,000 in a slot", family("sparse", 10**6), None, limit)
