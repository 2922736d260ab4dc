"""A bound on the cost of long or ordered tasks: `prices.py` again, with rows for each slot that a task
covers.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from costcolor._model.exact import exact_sum, magnitude, product
from costcolor._model.spans import turns
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.model.layout import as_floats
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import Choices

MAX_CELLS = 12_000_000
_SWEEPS = 600
_WORK = 60_000_000  # sweeps times cells, without a time limit
_FEWEST_SWEEPS = 150
_COST_BITS = 30
_TICKS = 64  # in one unit of cost; with rents in whole ticks, every sum of floats is exact
_MOMENTUM = 0.9
_COOLING = 0.003  # the last temperature, as a share of the first


class Guide(NamedTuple):
    bound: int
    priced: Array  # by task and slot: what a start costs with its rents, on some scale
    worth: Array  # by task: the least of those, as a cost
    slot_rent: Array


class Rents:
    """It holds if every task is placed. Rests on the clock, counts and timelines are left out."""

    def __init__(self, problem: Problem, spans: Array) -> None:
        choices, rules = Choices.of(problem, spans), problem.rules
        prices = choices.costs()
        self._floor = np.minimum.reduceat(prices, np.searchsorted(choices.task, np.arange(problem.tasks)))
        above = prices - self._floor[choices.task]
        self._shift = max(magnitude(above).bit_length() - _COST_BITS, 0)
        self._cost = np.full((problem.tasks, problem.slots), np.inf)
        self._cost[choices.task, choices.slot] = (above >> self._shift).astype(float)
        task, machine = problem.occupations.T
        binds = np.bincount(machine)[machine] > rules.capacity[machine]
        machines, resource = np.unique(machine[binds], return_inverse=True)
        self._room = np.vstack(
            [np.repeat(rules.capacity[machines, None], problem.slots, axis=1), problem.limits]
        )
        # An entry is a task at a machine, or under the slots' limit.
        self._task = np.append(task[binds], np.arange(problem.tasks))
        self._resource = np.append(resource, np.full(problem.tasks, len(machines)))
        held = problem.lengths[self._task] + np.append(rules.rest[machines], 0)[self._resource]
        # Entries that hold a resource equally long share their sums.
        kinds, self._kind = np.unique(
            self._resource << 32 | np.minimum(held, problem.slots), return_inverse=True
        )
        self._kind_resource = kinds >> 32
        self._until = np.minimum(np.arange(problem.slots) + (kinds & 0xFFFFFFFF)[:, None], problem.slots)
        # An order takes as much work as a task. Leaving them out only weakens the bound.
        orders = rules.orders[: len(rules.orders) * (len(rules.orders) <= problem.tasks)]
        self._first, self._second = orders[:, :2].T
        lag = problem.lengths[self._first] + orders[:, 2]
        self._free = np.minimum(np.arange(problem.slots) + lag[:, None], problem.slots)
        self._turns = [_Scatter(owner) for owner in (self._task, self._kind, self._first, self._second)]

    def find(self, budget: Budget) -> Guide:
        cost = self._cost
        rents = [np.zeros(self._room.shape), np.zeros(self._free.shape)]
        speeds, best, best_value = [np.zeros_like(rent) for rent in rents], rents, -math.inf
        hot = float(cost.max(axis=1, where=cost < np.inf, initial=0).mean()) / 8
        sweeps = int(np.clip(_WORK * (1 + 20 * budget.timed) // cost.size, _FEWEST_SWEEPS, _SWEEPS))
        for progress in budget.progress(sweeps if hot else 0):
            temperature = hot * _COOLING**progress
            priced = self._priced(*rents)
            least = priced.min(axis=1, keepdims=True)
            if (value := least.sum() - (rents[0] * self._room).sum() - rents[1].sum()) > best_value:
                best, best_value = rents, value
            odds = np.exp(((least - priced) / temperature).astype(np.float32))
            odds /= odds.sum(axis=1, keepdims=True)
            for speed, rent, excess in zip(speeds, rents, self._excess(odds), strict=True):
                speed[:] = np.maximum(_MOMENTUM * speed + temperature * excess, -rent)
            rents = [rent + speed for rent, speed in zip(rents, speeds, strict=True)]
        most = 2.0**44 / (cost.shape[1] * (1 + len(self._first) + int(np.bincount(self._task).max())))
        ticks = [(np.minimum(rent, most) * _TICKS).astype(np.int64) for rent in best]
        priced = self._priced(*(tick / _TICKS for tick in ticks))
        total = exact_sum((priced.min(axis=1) * _TICKS).astype(np.int64))
        total -= exact_sum(product(ticks[0], self._room)) + exact_sum(ticks[1])
        bound = exact_sum(self._floor) + (max(math.ceil(Fraction(total, _TICKS)), 0) << self._shift)
        scale = 2.0 ** min(self._shift, 200)
        return Guide(bound, priced, as_floats(self._floor) + scale * priced.min(axis=1), scale * best[0][-1])

    def _priced(self, rent: Array, order_rent: Array) -> Array:
        priced, sums = self._cost.copy(), _running(rent)
        paid = sums[self._kind_resource[:, None], self._until] - sums[self._kind_resource, :-1]
        self._turns[0].add(priced, paid, self._kind)
        # An order has a row for each slot: the first task is not free by then, or the second has not started.
        sums = _running(order_rent)
        self._turns[2].add(priced, np.take_along_axis(sums, self._free, axis=1))
        self._turns[3].add(priced, sums[:, -1:] - sums[:, :-1])
        return priced

    def _excess(self, odds: Array) -> list[Array]:
        """By row: how far it is overfilled, damped where many choices feel its rent."""
        slots, by_kind = odds.shape[1], np.zeros(self._until.shape, np.float32)
        self._turns[1].add(by_kind, odds, self._task)
        cells = self._kind_resource[:, None] * (slots + 1)
        size = len(self._room) * (slots + 1)
        changes = np.bincount((cells + np.arange(slots)).ravel(), by_kind.ravel(), size)
        changes -= np.bincount((cells + self._until).ravel(), by_kind.ravel(), size)
        load = np.cumsum(changes.reshape(-1, slots + 1), axis=1)[:, :-1]
        started = _running(odds[self._first])
        lag = self._free[:, :1]
        unfinished = 1 - np.take_along_axis(started, np.maximum(np.arange(slots) - lag + 1, 0), axis=1)
        early = np.cumsum(odds[self._second], axis=1)
        return [
            0.15 * (load - self._room) / np.maximum(np.maximum(load, self._room), 1),
            0.05 * (unfinished + early - 1),
        ]


def _running(values: Array) -> Array:
    sums = np.zeros((len(values), values.shape[1] + 1))
    np.cumsum(values, axis=1, out=sums[:, 1:])
    return sums


class _Scatter:
    """Adds rows to those of their owners, far sooner than `np.add.at`."""

    def __init__(self, owner: Array) -> None:
        turn = turns(owner)
        self._owner = owner
        self._order = np.argsort(owner, kind="stable")
        self._batches = [np.flatnonzero(turn == at) for at in range(min(turn.max(initial=-1) + 1, 4))]
        self._rest = self._order[turn[self._order] >= 4]

    def add(self, target: Array, rows: Array, source: Array | None = None) -> None:
        for batch in self._batches:
            target[self._owner[batch]] += rows[batch if source is None else source[batch]]
        if len(self._rest):
            owners, first = np.unique(self._owner[self._rest], return_index=True)
            target[owners] += np.add.reduceat(
                rows[self._rest if source is None else source[self._rest]], first
            )
