"""The part that all programs over edges and colours share, and the limit on their effort."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside.linear import Outcome, Program

# A program's size is the number of its choices times their rivals. A step takes time in proportion to that.
_SIZE_WITHOUT_TIME_LIMIT = 100_000
_SIZE_PER_SECOND = 50_000
_MAX_SIZE = 3_000_000
_WORK = 1_200_000  # sizes times steps
_WORK_TO_START = 3000
# A small graph with a small gap is given as long as a plain program would take to prove it.
_PATIENT_VARIABLES = 25_000
_PATIENT_WORK = 400_000  # variables times steps
_PATIENT_STEPS = 40


class Allowance:
    """Decides which programs are worth a try, and without a time limit, for how long."""

    def __init__(self) -> None:
        self._work_left = _WORK
        self.is_patient = False

    def max_size(self, budget: Budget) -> float:
        if budget.expired():
            return 0
        if self.is_patient:
            return _MAX_SIZE
        if budget.timed:
            return min(_SIZE_WITHOUT_TIME_LIMIT + _SIZE_PER_SECOND * budget.remaining(), _MAX_SIZE)
        return min(_SIZE_WITHOUT_TIME_LIMIT, self._work_left // 4)

    def max_edges(self, budget: Budget) -> float:
        return self.max_size(budget) / 9  # an edge of a core has at least three choices and three rivals

    def solve(
        self, program: Program, size: int, budget: Budget, start: tuple[Array, Array] | None = None
    ) -> Outcome:
        if budget.timed:
            return program.solve(budget, start=start)
        steps = self._work_left // size
        if self.is_patient and program.variables <= _PATIENT_VARIABLES:
            steps = max(steps, _PATIENT_STEPS, _PATIENT_WORK // program.variables)
        elif size > _SIZE_WITHOUT_TIME_LIMIT:
            return Outcome()
        outcome = program.solve(budget, steps, start)
        self._work_left -= _WORK_TO_START + size * outcome.steps
        return outcome


class Choices:
    """A 0/1 variable for each edge and candidate colour, and the rows that make the colouring proper."""

    def __init__(self, program: Program, ends: Array, candidates: Sequence[Any], costs: Array) -> None:
        self.edge = np.repeat(np.arange(len(ends)), [len(colors) for colors in candidates])
        self.color = np.concatenate(candidates)
        self.variable = program.add_variables(costs, whole=True)
        program.put(program.add_rows(np.ones(len(ends)), 1)[self.edge], self.variable)
        slots = ends[self.edge].astype(np.int64) << 32 | self.color[:, None]
        self._slots, slot_of = np.unique(slots.ravel(), return_inverse=True)
        self._slot_rows = program.add_rows(np.full(len(self._slots), -np.inf), 1)
        program.put(self._slot_rows[slot_of], np.repeat(self.variable, 2))

    def rows_at(self, vertex: int, colors: Array) -> tuple[Array, Array]:
        """Which of the colours an edge at the vertex may take, and the rows that allow each once."""
        slots = vertex << 32 | colors
        at = np.searchsorted(self._slots, slots).clip(max=len(self._slots) - 1)
        found = self._slots[at] == slots
        return found, self._slot_rows[at[found]]

    def colors(self, values: Array) -> Array:
        colors: Array = self.color[values[self.variable] > 0.5].astype(np.int32)
        return colors
