"""GML as it is found: with repeated labels, undeclared parallel edges and loops."""

import re
from dataclasses import dataclass, field

from costcolor._errors import brief
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats, distinct_labels, unescaped
from costcolor._input.tables import limits
from costcolor._input.tables.source import Source

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')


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
    collector = EdgeCollector(source)
    for edge in edges:
        ends = [edge.values.pop(end, None) for end in ("source", "target")]
        for end, node in zip(("source", "target"), ends, strict=True):
            if node not in label_of:
                fault = "is missing" if node is None else f"{brief(node)} is no node's id"
                raise source.error(f"an edge's {end} {fault}", source.line_at(edge.offset))
        collector.add(ends[0], ends[1], {key: unescaped(value) for key, value in edge.values.items()})
    directed = graph.values.get("directed", "0") != "0"
    return collector.parsed(Repeats.BY_DIRECTION if directed else Repeats.KEPT, label_of)


def _records(source: Source) -> _Record:
    open_records = [_Record(0)]
    key = None
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        fault = None
        if token[0] == "#" and (key is None or not re.match(r"#[0-9a-fA-F]{6}", token)):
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
    label_of: dict[str | None, str] = {}
    for node in nodes:
        key = node.values.get("id")
        if key is None or key in label_of:
            fault = "a node has no id" if key is None else f"two nodes have the id {brief(key)}"
            raise source.error(fault, source.line_at(node.offset))
        label_of[key] = unescaped(node.values.get("label") or key)
    return distinct_labels(label_of)
