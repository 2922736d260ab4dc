"""From the `costs` and `weights` that `solve` is given to the model's costs."""

import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Set, Sized
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._input.objects.foreign import column_values, frame_columns, is_a, is_missing, is_whole
from costcolor._input.objects.keys import EdgeKeys
from costcolor._input.tables.names import has_role
from costcolor._model.costs import Costs, NamedCosts, NamedSlots
from costcolor._model.edges import EdgeList
from costcolor._model.exact import Kind, as_integers, widest
from costcolor._model.types import Array

# An iterator may be endless, and is read no further than this.
_MAX_STREAMED = 2_000_000
_MAX_SLOTS = 100_000_000


def as_costs(costs: Any, weights: Any, edge_list: EdgeList, slots: Any = None) -> Costs:
    exact = _prices(costs, edge_list)
    if slots is not None or exact.names:
        exact = _in_slots(exact, costs, slots)
    if weights is None:
        return exact
    factors, denominator, kind = amounts(weights, "weights", edge_list)
    return replace(exact, factors=factors, factor_denominator=denominator, kind=widest(exact.kind, kind))


def amounts(given: Any, argument: str, edge_list: EdgeList) -> tuple[Array, int, Kind]:
    """A number, 0 or more, for each edge."""
    edges = len(edge_list.ends)
    values = listed(EdgeKeys(edge_list).in_order(given, argument), argument, edges)
    if len(values) != edges:
        raise InputError(f"there are {len(values):,} {argument} for {edges:,} edges")
    found = as_integers(values, f"{argument}[{{}}]".format)
    for edge in np.flatnonzero(found[0] < 0):
        raise InputError(f"{argument}[{edge}] is {brief(values[edge])}; it must be 0 or more")
    return found


def _in_slots(exact: Costs, costs: Any, slots: Any) -> Costs:
    from costcolor._input.times.calendars import name_of, with_calendar, zone_of

    if slots is None:
        labels = (
            costs.index if is_a(costs, "pandas", "Series") else costs if isinstance(costs, Mapping) else ()
        )
        return with_calendar(exact, getattr(costs, "_ends", None), zone_of(next(iter(labels), None)))
    if not isinstance(slots, Iterable) or isinstance(slots, str | bytes | Set | Mapping | os.PathLike):
        raise InputError(
            f"slots must be a list of names or times, not {brief(slots)}; read_slots reads a file"
        )
    known, slots = slots._ends if isinstance(slots, NamedSlots) else {}, list(slots)
    ends = [known[slot] for slot in slots if slot in known] if known else None
    if slots and hasattr(slots[0], "left"):  # pandas intervals
        ends, slots = [name_of(slot.right) for slot in slots], [slot.left for slot in slots]
    if any(map(is_missing, slots)):
        raise InputError("a slot lacks its name")
    names = list(map(name_of, slots))
    if exact.slots not in (None, len(names)):
        raise InputError(f"there are {exact.slots:,} costs for {len(names):,} slots")
    named = with_calendar(replace(exact, names=names, by_time=None), ends, zone_of(next(iter(slots), None)))
    if exact.step is None:
        return named
    return replace(named, numerators=1 + exact.step * named.moments(np.arange(len(names))), step=None)


def listed(values: Any, argument: str, expected: int = 0) -> list[Any]:
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, list):
        return values
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Set | Mapping):
        raise InputError(f"{argument} must be a list of numbers, not {brief(values)}")
    limit = _MAX_SLOTS if isinstance(values, Sized) else max(_MAX_STREAMED, 2 * expected)
    too_long = isinstance(values, range) and bool(values[limit:])
    found = [] if too_long else list(islice(values, limit + 1))
    if too_long or len(found) > limit:
        raise InputError(f"{argument} has over {limit:,} values and may be endless; pass a list")
    return found


