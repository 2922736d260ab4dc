"""The fewest slots for tasks of one slot each that only exclude each other, and a clique that needs as
many.
"""

import math
from dataclasses import replace

import numpy as np

from costcolor._model.spans import spread
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside.linear import Outcome, Program
from costcolor._solvers.rules.kernel_timetable import Pulse, Saturation
from costcolor._solvers.rules.model.layout import grouped
from costcolor._solvers.rules.model.problem import Problem

_MAX_CELLS = 200_000_000
_CENTRES = 40  # tasks round which a clique is looked for
_MAX_NEIGHBOURS = 2000
_CLIQUE_STEPS = 3000
_SETBACKS = 30_000
_MAX_ENTRIES = 1_000_000
_WORK = 5.0


class Spacing:
    """It sees only the machines that hold one task at a time.

    So its bound is true, and its slots a proposal.
    """

    def __init__(self, problem: Problem) -> None:
        task, machine = problem.occupations[problem.rules.capacity[problem.occupations[:, 1]] == 1].T
        self._tasks, machines = problem.tasks, len(problem.rules.capacity)
        self._groups = (*grouped(task, problem.tasks, machine), *grouped(machine, machines, task))
        sizes = np.bincount(machine, minlength=machines)
        self._crowd = np.bincount(task, sizes[machine], problem.tasks)
        self._entries = len(task)
        self.bound = int(sizes.max(initial=1))

    def find(self, budget: Budget) -> Array | None:
        order, best = np.argsort(-self._crowd, kind="stable"), None
        clique = self._largest_clique(order[:_CENTRES], budget)
        colors = min(2 * self.bound + 8, _MAX_CELLS // self._tasks)
        while colors >= self.bound and not budget.expired():
            first = np.append(clique, order[~np.isin(order, clique)]).astype(np.int64)
            found = Saturation(self._groups, first, colors).run(
                _SETBACKS * (best is not None), Pulse(budget.expired)
            )
            if found is None:
                break
            if best is None and found.max() >= self.bound:
                clique = max(clique, self._largest_clique(np.argsort(-found)[:_CENTRES], budget), key=len)
            best, colors = found, int(found.max())
        # A lattice has few ways to meet its bound, and those are found by learning from dead ends.
        while best is not None and best.max() >= self.bound and self._entries * self.bound <= _MAX_ENTRIES:
            outcome = self._decide(clique, budget)
            if outcome.values is not None:
                return np.flatnonzero(outcome.values) % self.bound
            if not outcome.infeasible:
                break
            self.bound += 1
        return best

    def _decide(self, clique: Array, budget: Budget) -> Outcome:
        """Whether `bound` slots will do. They are all alike, so the clique may have the first."""
        program, (member_at, member) = Program(), self._groups[2:]
        taken = program.add_variables(np.zeros(self._tasks * self.bound), whole=True).reshape(self._tasks, -1)
        program.put(np.repeat(program.add_rows(np.ones(self._tasks), 1), self.bound), taken.ravel())
        program.put(program.add_rows(np.ones(len(clique)), 1), taken[clique, np.arange(len(clique))])
        sizes = np.diff(member_at)
        rows = program.add_rows(np.repeat(sizes >= self.bound, self.bound), 1).reshape(len(sizes), -1)
        program.put(np.repeat(rows, sizes, axis=0).ravel(), taken[member].ravel())
        return program.prove(replace(budget, threads=1), math.inf if budget.timed else _WORK)

    def _neighbours(self, task: int) -> Array:
        group_at, group, member_at, member = self._groups
        groups = group[group_at[task] : group_at[task + 1]]
        return np.unique(member[spread(member_at[groups], member_at[groups + 1] - member_at[groups])[1]])

    def _largest_clique(self, centres: Array, budget: Budget) -> Array:
        best = np.empty(0, np.int64)
        for centre in centres.tolist():
            near = self._neighbours(centre)
            if len(best) < len(near) <= _MAX_NEIGHBOURS and not budget.expired():
                clash = np.array([np.isin(near, self._neighbours(task)) for task in near.tolist()])
                order = np.argsort(-clash.sum(axis=1), kind="stable")
                rows = np.packbits(clash[np.ix_(order, order)], axis=1, bitorder="little")
                found = _clique([int.from_bytes(row.tobytes(), "little") for row in rows], len(best))
                best = near[order[found]] if found else best
        self.bound = max(self.bound, len(best))
        return best


def _clique(clashes: list[int], known: int) -> list[int]:
    """One of more than `known` members, or none. A greedy colouring bounds what the candidates can add."""
    best: list[int] = []
    stack: list[tuple[list[int], int, int]] = [([], (1 << len(clashes)) - 1, len(clashes))]
    for _ in range(_CLIQUE_STEPS):
        while stack and stack[-1][2] <= max(len(best), known):
            stack.pop()
        if not stack:
            break
        members, candidates, _ = stack.pop()
        best = members if len(members) > max(len(best), known) else best
        waiting, earlier, color = candidates, 0, 0
        while waiting:
            free, color = waiting, color + 1
            while free:
                task = (free & -free).bit_length() - 1
                stack.append(([*members, task], earlier & clashes[task], len(members) + color))
                waiting, earlier, free = waiting ^ 1 << task, earlier | 1 << task, free & ~clashes[task]
    return best
