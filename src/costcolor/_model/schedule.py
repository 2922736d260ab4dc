"""A colouring in the user's terms, as the writers see it."""

import math
from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal, TypeVar

import numpy as np

from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.rules import RuleSet
from costcolor._model.types import Array, Edge, Number

if TYPE_CHECKING:
    from fractions import Fraction


_Exact = TypeVar("_Exact", int, "Fraction")


def relative_gap(cost: _Exact, bound: _Exact) -> float:
    """Never 0 while there is a gap, however small."""
    if bound >= cost:
        return 0.0
    return max(float((cost - bound) / max(abs(cost), abs(bound))), math.ulp(0))


class Schedule:
    # Pickles of format version 1 lack these.
    min_unplaced: int = 0
    _rules: RuleSet | None = None
    _to_finish: bool = False  # whether colours are counted up to the last slot used

    def __init__(
        self,
        edge_list: EdgeList,
        costs: Costs,
        colors: Array,
        cost: int,
        bound: int,
        min_colors: int,
        min_unplaced: int = 0,
    ) -> None:
        self._edge_list = edge_list
        self._costs = costs
        self.colors: Array = colors
        self.cost: Number = costs.number(cost)
        self.lower_bound: Number = costs.number(bound)
        if bound < cost and self.lower_bound == self.cost:
            self.lower_bound = math.nextafter(self.cost, -math.inf)  # rounding must not fake a proof
        self.gap: float = relative_gap(cost, bound)
        sizes = np.bincount(colors + 1, minlength=1)
        proven = bound == cost and sizes[0] == min_unplaced
        self.status: Literal["optimal", "feasible"] = "optimal" if proven else "feasible"
        self.num_colors: int = int(np.count_nonzero(sizes[1:]))
        self.min_colors: int = min_colors
        self.min_unplaced = min_unplaced

    @property
    def unplaced(self) -> list[Edge]:
        """The edges that `partial` left out, as in `edges`. Their colour is -1."""
        return [self.edges[edge] for edge in np.flatnonzero(self.colors < 0).tolist()]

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
        return [by_color[color] for color in sorted(by_color) if color >= 0]

    def to_dict(self) -> dict[Hashable, int]:
        """Each edge's colour, keyed as the graph's own library keys its edges.

        Plain pairs are their own keys. If a pair repeats, every key is (u, v, k), with k counting from 0.
        """
        return dict(zip(self._edge_list.edge_keys(), self.colors.tolist(), strict=True))
