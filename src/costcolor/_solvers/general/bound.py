"""The lower bound: weight = the sum over k of (w[k] - w[k - 1]) * (edges with a colour of k or more)."""

import numpy as np

from costcolor._model.network import Network
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.kernel import LevelCounter, Pulse

# Sparse graphs need a small part of this. It keeps thousands of parallel edges from taking quadratic time.
_WORK = 1_000_000_000
_WORK_PER_EDGE = 2000
_SLACK = 0.2  # of the gap allowed: what each level may leave uncounted, as a share of the edges


class LevelBound:
    """Bounds those edge counts in each component. They hold for any weights."""

    def __init__(self, network: Network, budget: Budget | None, components: Components | None = None) -> None:
        """Without a budget, or with one that has expired, it only counts degrees."""
        self._network = network
        self._components = components = components or Components(network)
        max_degree = np.zeros(components.count + 1, np.int32)
        np.maximum.at(max_degree, components.of_vertex, network.degree)
        self._sizes = 3 * max_degree[:-1].astype(np.intp) // 2 + 1  # Shannon: no graph needs a later colour
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._level = np.arange(self._sizes.sum()) - np.repeat(self._starts, self._sizes)
        counts = self._count(self._starts[components.of_vertex], budget)
        # No colour has more edges than a matching, which level 1 has bounded.
        matching = np.minimum(components.edges - counts[self._starts + 1], components.vertices // 2)
        left_over = np.repeat(components.edges, self._sizes) - self._level * np.repeat(matching, self._sizes)
        self._counts = np.maximum(counts, left_over)

    def _count(self, first_level: Array, budget: Budget | None) -> Array:
        network = self._network
        by_degree = np.argsort(-network.degree, kind="stable")[: self._components.vertices.sum()]
        work = _WORK + _WORK_PER_EDGE * network.edges if budget else 0
        budget = budget or Budget()
        ends = _renumbered(network, by_degree).ravel()
        counter = LevelCounter(ends, first_level[by_degree], len(self._level), Pulse(budget.expired))
        counts: Array = counter.run(work, int(_SLACK * budget.max_gap * network.edges))
        return counts

    def by_component(self, weights: Array) -> Array:
        steps = np.append(np.diff(weights, prepend=0), 0)
        terms = steps[np.minimum(self._level, len(weights))] * self._counts.astype(weights.dtype)
        bounds: Array = np.add.reduceat(terms, self._starts)
        return bounds

    def counts(self) -> Array:
        """For each k from 1, over all components."""
        return np.bincount(self._level, self._counts).astype(np.int64)

    def total(self, weights: Array) -> int:
        return int(self.by_component(weights).sum())


def _renumbered(network: Network, by_degree: Array) -> Array:
    """The ends by rank in `by_degree`, with the edges in order of their later end."""
    rank = np.empty(network.vertices, np.int32)
    rank[by_degree] = np.arange(len(by_degree))
    ends = rank.take(network.ends)
    codes = np.sort(np.maximum(*ends.T).astype(np.int64) << 32 | np.minimum(*ends.T))
    return np.column_stack([codes >> 32, codes & 0xFFFFFFFF]).astype(np.int32)
