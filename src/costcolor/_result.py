"""What `solve` returns."""

import math
from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal, TypeVar

import numpy as np

from costcolor._costs import Costs
from costcolor._graph import EdgeList
from costcolor._types import Array, Edge, Number

if TYPE_CHECKING:
    from fractions import Fraction

    from matplotlib.figure import Figure


_Exact = TypeVar("_Exact", int, "Fraction")


def relative_gap(cost: _Exact, bound: _Exact) -> float:
    """Never 0 while there is a gap, however small."""
    if bound >= cost:
        return 0.0
    return max(float((cost - bound) / max(abs(cost), abs(bound))), math.ulp(0))


class Result:
    """A proper colouring, and how good it is.

    Attributes:
        colors: One index into the costs for each edge.
        cost: The total, as the same kind of number as the costs.
        lower_bound: No colouring costs less. With `fewest_colors`, none with at most `num_colors` colours.
        gap: The distance between the two, as a fraction of the one that is further from 0.
        status: "optimal" exactly when `lower_bound == cost`, else "feasible".
        num_colors: How many colours are used.
        min_colors: No colouring uses fewer.
    """

    def __init__(
        self, edge_list: EdgeList, costs: Costs, colors: Array, cost: int, bound: int, min_colors: int
    ) -> None:
        self._edge_list = edge_list
        self._costs = costs
        self.colors: Array = colors
        self.cost: Number = costs.number(cost)
        self.lower_bound: Number = costs.number(bound)
        if bound < cost and self.lower_bound == self.cost:
            self.lower_bound = math.nextafter(self.cost, -math.inf)  # rounding must not fake a proof
        self.gap: float = relative_gap(cost, bound)
        self.status: Literal["optimal", "feasible"] = "optimal" if bound == cost else "feasible"
        self.num_colors: int = int(np.count_nonzero(np.bincount(colors)))
        self.min_colors: int = min_colors

    @property
    def edges(self) -> list[Edge]:
        """The pairs (u, v) in input order, with the input's labels."""
        return self._edge_list.pairs

    def rounds(self) -> list[list[Edge]]:
        """The edges of each colour used, in the order of the colours.

        >>> from costcolor import solve
        >>> solve([(1, 2), (2, 3), (3, 4)]).rounds()
        [[(1, 2), (3, 4)], [(2, 3)]]
        """
        by_color: dict[int, list[Edge]] = {}
        for edge, color in zip(self.edges, self.colors.tolist(), strict=True):
            by_color.setdefault(color, []).append(edge)
        return [by_color[color] for color in sorted(by_color)]

    def to_dict(self) -> dict[Hashable, int]:
        """Each edge's colour, keyed as the graph's own library keys its edges.

        Plain pairs are their own keys. If a pair repeats, every key is (u, v, k), with k counting from 0.
        """
        return dict(zip(self._edge_list.edge_keys(), self.colors.tolist(), strict=True))

    def plot(self) -> "Figure":
        """Draw the graph beside a timeline of its vertices. This needs the `plot` extra."""
        from costcolor._plot import draw

        return draw(self)

    def __repr__(self) -> str:
        return (
            f"<costcolor.Result: {self.status}, cost {self.cost}, lower bound {self.lower_bound}, "
            f"{len(self.colors):,} edges in {self.num_colors:,} colours>"
        )
