"""A grid as an integer program."""

import math

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside.linear import COST_BITS, Program
from costcolor._solvers.rules.bounds.cliques import larger_cliques
from costcolor._solvers.rules.kernel import Board, Rows
from costcolor._solvers.rules.model.grid import Grid, Impossible

# HiGHS's own heuristics matter here, since there may be no schedule to start from.
_WITHOUT_A_START = {"mip_heuristic_run_rins": True, "mip_heuristic_run_rens": True}
_ENTRIES_WITHOUT_TIME_LIMIT = 60_000
_ENTRIES_PER_SECOND = 6_000
_LEARNING_WORK = 8
_LEARNING_SCALE = 4  # CP-SAT copes with so many times the entries
_MAX_ENTRIES = 3_000_000
_WORK = 100_000_000  # entries times steps, without a time limit


class GridProgram:
    """Over the choices that `offered` marks. Costs are rounded down to fit HiGHS, so its bound stays true."""

    def __init__(self, grid: Grid, offered: Array) -> None:
        self._grid = grid
        self._offered = offered
        self.entries = int(
            offered.sum(axis=1) @ (1 + np.bincount(grid.owner, grid.span[grid.resource], grid.tasks))
        )

    def fits(self, budget: Budget, learning: bool = False) -> bool:
        extra = _ENTRIES_PER_SECOND * budget.remaining() if budget.timed else 0
        return not budget.expired() and self.entries <= min(
            (_ENTRIES_WITHOUT_TIME_LIMIT + extra) * _LEARNING_SCALE**learning, _MAX_ENTRIES
        )

    def solve(
        self, start: Array | None, budget: Budget, balanced_slots: int = 0, effort: float = 1
    ) -> tuple[Array | None, int]:
        """The best slots found and a bound, or `Impossible`. The first `balanced_slots` must be balanced."""
        task, slot = np.nonzero(self._offered)
        costs = self._grid.cost[task, slot].astype(np.int64)
        shift = max(0, int(costs.max()).bit_length() - COST_BITS)
        program, choice = self._program(costs >> shift, learning=False)
        if balanced_slots:
            add_balance(program, choice[slot < balanced_slots], slot[slot < balanced_slots])
        steps = math.inf if budget.timed else effort * _WORK / self.entries
        known = None if start is None else (choice, slot == start[task])
        outcome = program.solve(budget, steps, known, _WITHOUT_A_START if start is None else None)
        if outcome.infeasible and start is None:
            raise Impossible(self._grid.task)
        found = None if outcome.values is None else slot[outcome.values[choice] > 0.5].astype(np.int32)
        if found is not None and not keeps_rows(self._grid, found):
            return None, 0  # a numerical failure
        return found, max(outcome.bound or 0, 0) << shift

    def decide(self, budget: Budget, effort: float, relaxed: bool) -> Array | None:
        """Any schedule, whatever it costs, from CP-SAT. Or `Impossible`."""
        slot = np.nonzero(self._offered)[1].astype(np.int32)
        program, _ = self._program(np.zeros(len(slot)), learning=True)
        outcome = program.prove(budget, effort * _LEARNING_WORK, relaxed=relaxed)
        if outcome.infeasible:
            raise Impossible(self._grid.task)
        return None if outcome.values is None else slot[outcome.values > 0]

    def _program(self, costs: Array, learning: bool) -> tuple[Program, Array]:
        grid, program = self._grid, Program()
        choice = program.add_variables(costs, whole=True)
        program.put(program.add_rows(np.ones(grid.tasks), 1)[np.nonzero(self._offered)[0]], choice)
        choice_of = np.cumsum(self._offered).reshape(self._offered.shape) - 1
        self._add_windows(program, choice_of, learning)
        for clique in larger_cliques(grid):
            member, at = np.nonzero(self._offered[clique])
            program.put(program.add_rows(np.full(grid.slots, -np.inf), 1)[at], choice_of[clique[member], at])
        return program, choice

    def _add_windows(self, program: Program, choice_of: Array, learning: bool) -> None:
        grid = self._grid
        entry, slot = np.nonzero(self._offered[grid.owner])
        spans = grid.span[grid.resource[entry]]
        entry, slot = np.repeat(entry, spans), np.repeat(slot, spans)
        window = slot - np.arange(len(slot)) + np.repeat(np.cumsum(spans) - spans, spans)
        resource = grid.resource[entry].astype(np.int64)
        cell = resource * grid.slots + window
        exists = (window >= 0) & (window <= grid.slots - grid.span[resource])
        cells, row, sizes = np.unique(cell[exists], return_inverse=True, return_counts=True)
        room = grid.room.reshape(-1)[cells]
        # A resource with no room to spare fills every slot. A relaxation knows that, but clauses
        # must be told.
        spare = np.bincount(cells // grid.slots, room, len(grid.span)) - np.bincount(
            grid.resource, minlength=len(grid.span)
        )
        least = np.where(
            learning & (grid.span == 1)[cells // grid.slots], room - spare[cells // grid.slots], 0
        )
        binds = (sizes > room) | (least > 0)
        rows = program.add_rows(np.where(least > 0, least, -np.inf)[binds], room[binds])
        choices = choice_of[grid.owner[entry], slot][exists]
        program.put(rows[(np.cumsum(binds) - 1)[row[binds[row]]]], choices[binds[row]])


def keeps_rows(grid: Grid, slots: Array) -> bool:
    if len(slots) != grid.tasks:
        return False
    board = Board(Rows(grid))
    board.adopt(slots)
    return not board.left_out


def add_balance(program: Program, choices: Array, slots: Array) -> None:
    """No slot has more than some size, and none that is in use has less than one under it."""
    _, slot, most = np.unique(slots, return_inverse=True, return_counts=True)
    largest = int(most.max(initial=0))
    size = program.add_variables([0], whole=True, upper=largest)
    in_use = program.add_variables(np.zeros(len(most)), whole=True)
    unbounded = np.full(len(most), -np.inf)
    at_most, if_used, at_least = (program.add_rows(unbounded, upper) for upper in (0, 0, largest + 1))
    for rows, sign in ((at_most, 1), (if_used, 1), (at_least, -1)):
        program.put(rows[slot], choices, sign)
    program.put(at_most, size, -1)
    program.put(if_used, in_use, -most)
    program.put(at_least, size)
    program.put(at_least, in_use, largest)
