"""The connected components of a network, which are bounded and solved apart."""

from functools import cached_property

import numpy as np

from costcolor._model.network import Network
from costcolor._model.types import Array
from costcolor._solvers.general.kernel import label_components


class Components:
    def __init__(self, network: Network) -> None:
        self._ends = network.ends
        self.of_vertex: Array = label_components(network.ends.ravel(), network.vertices)  # -1 if isolated
        self.vertices: Array = np.bincount(self.of_vertex + 1)[1:]
        self.edges: Array = np.bincount(self.of_vertex + 1, network.degree)[1:].astype(np.int64) // 2
        self.count = len(self.edges)
        self._starts = np.cumsum(self.edges) - self.edges

    @cached_property
    def of_edge(self) -> Array:
        return (
            np.zeros(len(self._ends), np.int32) if self.count == 1 else self.of_vertex.take(self._ends[:, 0])
        )

    @cached_property
    def _grouped_edges(self) -> Array:
        return np.argsort(self.of_edge, kind="stable")

    def edges_of(self, component: int) -> Array:
        start = self._starts[component]
        return self._grouped_edges[start : start + self.edges[component]]

    def sums(self, by_edge: Array) -> Array:
        sums: Array = np.add.reduceat(
            by_edge[self._grouped_edges] if self.count > 1 else by_edge, self._starts
        )
        return sums

    def smallest_first(self, chosen: Array) -> list[int]:
        """The components that `chosen` marks."""
        numbers = np.flatnonzero(chosen)
        ordered: list[int] = numbers[np.argsort(self.edges[numbers], kind="stable")].tolist()
        return ordered
