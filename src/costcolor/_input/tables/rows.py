"""Rows of cells from delimited text, for edge lists, costs and colourings alike."""

import csv
import io
import re
import threading
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from costcolor._errors import InputError, brief
from costcolor._input.tables import limits
from costcolor._input.tables.source import Source

SPACES = " "
HEAD_ROWS = 30  # a header is looked for this far down
_SAMPLE_LINES = 200
_DELIMITERS = "\t;,|"  # a comma comes late because names and decimal numbers contain it too
_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
_QUOTED = r'"(?:[^"]|"")*+"'
# NetworkX writes attributes in braces and tuples in brackets, both with spaces inside.
_GROUPED = r"\{.*\}(?=\s*$)|\([^()]*\)(?=\s|$)"
_WORD = re.compile(rf"{_QUOTED}(?=\s|$)|{_GROUPED}|\S+")
_WORD_WITH_WIDE_SPACES = re.compile(_WORD.pattern, re.ASCII)
_ROWS_AT_ONCE = 64
_field_limit = threading.Lock()
_PROTECTED = re.compile(rf"{_QUOTED}|(?<!\S)(?:{_GROUPED}|#\s.*)")


class Row(NamedTuple):
    line: int
    cells: list[str]  # without stray spaces, and without empty ones at the end

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Table:
    def __init__(self, source: Source, delimiter: str) -> None:
        self.source = source
        self.delimiter = delimiter
        self.commented_rows: list[int] = []  # comments among the data that could have been rows

    def rows(self) -> Iterator[Row]:
        """All rows that are neither empty nor comments."""
        self.commented_rows = []
        for row in self._spaced() if self.delimiter == SPACES else self._delimited():
            while row.cells and not row.cells[-1]:
                row.cells.pop()
            if len(row.cells) > limits.MAX_COLUMNS:
                raise self.source.error(f"over {limits.MAX_COLUMNS:,} columns, which is the limit", row.line)
            if row.cells:
                yield row

    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    def declared_width(self, header: Row) -> int:
        """A header's number of cells, with the unnamed ones at its end."""
        if self.source.is_sheet:
            return limits.MAX_COLUMNS
        return self.source.text.split("\n", header.line)[header.line - 1].count(self.delimiter) + 1

    def plain_cells(self, first: Row) -> list[str] | None:
        """A shortcut: all cells from this row on, if every row is as wide and has nothing but bare words."""
        text = self.source.text.split("\n", first.line - 1)[-1].rstrip("\n") + "\n"
        gap = r"[ \t]++" if self.delimiter == SPACES else re.escape(self.delimiter)
        word = rf'[^\s"#%({{{re.escape(self.delimiter)}]++'
        if not re.fullmatch(rf"(?:{gap.join([word] * len(first.cells))}\n)*+", text):
            return None
        return text.replace(self.delimiter, " ").split()

    def _spaced(self) -> Iterator[Row]:
        for number, line in _lines(self.source):
            if _is_comment(line, spreadsheet=False):
                continue
            cells = []
            for word in _words(line):
                if word.startswith("#"):
                    break
                if word.startswith('"'):
                    if not re.fullmatch(_QUOTED, word):
                        raise self.source.error("a quotation mark is not closed", number)
                    word = word[1:-1].replace('""', '"').strip()
                cells.append(word)
            yield Row(number, cells)

    def _delimited(self) -> Iterator[Row]:
        spreadsheet = self.delimiter != "\t" or self.source.suffix in (".csv", ".tsv")
        start = 0  # the line on which the record being read began, or 0 between records
        started = False

        def feed() -> Iterator[str]:
            nonlocal start
            for number, line in _lines(self.source):
                if start or not _is_comment(line, spreadsheet):
                    start = start or number
                    yield line if spreadsheet or '"' in line else _as_tabbed(line)
                elif spreadsheet and started and self.delimiter in line:
                    self.commented_rows.append(number)
            if start:
                raise self.source.error("a quotation mark is not closed; the file may be truncated", start)

        def records() -> Iterator[Row]:
            nonlocal start, started
            for cells in csv.reader(feed(), delimiter=self.delimiter, skipinitialspace=True):
                started = started or bool(cells)
                line, start = start, 0
                yield Row(line, list(map(str.strip, cells)))

        try:
            reader = records()
            while rows := _with_long_cells(islice(reader, _ROWS_AT_ONCE)):
                yield from rows
        except csv.Error as error:
            raise self.source.error(f"{error}; is a quotation mark not closed?", start) from None


