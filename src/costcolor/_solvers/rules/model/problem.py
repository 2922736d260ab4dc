"""A problem with rules, in exact numbers, over the slots that are worth using."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from costcolor._errors import InputError
from costcolor._model.costs import Costs
from costcolor._model.exact import exact_sum
from costcolor._model.palette import by_price
from costcolor._model.rules import FOREVER, RuleSet
from costcolor._model.types import Array

# Beyond this many choices, a balanced schedule is looked for only among as many slots as any other.
_BALANCED_CHOICES = 200_000
_MAX_SLOTS = 200_000_000


@dataclass(frozen=True, eq=False)
class Problem:
    """Slots are in time order, or cheapest first if nothing but price tells them apart."""

    ends: Array
    rules: RuleSet
    color: Array  # by slot: its index in the user's costs
    prices: Array  # by slot, or by task and slot
    usable: Array | None
    factors: Array | None
    has_all_slots: bool = True  # whether a balanced schedule can gain nothing from further slots

    @classmethod
    def of(cls, ends: Array, rules: RuleSet, costs: Costs, max_colors: int | None) -> "Problem":
        in_time = counts_to_finish(rules, costs)
        if costs.slots is None:
            exist = len(rules.max_per_color) if isinstance(rules.max_per_color, np.ndarray) else FOREVER
        else:
            order = costs.by_time if in_time else by_price(costs)
            exist = costs.slots if order is None else len(order)
        exist = exist if max_colors is None else min(exist, max_colors)
        slots, has_all = exist, True
        if (
            exist == FOREVER
            or (costs.slots is None and not isinstance(rules.max_per_color, np.ndarray))
            or not in_time
        ):
            slots, for_balance = (min(exist, count) for count in _enough_slots(ends, rules))
            if rules.balanced:
                has_all = for_balance * len(ends) <= _BALANCED_CHOICES or for_balance <= slots
                slots = for_balance if has_all else slots
        if slots > _MAX_SLOTS:
            raise InputError(f"the rules may call for {slots:,} slots; the limit is {_MAX_SLOTS:,}")
        color = np.arange(slots) if costs.slots is None or order is None else order[:slots]
        prices = costs.numerators[:, color] if costs.is_table else costs.prices(color)
        usable = None if costs.usable is None else costs.usable[..., color]
        return cls(ends, rules, color, prices, usable, costs.factors, has_all)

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

    @property
    def tasks_are_alike(self) -> bool:
        """Whether a slot is the same to every task, in price and in being open."""
        return self.prices.ndim == 1 and self.factors is None and not self.rules.removes_choices

    def total(self, slots: Array) -> int:
        return exact_sum(Costs(self.prices, factors=self.factors).of_edges(slots))

    def first(self, slots: int) -> "Problem":
        usable = None if self.usable is None else self.usable[..., :slots]
        has_all = self.has_all_slots or slots < self.slots
        return replace(
            self,
            color=self.color[:slots],
            prices=self.prices[..., :slots],
            usable=usable,
            has_all_slots=has_all,
        )

    def unpriced(self) -> "Problem":
        return replace(self, prices=np.zeros(self.slots, np.int64), factors=None)

    def only(self, tasks: Array) -> "Problem":
        """These tasks alone, without their prices."""
        place = np.full(self.tasks, -1)
        place[tasks] = np.arange(len(tasks))
        kept: dict[str, Any] = {}
        for kind in ("allowed", "fixed", "uses"):
            rows = getattr(self.rules, kind)
            kept[kind] = rows[place[rows[:, 0]] >= 0]
            kept[kind][:, 0] = place[kept[kind][:, 0]]
        usable = self.usable if self.usable is None or self.usable.ndim == 1 else self.usable[tasks]
        return replace(
            self.unpriced(), ends=self.ends[tasks], rules=replace(self.rules, **kept), usable=usable
        )


def counts_to_finish(rules: RuleSet, costs: Costs) -> bool:
    """Whether slots differ by more than their price, so that a count of them runs from the first."""
    return rules.tells_slots_apart or costs.is_table


def _enough_slots(ends: Array, rules: RuleSet) -> tuple[int, int]:
    """How many slots hold an optimum if later ones are no cheaper, without `balanced` and with it.

    Past the last slot that a rule names, the other tasks can block only so many slots for any one task.
    """
    task, machine = rules.occupations(ends).T
    capacity, rest = np.maximum(rules.capacity, 1), rules.rest.astype(float)
    full_windows = (np.bincount(machine, minlength=len(rest)) - 1) // capacity
    blocked = full_windows * np.where(capacity == 1, 2 * rest + 1, 3 * rest + 1)
    count = int(np.bincount(task, blocked[machine]).max(initial=0)) + 1
    if isinstance(rules.max_per_color, int):
        count += (len(ends) - 1) // max(rules.max_per_color, 1)
    reopened = rules.unavailable[:, 2]
    named = np.concatenate([rules.allowed[:, 1], rules.fixed[:, 1], reopened[reopened < FOREVER]])
    start = int(named.max(initial=0))
    return start + count, start + (len(ends) + 1) * (int(rest.max(initial=0)) + 1)
