"""GEXF, as Gephi writes it. Vertices go by their labels."""

from costcolor._input.graphs.parsed import Parsed, Repeats, distinct_labels
from costcolor._input.graphs.xml_reader import XmlReader
from costcolor._input.tables.source import Source


def parse(source: Source) -> Parsed:
    reader = _Reader(source)
    reader.read()
    labels = {end: end for end in reader.edges.ends} | reader.labels
    repeats = Repeats.BY_DIRECTION if reader.directed else Repeats.KEPT
    return reader.edges.parsed(repeats, distinct_labels(labels), len(labels))


class _Reader(XmlReader):
    root = "GEXF"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.directed = False
        self.labels: dict[str, str] = {}
        self._titles: dict[str, str] = {}  # of the edges' attributes
        self._of_edges = False

    def enter(self, parent: str, tag: str, attributes: dict[str, str]) -> None:
        key = attributes.get("id", "")
        if tag == "graph":
            self.directed = attributes.get("defaultedgetype") == "directed"
        elif tag == "attributes":
            self._of_edges = attributes.get("class") == "edge"
        elif tag == "attribute" and self._of_edges:
            self._titles[key] = attributes.get("title", key)
        elif (parent, tag) == ("nodes", "node"):
            self.labels[key] = attributes.get("label") or key
        elif (parent, tag) == ("edges", "edge"):
            self.add_edge(attributes)
            for name in attributes.keys() & {"weight", "label", "kind"}:
                self.edges.describe(name, attributes[name])
        elif tag == "attvalue" and "edge" in self.open_tags:
            key = attributes.get("for", key)
            self.edges.describe(self._titles.get(key, key), attributes.get("value", ""))
