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


class LevelBound:
    """Bounds those edge counts in each component. They hold for any weights."""

    def __init__(self, network: Network, budget: Budget, components: Components | None = None) -> None:
        components = components or Components(network)
        by_degree = np.argsort(-network.degree, kind="stable")[: components.vertices.sum()]
        component = components.of_vertex[by_degree]
        max_degree = np.zeros(components.count, np.intp)
        np.maximum.at(max_degree, component, network.degree[by_degree].astype(np.intp))
        sizes = 3 * max_degree // 2 + 1  # Shannon: no graph needs a later colour
        self._starts = np.cumsum(sizes) - sizes
        self._level = np.arange(sizes.sum()) - np.repeat(self._starts, sizes)

        ends = _renumbered(network, by_degree).ravel()
        counter = LevelCounter(ends, self._starts[component], len(self._level), Pulse(budget.expired))
        counts = counter.run(_WORK + _WORK_PER_EDGE * network.edges)
        # No colour has more edges than a matching, which level 1 has bounded.
        matching = np.minimum(components.edges - counts[self._starts + 1], components.vertices // 2)
        left_over = np.repeat(components.edges, sizes) - self._level * np.repeat(matching, sizes)
        self._counts = np.maximum(counts, left_over)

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
    ends = rank[network.ends]
    codes = np.sort(np.maximum(*ends.T).astype(np.int64) << 32 | np.minimum(*ends.T))
    return np.column_stack([codes >> 32, codes & 0xFFFFFFFF]).astype(np.int32)
