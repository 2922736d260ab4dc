"""Builds an integer program, and solves it on a thread or in a process, by its size."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside.runs import run_in_process, run_on_thread

# HiGHS works in floating point with tolerances. Up to this size, it still tells whole costs apart.
COST_BITS = 22
# With more entries than this, HiGHS can go for a second or more without noticing a stop.
SMALL_ENTRIES = 8000
# Its first steps are quick up to this many times that size, and often end before a process could start.
_FIRST_STEPS = 10
_FIRST_STEPS_SCALE = 3
# The programs are tight and usually start from a good solution, so the time should go into the bound.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.7,  # proves a whole optimum, and leaves 0.3 for rounding errors
    "presolve": "off",  # no faster here, and the usual cause when HiGHS reports a wrong optimum
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


@dataclass(frozen=True)
class Outcome:
    values: Array | None = None
    bound: int | None = None
    infeasible: bool = False
    steps: int = 0


class Program:
    """Minimises whole costs over variables from 0 up. Its optimum must be a whole number."""

    def __init__(self) -> None:
        self.variables = 0
        self.rows = 0
        self._columns: list[Array] = []
        self._limits: list[Array] = []
        self._entries: list[Array] = []

    def add_variables(self, costs: Any, *, whole: bool, upper: int = 1) -> Array:
        self._columns.append(np.stack(np.broadcast_arrays(np.asarray(costs, float), upper, whole)))
        self.variables += len(costs)
        return np.arange(self.variables - len(costs), self.variables)

    def add_rows(self, lower: Any, upper: Any) -> Array:
        limits = np.stack(np.broadcast_arrays(np.atleast_1d(lower), upper))
        self._limits.append(limits)
        self.rows += limits.shape[1]
        return np.arange(self.rows - limits.shape[1], self.rows)

    def put(self, rows: Any, variables: Any, coefficient: Any = 1) -> None:
        self._entries.append(np.stack(np.broadcast_arrays(rows, variables, coefficient)))

    def solve(
        self,
        budget: Budget,
        steps: float = math.inf,
        start: tuple[Array, Array] | None = None,
        options: dict[str, Any] | None = None,
    ) -> Outcome:
        """`start` gives some variables and their values in a known solution. `options` go to HiGHS.

        A step is a node or a round of cuts. Unlike a time limit, a limit on steps gives repeatable results.
        """
        if budget.expired():
            return Outcome()
        job = {
            "options": _OPTIONS | (options or {}) | {"time_limit": max(budget.remaining(), 0.0)},
            "model": self._model(),
            "start": start and (start[0].astype(np.int32), start[1].astype(float)),
            "steps": steps,
        }
        found = _run(job, sum(entries.shape[1] for entries in self._entries), budget)
        bound = found.pop("bound", -math.inf)
        return Outcome(bound=math.ceil(bound - 0.25) if math.isfinite(bound) else None, **found)

    def _model(self) -> tuple[Any, ...]:
        """The arguments of `passModel`."""
        cost, upper, whole = np.concatenate(self._columns, axis=1)
        lowest, highest = np.concatenate(self._limits, axis=1).astype(float)
        entries = np.concatenate(self._entries, axis=1)
        row, variable, coefficient = entries[:, np.argsort(entries[1], kind="stable")]
        starts = np.searchsorted(variable, np.arange(self.variables + 1))
        by_column = minimise = 1
        return (
            *(self.variables, self.rows, len(row), by_column, minimise, 0.0),
            *(cost, np.zeros(self.variables), upper, lowest, highest),
            *(starts.astype(np.int32), row.astype(np.int32), coefficient.astype(float)),
            whole.astype(np.int32),
        )


def _run(job: dict[str, Any], entries: int, budget: Budget) -> dict[str, Any]:
    if entries <= SMALL_ENTRIES:
        return run_on_thread(job, budget)
    found: dict[str, Any] = {}
    if entries <= _FIRST_STEPS_SCALE * SMALL_ENTRIES and job["start"]:
        found = run_on_thread(job | {"steps": min(job["steps"], _FIRST_STEPS)}, budget)
        if found.get("steps", 0) <= _FIRST_STEPS or job["steps"] <= _FIRST_STEPS or budget.expired():
            return found
        job["options"]["time_limit"] = max(budget.remaining(), 0.0)
    return found | run_in_process(job, budget)
