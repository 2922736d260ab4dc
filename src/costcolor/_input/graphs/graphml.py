"""GraphML. Vertices go by their ids."""

from costcolor._input.graphs.parsed import Parsed, Repeats
from costcolor._input.graphs.xml_reader import XmlReader
from costcolor._input.tables.limits import MAX_COLUMNS
from costcolor._input.tables.source import Source


def parse(source: Source) -> Parsed:
    reader = _Reader(source)
    reader.read()
    return reader.edges.parsed(Repeats.BY_DIRECTION if reader.directed else Repeats.KEPT)


class _Reader(XmlReader):
    root = "GraphML"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.directed = False
        self._names: dict[str, str] = {}  # of the edges' keys
        self._defaults: dict[str, str] = {}
        self._key = ""

    def enter(self, parent: str, tag: str, attributes: dict[str, str]) -> None:
        if (parent, tag) == ("graphml", "graph"):
            self.directed = attributes.get("edgedefault") == "directed"
        elif tag == "key":
            self._key = attributes.get("id", "")
            if attributes.get("for", "all") in ("edge", "all") and len(self._names) < MAX_COLUMNS:
                self._names[self._key] = attributes.get("attr.name", self._key)
        elif (parent, tag) == ("graph", "hyperedge"):
            raise self.error("a hyperedge is no task between two machines")
        elif tag == "edge" and "data" not in self.open_tags:
            self.add_edge(attributes)
            for name, value in self._defaults.items():
                self.edges.describe(name, value)
        elif (parent, tag) == ("edge", "data"):
            self._key = attributes.get("key", "")

    def leave(self, tag: str, text: str) -> None:
        super().leave(tag, text)
        if self._key in self._names and tag == "default":
            self._defaults[self._names[self._key]] = text.strip()
        elif self._key in self._names and tag == "data" and self.open_tags[-1] == "edge":
            self.edges.describe(self._names[self._key], text.strip())
