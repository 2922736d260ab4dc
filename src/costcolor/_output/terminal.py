"""Text for people: the table by round, or by day and time."""

import unicodedata
from itertools import islice

import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import counted, number_text, printable, shortened, some
from costcolor._output.handout import Event, Handout
from costcolor._output.slots import Slot, pay_differently, used_slots

_MAX_ROUNDS = 24
_MAX_LINES = 36  # shared among the rounds
_MAX_LABEL = 24
_MAX_HANDOUT = 50_000
_MAX_DAY_LINES = 60


def to_table(result: Schedule, width: int) -> str:
    setting, calendar = result._setting, result._setting.costs.calendar
    is_tariff = (
        setting.costs.are_prices and not (calendar and calendar.is_dated) and setting.durations is None
    )
    if len(result.colors) <= _MAX_HANDOUT and (
        setting.places or setting.aims.swap_sides or (calendar and not is_tariff)
    ):
        return _by_day(Handout(result), width)
    slots = used_slots(result)
    shown = dict(islice(slots.items(), _MAX_ROUNDS))
    if unplaced := int(np.count_nonzero(result.colors < 0)):
        slots[-1] = shown[-1] = Slot(None, "0", unplaced)
    rows = [["color", "slot", "total" if pay_differently(result) else "cost", "count"]]
    rows += [
        [str(color) if color >= 0 else "unplaced", _label(slot.name or ""), slot.cost, f"{slot.edges:,}"]
        for color, slot in shown.items()
    ]
    if result._setting.costs.names is None:
        rows = [row[:1] + row[2:] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    margins = [
        "".join(" " * (size - _width(cell)) + cell + "  " for cell, size in zip(row, widths, strict=True))
        for row in rows
    ]
    indent = _width(margins[0])
    lines = [margins[0] + "edges"]
    complete = len(shown) == len(slots)
    for color, margin in zip(shown, margins[1:], strict=True):
        wrapped, left_out = _wrapped(result, color, max(width - indent - 1, 20), _MAX_LINES // len(shown))
        lines += [margin + wrapped[0], *(" " * indent + line for line in wrapped[1:])]
        complete = complete and not left_out
    if len(shown) < len(slots):
        lines.append(f"... and {counted(len(slots) - len(shown), 'more colour')}")
    if not complete:
        lines.append("The table is cut short. For every edge, use -o FILE or a pipe.")
    return "\n".join(lines) + "\n"


def _by_day(handout: Handout, width: int) -> str:
    def title(event: Event) -> str:
        return (" v " if handout.has_sides else " - ").join(map(_label, event.names[:2]))

    events, lines, day, time = handout.events, list[str](), "", "?"
    times, places = (
        {text: _label(text).replace("\N{EN DASH}", "-") for text in set(column)}
        for column in ([e.time for e in events], [e.place for e in events])
    )
    sizes = [max(map(_width, column.values()), default=0) for column in (times, places)]
    shown = 0
    for event in events:
        if len(lines) >= _MAX_DAY_LINES and (event.day, event.time) != (day, time):
            break
        if event.day != day:
            lines.append(event.day)
        is_new, day, time, shown = (event.day, event.time) != (day, time), event.day, event.time, shown + 1
        if not is_new and not event.place and _width(f"{lines[-1]}, {title(event)}") < width:
            lines[-1] += f", {title(event)}"
            continue
        cells = zip((times[time] * is_new, places[event.place]), sizes, strict=True)
        margin = "".join(cell + " " * (size - _width(cell) + 2) for cell, size in cells if size)
        lines.append("  " * bool(day) + margin + title(event))
    if shown < len(events):
        lines.append(
            f"... and {len(events) - shown:,} more. For all of them, use -o "
            "schedule.html or -o schedule.xlsx."
        )
    if handout.left_out:
        lines.append(f"Left out: {some(list(map(title, handout.left_out[:8])), len(handout.left_out))}")
    return "\n".join(lines) + "\n"


def _wrapped(result: Schedule, color: int, width: int, max_lines: int) -> tuple[list[str], bool]:
    """The edges of one colour, and whether any are left out."""
    edge_list = result._setting.edge_list
    lines: list[str] = []
    paid = (
        result._setting.costs.of_edges(result.colors, result._setting.durations)
        if pay_differently(result) and color >= 0
        else None
    )
    for edge in np.flatnonzero(result.colors == color):
        text = " - ".join(_label(edge_list.labels[end]) for end in edge_list.ends[edge])
        if paid is not None:
            text += f" ({number_text(result._setting.costs.number(int(paid[edge])))})"
        if lines and _width(f"{lines[-1]}, {text}, ...") <= width:
            lines[-1] += f", {text}"
        elif len(lines) == max_lines:
            return [*lines[:-1], f"{lines[-1]}, ..."], True
        else:
            lines = [*lines[:-1], *(f"{line}," for line in lines[-1:]), text]
    return lines, False


def _label(label: object) -> str:
    return shortened(printable(str(label)), _MAX_LABEL)


def _width(text: str) -> int:
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else unicodedata.category(c) not in ("Mn", "Me", "Cf")
        for c in text
    )
