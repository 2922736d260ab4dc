"""The user's costs as exact integers over one denominator, and totals back in the user's kind of number."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from costcolor._errors import brief
from costcolor._model.calendar import Calendar
from costcolor._model.exact import Kind, Unit, product, running_totals
from costcolor._model.stored import REBUILDERS, stored
from costcolor._model.types import Array, Number


class NamedCosts(list["Number | None"]):
    """A list of costs. `names` holds each slot's name, or is None."""

    _by_time: list[int] | None = None  # the slots in time order, if the list is not
    _ends: list[str] | None = None  # when the slots end, if their file says

    def __init__(self, costs: Iterable["Number | None"], names: list[str] | None = None) -> None:
        super().__init__(costs)
        self.names = names

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"costs": list(self), "names": self.names, "by_time": self._by_time, "ends": self._ends}
        return stored("cost list", state)


def _rebuilt(state: dict[str, Any]) -> NamedCosts:
    costs = NamedCosts(state["costs"], state["names"])
    costs._by_time, costs._ends = state["by_time"], state.get("ends")
    return costs


class NamedSlots(list[str]):
    """Slots' names, which may know when each slot ends."""

    def __init__(self, names: Iterable[str], ends: dict[str, str]) -> None:
        super().__init__(names)
        self._ends = ends

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("slot list", {"names": list(self), "ends": self._ends})


REBUILDERS["cost list"] = _rebuilt
REBUILDERS["slot list"] = lambda state: NamedSlots(**state)


@dataclass(frozen=True, eq=False)
class Costs:
    """An edge in a slot costs the slot's numerator times the edge's factor, over both denominators."""

    numerators: Array  # by slot, or by edge and slot; int64 or Python integers
    denominator: int = 1
    kind: Kind = "int"
    names: list[str] | None = None
    usable: Array | None = None  # shaped like the numerators, if some have no price
    by_time: Array | None = None  # the slots in time order, if they are not
    step: int | None = None  # if the slots never end: slot c costs 1 + step * c
    factors: Array | None = None  # by edge
    factor_denominator: int = 1
    calendar: Calendar | None = None
    are_prices: bool = True  # or else they only make earlier slots cheaper

    @classmethod
    def endless(cls, step: int) -> "Costs":
        return cls(np.empty(0, np.int64), step=step, are_prices=False)

    @property
    def slots(self) -> int | None:
        return None if self.step is not None else self.numerators.shape[-1]

    @property
    def is_table(self) -> bool:
        return self.numerators.ndim == 2

    @property
    def differ_by_edge(self) -> bool:
        return self.is_table or self.factors is not None

    def prices(self, colors: Array) -> Array:
        """The numerators of these slots; for a table, of each edge in its own."""
        if self.step is not None:
            return 1 + self.step * colors.astype(np.int64)
        found: Array = self.numerators[(np.arange(len(colors)), colors) if self.is_table else colors]
        return found

    def of_edges(self, colors: Array, durations: Array | None = None) -> Array:
        """The numerator that each edge pays. An edge of colour -1 pays nothing."""
        if not (colors >= 0).any():
            return np.zeros(len(colors), np.int64)
        first = np.maximum(colors, 0)
        prices = self.prices(first) if durations is None else self._of_runs(first, durations * (colors >= 0))
        prices = np.where(colors >= 0, prices, 0)
        return prices if self.factors is None else product(prices, self.factors)

    def _of_runs(self, colors: Array, lengths: Array) -> Array:
        first = self.moments(colors).astype(np.int64)
        if self.step is not None:
            paid: Array = product(lengths, 2 + self.step * (2 * first + lengths - 1)) // 2
            return paid
        totals = running_totals(self.in_time(self.numerators))
        rows = (np.arange(len(colors)),) * self.is_table
        sums: Array = totals[(*rows, first + lengths)] - totals[(*rows, first)]
        return sums

    def in_time(self, by_color: Array) -> Array:
        return by_color if self.by_time is None else by_color[..., self.by_time]

    def color_at(self, moment: int) -> int:
        return moment if self.by_time is None else int(self.by_time[moment])

    def moments(self, colors: Array) -> Array:
        """The places of these slots in time. -1 stays."""
        moments: Array = colors if self.by_time is None else np.append(np.argsort(self.by_time), -1)[colors]
        return moments

    def slot_name(self, color: int) -> str:
        return brief(self.names[color]) if self.names else str(color)

    @property
    def unit(self) -> Unit:
        return Unit(self.denominator * self.factor_denominator, self.kind)

    def number(self, numerator: int) -> Number:
        """What an edge pays, or a sum of that."""
        return self.unit.number(numerator)
