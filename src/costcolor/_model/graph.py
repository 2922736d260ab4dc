"""What `read_graph` returns."""

from collections.abc import Iterator
from typing import Any

from costcolor._model.edges import EdgeList
from costcolor._model.stored import REBUILDERS, stored
from costcolor._model.types import Edge


class Graph:
    """A graph from `read_graph`. Its length is its number of edges, and iterating over it gives them."""

    __module__ = "costcolor"

    def __init__(self, edge_list: EdgeList) -> None:
        self._edge_list = edge_list

    @property
    def edges(self) -> list[Edge]:
        """The pairs (u, v) in the file's order, with its labels."""
        return self._edge_list.pairs

    def __iter__(self) -> Iterator[Edge]:
        return iter(self.edges)

    def __len__(self) -> int:
        return len(self._edge_list.ends)

    def __repr__(self) -> str:
        return f"<costcolor.Graph with {len(self):,} edges>"

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("Graph", self._edge_list.state())


REBUILDERS["Graph"] = lambda state: Graph(EdgeList.from_state(state))
