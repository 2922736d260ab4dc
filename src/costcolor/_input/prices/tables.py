"""The columns of a table of prices, without its titles and summaries."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise, zip_longest

from costcolor._errors import brief
from costcolor._input.prices.series import Column, names_price
from costcolor._input.tables import limits
from costcolor._input.tables.amounts import is_amount, is_blank
from costcolor._input.tables.header import below, first_header
from costcolor._input.tables.names import has_role, is_role
from costcolor._input.tables.rows import HEAD_ROWS, SPACES, Row, Table, open_table
from costcolor._input.tables.source import Source
from costcolor._input.times.sniffing import has_clock, has_date, is_time
from costcolor._model.text import simplified, some

_COMMA_PAIR = re.compile(r"[-+]?\d+,\d+")


def table_columns(source: Source) -> tuple[list[Column], list[int]]:
    """With the line of each slot."""
    # pandas writes a missing price that is alone on its line so.
    table = _cost_table(replace(source, text=re.sub(r'(?m)^""$', "N/A", source.text)))
    rows = list(table.rows())
    if len(rows) == 1 and len(rows[0].cells) > 2 and all(map(is_amount, rows[0].cells)):
        rows = [Row(rows[0].line, [cell]) for cell in rows[0].cells]
    header, rows = _turned(source, rows) or _split_header(source, rows)
    if table.delimiter == SPACES and not (header and len(header.cells) > 2):
        rows = _with_names_joined(rows)
    rows = _without_summaries(source, rows)
    first = next((row for row in rows if any(map(is_amount, row.cells))), rows[0])
    names = header.cells if header and len(header.cells) >= len(first.cells) else []
    if (
        header
        and len(header.cells) + 1 == len(first.cells)
        and source.text[0] == '"'
        and first.cells[0] == "1"
    ):
        names = ["", *header.cells]  # R leaves out the cell over the row names
    width = max(len(names), len(first.cells))
    if width * len(rows) > 10 * len(source.text) + 10**6:
        raise source.error(f"a few rows have {width:,} columns, and most have far fewer")
    for row in rows:
        if len(row.cells) > width and (width <= 2 or any(map(is_amount, row.cells[width:]))):
            expected = "a finite number" if width == 1 else "a slot's name and a finite number"
            raise source.error(f"expected {expected}, but this line has {brief(row.cells)}", row.line)
    columns = [Column(names[at] if names else "", [row.cell(at) for row in rows]) for at in range(width)]
    return columns, [row.line for row in rows]


def _with_names_joined(rows: list[Row]) -> list[Row]:
    """Where spaces part the cells, all words before the cost are the name, as in `Mon 02:00 0.11`."""
    if any(is_amount(cell) for row in rows for cell in row.cells[:-1]):
        return rows
    return [Row(line, [" ".join(cells[:-1]), cells[-1]] if len(cells) > 2 else cells) for line, cells in rows]


def _cost_table(source: Source) -> Table:
    """`0,11` is one cost if its header is one word, or if the numbers before the commas do not count up."""
    if source.is_sheet:
        return Table(source, ",")
    single = Table(source, ";")
    rows = list(single.rows())
    if all(len(row.cells) == 1 for row in rows):
        cells = [row.cells[0] for row in rows]
        first = next((place for place, cell in enumerate(cells) if is_amount(cell)), len(cells))
        header, body = cells[max(first - 1, 0) : first], cells[first:]
        if (
            body
            and body[0] != ",0"
            and all(is_amount(cell) or is_blank(cell) for cell in body)
            and not any("," in cell or "\t" in cell for cell in header)
        ):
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
    return open_table(source, None, lambda cells: any(map(names_price, cells[1:])), names_before_numbers=1)


def _turned(source: Source, rows: list[Row]) -> tuple[Row, list[Row]] | None:
    """If the hours run across: the rows' labels as a header, and a row for each hour."""
    header = first_header(rows, _hours_across)
    if (
        header is None
        or header is rows[-1]
        or any(
            _is_header(row.cells) and row.line < header.line and len(row.cells) >= len(header.cells)
            for row in rows[:HEAD_ROWS]
        )
    ):
        return None
    hours = _hours_across(header.cells)
    series = [row for row in below(source, rows, header) if any(map(is_amount, row.cells[hours[0] :]))]
    if not series or len(series) > limits.MAX_COLUMNS:
        raise source.error(
            f"the hours run across, with {len(series):,} rows of numbers under them", header.line
        )
    if len(header.cells) > hours[-1] + 1:
        source.note(f"the columns {brief(header.cells[hours[-1] + 1 :])} are no hours, and are skipped")
    labels = [" ".join(row.cells[: hours[0]]).strip() for row in series]
    turned = [Row(header.line, [header.cells[at], *(row.cell(at) for row in series)]) for at in hours]
    while not any(turned[-1].cells[1:]) and len(turned) > 23:  # room for the day on which the clocks go back
        turned.pop()
    return Row(header.line, ["hour", *labels]), turned


