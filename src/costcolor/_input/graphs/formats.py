"""The formats, and how a file shows which one it has."""

import re

from costcolor._input.tables.source import Source

TABLES = ("edgelist", "csv", "tsv", "xlsx")
MODULES = {
    "json": "json_graph",
    "gml": "gml",
    "graphml": "graphml",
    "dimacs": "dimacs",
    "mtx": "matrix_market",
    "graph6": "graph6",
    "sparse6": "graph6",
    "matrix": "matrix",
    "adjlist": "adjacency_list",
    "dot": "dot",
    "gexf": "gexf",
    "konect": "konect",
    "metis": "metis",
    "pace": "dimacs",
    "pajek": "pajek",
    "sif": "sif",
}
FORMATS = (*TABLES, *MODULES)
_SUFFIXES = {f".{name}": name for name in FORMATS} | {
    ".cyjs": "json",
    ".gv": "dot",
    ".paj": "pajek",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".g6": "graph6",
    ".s6": "sparse6",
}
_OPENINGS = {
    "mtx": r"(?i)\s*%+MatrixMarket",
    "gexf": r"(?s)\s*<(?!graphml).{0,2000}?(?<=<)gexf\b",
    "graphml": r"\s*<(\?xml|graphml|!--|!DOCTYPE)",
    "json": r'\s*(\[\s*[\[\]{]|\{\s*["}])',
    "gml": r"(?i)(\s*+(#|Creator\b|Version\b).*+)*+\s*graph\s*\[",
    "dimacs": r"(\s*+c\b.*+)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+",
    "dot": r'(?i)(\s*+(#.*+|//.*+|/\*(?s:.*?)\*/))*+\s*(strict\s+)?(di)?graph\b\s*+("[^"]*+"|[^\s{]*+)\s*\{',
    "pajek": r"(?i)(\s*+%.*+)*+\s*\*(vertices|network)\b",
    "konect": r"\s*%\s*bip\b",
    "graph6": r">>(graph|sparse)6<<|:[?-~]+\n?(:|\Z)",
}


def find_format(source: Source) -> str:
    if source.is_sheet:
        return "xlsx"
    by_name = _SUFFIXES.get(source.suffix)
    if by_name and by_name not in TABLES:
        return by_name
    for name, opening in _OPENINGS.items():
        if re.match(opening, source.text):
            return name
    if source.suffix == ".xml":
        return "graphml"
    if source.suffix == ".graph" and _is_metis(source):
        return "metis"
    if not by_name and re.match(r"[?-~]++(\n|\Z)", source.text):
        from costcolor._input.graphs.graph6 import has_graph6_length

        if all(map(has_graph6_length, source.text.split())):
            return "graph6"
    return "edgelist"


def _is_metis(source: Source) -> bool:
    """An edge list may have this suffix too. Its lines are all as long: in METIS, a regular graph."""
    lines = [text.split() for _, text in source.lines("%#")]
    if not lines or not 1 < len(lines[0]) < 5 or not all(map(str.isdecimal, lines[0])):
        return False
    widths = {len(fields) for fields in lines[1:]}
    vertices, edges = (int(count[:20]) for count in lines[0][:2])  # any longer count is as wrong
    rows, is_regular = len(lines) - 1, 2 * edges == max(widths, default=0) * vertices
    is_cut_short = rows < vertices and rows != edges
    return len(widths) > 1 or (is_regular and (rows == vertices or is_cut_short))
