"""Decides a small grid with rests by trying every order of its tasks."""

import math

import numpy as np

from costcolor._model.types import Array
from costcolor._model.weights import cells
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.kernel_timetable import Pulse, Sequencer
from costcolor._solvers.rules.model.grid import Grid, Impossible

MAX_TASKS = 126  # a set of them is one integer of the kernel
MAX_SPAN = 8
_MAX_COUNTED = 500  # tasks, and slots
_MAX_AT_ONCE = 3  # with more tasks in a slot, there are too many ways to fill it


def schedule_in_sequence(grid: Grid, steps: int, budget: Budget) -> Array | None:
    """Any schedule, or `Impossible`. None if that is not settled, or the grid is not of this kind."""
    exclusive = grid.room.max(axis=1, initial=0) <= 1
    sizes = np.bincount(grid.resource, minlength=len(grid.span))
    shared = (sizes == grid.tasks) & (grid.span == 1)
    limit = grid.room[shared].min(axis=0, initial=grid.tasks).astype(np.int64)
    machines = np.flatnonzero(~shared)
    span = grid.span[machines].astype(np.int64)
    is_small = max(grid.tasks, grid.slots) <= _MAX_COUNTED and limit.max() <= _MAX_AT_ONCE
    if not is_small or not exclusive[machines].all() or not 1 < span.max(initial=0) <= MAX_SPAN:
        return None
    has = np.zeros((len(grid.span), grid.tasks), bool)
    has[grid.resource, grid.owner] = True
    has, is_open = has[machines], (grid.cost < np.inf) & (limit > 0)
    fit_from = np.zeros((len(machines), grid.slots + MAX_SPAN), np.int64)
    for row, machine in enumerate(machines.tolist()):
        for window in np.flatnonzero(grid.room[machine, : grid.slots - span[row] + 1] < 1).tolist():
            is_open[has[row], window : window + span[row]] = False
        for slot in reversed(range(grid.slots)):
            taken = is_open[has[row], slot].any() * (1 + fit_from[row, slot + span[row]])
            fit_from[row, slot] = max(fit_from[row, slot + 1], taken)
    room_from = _room_from(limit, is_open, has, int(span.min()))
    if room_from[0] < grid.tasks:
        raise Impossible(grid.task)
    if grid.tasks > MAX_TASKS:
        return None
    bit = 1 << np.arange(grid.tasks).astype(object)
    tasks_of = (has * bit).sum(axis=1)
    reaches = has[:, :, None] & (np.arange(span.max()) < span[:, None, None])
    clashes = np.bitwise_or.reduce(reaches * tasks_of[:, None, None], axis=0)
    kind = np.unique(np.vstack([has, is_open.T]), axis=1, return_inverse=True)[1].ravel()
    twin = (np.tril(kind[:, None] == kind, -1) * bit).max(axis=1)
    numbers = limit, room_from, span, fit_from[:, : grid.slots + 1].ravel()
    sets = [cells(each.ravel()) for each in ((is_open.T * bit).sum(axis=1), tasks_of, clashes, twin)]
    found = Sequencer(numbers, sets, Pulse(budget.expired)).run(grid.tasks, steps)
    if found is False:
        raise Impossible(grid.task)
    return None if found is None else np.array(found, np.int32)


def _room_from(limit: Array, is_open: Array, has: Array, span: int) -> Array:
    """By slot: the most tasks from there on. Within a span, no machine serves twice."""
    room, needs = np.zeros(len(limit) + span, np.int64), int(has.sum(axis=0).min())
    can_serve = has @ is_open
    stretch, held = _stale_stretch(has, int(limit.max()), span)
    for slot in reversed(range(len(limit))):
        room[slot] = limit[slot] * is_open[:, slot].any() + room[slot + 1]
        for length in range(1, span + 1 if needs else 0):
            serving = can_serve[:, slot : slot + length].any(axis=1).sum()
            room[slot] = min(room[slot], serving // needs + room[slot + length])
        if slot + stretch <= len(limit):
            room[slot] = min(room[slot], held + room[slot + stretch])
    return room


def _stale_stretch(has: Array, at_once: int, span: int) -> tuple[int, int]:
    """A number of slots in a row, and the most tasks that they hold.

    While every span uses every machine, slots that are a span apart have the same machines. Those soon run
    out of tasks with each other, and then a place stays empty.
    """
    needs = int(has.sum(axis=0).min())
    if not needs or not at_once or len(has) % needs:
        return 1, at_once
    repeats = int(np.unique(has, axis=1, return_counts=True)[1].max())
    spans = repeats * math.comb(needs * at_once, needs) // at_once
    return spans * span + 1, spans * (len(has) // needs) + at_once - 1
