"""Plans the joins for a graph, and solves those of its components that are narrow enough."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from costcolor._model.network import Network
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.narrow.kernel import Pieces, Planner, Pulse, Tables, depths
from costcolor._solvers.threads import together

MAX_COLORS = 31
COST_BITS = 52  # of any total
_MAX_MEAN_DEGREE = 4.8  # beyond this no large graph has small tables
_SMALL_EDGES = 60
_MAX_CELLS = 1 << 27  # 1 GB for each thread
_WORK_PER_SECOND = 3e8  # additions, with the way back, on a slow machine
_PLANNING_WORK_PER_EDGE = 3000
_MAX_PLANS = 18
_NOISE = 300
_THREAD_WORK = 3e7


class Allowed(NamedTuple):
    """The additions that a component may take: so many for each edge, and so many more."""

    per_edge: float
    spare: float
    in_all: float


AT_ONCE = Allowed(4e4, 3e6, 6e10)  # sooner done than any search
BEFORE_A_PROGRAM = Allowed(2.5e5, 3e6, 2e10)
IF_NEED_BE = Allowed(2e6, 4e8, 2e10)


class Hanging(NamedTuple):
    """Further costs at some vertices, for each set of colours that their edges can take."""

    at: Array  # by vertex: where its costs start, or -1
    costs: Array


class NarrowPlan:
    """`palette` says by vertex how many of the first colours its edges may take."""

    def __init__(
        self, network: Network, palette: Array, budget: Budget, anchors: Array | None = None
    ) -> None:
        self._network = network
        self._palette = palette.astype(np.int32)
        self._anchors = np.zeros(network.vertices, np.uint8) if anchors is None else anchors.view(np.uint8)
        self._tried = 0
        self._rank = (math.inf, math.inf)
        self._try_another(budget)
        self.improve(3, budget)

    def improve(self, plans: int, budget: Budget) -> None:
        """Try other orders, for as long as that is cheap beside the work that it may save."""
        while self._tried < min(plans, _MAX_PLANS) and not budget.expired():
            unsolved, work = self._rank
            is_worth_it = work > 10 * self._tried * _PLANNING_WORK_PER_EDGE * self._network.edges
            if not (is_worth_it or (unsolved and self._tried < 2)):
                return
            self._try_another(budget)

    def _try_another(self, budget: Budget) -> None:
        """In turn: the smallest table first, which suits tree-like graphs, and two sweeps, for long ones."""
        pieces = Pieces(self._network.ends.ravel(), self._palette, self._anchors)
        stage = np.zeros(self._network.vertices, np.int32)
        if self._tried % 3:
            stage = depths(pieces)
            stage = stage.max() - stage
        Planner(pieces, stage, self._tried % 3 == 2, _NOISE * (self._tried > 2), self._tried).run(
            Pulse(budget.expired)
        )
        self._tried += 1
        top, edges, axes, work = pieces.summary()
        roots = np.flatnonzero(axes == 0)
        rank = (self._network.edges - int(edges[roots].sum()), float(work[roots].sum()))
        if rank < self._rank:
            self._rank, self._pieces = rank, pieces
            self._top, self._edges, self._axes, self._work = top, edges, axes, work

    def within(self, allowed: Allowed, budget: Budget, wanted: Array | None = None) -> Array:
        """Marks the edges of the components that can be solved, among those with an edge in `wanted`."""
        able = (self._axes == 0) & (self._work <= allowed.per_edge * self._edges + allowed.spare)
        if wanted is not None:
            able &= np.bincount(self._top[wanted], minlength=len(able)) > 0
        roots = np.flatnonzero(able)
        roots = roots[np.argsort(self._work[roots] / self._edges[roots], kind="stable")]
        in_all = _WORK_PER_SECOND * budget.remaining() if budget.timed else allowed.in_all
        able[roots[np.cumsum(self._work[roots]) > in_all]] = False
        marked: Array = able[self._top]
        return marked

    def wide_edges(self, edges_per_axis: int) -> Array:
        """Marks what is left if only the pieces that are large beside their rims are taken away."""
        marked: Array = (self._edges < edges_per_axis * self._axes)[self._top]
        return marked

    def solve(
        self, marked: Array, costs: Array, hanging: Hanging | None, budget: Budget
    ) -> tuple[Array, Array]:
        """The best colours for edges that `within` has marked, or -1; and which of them have none at all."""
        colors = np.full(self._network.edges, -1, np.int32)
        impossible = np.zeros(len(self._work), bool)
        hanging = hanging or Hanging(np.full(self._network.vertices, -1), np.zeros(1))
        flat, row_length = (
            np.ascontiguousarray(costs, float).reshape(-1),
            costs.shape[1] if costs.ndim > 1 else 0,
        )
        roots = np.flatnonzero(np.bincount(self._top[marked])).astype(np.int32)

        def fill(share: Array, budget: Budget) -> None:
            tables = Tables(self._pieces, share)
            if tables.cells > _MAX_CELLS:
                return
            least = tables.run(flat, row_length, *hanging, colors, Pulse(budget.expired, 1 << 21))
            if least is None:
                colors[np.isin(self._top, share)] = -1
            else:
                impossible[share] = least == np.inf

        jobs = min(budget.threads, len(roots), int(self._work[roots].sum() / _THREAD_WORK) + 1)
        together(budget, [partial(fill, roots[first::jobs].copy()) for first in range(jobs)])
        return colors, impossible[self._top]


def may_be_narrow(network: Network) -> bool:
    return network.edges <= _SMALL_EDGES or 2 * network.edges <= _MAX_MEAN_DEGREE * network.vertices
