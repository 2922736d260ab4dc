"""Cost files: one cost a line, or a slot's name and its cost."""

import re
from itertools import pairwise

from costcolor._columns import simplified
from costcolor._costs import MAX_DIGITS, NamedCosts
from costcolor._errors import InputError, brief
from costcolor._read.source import File, Source, load
from costcolor._read.table import Row, Table, open_table
from costcolor._types import Number

_COST_NAMES = ("cost", "price", "tariff", "rate", "preis", "kosten", "prix", "precio", "eur", "usd")
_SLOT_NAMES = ("slot", "name", "hour", "time", "period", "label", "start", "stunde", "zeit", "heure")
_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,9})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_COMMA_PAIR = re.compile(r"[-+]?\d+,\d+")


def read_costs(file: File, *, encoding: str | None = None) -> NamedCosts:
    """Read a list of costs for `solve`. Its attribute `names` has the slots' names, or is None.

    Whole numbers are read as `int` and others as `Decimal`, so that they add up exactly.

    >>> import io
    >>> costs = read_costs(io.StringIO("02:00;0,11\\n03:00;0,09\\n"))
    >>> costs, costs.names
    ([Decimal('0.11'), Decimal('0.09')], ['02:00', '03:00'])
    """
    source = load(file, encoding)
    rows = list(_cost_table(source).rows())
    if len(rows) == 1 and len(rows[0].cells) > 2 and all(map(_is_cost, rows[0].cells)):
        rows = [Row(rows[0].line, [cell]) for cell in rows[0].cells]
    header, rows = _split_header(source, rows)
    name_column, cost_column = _columns(source, header, rows)
    width = max(len(header.cells) if header else 0, cost_column + 1)
    for row in rows:
        if not cost_column < len(row.cells) <= width or not _is_cost(row.cells[cost_column]):
            expected = "a finite number" if width == 1 else "a slot's name and a finite number"
            raise source.error(f"expected {expected}, but this line has {brief(row.cells)}", row.line)
    cells = [row.cells[cost_column] for row in rows]
    with_commas = [row for row in rows if "," in row.cells[cost_column]]
    if with_commas and all(re.fullmatch(r"\W*[1-9]\d{0,2},\d{3}\W*", row.cells[cost_column]) for row in with_commas):
        cell = with_commas[0].cells[cost_column]
        raise source.error(
            f"the comma in {brief(cell)} may mark decimals or thousands; write it with a point, or without",
            with_commas[0].line,
        )
    names = None if name_column is None else [(row.cells + [""] * width)[name_column] for row in rows]
    return NamedCosts([parse_cost(cell, f"{source.name}, line {row.line}") for cell, row in zip(cells, rows, strict=True)], names)


def parse_cost(text: str, where: str) -> Number:
    plain = _plain_number(text)
    if not _PLAIN.fullmatch(plain):
        raise InputError(f"{where}: {brief(text)} is not a finite number")
    if len(plain) > MAX_DIGITS or abs(int(plain.lower().partition("e")[2] or 0)) > MAX_DIGITS:
        raise InputError(f"{where}: {brief(text)} has over {MAX_DIGITS:,} digits, which is the limit")
    if plain.lstrip("+-").isdigit():
        return int(plain)
    from decimal import Decimal

    return Decimal(plain)


def _plain_number(text: str) -> str:
    """Without currency signs and marks between thousands, and with a point before the decimals."""
    text = re.sub(r"^([-+]?)[€$£¥]\s*|\s*[€$£¥]$", r"\1", text.strip().replace("\N{MINUS SIGN}", "-"))
    grouped = _GROUPED.fullmatch(text)
    if grouped and not re.fullmatch(r"[-+]?\d+[.,]\d{3}", text):
        text = text.replace(grouped[1], "")
    return text.replace(",", ".")


def _is_cost(text: str) -> bool:
    return bool(_PLAIN.fullmatch(_plain_number(text)))


def _names_cost(cell: str) -> bool:
    return any(word.startswith(_COST_NAMES) for word in re.split(r"[\W_]+", cell.casefold()))


def _cost_table(source: Source) -> Table:
    """`0,11` is one cost under a header of one column, or if what stands before the commas is no list of slots."""
    single = Table(source, ";")
    rows = list(single.rows())
    if all(len(row.cells) == 1 for row in rows):
        cells = [row.cells[0] for row in rows]
        first = next((place for place, cell in enumerate(cells) if _is_cost(cell)), len(cells))
        header, body = cells[max(first - 1, 0) : first], cells[first:]
        if body and all(map(_is_cost, body)) and not any("," in cell or "\t" in cell for cell in header):
            slots = [int(cell.partition(",")[0]) for cell in body if _COMMA_PAIR.fullmatch(cell) and len(cell) < 99]
            if not header and len(slots) == len(body) and all(a < b for a, b in pairwise(slots)):
                raise source.error(
                    f"{brief(body[0])} may be a decimal cost, or a slot and its cost; "
                    "add the header 'cost' or 'slot,cost'",
                    rows[0].line,
                )
            if not all(re.fullmatch(r"\d+\s+\d+", cell) for cell in body):
                return single
    return open_table(source, None, lambda cells: any(map(_names_cost, cells[1:])), names_before_numbers=1)


def _split_header(source: Source, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    above = 0
    while above < len(rows) and _is_heading(rows[above], rows[above + 1 :][-1:]):
        above += 1
    if above == len(rows):
        raise source.error("has no costs" + (f": the first line has {brief(rows[0].cells)}" if rows else ""), rows[0].line if rows else None)
    header = rows[above - 1] if above else None
    for row in rows[:above]:
        if row is not header or not any(map(_names_cost, row.cells)):
            source.note(f"line {row.line}, {brief(' '.join(row.cells))}, has no cost and is skipped as a heading")
    return header, rows[above:]


def _is_heading(row: Row, last: list[Row]) -> bool:
    """A slot with a missing or mistyped cost is no heading: skipping it would shift all the others."""
    width = len(last[0].cells) if last else 1
    if any(map(_names_cost, row.cells)) and not (len(row.cells) <= width and _is_cost(row.cells[-1])):
        return True
    if len(row.cells) > width:
        return not _is_cost(row.cells[0]) and not _is_cost(row.cells[1])
    return all(re.match(r"(?i)(?!nan$|inf(inity)?$|n/?a$|null$|none$)[^\W\d]{2}", cell) for cell in row.cells if cell)


def _columns(source: Source, header: Row | None, rows: list[Row]) -> tuple[int | None, int]:
    """The columns of the names and of the costs."""
    width = len(rows[0].cells)
    names = header.cells if header and len(header.cells) >= width else []
    priced = [column for column, name in enumerate(names[:width]) if _names_cost(name)]
    if len(priced) > 1:
        priced = [column for column in priced if _is_cost(rows[0].cells[column])]
    if width > 2 and len(priced) != 1:
        raise source.error(
            f"cannot tell which of {brief(rows[0].cells)} is the cost; head exactly one column 'cost', "
            "and put names and decimal commas in quotes",
            rows[0].line,
        )
    cost = priced[0] if len(priced) == 1 else width - 1
    others = [column for column in range(width) if column != cost]
    named = [column for column in others if names and simplified(names[column]).startswith(_SLOT_NAMES)]
    return next(iter(named + others), None), cost
