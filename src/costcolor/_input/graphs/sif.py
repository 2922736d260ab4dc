"""Cytoscape's SIF: a vertex, a kind of link, and the vertices that it links to."""

from costcolor._errors import brief
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats
from costcolor._input.tables.source import Source


def parse(source: Source) -> Parsed:
    edges, vertices = EdgeCollector(source), set()
    gap = "\t" if "\t" in source.text else " "  # with any tab in the file, names may have spaces
    seen, repeated = set(), 0
    for line, text in source.lines(""):
        first, *rest = filter(None, map(str.strip, text.split(gap)))
        if len(rest) == 1:
            raise source.error(
                f"expected a vertex, a kind of link and a vertex, but found {brief(text)}", line
            )
        vertices.update([first, *rest[1:]])
        for other in rest[1:]:
            if (first, rest[0], other) in seen:
                repeated += 1
            else:
                seen.add((first, rest[0], other))
                edges.add(first, other, {"interaction": rest[0]})
    if repeated:
        source.note(f"SIF ignores a link that is listed again, which drops {repeated:,}")
    return edges.parsed(Repeats.BY_DIRECTION, vertices=len(vertices))
