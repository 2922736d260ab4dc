"""A problem with rules, in exact numbers, over the slots that are worth using."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from costcolor._errors import InputError
from costcolor._model.calendar import Calendar
from costcolor._model.costs import Costs
from costcolor._model.demands import Demands
from costcolor._model.exact import exact_sum
from costcolor._model.goals import GONE, MEASURES, Aims
from costcolor._model.nearness import near_groups
from costcolor._model.palette import by_price
from costcolor._model.setting import Setting
from costcolor._model.spans import FOREVER, no_rows
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array

MAX_SLOTS = 200_000_000
_LIMITS_ALONE = ("max_per_color", "places", "balanced")
_GRID_RULES = (*_LIMITS_ALONE, "capacity", "rest", "unavailable", "allowed", "fixed", "uses")
_GRID_RULES += ("apart", "rematch", "distance", "avoid", "waiting_weight")  # type: ignore[assignment]


@dataclass(frozen=True, eq=False)
class Problem:
    """Slots are in time order, or cheapest first if nothing but price tells them apart.

    Slots are left off only where an optimum is proven not to need them, so what holds here holds for the
    user.
    """

    ends: Array
    rules: Demands
    color: Array  # by slot: its index in the user's costs
    prices: Array  # by slot, or by task and slot
    usable: Array | None
    factors: Array | None
    durations: Array | None = None
    calendar: Calendar | None = None
    aims: Aims = field(default_factory=Aims)
    is_ascending: bool = (
        False  # whether no slot is cheaper or more open than an earlier one, but for the rules
    )
    cuts: Array | None = None  # slots that no task may run into, beside those after a hole in time

    @classmethod
    def of(cls, setting: Setting, rules: Demands, max_colors: int | None) -> "Problem":
        costs, ends = setting.costs, setting.edge_list.ends
        varying = rules.max_per_color if isinstance(rules.max_per_color, np.ndarray) else None
        order = costs.by_time if setting.in_time or costs.slots is None else by_price(costs)
        exist = len(order) if order is not None else costs.slots if varying is None else len(varying)
        slots = min(FOREVER if exist is None else exist, FOREVER if max_colors is None else max_colors)
        ascending = varying is None if costs.slots is None else not setting.in_time
        calendar = costs.calendar if setting.in_time else None
        problem = cls(
            ends,
            with_distance(rules, setting),
            no_rows(1),
            no_rows(1),
            None,
            costs.factors,
            setting.durations,
            calendar,
            setting.aims,
            ascending,
        )
        slots = min(slots, problem.enough_slots)
        if slots > MAX_SLOTS:
            raise InputError(f"the rules may call for {slots:,} slots; the limit is {MAX_SLOTS:,}")
        color = np.arange(slots) if order is None else order[:slots]
        prices = costs.numerators[:, color] if costs.is_table else costs.prices(color)
        usable = None if costs.usable is None else costs.usable[..., color]
        return replace(problem, color=color, prices=prices, usable=usable)

    @property
    def tasks(self) -> int:
        return len(self.ends)

    @property
    def slots(self) -> int:
        return len(self.color)

    @cached_property
    def occupations(self) -> Array:
        return self.rules.occupations(self.ends)

    @cached_property
    def limits(self) -> Array:
        limits = self.rules.limits(self.slots, self.tasks)
        return limits if self.usable is None or self.usable.ndim > 1 else limits * self.usable

    @cached_property
    def lengths(self) -> Array:
        return np.ones(self.tasks, np.int64) if self.durations is None else self.durations

    @property
    def rules_suit_grid(self) -> bool:
        """Whether every task takes one slot, and every rule is about choices and rows."""
        return self.durations is None and self.rules.within(_GRID_RULES) and self.rules.rest_seconds is None

    @property
    def suits_grid(self) -> bool:
        """Whether the goals do too."""
        return self.rules_suit_grid and self.aims.are_classic

    @property
    def tasks_are_alike(self) -> bool:
        """Whether a slot is the same to every task, and each machine does one at a time without a rest."""
        return self.prices.ndim == 1 and self.factors is None and self.rules.within(_LIMITS_ALONE)

    @property
    def enough_slots(self) -> int:
        """So many hold an optimum, if any do."""
        if not self.is_ascending:
            return FOREVER
        rules, (task, machine) = self.rules, self.occupations.T
        named = rules.named_slots()
        if self.aims.previous is not None:
            before = self.aims.previous.start
            named = max(named, int(before.max(initial=0, where=before < GONE)) + 1)
        if rules.balanced or not self.suits_grid:
            # Past the last slot that a rule names, a slot in which nothing runs or rests can be cut out.
            pause = np.zeros(self.tasks, np.int64)
            np.maximum.at(
                pause, np.append(task, rules.orders[:, 0]), np.append(rules.rest[machine], rules.orders[:, 2])
            )
            return named + exact_sum(self.lengths + pause) + int(pause.max(initial=0))
        # There, the other tasks can block only so many slots for any one task.
        capacity, rest = np.maximum(rules.capacity, 1), rules.rest.astype(float)
        full_windows = (np.bincount(machine, minlength=len(rest)) - 1) // capacity
        blocked = full_windows * np.where(capacity == 1, 2 * rest + 1, 3 * rest + 1)
        count = int(np.bincount(task, blocked[machine]).max(initial=0)) + 1
        if isinstance(rules.max_per_color, int):
            count += (self.tasks - 1) // max(rules.max_per_color, 1)
        return named + count

    def total(self, slots: Array) -> int:
        return exact_sum(Costs(self.prices, factors=self.factors).of_edges(slots, self.durations))

    def value(self, goal: str, slots: Array, swapped: Array) -> int:
        timetable = Timetable(self.ends, self.rules, self.calendar, slots, self.lengths, swapped)
        return self.total(slots) if goal == "cost" else MEASURES[goal](timetable, self.aims)

    def first(self, slots: int) -> "Problem":
        """Another problem: that of finishing within so many slots."""
        usable = None if self.usable is None else self.usable[..., :slots]
        return replace(self, color=self.color[:slots], prices=self.prices[..., :slots], usable=usable)

    def under(self, rules: Demands) -> "Problem":
        """With other rules, over the slots that are worth using under those."""
        problem = replace(self, rules=rules)
        return problem.first(min(problem.enough_slots, problem.slots))

    def unpriced(self) -> "Problem":
        return replace(self, prices=np.zeros(self.slots, np.int64), factors=None)

    def only(self, tasks: Array) -> "Problem":
        """These tasks alone, all to be placed, and without any goal."""
        return replace(
            self.unpriced(),
            ends=self.ends[tasks],
            rules=self.rules.only(tasks, self.tasks),
            usable=self.usable if self.usable is None or self.usable.ndim == 1 else self.usable[tasks],
            durations=None if self.durations is None else self.durations[tasks],
            aims=Aims(swap_sides="swap_sides" in self.rules.kinds),
        )


def with_distance(rules: Demands, setting: Setting) -> Demands:
    """Tasks that are near each other share an unnamed machine."""
    if rules.distance == 1:
        return rules
    vertices = len(setting.edge_list.labels)
    in_pairs = bool((rules.capacity[:vertices] > 1).any())
    task, group = near_groups(setting.edge_list.ends, vertices, rules.distance, in_pairs)
    return rules.keeping_apart(task, group, np.zeros((group.max(initial=-1) + 1, 2), np.int64))
