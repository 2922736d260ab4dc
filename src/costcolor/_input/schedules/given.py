"""From a schedule in any form to a slot for each task."""

import os
import re
from collections import defaultdict, deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from costcolor._errors import ColoringError, InputError, brief, note
from costcolor._input.objects.colors import as_colors
from costcolor._input.objects.foreign import frame_columns, is_a
from costcolor._input.objects.keys import EdgeKeys
from costcolor._input.schedules.files import Entry, entries_of_frame, read_entries
from costcolor._input.tables.source import File
from costcolor._input.times.cells import SlotCells
from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.goals import GONE, Earlier
from costcolor._model.schedule import Schedule
from costcolor._model.setting import Setting
from costcolor._model.text import is_number, unguarded
from costcolor._model.types import Array


@dataclass(frozen=True)
class Sheet:
    """A schedule on one sheet of a workbook."""

    file: File
    name: str | None


class Given(NamedTuple):
    colors: Array
    swapped: Array | None = None
    places: list[str] | None = None


def given_schedule(schedule: Any, setting: Setting) -> Given:
    edge_list, partial = setting.edge_list, setting.aims.partial
    entries = _entries(schedule, edge_list)
    if entries is None:
        return Given(as_colors(edge_list, schedule, partial))
    cells = _cells(entries, setting.costs)
    if all(entry.ends is None for entry in entries):
        colors = [_edited(entry, task, cells, setting) for task, entry in enumerate(entries)]
        return Given(as_colors(edge_list, colors, partial))
    given = Given(np.full(setting.tasks, -1), np.zeros(setting.tasks, bool), places := [""] * setting.tasks)
    for entry, task, is_turned in _matched(entries, setting, cells):
        if task is None:
            fault = "is listed more often than the graph has it" if is_turned else "is not in the graph"
            raise ColoringError(f"{entry.where}: the edge {brief(entry.ends)} {fault}")
        given.colors[task], places[task] = _edited(entry, task, cells, setting), entry.place
        given.swapped[task] = is_turned and setting.aims.swap_sides  # type: ignore[index]
    return given._replace(colors=as_colors(edge_list, given.colors, partial))


def earlier_schedule(schedule: Any, setting: Setting) -> Earlier:
    """The slots may have changed since, so a name counts for more than a number."""
    edge_list, costs, swap_sides = setting.edge_list, setting.costs, setting.aims.swap_sides
    entries, tasks = _entries(schedule, edge_list), setting.tasks
    swapped, place = np.zeros(tasks, bool), np.full(tasks, -1)
    if entries is None:
        keys = EdgeKeys(edge_list)
        if isinstance(schedule, Mapping) or is_a(schedule, "pandas", "Series"):
            known = {keys.find(key): value for key, value in schedule.items()}
            schedule = [known.get(task) for task in range(tasks)]
        elif hasattr(schedule, "__len__") and len(schedule) < tasks:
            schedule = [*schedule, *[None] * (tasks - len(schedule))]
        try:
            colors = as_colors(edge_list, schedule, partial=True)
        except ColoringError as error:
            raise InputError(f"previous: {error}; if tasks were dropped, give it as a dict") from None
    else:
        colors, cells = np.full(tasks, -1), _cells(entries, costs)
        if all(entry.ends is None for entry in entries):
            pairs = [(entry, task, False) for task, entry in enumerate(entries[:tasks])]
        else:
            pairs = [
                (entry, at, turned)
                for entry, at, turned in _matched(entries, setting, cells)
                if at is not None
            ]
        if entries and not pairs:
            raise InputError(f"{entries[0].where}: the earlier schedule has none of these tasks")
        places = {name: at for at, name in enumerate(setting.places)}
        for entry, task, is_turned in pairs:
            swapped[task], place[task] = is_turned and swap_sides, places.get(entry.place, -1)
            named = [text for text in entry.slots if text and not _is_index(text)]
            if named and (costs.names or not _is_index(entry.slots[0])):
                colors[task] = GONE
                with suppress(InputError):
                    colors[task] = _color(named[0], cells, entry.where)
            elif entry.slots[0]:
                colors[task] = _color(entry.slots[0], cells, entry.where)
    gone = colors >= (GONE if costs.slots is None else costs.slots)
    return Earlier(np.where(gone, GONE, costs.moments(np.where(gone, -1, colors))), swapped, place)


