"""The column names that people give to the two ends of an edge."""

import re
from collections.abc import Sequence

from costcolor._model.text import simplified

# Hardly anyone calls a pair of machines by these names.
_PLAIN_PAIRS = [
    ("source", "target"),
    ("from", "to"),
    ("u", "v"),
    *((first, second) for first in ("source", "src", "origin") for second in ("destination", "dest", "dst")),
    ("src", "tgt"),
    ("src", "target"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
    ("control", "target"),
    ("von", "nach"),
    ("quelle", "ziel"),
    ("source", "cible"),
    ("origen", "destino"),
    ("1", "2"),
    ("a", "b"),
]
# These are headers in some files and vertices in others.
_DOUBTFUL_PAIRS = [
    ("start", "end"),
    ("head", "tail"),
    ("home", "away"),
    ("left", "right"),
    ("source", "sink"),
]
_WEIGHTS = ("weight", "duration", "length", "value", "cost", "gewicht", "dauer")
_NOUN = "node|vertex|machine|host|server|bus|qubit|site|team|player|endpoint|id|name|label"
_NOUNS_AT_ENDS = re.compile(f"^(?:{_NOUN})+|(?:{_NOUN})+$")


def is_weight(name: str) -> bool:
    """Whether a user might expect this column or attribute to lengthen a task."""
    return simplified(name).startswith(_WEIGHTS) or simplified(name) in ("w", "time")


def end_columns(names: Sequence[str], *, doubtful: bool = True) -> tuple[int, int] | None:
    """The columns of the two ends, if the names are known: `Source`, `from_node` and `Host A` all are."""
    plain = [simplified(name) for name in names]
    stems = [_NOUNS_AT_ENDS.sub("", name) for name in plain]
    for pair in _PLAIN_PAIRS + _DOUBTFUL_PAIRS * doubtful:
        numbered = pair in (("1", "2"), ("a", "b"))
        if numbered and not doubtful:
            continue  # `host1 host2` is as likely an edge
        for spelling in (stems,) if numbered else (plain, stems):
            if all(spelling.count(word) == 1 for word in pair):
                first, second = map(spelling.index, pair)
                if not numbered or plain[first] != stems[first]:
                    return first, second
    return None
