"""What every graph parser returns."""

from dataclasses import dataclass
from enum import Enum, auto

from costcolor._model.edges import EdgeList


class Repeats(Enum):
    """What the format says about a pair of vertices that is listed again."""

    BY_DIRECTION = auto()  # nothing: they are tasks of their own, unless each is the other's way back
    KEPT = auto()  # the graph is declared undirected, so they are parallel edges
    MERGED = auto()  # the format holds simple graphs


@dataclass(frozen=True)
class Parsed:
    edge_list: EdgeList
    repeats: Repeats = Repeats.BY_DIRECTION
