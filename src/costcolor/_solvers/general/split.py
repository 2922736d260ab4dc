"""A graph as its core plus the cacti that hang from it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from costcolor._model.network import Answer, Network
from costcolor._model.types import Array
from costcolor._model.weights import total
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.kernel import BlockTree
from costcolor._solvers.cactus.solver import HangingCacti


class Split:
    """The skeleton is the core and the edges that touch it."""

    def __init__(self, network: Network, tree: BlockTree, weights: Array, budget: Budget) -> None:
        self.network = network
        self.tree = tree
        self.weights = weights
        self.core_edges: Array = tree.core_edges()
        self.core_ends: Array = network.ends.take(self.core_edges, axis=0) if tree.size else network.ends
        self.cacti = HangingCacti(tree, weights, replace(budget, max_gap=0.0))
        self.base = 0  # a bound on the edges outside the skeleton, if it had no say in their colours
        self.anchor_of = np.full(network.vertices, -1, np.int32)
        self.anchor_of[tree.anchor_vertices()] = np.arange(tree.nodes - tree.size)
        anchors = self.anchor_of.take(self.core_ends.ravel()[: None if tree.size else 0])
        halves = np.flatnonzero(anchors >= 0)
        self._core_at_anchors = halves[np.argsort(anchors[halves], kind="stable")] // 2

    @cached_property
    def skeleton(self) -> Array:
        if not self.tree.size:
            return np.ones(self.network.edges, bool)
        sources, targets = (self.anchor_of >= 0).take(self.network.ends).T
        skeleton: Array = sources | targets
        skeleton[self.core_edges] = True
        return skeleton

    def near(self, near: Array, steps: int) -> Array:
        """Marks the edges within `steps` edges of those that are marked."""
        for _ in range(0 if near.all() else steps):
            reached = np.zeros(self.network.vertices, bool)
            reached[self.network.ends[near]] = True
            near = reached[self.network.ends[:, 0]] | reached[self.network.ends[:, 1]]
        return near

    def extend(self, core_colors: Array) -> Answer:
        """The cheapest colouring that gives the core these colours."""
        colors = np.empty(self.network.edges, np.int32)
        colors[self.core_edges] = core_colors
        if self.tree.size:
            hanging, passes = self.tree.hanging_edges(), self.cacti.passes
            colors[hanging] = self.cacti.color(core_colors[self._core_at_anchors]).colors
            outer = total(self.weights, passes.colors()[~self.skeleton[hanging]])
            self.base = outer - passes.total_promised - passes.total_slack if self.cacti.consistent else 0
        return Answer(colors, total(self.weights, colors), 0)
