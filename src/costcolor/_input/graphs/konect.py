"""KONECT. If it is bipartite, each side has its own numbers."""

import re

from costcolor._input.graphs.numbered import whole_numbers
from costcolor._input.graphs.parsed import EdgeCollector, Parsed, Repeats
from costcolor._input.tables.source import Source


def parse(source: Source) -> Parsed:
    bipartite = re.match(r"\s*%\s*bip\b", source.text)
    edges = EdgeCollector(source)
    for line, text in source.lines("%"):
        fields = text.split()
        first, second = whole_numbers(source, line, fields, 2)
        ends = (f"left {first}", f"right {second}") if bipartite else (str(first), str(second))
        edges.add(*ends, dict(zip(("weight", "timestamp"), fields[2:], strict=False)))
    claimed = re.match(r"\s*+%.*+\n%[ \t]*+(\d{1,18})[ \t]+\d+[ \t]+\d+", source.text)
    if claimed and len(edges.ends) < 2 * int(claimed[1]):
        raise source.error(
            f"claims {int(claimed[1]):,} edges but lists {len(edges.ends) // 2:,}; it may be truncated"
        )
    return edges.parsed(Repeats.KEPT if bipartite else Repeats.BY_DIRECTION)
