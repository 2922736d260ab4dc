"""Builds an integer program for HiGHS or CP-SAT."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside.runs import run

# HiGHS works in floating point with tolerances. Up to this size, it still tells whole costs apart.
COST_BITS = 22
# The programs are tight and usually start from a good solution, so the time should go into the bound.
_OPTIONS: dict[str, Any] = {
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
        self._domains: dict[int, list[int]] = {}
        self._machines: list[tuple[list[int], list[int], int]] = []

    def add_variables(self, costs: Any, *, whole: bool, upper: Any = 1) -> Array:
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

    def minimize(self, variables: Array, costs: Array) -> None:
        """Add to the costs of variables that are there already."""
        self._columns = [np.concatenate(self._columns, axis=1)]
        np.add.at(self._columns[0][0], variables, costs.astype(float))

    def restrict(self, variable: int, spans: Array) -> None:
        """To rows of a first value and the one after the last. Only `prove` knows of this."""
        self._domains[variable] = (spans - [0, 1]).ravel().tolist()

    def share(self, starts: Array, lengths: Array, capacity: int) -> None:
        """At most so many of these intervals overlap. Only `prove` knows of this."""
        self._machines.append((starts.tolist(), lengths.tolist(), capacity))

    @property
    def entries(self) -> int:
        return sum(entries.shape[1] for entries in self._entries)

    def prove(
        self,
        budget: Budget,
        work: float = math.inf,
        start: tuple[Array, Array] | None = None,
        seed: int = 0,
        relaxed: bool = False,
    ) -> Outcome:
        """Solve with CP-SAT, which learns clauses and is exact. Every variable is whole.

        `work` is its repeatable measure, of about a second. If `relaxed`, it solves linear programs too.
        """
        if budget.expired():
            return Outcome()
        entries = np.concatenate([np.empty((3, 0), np.int64), *self._entries], axis=1).astype(np.int64)
        job = {
            "columns": np.concatenate(self._columns, axis=1)[:2].astype(np.int64),
            "limits": np.concatenate([np.empty((2, 0)), *self._limits], axis=1).clip(-(2.0**62), 2.0**62),
            "entries": entries[:, np.argsort(entries[0], kind="stable")],
            "domains": self._domains,
            "machines": self._machines,
            "start": start,
            "options": {
                "max_deterministic_time": work,
                "num_workers": budget.threads if budget.timed else 1,
                "random_seed": seed % (1 << 31),
                "linearization_level": 2 * relaxed,
            },
        }
        return _outcome(run("cpsat", job, self.entries, budget))

    def solve(
        self,
        budget: Budget,
        steps: float = math.inf,
        start: tuple[Array, Array] | None = None,
        options: dict[str, Any] | None = None,
    ) -> Outcome:
        """Solve with HiGHS.

        `start` gives some variables and their values in a known solution. `options` go to HiGHS.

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
        return _outcome(run("highs", job, self.entries, budget))

    def relax(self, choices: tuple[Array, ...], enough: int, budget: Budget) -> Outcome:
        """Bound a colouring by its linear program with odd sets, and end early at a bound that is `enough`.

        `choices` has the edges' ends, and then the edge, the colour and the variable of each choice.
        """
        if budget.expired():
            return Outcome()
        job = {
            "options": _OPTIONS | {"time_limit": max(budget.remaining(), 0.0)},
            "model": self._model(),
            "choices": choices,
            "enough": enough - _OPTIONS["mip_abs_gap"],
        }
        return _outcome(run("blossoms", job, self.entries, budget))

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


def _outcome(found: dict[str, Any]) -> Outcome:
    bound = found.pop("bound", -math.inf)
    return Outcome(bound=math.ceil(bound - 0.25) if math.isfinite(bound) else None, **found)
