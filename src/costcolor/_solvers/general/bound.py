"""The lower bound: weight = the sum over k of (w[k] - w[k - 1]) * (edges with a colour of k or more)."""

import numpy as np

from costcolor._model.network import Network
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.kernel import LevelCounter, Pulse, count_by_degrees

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
        self._first_level = self._starts[components.of_vertex]
        self._counter: LevelCounter | None = None
        self._work_left = _WORK + _WORK_PER_EDGE * network.edges
        self._counts = np.zeros_like(self._level)
        self._raise_to(
            count_by_degrees(network.ends.ravel(), network.degree, self._first_level, len(self._level))
        )
        if budget:
            self.tighten(self._work_left, budget)

    @property
    def is_final(self) -> bool:
        return self._work_left <= 0

    def tighten(self, work: int, budget: Budget) -> None:
        """Take the flow through further levels."""
        if self.is_final or budget.expired():
            return
        network = self._network
        if self._counter is None:
            by_degree = np.argsort(-network.degree, kind="stable")[: self._components.vertices.sum()]
            ends = _renumbered(network, by_degree).ravel()
            self._counter = LevelCounter(ends, self._first_level[by_degree], len(self._level))
        pulse, slack = Pulse(budget.expired), int(_SLACK * budget.max_gap * network.edges)
        self._raise_to(self._counter.advance(min(work, self._work_left), slack, pulse))
        self._work_left -= pulse.work
        if self._counter.level <= 0 or self.is_final:
            self._counter, self._work_left = None, 0

    def _raise_to(self, counts: Array) -> None:
        components, counts = self._components, np.maximum(counts, self._counts)
        # No colour has more edges than a matching, which level 1 has bounded.
        matching = np.minimum(components.edges - counts[self._starts + 1], components.vertices // 2)
        left_over = np.repeat(components.edges, self._sizes) - self._level * np.repeat(matching, self._sizes)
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
    ends = rank.take(network.ends)
    codes = np.sort(np.maximum(*ends.T).astype(np.int64) << 32 | np.minimum(*ends.T))
    return np.column_stack([codes >> 32, codes & 0xFFFFFFFF]).astype(np.int32)
