"""A colouring in the user's terms, as the writers see it."""

import math
from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeVar

import numpy as np

from costcolor._model.demands import Demands
from costcolor._model.exact import Unit
from costcolor._model.network import distinct
from costcolor._model.plan import Plan
from costcolor._model.setting import Setting
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array, Edge, Number

if TYPE_CHECKING:
    from fractions import Fraction


_Exact = TypeVar("_Exact", int, "Fraction")


def relative_gap(cost: _Exact, bound: _Exact) -> float:
    """Never 0 while there is a gap, however small."""
    if bound >= cost:
        return 0.0
    return max(float((cost - bound) / max(abs(cost), abs(bound))), math.ulp(0))


def unit_of(goal: str, setting: Setting, demands: Demands | None) -> Unit:
    waiting = demands.waiting_unit if demands else Unit()
    units = {"cost": setting.costs.unit, "unplaced": setting.aims.priority_unit}
    return waiting if goal in ("waiting", "gaps") else units.get(goal, Unit())


def count_colors(colors: Array) -> int:
    if colors.max(initial=0) > 4 * len(colors):
        return len(distinct(colors[colors >= 0]))
    return int(np.count_nonzero(np.bincount(colors + 1, minlength=1)[1:]))


class Schedule:
    def __init__(self, setting: Setting, demands: Demands | None, plan: Plan) -> None:
        self._setting, self._demands, self._plan = setting, demands, plan
        self.measures: dict[str, Number] = {}
        self.bounds: dict[str, Number] = {}
        for goal, value in plan.values.items():
            unit = unit_of(goal, setting, demands)
            self.measures[goal], self.bounds[goal] = unit.number(value), unit.number(plan.bounds[goal])
            if plan.bounds[goal] < value and self.bounds[goal] == self.measures[goal]:
                # Rounding must not fake a proof.
                self.bounds[goal] = math.nextafter(self.measures[goal], -math.inf)
        self.colors: Array = plan.colors
        self.cost: Number = self.measures["cost"]
        self.lower_bound: Number = self.bounds["cost"]
        self.gap: float = relative_gap(plan.values["cost"], plan.bounds["cost"])
        self.status: Literal["optimal", "feasible"] = "optimal" if plan.values == plan.bounds else "feasible"
        self.min_colors: int = plan.min_colors
        self.min_unplaced: int = plan.min_unplaced
        if setting.durations is None:
            self.num_colors: int = count_colors(plan.colors)
        else:
            slots, loads = self._timetable.loads
            self.num_colors = int(np.diff(slots) @ (loads[:-1] > 0))

    @cached_property
    def _timetable(self) -> Timetable:
        demands = self._demands or Demands.none(self._setting.machines)
        return self._setting.timetable(demands, self.colors, self._plan.swapped)

    @property
    def swapped(self) -> Array:
        """By edge: whether `swap_sides` has put its second end at home."""
        return np.zeros(len(self.colors), bool) if self._plan.swapped is None else self._plan.swapped

    @property
    def places(self) -> list[str | None]:
        """Each edge's place, or None."""
        place, names = self._plan.place, [*self._setting.places, None]
        return [None] * len(self.colors) if place is None else [names[at] for at in place.tolist()]

    @property
    def unplaced(self) -> list[Edge]:
        """The edges that `partial` left out, as in `edges`. Their colour is -1."""
        return [self.edges[edge] for edge in np.flatnonzero(self.colors < 0).tolist()]

    @property
    def edges(self) -> list[Edge]:
        """The pairs (u, v) in input order, with the input's labels."""
        return self._setting.edge_list.pairs

    def rounds(self) -> list[list[Edge]]:
        """The edges that start in each colour, in the order of the colours, with the home side first.

        >>> from costcolor import solve
        >>> solve([(1, 2), (2, 3), (3, 4)]).rounds()
        [[(1, 2), (3, 4)], [(2, 3)]]
        """
        by_color: dict[int, list[Edge]] = {}
        for edge, color, swapped in zip(self.edges, self.colors.tolist(), self.swapped.tolist(), strict=True):
            by_color.setdefault(color, []).append(edge[::-1] if swapped else edge)
        return [by_color[color] for color in sorted(by_color) if color >= 0]

    def to_dict(self) -> dict[Hashable, int]:
        """Each edge's colour, keyed as the graph's own library keys its edges.

        Plain pairs are their own keys. If a pair repeats, every key is (u, v, k), with k counting from 0.
        """
        return dict(zip(self._setting.edge_list.edge_keys(), self.colors.tolist(), strict=True))
