"""Hands the narrow parts of a core to the narrow solver, with the hanging cacti as tables."""

import math

import numpy as np

from costcolor._model.network import distinct, first_links
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.split import Split
from costcolor._solvers.narrow import solver as narrow
from costcolor._solvers.narrow.solver import Allowed, Hanging, NarrowPlan

_EDGES_PER_AXIS = 8  # a piece is worth cutting out of a wide graph if it has this many


class NarrowCore:
    def __init__(self, split: Split, components: Components, budget: Budget) -> None:
        self._split = split
        self._components = components
        self._core = split.network.part(split.core_edges)
        self._vertex = np.zeros(self._core.vertices, np.int64)  # in the whole network
        self._vertex[self._core.ends] = split.core_ends
        self._plan = None
        if narrow.may_be_narrow(self._core) and self._core.edges and not budget.expired():
            self._palette = self._colors_worth_trying()
            self._plan = NarrowPlan(self._core, self._palette, budget, split.anchor_of[self._vertex] >= 0)

    def _colors_worth_trying(self) -> Array:
        """By vertex. An edge has a colour below the number of its neighbours open to it, and a simple graph
        has an optimum in Δ + 1 colours (Mitchem, Morriss and Schmeichel 1997)."""
        network, component = self._split.network, self._components.of_vertex
        palette = np.zeros(self._core.vertices, np.int32)
        np.maximum.at(
            palette,
            self._core.ends.ravel(),
            np.repeat(network.degree[self._split.core_ends].sum(axis=1, dtype=np.int32) - 1, 2),
        )
        enough = np.zeros(self._components.count + 1, np.int32)
        np.maximum.at(enough, component, network.degree + 1)
        if not network.is_simple:
            enough[np.delete(self._components.of_edge, first_links(network.ends))] = len(self._split.weights)
        worth: Array = np.minimum(
            np.minimum(palette, enough[component[self._vertex]]), len(self._split.weights)
        )
        return worth

    def wide_edges(self) -> Array:
        """The core's edges, by their numbers in the network, without which the rest is narrow."""
        edges = self._split.core_edges
        return edges[self._plan.wide_edges(_EDGES_PER_AXIS)] if self._plan else edges

    def could_solve(self, wanted: Array, budget: Budget) -> bool:
        of_core = self._components.of_edge[self._split.core_edges]
        return bool(self._plan and self._plan.within(narrow.IF_NEED_BE, budget, wanted[of_core]).any())

    def solve(
        self, colors: Array, wanted: Array, allowed: Allowed, budget: Budget
    ) -> tuple[Array, Array] | None:
        """Recolour those of the `wanted` components that are narrow. Also give each component a bound."""
        split, components = self._split, self._components
        of_core = components.of_edge[split.core_edges]
        if self._plan is None:
            return None
        if allowed is not narrow.AT_ONCE:
            self._plan.improve(len(split.core_edges), budget)
        marked = self._plan.within(allowed, budget, wanted[of_core])
        if not marked.any() or budget.expired():
            return None
        budget.report("solving the narrow parts exactly")
        dearest = int(split.weights[: 2 * split.network.max_degree].max())
        shift = max(0, (4 * dearest * split.network.edges).bit_length() - narrow.COST_BITS)
        hanging, exact = self._hanging(marked, shift)
        found, _ = self._plan.solve(marked, split.weights[: self._palette.max()] >> shift, hanging, budget)
        if not exact or found.max() < 0:
            return None
        colors = split.extend(np.where(found < 0, colors[split.core_edges], found)).colors
        solved = np.bincount(of_core[found < 0], minlength=components.count) == 0
        # Each edge and each anchor may have lost less than one unit to the rounding.
        lost = (components.edges + components.vertices).astype(split.weights.dtype) * ((1 << shift) - 1)
        bounds = np.maximum(components.sums(split.weights[colors]) - lost, 0)
        return colors, bounds * (solved & split.cacti.proven)

    def _hanging(self, marked: Array, shift: int) -> tuple[Hanging | None, bool]:
        split = self._split
        if not split.tree.size:
            return None, True
        vertices = distinct(self._core.ends[marked])
        vertices = vertices[split.anchor_of[self._vertex[vertices]] >= 0]
        vertices = vertices[np.argsort(split.anchor_of[self._vertex[vertices]])]
        palette = np.zeros(split.tree.nodes - split.tree.size, np.int32)
        palette[split.anchor_of[self._vertex[vertices]]] = self._palette[vertices]
        sizes = range(narrow.MAX_COLORS + 1)
        counts = np.array([[math.comb(n, k) for k in sizes] for n in sizes])[
            self._palette[vertices], self._core.degree[vertices]
        ]
        at, costs = np.full(self._core.vertices, -1), np.zeros(counts.sum() + 1)
        at[vertices] = np.cumsum(counts) - counts
        split.cacti.make_exact()
        return Hanging(at, costs), split.cacti.passes.price_anchors(palette, shift, costs)
