"""A row for each machine, and a column for each slot."""

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch

from costcolor._model.schedule import Schedule
from costcolor._model.text import printable, shortened
from costcolor._model.types import Array
from costcolor._output.plot.slot_panels import label_slots, slot_limits
from costcolor._output.slots import Slot, described, used_slots

MAX_COLUMNS = 48
_MAX_NAMED_ROWS = 70
_MAX_WRITTEN_ROWS = 45
_BARRED: dict[str, Any] = {"facecolor": "#f2f2f2", "edgecolor": "#b0b0b0", "hatch": "////", "linewidth": 0}


def timeline_slots(result: Schedule) -> dict[int, Slot]:
    """Where time matters, the empty slots up to the last one used are shown too."""
    costs = result._setting.costs
    last = int(costs.moments(result.colors).max(initial=-1))
    if not (result._setting.in_time or costs.usable is not None) or last >= MAX_COLUMNS:
        return used_slots(result)
    slots = described(result, np.arange(last + 1) if costs.by_time is None else costs.by_time[: last + 1])
    unpriced = [] if costs.usable is None or costs.is_table else np.flatnonzero(~costs.usable).tolist()
    return slots | {color: slots[color]._replace(cost="-") for color in unpriced if color in slots}


def machine_rows(result: Schedule) -> tuple[Array, list[str]]:
    """The machines that have tasks, and their names."""
    rules = result._timetable.demands
    machines = np.unique(rules.occupations(result._setting.edge_list.ends)[:, 1])
    machines = machines[machines < rules.named]
    names = map(result._setting.label, machines.tolist())
    return machines, [shortened(printable(str(name)), 16) for name in names]


def draw_timeline(axes: Axes, result: Schedule, slots: dict[int, Slot], hue_of: dict[int, str]) -> None:
    """A cell names whom the machine works with. Tasks at once share it, each with a strip."""
    rules, (machines, names) = result._timetable.demands, machine_rows(result)
    ends = np.searchsorted(machines, result._setting.edge_list.ends).tolist()
    column_of = {color: column for column, color in enumerate(slots)}
    partners = defaultdict(list)
    for task, machine in rules.occupations(result._setting.edge_list.ends).tolist():
        row, (u, v) = int(np.searchsorted(machines, machine)), ends[task]
        if result.colors[task] >= 0 and machine < rules.named:
            partner = names[v] if row == u else names[u] if row == v else f"{names[u]}-{names[v]}"
            partners[row, int(result.colors[task])].append(partner)
    letters = min(90 // max(len(slots), 1), 11)
    written = len(names) <= _MAX_WRITTEN_ROWS and (letters > 6 or max(map(len, names)) <= letters)
    boxes, faces = [], []
    for (row, color), others in partners.items():
        ink = "white" if np.dot(to_rgb(hue_of[color]), (0.3, 0.6, 0.1)) < 0.5 else "black"
        height = 0.84 / len(others)
        for place, other in enumerate(others):
            middle = row - 0.42 + (place + 0.5) * height
            boxes.append(_box(column_of[color], middle, height))
            faces.append(hue_of[color])
            if (
                written
                and len(others) * len(names) <= _MAX_WRITTEN_ROWS
                and (letters > 6 or len(other) <= letters)
            ):
                size = 7.5 if len(others) == 1 else 6
                axes.text(
                    column_of[color],
                    middle,
                    shortened(other, letters),
                    size=size,
                    color=ink,
                    ha="center",
                    va="center",
                )
    axes.add_collection(PolyCollection(boxes, facecolors=faces, edgecolors="white", linewidths=0.5))
    if barred := _barred(result, machines, slots):
        axes.add_collection(PolyCollection([_box(column, row, 0.84) for row, column in barred], **_BARRED))
        axes.legend(
            handles=[Patch(label="barred", **_BARRED)],
            frameon=False,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            borderpad=0,
        )
    axes.set(xlim=(-0.5, max(len(slots), 1) - 0.5), ylim=(len(names) - 0.5, -0.5))
    if len(names) <= _MAX_NAMED_ROWS:
        labels = [
            name + f" ({size} at once)" * (size > 1)
            for name, size in zip(names, rules.capacity[machines].tolist(), strict=True)
        ]
        axes.set_yticks(range(len(names)), labels, size=9 if len(names) <= 36 else 6.5)
    else:
        axes.set(yticks=[], ylabel=f"{len(names)} machines")
    label_slots(axes, slots, result)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _box(x: float, y: float, height: float) -> Array:
    corners: Array = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (0.47, height / 2) + (x, y)
    return corners


def _barred(result: Schedule, machines: Array, slots: dict[int, Slot]) -> list[list[int]]:
    """Rows and columns where the machine is away, or the slot has no price or no room."""
    moments = result._setting.costs.moments(np.array(list(slots), int))
    barred = np.zeros((len(machines), len(slots)), bool)
    for machine, first, stop in result._timetable.demands.unavailable.tolist():
        barred[machines == machine] |= (first <= moments) & (moments < stop)
    barred |= np.array([slot.cost == "-" for slot in slots.values()], bool)
    if (limits := slot_limits(result, slots)) is not None:
        barred |= limits == 0
    cells: list[list[int]] = np.argwhere(barred).tolist()
    return cells
