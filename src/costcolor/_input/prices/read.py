"""The public `read_costs`."""

import re
from itertools import chain

from costcolor._errors import brief
from costcolor._input.prices.markets import market_columns
from costcolor._input.prices.replies import reply_columns
from costcolor._input.prices.series import price_column, slot_ends, slot_names
from costcolor._input.prices.tables import table_columns
from costcolor._input.tables.amounts import parse_amounts
from costcolor._input.tables.source import File, load
from costcolor._input.times.sniffing import time_order
from costcolor._model.costs import NamedCosts
from costcolor._model.text import some


def read_costs(
    file: File,
    *,
    encoding: str | None = None,
    column: str | int | None = None,
    sheet: str | int | None = None,
) -> NamedCosts:
    """Read a list of costs for `solve`, from a table, a workbook, JSON or ENTSO-E's XML.

    Its attribute `names` has the slots' names, or is None. Whole numbers are read as `int` and others as
    `Decimal`, so that they add up exactly. A slot without a price is None.

    Args:
        file: A path, an open file, or "-" for stdin.
        encoding: The text encoding, if it is not UTF-8, UTF-16 or Windows-1252.
        column: The prices, where several could be: a column by name or by number from 1, a JSON field,
            or a row if the hours run across.
        sheet: A workbook's sheet, by name or by number from 1.

    >>> import io
    >>> costs = read_costs(io.StringIO("02:00;0,11\\n03:00;0,09\\n"))
    >>> costs, costs.names
    ([Decimal('0.11'), Decimal('0.09')], ['02:00', '03:00'])
    """
    source = load(file, encoding, sheet)
    is_json = bool(
        re.match(r'\s*(\[\s*[-\d\[{"n][^;]*[\]}]\s*\Z|\{\s*["}])', source.text[:200] + source.text[-200:])
    ) or (source.suffix == ".json" and source.text.lstrip().startswith(("[", "{")))
    is_xml = source.text.lstrip().startswith("<")
    if is_json or is_xml:
        columns, lines = market_columns(source) if is_xml else reply_columns(source), None
    else:
        columns, lines = table_columns(source)
    prices = price_column(source, columns, column)
    others = [other for other in columns if other is not prices and other.path == prices.path]
    names = slot_names(source, others)

    def where(slot: int) -> str:
        return f"{source.name}, {f'line {lines[slot]}' if lines else f'slot {slot}'}"

    typed = source.is_sheet or is_xml or (is_json and not any("," in cell for cell in prices.cells))
    costs = NamedCosts(
        parse_amounts(prices.cells, where, typed, chain.from_iterable(other.cells for other in columns)),
        names,
    )
    costs._by_time = time_order(names) if names else None
    costs._ends = slot_ends(others, names) if names else None
    if blank := [
        brief(names[slot]) if names else str(slot) for slot, cost in enumerate(costs) if cost is None
    ]:
        if len(blank) == len(costs):
            raise source.error("has no costs: every price is missing")
        source.note(f"a slot without a price cannot be used: {some(blank)}")
    return costs
