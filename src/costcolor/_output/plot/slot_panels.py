"""Panels with the slots along the bottom."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from costcolor._model.text import printable, shortened
from costcolor._model.types import Array
from costcolor._output.hues import DISTINCT
from costcolor._output.slots import Slot

_MAX_NAMED_ROWS = 70
_MAX_BARS = 30
_MAX_STEPS = 2000


def draw_timeline(
    axes: Axes,
    ends: Array,
    colors: list[int],
    names: list[str],
    slots: dict[int, Slot],
    hue_of: dict[int, str],
) -> None:
    """A row for each machine. A cell names the machine that it works with in that slot."""
    column_of = {color: column for column, color in enumerate(slots)}
    partner = {
        (pair[side], color): pair[1 - side]
        for pair, color in zip(ends.tolist(), colors, strict=True)
        for side in (0, 1)
    }
    corners = np.array([(-0.47, -0.42), (0.47, -0.42), (0.47, 0.42), (-0.47, 0.42)])
    cells = [corners + np.array([column_of[color], row]) for row, color in partner]
    axes.add_collection(PolyCollection(cells, facecolors=[hue_of[color] for _, color in partner]))
    letters = min(90 // len(slots), 11)
    if len(names) <= 45 and (letters > 6 or max(map(len, names)) <= letters):
        for (row, color), other in partner.items():
            ink = "white" if np.dot(to_rgb(hue_of[color]), (0.3, 0.6, 0.1)) < 0.5 else "black"
            axes.text(
                column_of[color],
                row,
                shortened(names[other], letters),
                size=7.5,
                color=ink,
                ha="center",
                va="center",
            )
    axes.set(xlim=(-0.5, len(slots) - 0.5), ylim=(len(names) - 0.5, -0.5))
    if len(names) <= _MAX_NAMED_ROWS:
        axes.set_yticks(range(len(names)), names, size=9 if len(names) <= 36 else 6.5)
    else:
        axes.set(yticks=[], ylabel=f"{len(names)} machines")
    _label_slots(axes, slots)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def draw_loads(axes: Axes, slots: dict[int, Slot]) -> None:
    loads = np.array([slot.edges for slot in slots.values()])
    axes.set_ylabel("edges")
    axes.spines[["top", "right"]].set_visible(False)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    if len(slots) <= _MAX_BARS:
        bars = axes.bar(range(len(slots)), loads, color=DISTINCT[0])
        axes.bar_label(bars, [f"{load:,}" for load in loads], size=8 if len(slots) <= 16 else 6)
        _label_slots(axes, slots)
    else:
        # Runs of equal loads are drawn as one step, which keeps the picture of a huge hub small.
        starts = np.flatnonzero(np.diff(loads, prepend=0))
        starts = starts[:: len(starts) // _MAX_STEPS + 1]
        axes.stairs(
            loads[starts],
            np.append(starts, len(loads)) - 0.5,
            fill=True,
            fc=DISTINCT[0],
            ec=DISTINCT[0],
            lw=1.5,
        )
        if loads.max() > 100 * loads.min():
            axes.set_yscale("log")
            axes.set_ylim(bottom=0.5)
        _label_slots(axes, slots, every=len(slots) // 10)
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _label_slots(axes: Axes, slots: dict[int, Slot], every: int = 1) -> None:
    shown = list(slots.items())[::every]
    named = any(slot.name for _, slot in shown)
    parts = [
        [str(color), *[shortened(printable(slot.name or ""), 16)] * named, shortened(slot.cost, 10)]
        for color, slot in shown
    ]
    upright = len(shown) * (max((len(text) for part in parts for text in part), default=0) + 1) > 95
    separator = "  ·  " if upright else "\n"
    axes.set_xticks(range(0, len(slots), every), map(separator.join, parts), rotation=90 * upright, size=8)
    axes.set_xlabel("colour, slot and cost" if named else "colour and cost")
