"""The one model for all rules: choices with costs, and rows that limit them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from costcolor._errors import InputError
from costcolor._model.exact import exact_sum, magnitude, product
from costcolor._model.network import Network
from costcolor._model.spans import covered
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.general.kernel import label_components
from costcolor._solvers.rules.kernel import Forcing, Pulse, Rows
from costcolor._solvers.rules.model.problem import Problem

MAX_CELLS = 50_000_000  # about 60 bytes each at the peak
_COST_BITS = 50  # sums of whole numbers in floats are exact up to here, with room for prices
_FORCING_ROUNDS = 60


class Impossible(Exception):
    """It is proven that there is no schedule: these tasks do not fit beside the others."""

    def __init__(self, tasks: Array) -> None:
        self.tasks = tasks


@dataclass(frozen=True, eq=False)
class Grid:
    """A task takes one slot, and in it each of its resources: its machines, and the limit on a slot.

    A row is a window of `span` slots at a resource, and holds at most `room` tasks.
    """

    cost: Array  # by task and slot: a whole number as a float, or infinity
    start: Array  # by task: where its entries in `resource` start; one more closes the last
    resource: Array
    room: Array  # by resource and a window's first slot
    span: Array  # by resource
    machine: Array  # by resource: its machine, or -1
    task: Array  # by task: its number in the problem
    floor: Array  # by task: a choice truly costs at least this plus `unit` times its `cost`
    unit: int

    @classmethod
    def of(cls, problem: Problem, left_out: int = 0, fine: int = 0) -> "Grid":
        """If `left_out` tasks need no slot, they take a spare one at the end, which costs `fine`."""
        rules, slots = problem.rules, problem.slots
        task, machine = problem.occupations.T
        machines, resource = np.unique(machine, return_inverse=True)
        span = np.append(np.minimum(rules.rest[machines] + 1, max(slots, 1)), 1)
        # No window that has the spare slot may have a real one.
        width = slots + (int(span.max()) if left_out else 0)
        refuse_too_large(problem.tasks + len(machines), width)
        room = np.full((len(span), width), problem.tasks, np.int32)
        room[:-1] = np.where(
            np.arange(width) < slots,
            np.minimum(rules.capacity[machines], problem.tasks)[:, None],
            room[:-1],
        )
        room[-1, :slots], room[-1, slots:] = problem.limits, left_out
        is_open = _open_choices(problem, machines, task, resource)
        prices = np.broadcast_to(problem.prices, is_open.shape)
        if problem.factors is not None:
            prices = product(prices, problem.factors[:, None])
        if left_out:
            is_open = np.pad(is_open, ((0, 0), (0, width - slots)))
            is_open[:, -1] = True
            prices = np.column_stack([prices, np.full((problem.tasks, width - slots), fine)])
        if not is_open.any(axis=1).all():
            raise Impossible(np.flatnonzero(~is_open.any(axis=1))[:1])
        cost, floor, unit = _as_floats(prices, is_open)
        ends = np.cumsum(np.bincount(task, minlength=problem.tasks))
        everyone = np.insert(resource, ends, len(machines)).astype(np.int32)
        start = np.append(0, ends + np.arange(1, problem.tasks + 1)).astype(np.int32)
        tasks = np.arange(problem.tasks)
        return cls(
            cost, start, everyone, room, span.astype(np.int32), np.append(machines, -1), tasks, floor, unit
        ).only(tasks)

    @property
    def tasks(self) -> int:
        return len(self.cost)

    @property
    def slots(self) -> int:
        return int(self.cost.shape[1])

    @cached_property
    def owner(self) -> Array:
        """By entry of `resource`: its task."""
        return np.repeat(np.arange(self.tasks), np.diff(self.start))

    @cached_property
    def open_room(self) -> Array:
        """Like `room`, but 0 in a slot that none of the resource's tasks may take."""
        is_open = np.zeros(self.room.shape, bool)
        np.logical_or.at(is_open, self.resource, (self.cost < np.inf)[self.owner])
        room: Array = self.room * is_open
        return room

    @cached_property
    def is_full(self) -> Array:
        """By resource: whether every schedule takes all its open room."""
        tasks = np.bincount(self.resource, minlength=len(self.span))
        is_full: Array = (self.span == 1) & (self.open_room.sum(axis=1) == tasks)
        return is_full

    def weight(self, slots: Array) -> int:
        return int(self.cost[np.arange(self.tasks), slots].sum())

    def numerator(self, weight: int) -> int:
        return exact_sum(self.floor) + self.unit * weight

    def only(self, tasks: Array) -> "Grid":
        """These tasks, which ascend, and the resources that they can fill."""
        counts = self.start[tasks + 1] - self.start[tasks]
        entries = np.repeat(self.start[tasks] - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        used, resource, degree = np.unique(self.resource[entries], return_inverse=True, return_counts=True)
        binds = degree > self.room[used].min(axis=1, initial=1 << 30)
        kept, live = used[binds], binds[resource]
        start = np.append(0, np.cumsum(live))[np.append(0, np.cumsum(counts))].astype(np.int32)
        resource = (np.cumsum(binds) - 1)[resource[live]].astype(np.int32)
        cost = self.cost if len(tasks) == self.tasks else self.cost[tasks]
        room, span, machine = self.room[kept], self.span[kept], self.machine[kept]
        return Grid(
            cost, start, resource, room, span, machine, self.task[tasks], self.floor[tasks], self.unit
        )

    def forced(self, budget: Budget) -> tuple[Array, "Grid"]:
        """The slots that tasks are forced into, or -1, and the grid that is left of the other tasks."""
        grid = replace(self, cost=self.cost.copy())
        forcing = Forcing(Rows(grid), Pulse(budget.expired))
        if not forcing.run(_FORCING_ROUNDS):
            raise Impossible(self.task)
        slots, load = forcing.settled()
        return slots, replace(grid, room=self.room - load.reshape(self.room.shape)).only(
            np.flatnonzero(slots < 0)
        )

    def components(self) -> Array:
        """By task: a number that it has in common with the tasks that it can affect."""
        links = np.column_stack([self.owner, self.tasks + self.resource])
        loops = np.repeat(np.arange(self.tasks), 2)
        labels: Array = label_components(
            np.append(loops, links).astype(np.int32), self.tasks + len(self.span)
        )
        return labels[: self.tasks]

    def as_network(self) -> Network | None:
        """The graph to colour, if the rules only remove choices. That needs `forced` to have run."""
        counts = np.diff(self.start)
        if counts.max() > 2 or self.span.max(initial=1) > 1 or self.room.max(initial=1) > 1:
            return None
        ends = np.full((self.tasks, 2), -1, np.int32)
        ends[self.owner, np.arange(len(self.owner)) - self.start[self.owner]] = self.resource
        leaves = np.count_nonzero(ends < 0)
        ends[ends < 0] = len(self.span) + np.arange(leaves)
        return Network(ends, len(self.span) + int(leaves))


def refuse_too_large(owners: int, slots: int) -> None:
    if owners * slots > MAX_CELLS:
        raise InputError(
            f"{owners:,} tasks and machines by {slots:,} slots are too many for these rules; the limit "
            f"is {MAX_CELLS:,} in all. Allow fewer slots with max_colors, or split the problem"
        )


def _open_choices(problem: Problem, machines: Array, task: Array, resource: Array) -> Array:
    rules, shape = problem.rules, (problem.tasks, problem.slots)
    is_open = (
        np.ones(shape, bool) if problem.usable is None else np.broadcast_to(problem.usable, shape).copy()
    )
    for spans in (rules.allowed, rules.fixed):
        owners, places = np.unique(spans[:, 0], return_inverse=True)
        is_open[owners] &= covered(np.column_stack([places, spans[:, 1:]]), len(owners), problem.slots)
    away = rules.unavailable[np.isin(rules.unavailable[:, 0], machines)]
    if len(away):
        away[:, 0] = np.searchsorted(machines, away[:, 0])
        barred = covered(away, len(machines), problem.slots)
        is_open &= ~np.logical_or.reduceat(barred[resource], np.searchsorted(task, np.arange(problem.tasks)))
    return is_open


def _as_floats(prices: Array, is_open: Array) -> tuple[Array, Array, int]:
    """Costs from 0 in the largest unit that fits them. Wide ones are rounded down, so bounds stay true."""
    prices = product(prices, np.ones(1, np.int64))
    floor = prices.min(axis=1, where=is_open, initial=magnitude(prices))
    above = np.where(is_open, prices - floor[:, None], 0)
    unit = int(np.gcd.reduce(above, axis=None)) or 1
    unit <<= max(0, (magnitude(above) // unit * len(prices)).bit_length() - _COST_BITS)
    cost = np.ascontiguousarray(above // unit, float)
    cost[~is_open] = np.inf
    return cost, floor, unit
