"""GraphML, streamed through expat. Vertices go by their ids."""

from xml.parsers import expat

from costcolor._errors import InputError, brief
from costcolor._input import limits
from costcolor._input.names import is_weight
from costcolor._input.parsed import Parsed, Repeats
from costcolor._input.source import Source
from costcolor._model.edges import EdgeList


def parse(source: Source) -> Parsed:
    return _Reader(source).run()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._enter
        self._parser.EndElementHandler = lambda name: self._open_tags.pop()
        self._parser.EntityDeclHandler = self._refuse_entity
        self._open_tags: list[str] = []
        self._flat: list[str] = []
        self._graphs = 0
        self._undirected = self._weighted = False

    def run(self) -> Parsed:
        text = self._source.text.lstrip()
        self._skipped_lines = self._source.line_at(len(self._source.text) - len(text)) - 1
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            cut = "; the file may be truncated" if self._open_tags else ""
            raise self._error(f"not valid XML: {expat.ErrorString(error.code)}{cut}") from None
        if not self._graphs:
            raise self._source.error("has no <graph> element")
        if self._weighted:
            self._source.note_unused_weights("the edges' weights are")
        return Parsed(
            EdgeList.from_labels(self._flat), Repeats.KEPT if self._undirected else Repeats.BY_DIRECTION
        )

    def _error(self, message: str) -> InputError:
        return self._source.error(message, self._parser.CurrentLineNumber + self._skipped_lines)

    def _refuse_entity(self, name: str, *details: object) -> None:
        raise self._error(
            f"declares the XML entity {brief(name)}; entities can expand without limit, so none is read"
        )

    def _enter(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        parent = self._open_tags[-1] if self._open_tags else None
        self._open_tags.append(tag)
        if len(self._open_tags) > limits.MAX_NESTING:
            raise self._error(f"nested over {limits.MAX_NESTING} deep, which is the limit")
        if parent is None and tag != "graphml":
            kind = (
                "a workbook; save the sheet as CSV"
                if tag == "Workbook"
                else f"XML with the root {brief(tag)}, not GraphML"
            )
            raise self._error(f"this is {kind}")
        if (parent, tag) == ("graphml", "graph"):
            self._graphs += 1
            self._undirected = attributes.get("edgedefault") != "directed"
            if self._graphs > 1:
                raise self._error("a second graph starts here; put each graph in its own file")
        elif tag == "key" and attributes.get("for") == "edge":
            self._weighted |= is_weight(attributes.get("attr.name", ""))
        elif (parent, tag) == ("graph", "hyperedge"):
            raise self._error("a hyperedge is no task between two machines")
        elif tag == "edge" and "data" not in self._open_tags:
            if "source" not in attributes or "target" not in attributes:
                raise self._error("an edge lacks its source or its target")
            self._flat += attributes["source"], attributes["target"]
