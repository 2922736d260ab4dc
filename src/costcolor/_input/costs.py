"""Cost files: one cost a line, or a slot's name and its cost."""

import re
from itertools import pairwise

from costcolor._errors import brief
from costcolor._input.amounts import is_cost, parse_cost
from costcolor._input.source import File, Source, load
from costcolor._input.table import HEAD_ROWS, SPACES, Row, Table, open_table
from costcolor._model.costs import NamedCosts
from costcolor._model.text import simplified

_COST_NAMES = ("cost", "price", "tariff", "rate", "preis", "kosten", "prix", "precio", "eur", "usd")
_SLOT_NAMES = ("slot", "name", "hour", "time", "period", "label", "start", "stunde", "zeit", "heure")
_SUMMARY_NAMES = ("total", "grandtotal", "sum", "summe", "average")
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
    table = _cost_table(source)
    rows = list(table.rows())
    if len(rows) == 1 and len(rows[0].cells) > 2 and all(map(is_cost, rows[0].cells)):
        rows = [Row(rows[0].line, [cell]) for cell in rows[0].cells]
    header, rows = _split_header(source, rows)
    if len(rows) > 1 and simplified(rows[-1].cells[0]) in _SUMMARY_NAMES:
        total = rows.pop()
        source.note(f"line {total.line}, {brief(total.cells[0])}, sums up the others and is skipped")
    if table.delimiter == SPACES and not (header and len(header.cells) > 2):
        rows = _with_names_joined(rows)
    name_column, cost_column = _columns(source, header, rows)
    width = max(len(header.cells) if header else 0, cost_column + 1)
    for row in rows:
        if not cost_column < len(row.cells) <= width or not is_cost(row.cells[cost_column]):
            expected = "a finite number" if width == 1 else "a slot's name and a finite number"
            raise source.error(f"expected {expected}, but this line has {brief(row.cells)}", row.line)
    cells = {row.line: row.cells[cost_column] for row in rows}
    _refuse_doubtful_commas(source, cells)
    names = None if name_column is None else [(row.cells + [""] * width)[name_column] for row in rows]
    return NamedCosts(
        [parse_cost(row.cells[cost_column], f"{source.name}, line {row.line}") for row in rows], names
    )


def _with_names_joined(rows: list[Row]) -> list[Row]:
    """Where spaces part the cells, all words before the cost are the name, as in `Mon 02:00 0.11`."""
    if any(is_cost(cell) for row in rows for cell in row.cells[:-1]):
        return rows
    return [Row(line, [" ".join(cells[:-1]), cells[-1]] if len(cells) > 2 else cells) for line, cells in rows]


def _refuse_doubtful_commas(source: Source, cell_by_line: dict[int, str]) -> None:
    with_commas = {line: cell for line, cell in cell_by_line.items() if "," in cell}
    if with_commas and all(re.fullmatch(r"\W*[1-9]\d{0,2},\d{3}\W*", cell) for cell in with_commas.values()):
        line, cell = min(with_commas.items())
        cause = f"the comma in {brief(cell)} may mark decimals or thousands"
        raise source.error(f"{cause}; write a point instead, or leave it out", line)


def _names_cost(cell: str) -> bool:
    return any(word.startswith(_COST_NAMES) for word in re.split(r"[\W_]+", cell.casefold()))


def _cost_table(source: Source) -> Table:
    """`0,11` is one cost if its header is one word, or if the numbers before the commas do not count up."""
    single = Table(source, ";")
    rows = list(single.rows())
    if all(len(row.cells) == 1 for row in rows):
        cells = [row.cells[0] for row in rows]
        first = next((place for place, cell in enumerate(cells) if is_cost(cell)), len(cells))
        header, body = cells[max(first - 1, 0) : first], cells[first:]
        if body and all(map(is_cost, body)) and not any("," in cell or "\t" in cell for cell in header):
            slots = [
                int(cell.partition(",")[0]) for cell in body if _COMMA_PAIR.fullmatch(cell) and len(cell) < 99
            ]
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
    headers = [place for place, row in enumerate(rows[:HEAD_ROWS]) if _is_header(row)]
    # All that stands above a full header is a title, even if it ends in a number such as a year.
    above = headers[0] if headers and not any(is_cost(row.cells[0]) for row in rows[: headers[0]]) else 0
    while above < len(rows) and _is_heading(rows[above], rows[above + 1 :][-1:]):
        above += 1
    if above == len(rows):
        raise source.error(
            "has no costs" + (f": the first line has {brief(rows[0].cells)}" if rows else ""),
            rows[0].line if rows else None,
        )
    header = rows[above - 1] if above else None
    for row in rows[:above]:
        if (
            row is not header
            or len(row.cells) < len(rows[above].cells)
            or not any(map(_names_cost, row.cells))
        ):
            source.note(
                f"line {row.line}, {brief(' '.join(row.cells))}, has no cost and is skipped as a heading"
            )
    return header, rows[above:]


def _is_header(row: Row) -> bool:
    return len(row.cells) > 1 and _names_cost(row.cells[-1]) and not any(map(is_cost, row.cells))


def _is_heading(row: Row, last: list[Row]) -> bool:
    """A slot with a missing or mistyped cost is no heading: skipping it would shift all the others."""
    width = len(last[0].cells) if last else 1
    if any(map(_names_cost, row.cells)) and not (len(row.cells) <= width and is_cost(row.cells[-1])):
        return True
    if len(row.cells) > width:
        return not is_cost(row.cells[0]) and not is_cost(row.cells[1])
    return all(
        re.match(r"(?i)(?!nan$|inf(inity)?$|n/?a$|null$|none$)[^\W\d]{2}", cell) for cell in row.cells if cell
    )


def _columns(source: Source, header: Row | None, rows: list[Row]) -> tuple[int | None, int]:
    """The columns of the names and of the costs."""
    width = len(rows[0].cells)
    names = header.cells if header and len(header.cells) >= width else []
    priced = [column for column, name in enumerate(names[:width]) if _names_cost(name)]
    if len(priced) > 1:
        priced = [column for column in priced if is_cost(rows[0].cells[column])]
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