def _with_long_cells(rows: Iterator[Row]) -> list[Row]:
    """The limit on a cell is the whole process's, so it is lifted only for a moment."""
    with _field_limit:
        previous = csv.field_size_limit(limits.MAX_BYTES)
        try:
            return list(rows)
        finally:
            csv.field_size_limit(previous)


def _words(line: str) -> list[str]:
    """A no-break or ideographic space is part of a name, unless nothing else parts the line."""
    found = (
        []
        if line.isascii()
        else [word.strip() for word in _WORD_WITH_WIDE_SPACES.findall(line) if word.strip()]
    )
    return found if len(found) > 1 else _WORD.findall(line)


def open_table(
    source: Source, delimiter: str | None, is_header: Callable[[list[str]], object], names_before_numbers: int
) -> Table:
    """Find the delimiter, unless it is given. A number can follow `names_before_numbers` names in a row."""
    if source.is_sheet:
        return Table(source, ",")
    if delimiter is not None:
        character = _NAMED_DELIMITERS.get(delimiter, delimiter)
        if len(character) != 1 or character in '"\r\n':
            raise InputError(f"a delimiter is one character, or tab or space, not {brief(delimiter)}")
        return Table(source, character)
    if declared := re.match(r'"?sep=([^"\n])', source.text, re.IGNORECASE):
        return Table(source, declared[1])
    lines = (line.strip("\n ") for _, line in _lines(source) if line.strip() and not _is_comment(line, True))
    sample = [line[:10_000] for line in islice(lines, _SAMPLE_LINES)]
    for line in sample[:HEAD_ROWS]:
        for candidate in _DELIMITERS:
            if candidate in line and is_header([cell.strip(' \t"') for cell in line.split(candidate)]):
                return Table(source, _unless_padding(candidate, sample))
    return Table(source, _commonest_delimiter(source, sample, names_before_numbers))


def _commonest_delimiter(source: Source, sample: list[str], names_before_numbers: int) -> str:
    bare = [_PROTECTED.sub("x", line) for line in sample if not line.startswith(("#", "%"))] or sample
    spreadsheet = source.suffix in (".csv", ".tsv")
    decimal_comma = re.compile(rf"(?:[^\s,;|]+ +){{{names_before_numbers}}}-?\d+,\d+")
    if not spreadsheet or names_before_numbers < 2:
        bare = [line.replace(",", ".") if decimal_comma.fullmatch(line) else line for line in bare]
    if source.suffix in (".edges", ".edgelist") and all(re.fullmatch(r"\S*\w +\w\S*", line) for line in bare):
        return SPACES
    lines_with = {candidate: sum(candidate in line.strip() for line in bare) for candidate in _DELIMITERS}
    for enough in (0.75 * len(bare), 0.5 * len(bare), 1 if spreadsheet else len(bare)):
        for candidate in _DELIMITERS:
            if lines_with[candidate] >= max(enough, 1):
                return _unless_padding(candidate, bare)
    return SPACES


def _unless_padding(candidate: str, sample: list[str]) -> str:
    """Tabs that people type beside commas, or in turn with spaces, only line the columns up."""
    if candidate != "\t":
        return candidate
    tabbed = [line for line in sample if "\t" in line.strip()]
    for other in ";,":
        if all(re.search(rf"{other} *\t|\t *{other}", line) for line in tabbed):
            return other
    spaced_names = any(re.search(r"\S +\S", line) for line in tabbed)
    mixed = any("\t" not in line.strip() and " " in line for line in sample[1:])
    doubled = (
        len({line.count("\t") for line in tabbed}) > 1 and len({len(line.split()) for line in tabbed}) == 1
    )
    return SPACES if (mixed or doubled) and not spaced_names else "\t"


def _as_tabbed(line: str) -> str:
    """In an edge list with tabs, someone may still have typed a space, or a comment after an edge."""
    if "#" in line:
        line = re.sub(r"\s#\s.*", "", line)
    return line if "\t" in line else "\t".join(line.split())


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    lines = enumerate(io.StringIO(source.text, newline="\n"), 1)
    return islice(lines, 1 if re.match(r'"?sep=', source.text, re.IGNORECASE) else 0, None)


def _is_comment(line: str, spreadsheet: bool) -> bool:
    """In a spreadsheet, `#tag` is a name and `# text` a comment."""
    start = line.lstrip(" ")[:2]
    if start[:1] == "#":
        return not spreadsheet or start[1:] in ("", " ", "\n", "#") or not re.search(r"[\t;,|]", line)
    return not spreadsheet and start in ("% ", "%%", "%\n", "%")