def _entries(schedule: Any, edge_list: EdgeList) -> list[Entry] | None:
    if isinstance(schedule, Sheet):
        return read_entries(schedule.file, edge_list, schedule.name)
    if isinstance(schedule, str | os.PathLike) or hasattr(schedule, "read"):
        return read_entries(schedule, edge_list)
    if frame_columns(schedule) is not None:
        return entries_of_frame(schedule, edge_list)
    if not isinstance(schedule, Schedule):
        return None
    names = schedule._setting.costs.names
    rows = zip(schedule.edges, schedule.colors.tolist(), schedule.swapped, schedule.places, strict=True)
    return [
        Entry(
            "the result",
            edge[::-1] if swapped else edge,
            [str(color), *(names[color : color + 1] if names else ())],
            "",
            place or "",
        )
        for edge, color, swapped, place in rows
    ]


def _cells(entries: list[Entry], costs: Costs) -> SlotCells:
    cells = SlotCells(costs, costs.slots)
    cells.settle((text for entry in entries for text in entry.slots), entries[0].where if entries else "")
    return cells


def _is_index(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[0-9]{1,18}(\.0*)?", text))


def _color(text: str, cells: SlotCells, where: str) -> int:
    if _is_index(text):
        return int(text.partition(".")[0])
    if not cells.costs.names:
        raise InputError(f"{where}: the colour {brief(text)} is not a whole number or a slot's name")
    return cells.costs.color_at(cells.spans(unguarded(text), "start", where)[0].start)


def _edited(entry: Entry, task: int, cells: SlotCells, setting: Setting) -> int:
    """The row's colour. If its columns disagree, the edited one is that which its cost does not suit."""
    costs, (first, *others) = setting.costs, entry.slots
    color = _color(first, cells, entry.where) if first else -1
    own = costs.names[color] if costs.names and 0 <= color < len(costs.names) else None
    texts = {color: first} if first else {}
    for text in others if costs.names else ():
        if text and unguarded(text) != own and not _is_index(text) and not cells.is_name_of(text, color):
            texts.setdefault(_color(text, cells, entry.where), text)
    if len(texts) < 2:
        return next(iter(texts), -1)
    changed = [color for color in texts if not _suits(entry.cost, task, color, setting)]
    both = " and ".join(map(brief, texts.values()))
    if len(changed) != 1:
        raise InputError(f"{entry.where}: {both} are different slots; empty the cell that is out of date")
    note(f"{entry.where}: {both} are different slots; {brief(texts[changed[0]])} is taken as the edited one")
    return changed[0]


def _suits(cost: str, task: int, color: int, setting: Setting) -> bool:
    costs, colors, slots = setting.costs, np.full(setting.tasks, -1), setting.costs.slots or 0
    colors[task] = min(color, slots - 1)
    if not is_number(cost) or costs.moments(colors)[task] + setting.lengths[task] > slots:
        return False
    paid = costs.number(int(costs.of_edges(colors, setting.durations)[task]))
    return float(paid) == float(cost.replace(",", "."))


def _turn(entry: Entry, cells: SlotCells) -> int:
    """For sorting by time. A slot that is unknown has most likely passed."""
    with suppress(InputError):
        return _color(entry.slots[0], cells, entry.where) if entry.slots[0] else GONE
    return -1


def _matched(
    entries: list[Entry], setting: Setting, cells: SlotCells
) -> list[tuple[Entry, int | None, bool]]:
    """Each row's task, and whether its ends are the other way round. Without a task: whether they are known.

    With `swap_sides` the direction says nothing, so a pair's rows are its tasks in the order of their slots,
    unless all rows are in the tasks' own order.
    """
    edge_list, swap_sides = setting.edge_list, setting.aims.swap_sides
    texts = [str(label).strip() for label in edge_list.labels]
    pairs, known = [(texts[u], texts[v]) for u, v in edge_list.ends.tolist()], set(texts)
    written = ((str(end).strip() for end in entry.ends or ("", "")) for entry in entries)
    listed = [tuple(end if end in known else unguarded(end).strip() for end in ends) for ends in written]
    task_keys, row_keys = (
        [tuple(sorted(pair)) for pair in side] if swap_sides else side for side in (pairs, listed)
    )
    if swap_sides and task_keys == row_keys:
        return [(entry, task, pairs[task] != listed[task]) for task, entry in enumerate(entries)]
    waiting: dict[tuple[str, ...], deque[int]] = defaultdict(deque)
    for task, key in enumerate(task_keys):
        waiting[key].append(task)
    order = sorted(range(len(entries)), key=lambda row: swap_sides and _turn(entries[row], cells))
    tasks: dict[int, int] = {}
    for direction in (1,) if swap_sides else (1, -1):
        for row in order:
            if row not in tasks and (queue := waiting.get(row_keys[row][::direction])):
                tasks[row] = queue.popleft()
    return [
        (entry, tasks[row], pair != pairs[tasks[row]])
        if row in tasks
        else (entry, None, pair in waiting or pair[::-1] in waiting)
        for row, (entry, pair) in enumerate(zip(entries, listed, strict=True))
    ]
