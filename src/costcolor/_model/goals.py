"""What a schedule is judged by, in order of importance, and how each goal is measured."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from costcolor._model.exact import Unit, exact_sum, product
from costcolor._model.spans import overlap
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array

CHOSEN_GOALS = ("waiting", "gaps", "breaks", "moves", "swaps", "avoided")  # those that `minimize` may name
CHANGES = ("moves", "swaps")  # those that compare with an earlier schedule


class Earlier(NamedTuple):
    """An earlier schedule, by task."""

    start: Array  # in time order, -1 for none, or `GONE`
    swapped: Array
    place: Array  # -1 for none

    def swaps(self, task: Array, swapped: Array) -> Array:
        """Which of these tasks had a slot, and the other end at home."""
        changed: Array = (self.start[task] >= 0) & (self.swapped[task] != swapped)
        return changed


@dataclass(frozen=True, eq=False)
class Aims:
    goals: tuple[str, ...] = ("cost",)
    priorities: Array | None = None  # by task, as numerators
    priority_unit: Unit = Unit()  # noqa: RUF009
    previous: Earlier | None = None
    swap_sides: bool = False

    @property
    def partial(self) -> bool:
        return "unplaced" in self.goals

    @property
    def are_classic(self) -> bool:
        """Whether only the number of tasks placed, the slots and the cost count."""
        chosen = set(self.goals) & set(CHOSEN_GOALS)
        return not chosen and self.priorities is None and self.previous is None and not self.swap_sides


GONE = 1 << 40  # an earlier slot that no longer exists


def _unplaced(timetable: Timetable, aims: Aims) -> int:
    left_out = timetable.start < 0
    return int(left_out.sum()) if aims.priorities is None else exact_sum(aims.priorities[left_out])


def _weighted(timetable: Timetable, amounts: Array) -> int:
    weights = timetable.demands.waiting_weight
    return exact_sum(amounts if weights is None else product(amounts, weights[timetable.waits[0]]))


def moved(timetable: Timetable, aims: Aims) -> Array:
    """The tasks that had a slot, and have another now or none."""
    previous = np.full(len(timetable.start), -1) if aims.previous is None else aims.previous.start
    return np.flatnonzero((previous >= 0) & (previous != timetable.start))


def _swaps(timetable: Timetable, aims: Aims) -> int:
    placed = timetable.placed
    return int(aims.previous.swaps(placed, timetable.swapped[placed]).sum()) if aims.previous else 0


def _avoided(timetable: Timetable, aims: Aims) -> int:
    machine, task = timetable.agenda
    shared = overlap(timetable.demands.avoid, machine, timetable.start[task], timetable.stop[task])
    return int(np.count_nonzero(shared))


def _pain(timetable: Timetable, aims: Aims) -> int:
    """Breaks a tie between schedules: squares are least where the waiting and the breaks are shared."""
    weights, total = timetable.demands.waiting_weight, 0
    if "waiting" in aims.goals or "gaps" in aims.goals:
        total += exact_sum(
            timetable.waiting**2 if weights is None else product(timetable.waiting**2, weights)
        )
    return total + (exact_sum(timetable.breaks**2) if "breaks" in aims.goals else 0)


# The cost is missing, since it needs the prices.
MEASURES: dict[str, Callable[[Timetable, Aims], int]] = {
    "unplaced": _unplaced,
    "slots": lambda timetable, aims: timetable.finish,
    "waiting": lambda timetable, aims: _weighted(timetable, timetable.waits[2]),
    "gaps": lambda timetable, aims: _weighted(timetable, np.ones_like(timetable.waits[2])),
    "breaks": lambda timetable, aims: int(timetable.breaks.sum()),
    "moves": lambda timetable, aims: len(moved(timetable, aims)),
    "swaps": _swaps,
    "avoided": _avoided,
    "pain": _pain,
}
