"""METIS: a line of counts, and then the neighbours of each vertex in turn, so every edge twice."""

from collections import Counter

from costcolor._input.graphs.numbered import vertex_numbers, whole_numbers
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats
from costcolor._input.tables.source import Source


def parse(source: Source) -> Parsed:
    # An empty line is a vertex without neighbours.
    numbered = enumerate(source.text.split("\n"), 1)
    lines = ((line, text.split()) for line, text in numbered if not text.lstrip().startswith("%"))
    line, fields = next((entry for entry in lines if entry[1]), (1, []))
    vertices, claimed, code, sizes, *_ = *whole_numbers(source, line, fields, max(len(fields), 2)), 0, 0
    source.check_vertex_count(vertices, line)
    if code not in (0, 1, 10, 11, 100, 101, 110, 111) or len(fields) > 4:
        raise source.error("expected the counts of vertices and edges, and a format such as 011", line)
    skipped, step = code // 100 + code // 10 % 10 * max(sizes, 1), 1 + code % 10
    edges, unanswered, vertex = EdgeCollector(source), Counter[tuple[int, int]](), 0
    for vertex, (line, fields) in enumerate(lines, 1):
        if vertex > vertices and fields:
            raise source.error(f"more lines than the {vertices:,} vertices declared", line)
        if len(entries := fields[skipped:]) % step:
            raise source.error("a neighbour lacks its weight", line)
        for place, other in enumerate(
            vertex_numbers(source, line, entries[::step], vertices, len(entries) // step)
        ):
            unanswered[min(vertex, other), max(vertex, other)] += (vertex < other) - (vertex > other)
            if vertex <= other:
                edges.add(vertex, other, {"weight": entries[2 * place + 1]} if step > 1 else None)
    if vertex < vertices - 1 or len(edges.ends) != 2 * claimed or any(unanswered.values()):
        raise source.error(
            f"claims {vertices:,} vertices and {claimed:,} edges, each listed at both ends, "
            "but has others; it may be truncated"
        )
    if skipped:
        source.note("the vertices' weights are not used")
    return edges.parsed(Repeats.KEPT, vertices=vertices)
