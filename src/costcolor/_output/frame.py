"""A result as a pandas frame."""

from contextlib import suppress
from typing import Any

from costcolor._model.schedule import Schedule
from costcolor._output.task_table import as_played, input_table, times, unused_name


def to_frame(result: Schedule) -> Any:
    import pandas

    setting, costs = result._setting, result._setting.costs
    frame, ends = _input_frame(result)
    if result.swapped.any():
        for at, side in zip(
            ends, as_played(result, *(frame.iloc[:, at].tolist() for at in ends)), strict=True
        ):
            frame.isetitem(at, side)
    colors, paid = result.colors.tolist(), costs.of_edges(result.colors, setting.durations).tolist()
    columns: dict[str, Any] = {"color": colors}
    if costs.names:
        columns["slot"] = [costs.names[color] if color >= 0 else None for color in colors]
    columns["cost"] = list(map(costs.number, paid))
    if costs.calendar or setting.durations is not None:
        columns["start"], columns["end"] = times(result)
    if costs.calendar and costs.calendar.is_dated:
        mixed = (
            costs.calendar.offset is not None
            and not costs.calendar.zone
            and len(set(costs.calendar.offset)) > 1
        )
        columns |= {name: pandas.to_datetime(columns[name], utc=mixed) for name in ("start", "end")}
    if setting.places:
        columns["place"] = result.places
    for name, values in columns.items():
        frame[unused_name(name, list(map(str, frame.columns)))] = values
    return frame


def _input_frame(result: Schedule) -> tuple[Any, tuple[int, int]]:
    import pandas

    edge_list = result._setting.edge_list
    if edge_list.frame and isinstance(edge_list.frame[0], pandas.DataFrame):
        return edge_list.frame[0].copy(), edge_list.frame[1]
    if edge_list.frame:
        frame, ends = edge_list.frame
        return pandas.DataFrame(
            frame.to_pydict() if hasattr(frame, "to_pydict") else frame.to_dict(as_series=False)
        ), ends
    if not edge_list.table:
        frame = pandas.DataFrame(edge_list.pairs, columns=["source", "target"])
        return frame.assign(**{k: v for k, v in (edge_list.attributes or {}).items() if k not in frame}), (
            0,
            1,
        )
    table = input_table(edge_list)
    frame = pandas.DataFrame(dict(enumerate(table.columns)))
    for at, cells in enumerate(table.columns):
        # A code such as 007 stays text.
        if (
            at not in table.end_columns
            and any(cells)
            and not any(c[:1] == "0" and c[1:2].isdigit() for c in cells)
        ):
            with suppress(ValueError):
                frame[at] = pandas.to_numeric(frame[at])
    return frame.set_axis(table.header, axis=1), table.end_columns
