"""What every graph parser returns."""

import html
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from costcolor._input.tables.names import is_weight
from costcolor._input.tables.source import Source
from costcolor._model.edges import EdgeList

_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,30});")


class Repeats(Enum):
    """What the format says about a pair of vertices that is listed again."""

    BY_DIRECTION = auto()  # nothing: they are tasks of their own, unless each is the other's way back
    KEPT = auto()  # the graph is declared undirected, so they are parallel edges
    MERGED = auto()  # the format holds simple graphs


@dataclass(frozen=True)
class Parsed:
    edge_list: EdgeList
    repeats: Repeats = Repeats.BY_DIRECTION


class EdgeCollector:
    """Gathers edges by their labels, with any attributes."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.ends: list[Any] = []  # two for each edge
        self._attributes: dict[str, dict[int, str]] = defaultdict(dict)

    def add(self, first: Hashable, second: Hashable, attributes: Mapping[str, str] | None = None) -> None:
        self.ends += first, second
        for name, value in attributes.items() if attributes else ():
            self.describe(name, value)

    def describe(self, name: str, value: str) -> None:
        """Give the latest edge an attribute."""
        self._attributes[name][len(self.ends) // 2 - 1] = value

    def parsed(
        self, repeats: Repeats, label_of: Mapping[Any, Hashable] | None = None, vertices: int = 0
    ) -> Parsed:
        """`label_of` renames the ends. `vertices` is how many the file has declared."""
        source, edges = self._source, len(self.ends) // 2
        if len(self._attributes) * edges > 10 * len(source.text) + 10**7:
            raise source.error(
                f"the edges have {len(self._attributes):,} different attributes, which is too many"
            )
        is_ours = "cost" in self._attributes and self._attributes.keys() & {"color", "color_index"}
        if any(map(is_weight, self._attributes)) and not is_ours:
            source.note_unused_weights("the edges' weights are")
        edge_list = EdgeList.from_labels(self.ends)
        source.note_idle(vertices - len(edge_list.labels))
        labels = [label_of.get(end, end) for end in edge_list.labels] if label_of else edge_list.labels
        attributes = {
            name: [cells.get(edge, "") for edge in range(edges)] for name, cells in self._attributes.items()
        }
        return Parsed(replace(edge_list, labels=labels, attributes=attributes), repeats)


def distinct_labels(label_of: dict[Any, str]) -> dict[Any, str]:
    """Vertices that share a label are told apart as `label (id)`."""
    uses = Counter(label_of.values())
    for key, label in label_of.items():
        if uses[label] > 1:
            while label in uses:
                label = f"{label} ({key})"
            label_of[key] = label
            uses[label] = 1
    return label_of


def unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def braced_attributes(text: str) -> dict[str, str]:
    """From a dict as NetworkX writes it, such as `{'weight': 3}`."""
    return {
        name: value.strip("'[]")
        for name, value in re.findall(r"'(\w{1,99})': ('[^']*+'|\[[^\[\]]*+\]|[^,}]*+)", text)
    }
