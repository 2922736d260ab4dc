"""A large timetable: a row for each machine, with time running across, and the tariff above it."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from costcolor._model.text import printable, shortened
from costcolor._output.handout import Handout
from costcolor._output.hues import DISTINCT

MAX_TASKS = 3000
_MAX_NAMED_ROWS = 260
_TICKS = 20
_INCHES_PER_ROW = 0.2


def size_for(handout: Handout) -> tuple[float, float]:
    rows = len(handout.people)
    return 13, float(np.clip(2.6 + _INCHES_PER_ROW * rows * (1 if rows < 60 else 0.55), 4.8, 30))


def draw_season(figure: Figure, handout: Handout) -> None:
    costs, timetable, people = handout.setting.costs, handout.timetable, handout.people
    has_tariff = costs.are_prices and not costs.is_table
    slots = (costs.slots or 0) if has_tariff else timetable.finish
    panels: Any = figure.subplots(
        1 + has_tariff,
        sharex=True,
        squeeze=False,
        height_ratios=[1.7] * has_tariff + [figure.get_figheight() - 2],
    )
    axes = panels[-1, 0]
    boxes, faces = [], []
    for row, person in enumerate(people):
        for event in person.events:
            left, right = event.slot + 0.04, timetable.stop[event.task] - 0.04
            boxes.append([(left, row - 0.42), (right, row - 0.42), (right, row + 0.42), (left, row + 0.42)])
            faces.append(DISTINCT[handout.has_sides and person.side(event) != "home"])
    axes.add_collection(PolyCollection(boxes, facecolors=faces, linewidths=0))
    axes.set(xlim=(0, max(slots, 1)), ylim=(len(people) - 0.5, -0.5))
    if handout.has_sides:
        keys = [Patch(color=hue, label=side) for hue, side in zip(DISTINCT, ("home", "away"), strict=False)]
        axes.legend(
            handles=keys, ncols=2, frameon=False, loc="lower right", bbox_to_anchor=(1, 1), borderpad=0
        )
    if len(people) <= _MAX_NAMED_ROWS:
        names = [shortened(printable(person.name), 22) for person in people]
        axes.set_yticks(range(len(people)), names, size=9 if len(people) < 60 else 6)
    else:
        axes.set(yticks=[], ylabel=f"{len(people):,} machines, by name")
    _label_times(axes, handout, slots)
    if has_tariff:
        _draw_tariff(panels[0, 0], handout, slots)


def _label_times(axes: Any, handout: Handout, slots: int) -> None:
    day = handout.timetable.day(np.arange(slots)) if handout.calendar else np.zeros(1)
    mornings = np.flatnonzero(np.diff(day, prepend=-1))
    ticks = mornings if len(mornings) > 3 else np.arange(slots)
    ticks = ticks[:: -(-len(ticks) // _TICKS) or 1].tolist()
    labels = [
        handout.day(slot)
        if len(mornings) > 3
        else (handout.when(slot) if len(mornings) > 1 else handout.time(slot, slot))
        for slot in ticks
    ]
    labels = [
        label.split("\N{EN DASH}")[0] or handout.when(slot) for label, slot in zip(labels, ticks, strict=True)
    ]
    axes.set_xticks(
        ticks, [shortened(printable(label), 30) for label in labels], rotation=35, ha="right", size=8
    )
    if 1 < len(mornings) < slots:
        axes.vlines(mornings[1:], -0.5, len(handout.people), color="#888888", linewidth=0.5)
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)


def _draw_tariff(axes: Any, handout: Handout, slots: int) -> None:
    costs, (changes, loads) = handout.setting.costs, handout.timetable.loads
    prices = np.array([price / costs.denominator for price in costs.in_time(costs.numerators).tolist()])
    prices[[] if costs.usable is None else ~costs.in_time(costs.usable)] = np.nan
    if len(changes):
        axes.stairs(loads[:-1], changes, fill=True, color=DISTINCT[4])
    axes.set_ylabel("tasks at once")
    other = axes.twinx()
    other.stairs(prices, np.arange(slots + 1), baseline=None, color=DISTINCT[5], linewidth=1.5)
    other.set_ylabel("price", color=DISTINCT[5])
