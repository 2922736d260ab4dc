"""The one form that every input graph takes: an array of ends, and the user's names beside it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.network import renumbered
from costcolor._model.types import Array, Edge

# Kernels index with 32 bits, and hold up to four entries for an edge.
MAX_EDGES = 200_000_000
_CHUNK = 1 << 16  # Ctrl-C is heard between chunks


@dataclass(frozen=True)
class SourceTable:
    """The cells that a graph was read from. Each column has one for each edge."""

    header: list[str] | None
    columns: list[list[str]]
    end_columns: tuple[int, int]


@dataclass(frozen=True, eq=False)
class EdgeList:
    ends: Array  # (m, 2), int32
    labels: Sequence[Any]  # by vertex
    keys: Callable[[], Iterable[Hashable]] | None = None  # as the graph's own library keys its edges
    table: SourceTable | None = None
    attributes: dict[str, list[str]] | None = None  # by name and edge, if the file is no table
    frame: tuple[Any, tuple[int, int]] | None = None  # the user's dataframe, and its columns with the ends

    def __post_init__(self) -> None:
        if len(self.ends) > MAX_EDGES:
            raise InputError(f"the graph has {len(self.ends):,} edges; the limit is {MAX_EDGES:,}")

    @classmethod
    def from_labels(cls, flat: Sequence[Hashable], table: SourceTable | None = None) -> "EdgeList":
        """Edge e joins `flat[2e]` and `flat[2e + 1]`."""
        number: dict[Hashable, int] = defaultdict(count().__next__)
        ends = np.empty(len(flat), np.int32)
        for start in range(0, len(flat), _CHUNK):
            ends[start : start + _CHUNK] = list(map(number.__getitem__, flat[start : start + _CHUNK]))
        return cls(ends.reshape(-1, 2), list(number), table=table)

    @classmethod
    def from_integers(cls, pairs: Array) -> "EdgeList":
        if pairs.size and pairs.min() >= 0 and (top := int(pairs.max())) <= pairs.size:
            return cls(np.array(pairs, np.int32, order="C"), range(top + 1))
        labels, ends = renumbered(pairs)
        return cls(ends, labels.tolist())

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "EdgeList":
        keys, table = state["keys"], state["table"]
        table = table and SourceTable(**table)
        return cls(
            state["ends"],
            state["labels"],
            None if keys is None else partial(iter, keys),
            table,
            state["attributes"],
        )

    def state(self) -> dict[str, Any]:
        keys, table = self.keys and list(self.keys()), self.table and vars(self.table)
        return {
            "ends": self.ends,
            "labels": self.labels,
            "keys": keys,
            "table": table,
            "attributes": self.attributes,
        }

    @cached_property
    def pairs(self) -> list[Edge]:
        sources, targets = (map(self.labels.__getitem__, side.tolist()) for side in self.ends.T)
        return list(zip(sources, targets, strict=True))

    def edge_keys(self) -> Iterable[Hashable]:
        if self.keys:
            return self.keys()
        if len(set(self.pairs)) == len(self.pairs):
            return self.pairs
        seen: Counter[Edge] = Counter()
        numbered = []
        for pair in self.pairs:
            numbered.append((*pair, seen[pair]))
            seen[pair] += 1
        return numbered

    def select(self, edges: Array) -> "EdgeList":
        table, rows = self.table, edges.tolist()
        if table:
            table = replace(table, columns=[list(map(column.__getitem__, rows)) for column in table.columns])
        attributes = {
            name: list(map(cells.__getitem__, rows)) for name, cells in (self.attributes or {}).items()
        }
        return EdgeList(self.ends[edges], self.labels, table=table, attributes=attributes)

    def vertex_name(self, vertex: int) -> str:
        return brief(self.labels[vertex])

    def edge_name(self, edge: int) -> str:
        return "({}, {})".format(*map(self.vertex_name, self.ends[edge].tolist()))
