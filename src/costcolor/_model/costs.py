"""The user's costs as exact integers over one denominator, and totals back in the user's kind of number."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from costcolor._errors import brief
from costcolor._model.exact import Kind, as_kind, product
from costcolor._model.stored import REBUILDERS, stored
from costcolor._model.types import Array, Number


class NamedCosts(list["Number | None"]):
    """A list of costs. `names` holds each slot's name, or is None."""

    _by_time: list[int] | None = None  # the slots in time order, if the list is not

    def __init__(self, costs: Iterable["Number | None"], names: list[str] | None = None) -> None:
        super().__init__(costs)
        self.names = names

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("cost list", {"costs": list(self), "names": self.names, "by_time": self._by_time})


def _rebuilt(state: dict[str, Any]) -> NamedCosts:
    costs = NamedCosts(state["costs"], state["names"])
    costs._by_time = state["by_time"]
    return costs


REBUILDERS["cost list"] = _rebuilt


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

    @classmethod
    def endless(cls, step: int) -> "Costs":
        return cls(np.empty(0, np.int64), step=step)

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

    def of_edges(self, colors: Array) -> Array:
        """The numerator that each edge pays. An edge of colour -1 pays nothing."""
        if not (colors >= 0).any():
            return np.zeros(len(colors), np.int64)
        prices = np.where(colors >= 0, self.prices(np.maximum(colors, 0)), 0)
        return prices if self.factors is None else product(prices, self.factors)

    def moments(self, colors: Array) -> Array:
        """The places of these slots in time. -1 stays."""
        return colors if self.by_time is None else np.append(np.argsort(self.by_time), -1)[colors]

    def slot_name(self, color: int) -> str:
        return brief(self.names[color]) if self.names else str(color)

    def number(self, numerator: int) -> Number:
        """What an edge pays, or a sum of that."""
        return as_kind(numerator, self.denominator * self.factor_denominator, self.kind)