def _hours_across(cells: list[str]) -> range:
    stop = len(cells)
    while stop and not has_clock(cells[stop - 1]) and not cells[stop - 1].isdecimal():
        stop -= 1
    for start in range(min(4, stop)):
        hours = cells[start:stop]
        counting = len(hours) > 5 and Column("", hours).counts_rows
        if counting or (len(hours) > 2 and len(set(hours)) > 2 and all(map(has_clock, hours))):
            return range(start, stop)
    return range(0)


def _split_header(source: Source, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    width = Counter(len(row.cells) for row in rows[-HEAD_ROWS:]).most_common(1)[0][0] if rows else 0
    header = first_header(rows, lambda cells: len(cells) >= width and _is_header(cells))
    # All that stands above a full header is a title, even if it ends in a number such as a year.
    if header and not any(
        is_amount(row.cells[0]) and len(row.cells) == width for row in rows[: rows.index(header)]
    ):
        header, above = _with_units(rows, header)
    else:
        above = next((at for at, row in enumerate(rows) if not _is_heading(row, width)), len(rows))
        header = rows[above - 1] if above else None
        if (
            header
            and above < len(rows)
            and (len(header.cells) < len(rows[above].cells) or not any(map(names_price, header.cells)))
        ):
            shown = brief(" ".join(header.cells))
            source.note(f"line {header.line}, {shown}, has no cost and is skipped as a heading")
    if above == len(rows):
        first = f": the first line has {brief(rows[0].cells)}" if rows else ""
        raise source.error(f"has no costs{first}", rows[0].line if rows else None)
    below(source, rows[:above], header)
    return header, rows[above:]


def _is_header(cells: list[str]) -> bool:
    if cells == ["", "0"]:  # pandas' name for a series that has none
        return True
    is_data = any(is_amount(cell) or (cell and is_blank(cell)) for cell in cells) or (
        is_time(cells[0]) and cells[0][0].isdigit()
    )
    return (
        len(cells) > 1 and not is_data and any(names_price(cell) or has_role(cell, "time") for cell in cells)
    )


def _with_units(rows: list[Row], header: Row) -> tuple[Row, int]:
    """The header with any row of units under it, and the place of the first slot. A later header wins."""
    above = rows.index(header) + 1
    while above < len(rows) and _is_header(rows[above].cells):
        row = rows[above]
        if row.cells[0] and not row.cells[0].startswith(("[", "(")):
            header = row
        else:
            parts = zip_longest(header.cells, row.cells, fillvalue="")
            header = Row(header.line, [" ".join(filter(None, pair)) for pair in parts])
        above += 1
    return header, above


def _is_heading(row: Row, width: int) -> bool:
    """A slot with a missing or mistyped cost is no heading: skipping it would shift all the others."""
    if any(map(names_price, row.cells)) and not (
        len(row.cells) <= width and (is_amount(row.cells[-1]) or is_blank(row.cells[-1]))
    ):
        return True
    if len(row.cells) > width:
        return not any(map(is_amount, row.cells[:2]))
    return all(
        re.match(r"(?i)(?!nan$|inf(inity)?$)[^\W\d]{2}", cell) and not is_blank(cell)
        for cell in row.cells
        if cell
    )


def _without_summaries(source: Source, rows: list[Row]) -> list[Row]:
    def is_timed(row: Row) -> bool:
        return any(map(is_time, row.cells[:3])) or (len(row.cells) > 1 and row.cells[0].isdecimal())

    def label(row: Row) -> str:
        return next((cell for cell in row.cells if cell and not has_date(cell) and not is_amount(cell)), "")

    candidates = {
        at
        for at, row in enumerate(rows)
        if not has_clock(label(row)) and (not is_timed(row) or has_role(label(row), "summary"))
    }
    if len(rows) - len(candidates) > 1 and 4 * (len(rows) - len(candidates)) >= len(rows):
        # Among times, a row with none is a summary or a remark.
        skipped = {
            at
            for at in candidates
            if has_role(label(rows[at]), "summary", "block") or not any(map(is_amount, rows[at].cells))
        }
        skipped = {
            at
            for at in skipped
            if not is_timed(rows[at])
            or any(has_clock(cell) for cell in rows[at - 1].cells + rows[0].cells)
            > any(map(has_clock, rows[at].cells))
        }
    else:
        last = len(rows)
        while last > 1 and is_role(simplified(label(rows[last - 1])).removeprefix("grand"), "summary"):
            last -= 1
        # Max may be a slot's name, unless it repeats the cost of another.
        costs = {row.cells[-1] for row in rows[:last]}
        skipped = {
            at
            for at in range(last, len(rows))
            if not label(rows[at]).casefold().startswith(("min", "max")) or rows[at].cells[-1] in costs
        }
    if skipped:
        shown = some(
            [f"line {rows[at].line}, {brief(label(rows[at]))}" for at in sorted(skipped)[:8]], len(skipped)
        )
        source.note(f"{shown}: skipped as a summary or a remark")
    return [row for at, row in enumerate(rows) if at not in skipped]
