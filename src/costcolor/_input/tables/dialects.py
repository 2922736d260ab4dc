"""Tables that are typed in other ways, rewritten line for line as plain ones."""

import csv
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from costcolor._input.tables.names import end_columns
from costcolor._input.tables.source import Source
from costcolor._model.text import is_number

_RULE = re.compile(r"(?m)^[ \t]*+\|?[ \t]*+:?-++:?[ \t]*+(?:\|[ \t]*+:?-++:?[ \t]*+)++\|?[ \t]*+$")
_ARROW = re.compile(r"<?-{1,2}>|<-{1,2}|=>|--|[→←↔]|(?<= )(?:[-\u2013\u2014]|vs?\.?)(?= )")


class Dialect(NamedTuple):
    source: Source
    delimiter: str | None = None
    has_header: bool | None = None
    are_games: bool = False


def plain_table(source: Source, finds_ends: bool = True) -> Dialect:
    if source.is_sheet:
        return Dialect(source)
    return _markdown(source) or (finds_ends and _arrows(source)) or _row_names(source) or Dialect(source)


def _as_line(cells: Iterable[str]) -> str:
    return ",".join('"' + cell.strip().replace('"', '""') + '"' for cell in cells)


def _markdown(source: Source) -> Dialect | None:
    rule = _RULE.search(source.text, 0, 100_000)
    if not rule or (at := source.line_at(rule.start()) - 1) == 0:
        return None
    lines = source.text.split("\n")
    stop = next((end for end in range(at, len(lines)) if "|" not in lines[end]), len(lines))
    if any(map(_RULE.match, lines[stop:])):
        raise source.error("has several tables; put each in its own file")
    if any(map(str.strip, lines[: at - 1] + lines[stop:])):
        source.note("the text round the table is skipped")
    rows = [
        re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
        for line in lines[at - 1 : stop]
    ]
    plain = [_as_line(cell.replace("\\|", "|") for cell in row) for row in rows]
    return Dialect(
        replace(source, text="\n".join([""] * (at - 1) + [plain[0], "", *plain[2:], ""])), ",", True
    )


def _arrows(source: Source) -> Dialect | None:
    if not _ARROW.search(source.text, 0, 10_000):
        return None
    rows: dict[int, list[str]] = {}
    games = False
    for line, text in source.lines("#"):
        text = text.partition(" #")[0].rstrip(" ;")
        arrows = _ARROW.findall(text)
        is_spaced = bool(arrows) and f" {arrows[0]} " in text.replace("\t", " ")
        # A dash may be part of a name in an ordinary table.
        if len(arrows) != 1 or re.search(r"[,;|]" if is_spaced else r"[,;|\s]", text):
            return None
        rows[line] = [part.strip().strip('"') for part in _ARROW.split(text)]
        games |= arrows[0][0] == "v"
    if not rows or any("\t" in cell for row in rows.values() for cell in row[:1]):
        return None
    weighted = [re.fullmatch(r"(.*[^\s:])[\s:]+([-+\d.]+)", row[1][-300:]) for row in rows.values()]
    if all(weighted) and not any(re.search(r"\s[\d.]+$", row[0][-30:]) for row in rows.values()):
        rows = {
            line: [row[0], *parts.groups()]
            for (line, row), parts in zip(rows.items(), weighted, strict=True)
            if parts
        }
    text = "".join(_as_line(rows.get(line, ())) + "\n" for line in range(1, max(rows) + 1))
    return Dialect(replace(source, text=text), ",", None if end_columns(rows[min(rows)]) else False, games)


def _row_names(source: Source) -> Dialect | None:
    """R's write.table has no cell over the row names."""
    lines = list(islice(re.finditer(r".+", source.text[:100_000]), 3))
    if len(lines) < 2 or lines[0].start() or not (gap := re.match(r'(?:"\d+"|1)([ \t,;])', lines[1][0])):
        return None
    header, *rows = (next(csv.reader([line[0][:10_000]], delimiter=gap[1])) for line in lines)
    is_shifted = len(header) > 1 and all(len(row) == len(header) + 1 and row[0].isdecimal() for row in rows)
    # Without quotes, the cell too many could as well be a weight.
    is_evident = gap[0][0] == '"' or (
        end_columns(header) and not is_number(rows[0][-1]) and rows[-1][0] == "2"
    )
    if not is_shifted or not is_evident or any(map(is_number, header)):
        return None
    return Dialect(replace(source, text='""' + gap[1] + source.text), gap[1])
