"""The rows and columns that CSV, workbooks and frames have in common."""

import datetime
from typing import Any

from costcolor._model.edges import EdgeList, SourceTable
from costcolor._model.schedule import Schedule
from costcolor._model.text import simplified


def input_table(edge_list: EdgeList) -> SourceTable:
    """With a name for every column."""
    table = edge_list.table
    if table is None:
        labels = list(map(str, edge_list.labels))
        table = SourceTable(
            None, [list(map(labels.__getitem__, side.tolist())) for side in edge_list.ends.T], (0, 1)
        )
    header = [*(table.header or ()), *[""] * (len(table.columns) - len(table.header or ()))]
    if not table.header:
        header = [f"column_{column + 1}" for column in range(len(table.columns))]
        header[table.end_columns[0]], header[table.end_columns[1]] = "source", "target"
    return SourceTable(header, table.columns, table.end_columns)


def task_table(result: Schedule) -> tuple[list[str], list[list[str]]]:
    """The header with our columns at its end, and the input's own columns, with the sides as they are
    played.
    """
    table = input_table(result._setting.edge_list)
    header, columns = list(table.header or ()), list(table.columns)
    if result.swapped.any():
        first, second = table.end_columns
        columns[first], columns[second] = as_played(result, columns[first], columns[second])
    named = ["slot"] * (result._setting.costs.names is not None)
    for name in ("color", *named, "cost", *detail_names(result)):
        header.append(unused_name(name, header))
    return header, columns


def as_played(result: Schedule, first: list[Any], second: list[Any]) -> tuple[list[Any], list[Any]]:
    rows = list(zip(first, second, result.swapped.tolist(), strict=True))
    return [row[row[2]] for row in rows], [row[not row[2]] for row in rows]


def detail_names(result: Schedule) -> list[str]:
    """The columns after the cost. A slot that is only a time of day says all there is of a short task."""
    setting, calendar = result._setting, result._setting.costs.calendar
    is_timed = (calendar is not None and calendar.is_dated) or setting.durations is not None
    return ["start", "end"] * is_timed + ["place"] * bool(setting.places)


def details(result: Schedule) -> dict[str, list[Any]]:
    """Their values by task, with None for one that is left out."""
    names = detail_names(result)
    columns = dict(zip(("start", "end"), times(result), strict=True)) if "start" in names else {}
    return columns | ({"place": result.places} if "place" in names else {})


def times(result: Schedule) -> tuple[list[Any], list[Any]]:
    """When each task starts and ends. A date is the first or the last day. Without times, they are slots."""
    timetable, calendar = result._timetable, result._setting.costs.calendar

    def moment(slot: int, is_end: bool) -> Any:
        if slot < 0 or calendar is None:
            return None if slot < 0 else slot + is_end
        time = calendar.ends_at(slot) if is_end else calendar.starts_at(slot)
        if calendar.kind == "dates":
            return (time - datetime.timedelta(seconds=is_end)).date()
        return time if calendar.is_dated else time.time()

    def column(slots: list[int], is_end: bool) -> list[Any]:
        return list(map({slot: moment(slot, is_end) for slot in set(slots)}.__getitem__, slots))

    return column(timetable.start.tolist(), False), column((timetable.stop - 1).tolist(), True)


def detail_text(value: Any) -> str:
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="seconds" if value.second else "minutes").replace(
            "T", " " if value.tzinfo is None else "T"
        )
    return "" if value is None else str(value)


def unused_name(name: str, header: list[str]) -> str:
    taken = {simplified(other) for other in header}
    numbered = (f"{name}_{number}" for number in range(2, len(header) + 3))
    return next(candidate for candidate in (name, *numbered) if simplified(candidate) not in taken)
