"""Graphviz's DOT. Vertices go by their ids, without ports."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats, unescaped
from costcolor._input.tables.source import Source

_TOKEN = re.compile(
    r'(?P<blank>\s+|//.*|(?m:^#.*)|(?s:/\*.*?(?:\*/|\Z)))|(?P<quoted>"(?:[^"\\]|\\(?s:.))*+")'
    r"|(?P<word>-?[\w.\x80-\U0010ffff]+)|--|->|(?s:.)",
    re.ASCII,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_EDGES_PER_CHARACTER = 20  # two groups make an edge for each pair of their members


class _Token(NamedTuple):
    kind: str  # "id", a keyword, a sign, or "" at the end
    text: str
    offset: int


def parse(source: Source) -> Parsed:
    return _Parser(source).graph()


def _tokens(source: Source) -> Iterator[_Token]:
    at, text = 0, source.text
    while match := _TOKEN.match(text, at):
        start, at = match.span()
        if match.lastgroup == "quoted":
            plain = re.sub(r'\\([\n"\\])', lambda escape: escape[1].strip("\n"), match[0][1:-1])
            yield _Token("id", unescaped(plain), start)
        elif match.lastgroup == "word":
            yield _Token(match[0].lower() if match[0].lower() in _KEYWORDS else "id", match[0], start)
        elif match[0] == "<":  # an HTML label, in which brackets nest
            depth = 1
            while depth and (bracket := _BRACKET.search(text, at)):
                depth, at = depth + (1 if bracket[0] == "<" else -1), bracket.end()
            at = len(text) if depth else at
            yield _Token("id", text[start + 1 : at - 1], start)
        elif match.lastgroup != "blank":
            yield _Token(match[0], match[0], start)
    yield from itertools.repeat(_Token("", "", len(text)))


_BRACKET = re.compile("[<>]")


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._tokens = _tokens(source)
        self._next = next(self._tokens)
        self._edges = EdgeCollector(source)
        self._members: dict[str, dict[str, None]] = defaultdict(dict)  # of the named subgraphs
        self._work = _EDGES_PER_CHARACTER * len(source.text) + 10**6

    def graph(self) -> Parsed:
        strict = self._take("strict")
        directed = self._expect("graph", "digraph").kind == "digraph"
        self._take("id")
        vertices = self._block(0, {})
        if self._next.kind:
            raise self._error("the end of the file; put each graph in its own file")
        repeats = Repeats.BY_DIRECTION if directed else Repeats.MERGED if strict else Repeats.KEPT
        parsed = self._edges.parsed(repeats, vertices=len(vertices))
        if strict and directed:
            _, first = np.unique(parsed.edge_list.ends, axis=0, return_index=True)
            if len(first) < len(parsed.edge_list.ends):
                self._source.note("the graph is strict, so an edge that is listed again is dropped")
            return Parsed(parsed.edge_list.select(np.sort(first)), repeats)
        return parsed

    def _take(self, *kinds: str) -> _Token | None:
        if self._next.kind not in kinds:
            return None
        taken, self._next = self._next, next(self._tokens)
        return taken

    def _expect(self, *kinds: str) -> _Token:
        if taken := self._take(*kinds):
            return taken
        raise self._error(" or ".join("a name" if kind == "id" else repr(kind) for kind in kinds))

    def _error(self, expected: str) -> InputError:
        found = f"found {brief(self._next.text)}" if self._next.kind else "the file ends; it may be truncated"
        return self._source.error(
            f"expected {expected}, but {found}", self._source.line_at(self._next.offset)
        )

    def _id(self) -> str:
        parts = [self._expect("id").text]
        while self._take("+"):
            parts.append(self._expect("id").text)
        return "".join(parts)

    def _spend(self, work: int) -> None:
        self._work -= work
        if self._work < 0:
            raise self._source.error(
                f"its groups make over {_EDGES_PER_CHARACTER} edges for each character, which is the limit"
            )

    def _block(self, depth: int, defaults: dict[str, str]) -> dict[str, None]:
        """The vertices named between the braces."""
        self._source.check_nesting(depth)
        self._expect("{")
        vertices: dict[str, None] = {}
        while not self._take("}"):
            if kind := self._take("graph", "node", "edge"):
                attributes = self._attributes()
                defaults = defaults | attributes if kind.kind == "edge" else defaults
                self._spend(len(defaults))
            elif not self._take(";"):
                vertices |= self._statement(depth, defaults)
        return vertices

    def _statement(self, depth: int, defaults: dict[str, str]) -> dict[str, None]:
        groups = [self._group(depth, defaults)]
        if self._take("="):
            self._id()
            return {}
        while self._take("--", "->"):
            groups.append(self._group(depth, defaults))
        attributes = defaults | self._attributes()
        for tails, heads in pairwise(groups):
            self._spend(len(tails) * len(heads) * (1 + len(attributes)))
            for tail, head in itertools.product(tails, heads):
                self._edges.add(tail, head, attributes)
        self._spend(sum(map(len, groups)) + len(attributes))
        return dict.fromkeys(chain.from_iterable(groups))

    def _group(self, depth: int, defaults: dict[str, str]) -> dict[str, None]:
        name = self._take("subgraph") and self._take("id")
        if name:
            self._members[name.text] |= self._block(depth + 1, defaults) if self._next.kind == "{" else {}
            return self._members[name.text]
        if self._next.kind == "{":
            return self._block(depth + 1, defaults)
        vertices: dict[str, None] = {}
        while not vertices or self._take(","):
            vertices[self._id()] = None
            while self._take(":"):
                self._id()
        return vertices

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                name = self._id()
                attributes[name] = self._id() if self._take("=") else "true"
                self._take(",", ";")
        return attributes
