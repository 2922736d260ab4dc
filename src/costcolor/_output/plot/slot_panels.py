"""The edges in each slot, and the labels of slots along the bottom of a panel."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from costcolor._model.schedule import Schedule
from costcolor._model.text import printable, shortened
from costcolor._model.types import Array
from costcolor._output.hues import DISTINCT
from costcolor._output.slots import Slot

_MAX_BARS = 30
_MAX_STEPS = 2000


def draw_loads(axes: Axes, slots: dict[int, Slot], result: Schedule) -> None:
    loads = np.array([slot.edges for slot in slots.values()])
    axes.set_ylabel("edges")
    axes.spines[["top", "right"]].set_visible(False)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    if len(slots) <= _MAX_BARS:
        bars = axes.bar(range(len(slots)), loads, color=DISTINCT[0])
        axes.bar_label(bars, [f"{load:,}" for load in loads], size=8 if len(slots) <= 16 else 6)
        label_slots(axes, slots, result)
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
        label_slots(axes, slots, result, every=len(slots) // 10)
    if (limits := slot_limits(result, slots)) is not None:
        axes.stairs(
            limits, np.arange(len(slots) + 1) - 0.5, baseline=None, color=DISTINCT[5], ls="--", label="limit"
        )
        axes.legend(frameon=False, loc="lower right", bbox_to_anchor=(1, 1))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def label_slots(axes: Axes, slots: dict[int, Slot], result: Schedule, every: int = 1) -> None:
    shown = list(slots.items())[::every]
    named = any(slot.name for _, slot in shown)
    parts = [
        [str(color), *[shortened(printable(slot.name or ""), 16)] * named, shortened(slot.cost, 10)]
        for color, slot in shown
    ]
    limits = slot_limits(result, slots)
    for part, (_, slot), limit in zip(parts, shown, [] if limits is None else limits[::every], strict=False):
        part.append(f"{slot.edges}/{limit}")
    upright = len(shown) * (max((len(text) for part in parts for text in part), default=0) + 1) > 95
    separator = "  ·  " if upright else "\n"
    axes.set_xticks(range(0, len(slots), every), map(separator.join, parts), rotation=90 * upright, size=8)
    cost = "total cost" if result._setting.costs.differ_by_edge else "cost"
    parts_named = ["colour", *["slot"] * named, cost, *["tasks/limit"] * (limits is not None)]
    axes.set_xlabel(f"{', '.join(parts_named[:-1])} and {parts_named[-1]}")


def slot_limits(result: Schedule, slots: dict[int, Slot]) -> Array | None:
    limit = result._demands.max_per_color if result._demands else None
    if isinstance(limit, np.ndarray):
        limits: Array = limit[result._setting.costs.moments(np.array(list(slots), int))]
        return limits
    return None if limit is None else np.full(len(slots), limit)
