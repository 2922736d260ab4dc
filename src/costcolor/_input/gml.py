"""GML as it is found: with repeated labels, undeclared parallel edges and loops."""

import html
import re
from collections import Counter
from dataclasses import dataclass, field

from costcolor._errors import brief
from costcolor._input import limits
from costcolor._input.names import is_weight
from costcolor._input.parsed import Parsed, Repeats
from costcolor._input.source import Source
from costcolor._model.edges import EdgeList

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,30});")


@dataclass
class _Record:
    offset: int
    values: dict[str, str] = field(default_factory=dict)
    children: dict[str, list["_Record"]] = field(default_factory=dict)


def parse(source: Source) -> Parsed:
    graphs = _records(source).children.get("graph", [])
    if len(graphs) != 1:
        raise source.error(f"expected one GML graph, but found {len(graphs)}")
    graph = graphs[0]
    label_of = _labels(source, graph.children.get("node", []))
    edges = graph.children.get("edge", [])
    flat = []
    for edge in edges:
        for end in ("source", "target"):
            node = edge.values.get(end)
            if node not in label_of:
                fault = "is missing" if node is None else f"{brief(node)} is no node's id"
                raise source.error(f"an edge's {end} {fault}", source.line_at(edge.offset))
            flat.append(label_of[node])
    if any(map(is_weight, {key for edge in edges for key in edge.values})):
        source.note_unused_weights("the edges' weights are")
    directed = graph.values.get("directed", "0") != "0"
    return Parsed(EdgeList.from_labels(flat), Repeats.BY_DIRECTION if directed else Repeats.KEPT)


def _records(source: Source) -> _Record:
    open_records = [_Record(0)]
    key = None
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        fault = None
        if token[0] == "#" and key is None:
            continue
        if token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            fault = "a quotation mark is not closed; the file may be truncated"
        elif key is None and token == "]" and len(open_records) > 1:
            open_records.pop()
        elif key is None:
            key = token.lower()
            fault = (
                None if token[0].isalpha() or token[0] == "_" else f"expected a key, but found {brief(token)}"
            )
        elif token == "]":
            fault = f"{brief(key)} has no value"
        elif token == "[":
            record = _Record(match.start())
            open_records[-1].children.setdefault(key, []).append(record)
            open_records.append(record)
            key = None
            if len(open_records) > limits.MAX_NESTING:
                fault = f"nested over {limits.MAX_NESTING} deep, which is the limit"
        else:
            open_records[-1].values.setdefault(key, token.strip('"'))
            key = None
        if fault:
            raise source.error(fault, source.line_at(match.start()))
    if key or len(open_records) > 1:
        raise source.error(
            "the file ends inside a list; it may be truncated", source.line_at(len(source.text))
        )
    return open_records[0]


def _labels(source: Source, nodes: list[_Record]) -> dict[str | None, str]:
    """Each id's label. Nodes that share a label are told apart as `label (id)`."""
    label_of: dict[str | None, str] = {}
    for node in nodes:
        key = node.values.get("id")
        if key is None or key in label_of:
            fault = "a node has no id" if key is None else f"two nodes have the id {brief(key)}"
            raise source.error(fault, source.line_at(node.offset))
        label_of[key] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), node.values.get("label") or key)
    uses = Counter(label_of.values())
    for key, label in label_of.items():
        if uses[label] > 1:
            while label in uses:
                label = f"{label} ({key})"
            label_of[key] = label
            uses[label] = 1
    return label_of
