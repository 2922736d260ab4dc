"""A dataframe's cells as the text that a file would hold."""

import datetime
from dataclasses import replace
from typing import Any

from costcolor._input.objects.foreign import column_values, frame_columns, is_missing
from costcolor._input.times.calendars import name_of
from costcolor._model.edges import EdgeList, SourceTable


def with_table(edge_list: EdgeList) -> EdgeList:
    if edge_list.frame is None or edge_list.table:
        return edge_list
    frame, ends = edge_list.frame
    header, columns = frame_table(frame)
    return replace(edge_list, table=SourceTable(header, columns, ends))


def frame_table(frame: Any) -> tuple[list[str], list[list[str]]]:
    header = list(map(str, frame_columns(frame) or ()))
    return header, [_texts(column_values(frame, at)) for at in range(len(header))]


def _texts(values: list[Any]) -> list[str]:
    values = [None if is_missing(value) else value for value in values]
    times = [value for value in values if isinstance(value, datetime.datetime)]
    if times and not any(time.time() != datetime.time() or time.tzinfo for time in times):
        values = [value.date() if isinstance(value, datetime.datetime) else value for value in values]
    return list(map(_text, values))


def _text(value: Any) -> str:
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() / 60:.15g}min"
    if isinstance(value, list | tuple | set):
        return "; ".join(map(_text, value))
    return "" if value is None else repr(value).removesuffix(".0") if type(value) is float else name_of(value)
