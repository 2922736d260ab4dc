"""Gives each task of a finished timetable its place."""

from collections import defaultdict

import numpy as np

from costcolor._model.goals import Earlier
from costcolor._model.spans import merged, overlap
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.outside.linear import Program

_WORK = 10.0


def assign_places(
    timetable: Timetable, places: int, closed: Array, previous: Earlier | None, budget: Budget
) -> Array | None:
    """By task, or -1. None if long tasks cannot be fitted round the times at which places are closed."""
    start, stop, ends = timetable.start.tolist(), timetable.stop.tolist(), timetable.ends.tolist()
    is_open = _open_places(timetable, places, closed)
    change = _changes(timetable, places, previous)
    place, free_from, used = np.full(len(start), -1), np.zeros(places, np.int64), np.zeros(places)
    visits: dict[int, Array] = defaultdict(lambda: np.zeros(places))
    left: dict[int, tuple[int, int]] = {}  # by machine: where and when its last task ended
    order = timetable.placed[np.argsort(timetable.start[timetable.placed], kind="stable")]
    holes = set() if timetable.calendar is None else set(timetable.calendar.holes.tolist())
    for batch in np.split(order, np.flatnonzero(np.diff(timetable.start[order])) + 1):
        stays = {
            task: [
                left[end][0] for end in ends[task] if left.get(end, (0, -1))[1] == start[task] not in holes
            ]
            for task in batch.tolist()
        }
        for task in sorted(stays, key=lambda task: (is_open[task].sum() * len(closed), -len(stays[task]))):
            options = np.flatnonzero((free_from <= start[task]) & is_open[task])
            if not len(options):
                return _exactly(timetable, is_open, budget)
            # After changes, staying counts most. Then each machine takes turns at the places, and the places
            # at being used.
            moves = -np.bincount(stays[task], minlength=places)[options] if stays[task] else 0 * options
            own = sum(visits[end][options] for end in ends[task])
            keys = used[options], own + used[options] / 2, moves, change[task, options]
            place[task] = chosen = options[np.lexsort(keys)[0]]
            free_from[chosen] = stop[task]
            used[chosen] += 1
            for end in ends[task]:
                left[end] = int(chosen), stop[task]
                visits[end][chosen] += 1
    return place


def _changes(timetable: Timetable, places: int, previous: Earlier | None) -> Array:
    """By task and place: -1 where it stays as it was, and 1 where it would be in the way of one that does."""
    if previous is None:
        return np.broadcast_to(0, (len(timetable.start), places))
    kept = np.flatnonzero(
        (previous.start == timetable.start) & (timetable.start >= 0) & (previous.place >= 0)
    )
    held = merged(np.column_stack([previous.place, timetable.start, timetable.stop])[kept])
    change = 1 - _open_places(timetable, places, held).astype(np.int8)
    change[kept, previous.place[kept]] = -1
    return change


def _open_places(timetable: Timetable, places: int, closed: Array) -> Array:
    """By task and place."""
    if not len(closed):
        return np.broadcast_to(True, (len(timetable.start), places))
    owners = (np.full(len(timetable.start), place) for place in range(places))
    return np.column_stack([overlap(closed, owner, timetable.start, timetable.stop) == 0 for owner in owners])


def _exactly(timetable: Timetable, is_open: Array, budget: Budget) -> Array | None:
    program, tasks = Program(), timetable.placed
    row, place = np.nonzero(is_open[tasks])
    choice = program.add_variables(np.zeros(len(row)), whole=True)
    program.put(program.add_rows(np.ones(len(tasks)), 1)[row], choice)
    for slot in np.unique(timetable.start[tasks]).tolist():
        runs = (timetable.start[tasks[row]] <= slot) & (slot < timetable.stop[tasks[row]])
        program.put(program.add_rows(np.zeros(is_open.shape[1]), 1)[place[runs]], choice[runs])
    values = program.prove(Budget(interrupted=budget.interrupted), _WORK).values if len(row) else None
    if values is None:
        return None
    found = np.full(len(timetable.start), -1)
    found[tasks[row[values > 0]]] = place[values > 0]
    return found
