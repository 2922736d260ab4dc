"""XML, streamed through expat under the limits."""

from xml.parsers import expat

from costcolor._errors import InputError, brief
from costcolor._input.graphs.parsed import EdgeCollector
from costcolor._input.tables.source import Source


class XmlReader:
    """A subclass says what to do where an element starts and ends."""

    root = ""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.edges = EdgeCollector(source)
        self.open_tags: list[str] = []
        self.graphs = 0
        self._text: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._enter
        self._parser.EndElementHandler = lambda name: self.leave(self.open_tags.pop(), "".join(self._text))
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = self._refuse_entity

    def enter(self, parent: str, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def leave(self, tag: str, text: str) -> None:
        self._text.clear()

    def read(self) -> None:
        text = self.source.text.lstrip()
        self._skipped_lines = self.source.line_at(len(self.source.text) - len(text)) - 1
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            cut = "; the file may be truncated" if self.open_tags else ""
            raise self.error(f"not valid XML: {expat.ErrorString(error.code)}{cut}") from None
        except UnicodeError:
            raise self.source.error("not valid XML: it has half a character") from None
        if not self.graphs:
            raise self.source.error("has no <graph> element")

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def error(self, message: str) -> InputError:
        return self.source.error(message, self.line)

    def add_edge(self, attributes: dict[str, str]) -> None:
        if "source" not in attributes or "target" not in attributes:
            raise self.error("an edge lacks its source or its target")
        self.edges.add(attributes["source"], attributes["target"])

    def _refuse_entity(self, name: str, *details: object) -> None:
        raise self.error(
            f"declares the XML entity {brief(name)}; entities can expand without limit, so none is read"
        )

    def _enter(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        parent = self.open_tags[-1] if self.open_tags else ""
        self.open_tags.append(tag)
        self._text.clear()
        self.source.check_nesting(len(self.open_tags), self.line)
        if not parent and tag != self.root.lower():
            kind = f"XML with the root {brief(tag)}, not {self.root}"
            raise self.error(
                f"this is {'an old workbook; save it as .xlsx or CSV' if tag == 'Workbook' else kind}"
            )
        if (parent, tag) == (self.root.lower(), "graph"):
            self.graphs += 1
            if self.graphs > 1:
                raise self.error("a second graph starts here; put each graph in its own file")
        self.enter(parent, tag, attributes)
