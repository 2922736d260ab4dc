"""The columns of prices in JSON: a list, an object by slot, or records anywhere inside an API's reply."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from costcolor._errors import brief
from costcolor._input.prices.series import Column
from costcolor._input.tables import limits
from costcolor._input.tables.amounts import is_amount
from costcolor._input.tables.json_text import load_json
from costcolor._input.tables.names import has_role
from costcolor._input.tables.source import Source
from costcolor._input.times.sniffing import is_time, is_unix_time
from costcolor._model.text import some

_Records = list[dict[str, str]]


def reply_columns(source: Source) -> list[Column]:
    """Those of every list that may hold the slots. Columns of one list have the same path."""
    document = load_json(source, numbers_as_text=True)
    found = dict(_lists(source, document, "", 0))
    lists = {
        path: records for path, records in found.items() if not has_role(path, "summary", "block")
    } or found
    timed = {path: records for path, records in lists.items() if _times(records)}
    lists = timed or lists
    # Days or blocks beside the hours are far fewer, but today and tomorrow are not.
    longest = max(map(len, lists.values()), default=0)
    lists = _joined(
        {
            path: records
            for path, records in lists.items()
            if 2 * len(records) > longest or _continues(records, lists)
        }
    )
    lists = {path: records for path, records in lists.items() if 2 * len(records) > longest}
    if skipped := [
        brief(path)
        for path in found
        if path not in lists and not any(path in joint.split("+") for joint in lists) and _times(found[path])
    ]:
        source.note(f"{some(skipped)} beside the slots: skipped as a summary")
    columns = []
    for path, records in lists.items():
        fields = dict.fromkeys(name for record in records for name in record)
        if len(fields) > limits.MAX_COLUMNS or len(fields) * len(records) > 10 * len(source.text) + 10**6:
            raise source.error(f"the records have {len(fields):,} different fields, which is too many")
        columns += [Column(name, [record.get(name, "") for record in records], path) for name in fields]
    if not columns:
        raise source.error(
            "has no costs: expected a list of numbers, an object by slot, or a list of records"
        )
    return columns


def _lists(source: Source, value: Any, path: str, depth: int) -> Iterator[tuple[str, _Records]]:
    source.check_nesting(depth)
    if not isinstance(value, list | dict) or not value:
        return
    keys = list(value) if isinstance(value, dict) else []
    items = list(value.values()) if isinstance(value, dict) else value
    by_slot = bool(keys) and all(is_time(key) or key.isdecimal() for key in keys)
    if all(map(_is_cell, items)) and (not keys or by_slot or not depth):
        if any(map(is_amount, map(_text, items))) and (
            not keys
            or by_slot
            or sum(is_amount(_text(item)) or item is None for item in items) * 2 > len(items)
        ):
            yield (
                path,
                [
                    {
                        **({"slot": keys[at]} if keys else {}),
                        "price" if not depth or by_slot else "": _text(item),
                    }
                    for at, item in enumerate(items)
                ],
            )
        return
    if (not keys or by_slot) and (records := _records(source, items, keys, depth)):
        yield path, records
        return
    if records := _side_by_side(value) or _by_column(value):
        yield path, records
        return
    for key, item in zip(keys or map(_label, items, range(len(items))), items, strict=True):
        yield from _lists(source, item, f"{path}.{key}".lstrip(".")[-200:], depth + 1)


def _is_cell(value: Any) -> bool:
    return not isinstance(value, list | dict)


def _text(value: Any) -> str:
    return "" if value is None else str(value).strip()


def _label(item: Any, place: int) -> str:
    names = (item.get(key) for key in ("name", "title", "type")) if isinstance(item, dict) else ()
    return next((f"{name} {place}" for name in names if isinstance(name, str)), str(place))


def _records(source: Source, items: list[Any], keys: list[str], depth: int) -> _Records:
    """Nothing if the items are wrappers round longer lists of their own."""
    if all(isinstance(item, list) and len(item) == 2 and all(map(_is_cell, item)) for item in items):
        return [{"time": _text(name), "price": _text(cost)} for name, cost in items]
    if not all(isinstance(item, dict) for item in items):
        return []
    records = []
    for at, item in enumerate(items):
        record = {"slot": keys[at]} if keys else {}
        inner = _flatten(source, item, "", record, depth)
        if inner > 1 and (inner >= len(items) or not any(map(is_amount, record.values()))):
            return []
        records.append(record)
    return records if any(is_amount(cell) for record in records for cell in record.values()) else []


def _flatten(source: Source, value: Any, name: str, record: dict[str, str], depth: int) -> int:
    """Add the cells under their dotted names. Return the length of the longest list of containers."""
    source.check_nesting(depth)
    if _is_cell(value):
        record[name] = _text(value)
        return 0
    if isinstance(value, list) and len(value) > 1:
        return len(value) if not all(isinstance(item, str) and not is_amount(item) for item in value) else 0
    parts = value.items() if isinstance(value, dict) else [("", item) for item in value]
    return max(
        (_flatten(source, item, f"{name}.{key}".strip(".")[-200:], record, depth + 1) for key, item in parts),
        default=0,
    )


def _side_by_side(value: Any) -> _Records:
    """From lists of one length, such as the times and their prices."""
    lists = (
        {key: item for key, item in value.items() if isinstance(item, list) and item}
        if isinstance(value, dict)
        else {}
    )
    if (
        not lists
        or len(set(map(len, lists.values()))) > 1
        or not all(all(map(_is_cell, item)) for item in lists.values())
    ):
        return []
    records = [
        dict(zip(lists, map(_text, cells), strict=True)) for cells in zip(*lists.values(), strict=True)
    ]
    has_more = any(
        isinstance(item, dict) and not all(map(_is_cell, item.values())) for item in value.values()
    )
    return (
        records
        if not has_more and any(map(is_amount, chain.from_iterable(map(dict.values, records))))
        else []
    )


def _by_column(value: Any) -> _Records:
    """As pandas writes a frame: for each column, an object by row."""
    columns = list(value.values()) if isinstance(value, dict) else []
    if len(columns) < 2 or not all(isinstance(column, dict) and column for column in columns):
        return []
    rows = list(columns[0])
    if not all(is_time(row) or row.isdecimal() for row in rows) or not all(
        list(column) == rows and all(map(_is_cell, column.values())) for column in columns
    ):
        return []
    named = is_time(rows[0]) or is_unix_time(rows[0])
    return [
        ({"slot": row} if named else {}) | {name: _text(column[row]) for name, column in value.items()}
        for row in rows
    ]


def _times(records: _Records) -> list[str]:
    name = next((name for name, cell in records[0].items() if is_time(cell) or is_unix_time(cell)), None)
    return [] if name is None else [record.get(name, "") for record in records]


def _continues(records: _Records, lists: dict[str, _Records]) -> bool:
    longest = max(lists.values(), key=len)
    return list(records[0]) == list(longest[0]) and set(_times(records)).isdisjoint(_times(longest))


def _joined(lists: dict[str, _Records]) -> dict[str, _Records]:
    """Lists with the same fields and no time in common continue each other."""
    times = [time for records in lists.values() for time in _times(records)]
    alike = len({tuple(records[0]) for records in lists.values()}) == 1
    if len(lists) < 2 or not times or not alike or len(set(times)) < len(times):
        return lists
    return {"+".join(lists): list(chain.from_iterable(lists.values()))}
