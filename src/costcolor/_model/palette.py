"""The colours worth using, cheapest first."""

from dataclasses import dataclass

import numpy as np

from costcolor._model.costs import Costs
from costcolor._model.network import Network
from costcolor._model.types import Array
from costcolor._model.weights import packed


@dataclass(frozen=True, eq=False)
class Palette:
    """The colour of rank r is `color[r]`, and its cost's numerator is `least + unit * weights[r]`."""

    color: Array
    weights: Array
    least: int
    unit: int

    @classmethod
    def of(cls, costs: Costs, network: Network, max_colors: int | None) -> "Palette":
        # An edge has at most 2Δ - 2 neighbours, so one of the cheapest 2Δ - 1 colours is always open to it.
        size = min(max(2 * network.max_degree - 1, 0), network.edges)
        size = size if max_colors is None else min(size, max_colors)
        if costs.step is not None:
            ranks = np.arange(size)
            return cls(ranks, costs.step * ranks, 1, 1)
        color = by_price(costs)[:size]
        ranked = costs.numerators[color]
        if not len(ranked):
            return cls(color, ranked, 0, 1)
        least = int(ranked[0])
        if int(ranked[-1]) - least >= 1 << 62:
            ranked = ranked.astype(object)
        unit = int(np.gcd.reduce(ranked - least)) or 1
        return cls(color, packed((ranked - least) // unit, network.edges), least, unit)

    def numerator(self, weight: int, edges: int) -> int:
        """The cost of `edges` edges whose weights add up to `weight`."""
        return self.least * edges + self.unit * weight


def by_price(costs: Costs) -> Array:
    """The slots of a list that can be used, cheapest first, and earliest first among equals."""
    order = np.argsort(
        costs.numerators if costs.by_time is None else costs.numerators[costs.by_time], kind="stable"
    )
    order = order if costs.by_time is None else costs.by_time[order]
    return order if costs.usable is None else order[costs.usable[order]]