def _prices(costs: Any, edge_list: EdgeList) -> Costs:
    if costs is None or (isinstance(costs, str) and costs == "equal"):
        return Costs.endless(int(costs is None))
    edges = len(edge_list.ends)
    if (
        type(costs) is np.ndarray
        and costs.dtype.kind == "i"
        and costs.shape[:-1] in ((), (edges,))
        and costs.ndim
    ):
        return Costs(costs.astype(np.int64))
    names = costs.names if isinstance(costs, NamedCosts) else None
    by_time = costs._by_time if isinstance(costs, NamedCosts) else None
    if isinstance(costs, Mapping) and any(map(_is_row, costs.values())):
        costs = EdgeKeys(edge_list).in_order(costs, "costs")
    elif isinstance(costs, Mapping):
        names, costs = [str(name) for name in costs], list(costs.values())
    elif frame_columns(costs) is not None:
        names, costs = _from_frame(costs, edge_list)
    elif is_a(costs, "pandas", "Series"):
        names, costs = (
            _index_names(costs.index),
            [None if is_missing(cost) else cost for cost in costs.tolist()],
        )
    values = listed(costs, "costs", edges)
    if values and _is_row(values[0]):
        return replace(_table(values, edges), names=names)
    # The user may have cut or extended a list that was read, and then its names no longer fit.
    names = (
        names if names is None or len(names) == len(values) else [*names, *[""] * len(values)][: len(values)]
    )
    order = np.array(by_time) if by_time and len(by_time) == len(values) else None
    return replace(_with_gaps(values, "costs[{}]".format), names=names, by_time=order)


def _is_row(value: Any) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0
    )


def _table(rows: list[Any], edges: int) -> Costs:
    if len(rows) != edges:
        raise InputError(
            f"a table of costs needs a row for each of the {edges:,} edges, not {len(rows):,} rows"
        )
    rows = [listed(row, f"costs[{edge}]") for edge, row in enumerate(rows)]
    width = len(rows[0])
    for edge, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"costs[{edge}] has {len(row):,} slots, but costs[0] has {width:,}")
    flat = _with_gaps(list(chain.from_iterable(rows)), lambda at: "costs[{}][{}]".format(*divmod(at, width)))
    usable = None if flat.usable is None else flat.usable.reshape(edges, width)
    return replace(flat, numerators=flat.numerators.reshape(edges, width), usable=usable)


def _with_gaps(values: list[Any], name: Callable[[int], str]) -> Costs:
    """None and infinity mean that a slot cannot be used."""
    with suppress(InputError, TypeError):
        return Costs(*as_integers(values, name))
    gaps = [
        value is None or (isinstance(value, numbers.Number) and str(value)[:3].lower() == "inf")
        for value in values
    ]
    filled = [0 if gap else value for value, gap in zip(values, gaps, strict=True)]
    return Costs(*as_integers(filled, name), usable=~np.array(gaps))


def _index_names(index: Any) -> list[str] | None:
    labels = index.tolist()
    return None if all(map(is_whole, labels)) else list(map(str, labels))


def _from_frame(frame: Any, edge_list: EdgeList) -> tuple[list[str] | None, list[Any]]:
    """One column is a list of costs. Several are a table, with a row for each edge."""
    labels = frame_columns(frame) or []
    columns = [
        [None if is_missing(cell) else cell for cell in column_values(frame, at)] for at in range(len(labels))
    ]
    indexed = is_a(frame, "pandas", "DataFrame")
    if len(columns) == 1:
        return _index_names(frame.index) if indexed else None, columns[0]
    rows = list(zip(*columns, strict=True))
    numeric = all(cell is None or isinstance(cell, numbers.Number) for row in rows[:1] for cell in row)
    if (
        len(rows) != len(edge_list.ends)
        or not numeric
        or any(has_role(str(label), "price") for label in labels)
    ):
        raise InputError(
            f"costs is a dataframe with the columns {brief(labels)}; pass its column of prices, "
            "or numbers alone with a row for each edge and a column for each slot"
        )
    order = EdgeKeys(edge_list).order_of(frame.index, "costs") if indexed else None
    names = None if all(map(is_whole, labels)) else list(map(str, labels))
    return names, rows if order is None else [rows[row] for row in order.tolist()]
