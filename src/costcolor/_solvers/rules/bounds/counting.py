"""Proofs by counting and matching that tasks do not fit."""

from collections.abc import Iterable

import numpy as np

from costcolor._model.conflict import Crowding
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.goals import at_once
from costcolor._solvers.rules.model.grid import Grid
from costcolor._solvers.rules.model.problem import Problem


def fewest_slots(problem: Problem) -> int:
    """No schedule finishes in fewer. More than the problem has means that there is none."""
    rules, never = problem.rules, problem.slots + 1
    machine = problem.occupations[:, 1]
    if not rules.capacity[machine].all():
        return never
    tasks = np.bincount(machine, minlength=len(rules.capacity))
    by_machines = ((tasks - 1) // np.maximum(rules.capacity, 1) * (rules.rest + 1)).max() + 1
    by_limits = np.searchsorted(np.cumsum(np.minimum(problem.limits, at_once(problem))), problem.tasks) + 1
    by_dates = problem.rules.fixed[:, 2].max(initial=0)
    return int(min(max(by_machines, by_limits, by_dates), never))


def overloaded(problem: Problem) -> tuple[Array, Crowding] | None:
    """Too many tasks for one machine or for the limit, even if all slots were open to them."""
    task, machine = problem.occupations.T
    rules = problem.rules
    tasks = np.bincount(machine, minlength=len(rules.capacity))
    room = rules.capacity * -(-problem.slots // (rules.rest + 1))
    worst = int((tasks - room).argmax())
    if tasks[worst] > room[worst]:
        return task[machine == worst], Crowding(worst, problem.slots, int(room[worst]))
    if problem.limits.sum() < problem.tasks:
        return np.arange(problem.tasks), Crowding(-1, problem.slots, int(problem.limits.sum()))
    return None


def crowded(grid: Grid, resources: Iterable[int], budget: Budget) -> tuple[Array, Crowding] | None:
    """Tasks of one of these resources that outnumber its room in all the slots that they may take."""
    order = np.argsort(grid.resource, kind="stable")
    starts = np.searchsorted(grid.resource[order], np.arange(len(grid.span) + 1))
    for resource in resources:
        if budget.expired():
            break
        tasks = grid.owner[order[starts[resource] : starts[resource + 1]]]
        is_open, room, span = grid.cost[tasks] < np.inf, grid.room[resource], int(grid.span[resource])
        for group in (_unmatched_group(is_open, room, budget), np.arange(len(tasks))):
            slots = is_open[group].any(axis=0)
            if len(group) > (fitting := _fitting(np.asarray(slots), room, span)):
                group = np.union1d(group, np.flatnonzero((is_open == slots).all(axis=1)))
                return grid.task[tasks[group]], Crowding(
                    int(grid.machine[resource]), int(slots.sum()), fitting
                )
    return None


def _fitting(slots: Array, room: Array, span: int) -> int:
    """The most tasks that fit into these slots. Filling each as early as possible is best."""
    if span == 1:
        return int(room[slots].sum())
    spare, count = room.astype(np.int64), 0
    for slot in np.flatnonzero(slots).tolist():
        windows = spare[max(slot - span + 1, 0) : min(slot, len(room) - span) + 1]
        count += (placed := int(windows.min()))
        windows -= placed
    return count


def _unmatched_group(is_open: Array, room: Array, budget: Budget) -> Array:
    """Hall's witness: a task that a largest matching leaves out, and all that it competes with."""
    slot_of, spare = np.full(len(is_open), -1), room.copy()
    for task in np.argsort(is_open.sum(axis=1), kind="stable").tolist():
        mover = np.full(len(room), -1)  # by slot: the task that would move into it
        frontier = np.array([task])
        while not (free := np.flatnonzero((mover >= 0) & (spare > 0))).size:
            new = np.flatnonzero(is_open[frontier].any(axis=0) & (mover < 0))
            if not new.size or budget.expired():
                return np.union1d([task], np.flatnonzero((slot_of >= 0) & (mover[slot_of] >= 0)))
            mover[new] = frontier[is_open[np.ix_(frontier, new)].argmax(axis=0)]
            if not spare[new].any():
                frontier = np.flatnonzero(np.isin(slot_of, new))
        slot = free[0]
        spare[slot] -= 1
        while slot >= 0:
            moved = mover[slot]
            slot_of[moved], slot = slot, slot_of[moved]
    return np.empty(0, np.int64)
