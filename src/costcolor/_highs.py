"""Integer programs: a small builder, and HiGHS behind it."""

import atexit
import math
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from costcolor._budget import Budget
from costcolor._types import Array

# HiGHS works in floating point with tolerances. Up to this size, it still tells whole costs apart.
COST_BITS = 22
_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.15
_EXIT_SECONDS = 0.4
# The programs are tight and usually start from a good solution, so the time should go into the bound.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.5,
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

    def put(self, rows: Any, variables: Any, coefficient: int = 1) -> None:
        self._entries.append(np.stack(np.broadcast_arrays(rows, variables, coefficient)))

    def solve(
        self, budget: Budget, steps: float = math.inf, start: tuple[Array, Array] | None = None
    ) -> Outcome:
        """`start` gives some variables and their values in a known solution.

        A step is a node or a round of cuts. Unlike a time limit, a limit on steps gives repeatable results.
        """
        if budget.expired():
            return Outcome()
        import highspy

        highs = highspy.Highs()
        for name, value in (_OPTIONS | {"time_limit": max(budget.remaining(), 0.0)}).items():
            highs.setOptionValue(name, value)
        self._pass_to(highs)
        if start is not None:
            highs.setSolution(len(start[0]), start[0].astype(np.int32), start[1].astype(float))
        run = _Run(highs, steps)
        if not run.finishes_within(budget):
            return Outcome()
        status, info = highs.getModelStatus().name, highs.getInfo()
        if status not in ("kOptimal", "kTimeLimit", "kSolutionLimit", "kInterrupt"):
            return Outcome(infeasible=status == "kInfeasible", steps=run.steps)
        solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible.value
        bound = info.mip_dual_bound
        return Outcome(
            np.array(highs.getSolution().col_value) if solved else None,
            math.ceil(bound - 0.25) if math.isfinite(bound) else None,
            steps=run.steps,
        )

    def _pass_to(self, highs: Any) -> None:
        cost, upper, whole = np.concatenate(self._columns, axis=1)
        lowest, highest = np.concatenate(self._limits, axis=1).astype(float)
        entries = np.concatenate(self._entries, axis=1)
        row, variable, coefficient = entries[:, np.argsort(entries[1], kind="stable")]
        starts = np.searchsorted(variable, np.arange(self.variables + 1))
        by_column = minimise = 1
        highs.passModel(
            *(self.variables, self.rows, len(row), by_column, minimise, 0.0),
            *(cost, np.zeros(self.variables), upper, lowest, highest),
            *(starts.astype(np.int32), row.astype(np.int32), coefficient.astype(float)),
            whole.astype(np.int32),
        )


class _Run(threading.Thread):
    """HiGHS can be slow to notice a stop, so it runs on a thread that the caller need not wait for."""

    def __init__(self, highs: Any, max_steps: float) -> None:
        super().__init__(name="costcolor-highs", daemon=True)
        self._highs = highs
        self._max_steps = max_steps
        self._finished = threading.Event()
        self.steps = 0

    def run(self) -> None:
        self._highs.cbMipInterrupt.subscribe(self._count_step)
        try:
            self._highs.run()
        finally:
            self._highs.cbMipInterrupt.clear()
            self._finished.set()

    def _count_step(self, event: Any) -> None:
        self.steps += 1
        if self.steps > self._max_steps:
            event.interrupt()

    def finishes_within(self, budget: Budget) -> bool:
        self.start()
        try:
            while not self._finished.wait(_POLL_SECONDS) and not budget.expired():
                pass
        finally:
            self._max_steps = 0
        return self._finished.wait(_GRACE_SECONDS)


@atexit.register
def _let_runs_end() -> None:
    """A run that is about to return should do so before Python ends. One deep in an LP is left behind."""
    for thread in threading.enumerate():
        if isinstance(thread, _Run):
            thread.join(_EXIT_SECONDS)
