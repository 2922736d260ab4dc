"""Text for people: the table by round, and the summary."""

import math
import unicodedata
from itertools import islice

import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import counted, number_text, printable, shortened
from costcolor._output.slots import Slot, used_slots

_MAX_ROUNDS = 24
_MAX_LINES = 36  # shared among the rounds
_MAX_LABEL = 24


def percent(fraction: float) -> str:
    """Rounded up, so that "within" stays true."""
    places = 1 if fraction >= 0.001 else min(-math.floor(math.log10(100 * fraction)), 4)
    return f"{math.ceil(round(100 * fraction * 10**places, 9) or 1) / 10**places:.{places}f}%"


def summary(result: Schedule, fewest_colors: bool = False) -> str:
    colors = counted(result.num_colors, "colour")
    unplaced = int(np.count_nonzero(result.colors < 0))
    count = (
        int(result._costs.moments(result.colors).max(initial=-1)) + 1
        if result._to_finish
        else result.num_colors
    )
    if count != result.num_colors:
        colors += f" within the first {count:,} slots"
    if fewest_colors:
        proven = count == result.min_colors
        colors += " (the fewest possible)" if proven else f" (at least {result.min_colors:,} are needed)"
    if unplaced:
        proven = unplaced == result.min_unplaced
        least = "the fewest possible" if proven else f"at least {result.min_unplaced:,} must be"
        colors += f", {unplaced:,} unplaced ({least})"
    verdict = "optimal" if result.status == "optimal" else "the least for as many edges"
    if result.gap:
        verdict = f"within {percent(result.gap)} of optimal (lower bound {number_text(result.lower_bound)})"
    placed = counted(len(result.colors) - unplaced, "edge")
    return f"{placed} in {colors}: cost {number_text(result.cost)}, {verdict}"


def to_table(result: Schedule, width: int) -> str:
    slots = used_slots(result)
    shown = dict(islice(slots.items(), _MAX_ROUNDS))
    if unplaced := int(np.count_nonzero(result.colors < 0)):
        slots[-1] = shown[-1] = Slot(None, "0", unplaced)
    rows = [["color", "slot", "total" if result._costs.differ_by_edge else "cost", "count"]]
    rows += [
        [str(color) if color >= 0 else "unplaced", _label(slot.name or ""), slot.cost, f"{slot.edges:,}"]
        for color, slot in shown.items()
    ]
    if result._costs.names is None:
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


def _wrapped(result: Schedule, color: int, width: int, max_lines: int) -> tuple[list[str], bool]:
    """The edges of one colour, and whether any are left out."""
    edge_list = result._edge_list
    lines: list[str] = []
    paid = result._costs.of_edges(result.colors) if result._costs.differ_by_edge and color >= 0 else None
    for edge in np.flatnonzero(result.colors == color):
        text = " - ".join(_label(edge_list.labels[end]) for end in edge_list.ends[edge])
        if paid is not None:
            text += f" ({number_text(result._costs.number(int(paid[edge])))})"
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
