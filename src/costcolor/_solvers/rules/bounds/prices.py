"""The lower bound. For any prices p >= 0 on the rows, no schedule costs less than the sum over tasks of
the least priced choice, minus the sum of p times room."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from costcolor._model.exact import exact_sum, product
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.kernel import Rows, Sweeper
from costcolor._solvers.rules.model.grid import Grid

_SWEEPS = 3000
_FEWEST_SWEEPS = 300
_WORK = 2_000_000_000  # sweeps times cells, without a time limit
_MOMENTUM = 0.95
_WARM_SWEEPS, _WARM_WORK, _WARM_MOMENTUM = 80, 10_000_000, 0.8
_LAST_TEMPERATURE = 0.004  # in typical steps between a task's costs


@dataclass(frozen=True, eq=False)
class Guide:
    """What a set of prices says about each choice."""

    exact_bound: Fraction
    price: Array  # by resource and window
    least: Array  # by task: its least priced cost
    reduced: Array  # by task and slot: what a schedule with this choice costs above the bound, at least

    @property
    def bound(self) -> int:
        return math.ceil(self.exact_bound)

    @cached_property
    def ranked(self) -> Array:
        return np.argsort(self.reduced, axis=1, kind="stable").astype(np.int32)

    @cached_property
    def choices(self) -> Array:
        counts: Array = np.isfinite(self.reduced).sum(axis=1, dtype=np.int32)
        return counts


def typical_step(grid: Grid) -> float:
    """The usual distance from one of a task's costs to its next, among its cheaper ones."""
    ordered = np.sort(grid.cost[:: grid.tasks // 2000 + 1], axis=1)
    with np.errstate(invalid="ignore"):
        steps = np.diff(ordered, axis=1)
    rising = (steps > 0) & (steps < np.inf)
    rising &= np.cumsum(rising, axis=1) <= (rising.sum(axis=1, keepdims=True) + 1) // 2
    means = steps.sum(axis=1, where=rising)[rising.any(axis=1)] / rising.sum(axis=1)[rising.any(axis=1)]
    return float(np.sort(means)[len(means) // 2]) if len(means) else 1.0


def without_prices(grid: Grid) -> Guide:
    return _guide(grid, np.zeros(grid.room.size))


def find_prices(grid: Grid, goal: float, budget: Budget) -> Guide:
    """Raise the bound while the temperature falls, or until it has reached `goal`."""
    price, best, best_value = np.zeros(grid.room.size), np.zeros(grid.room.size), -math.inf
    sweeper = Sweeper(Rows(grid), price, np.empty(grid.tasks))
    step = typical_step(grid)
    hot = max(float(grid.cost.max(axis=1, where=grid.cost < np.inf, initial=0).mean()) / 8, step)
    damping = _damping(grid)
    sweeps = _SWEEPS if budget.timed else int(np.clip(_WORK // grid.cost.size, _FEWEST_SWEEPS, _SWEEPS))
    for progress in budget.progress(sweeps):
        temperature = hot * (_LAST_TEMPERATURE * step / hot) ** progress
        sweeper.sweep(temperature)
        if sweeper.value > best_value:
            best_value = sweeper.value
            best[:] = price
        if best_value > goal - 1 + 1e-3:
            break
        sweeper.adjust(temperature / damping, _MOMENTUM)
    return _guide(grid, best)


def warm_guide(grid: Grid, guide: Guide, temperature: float) -> Guide:
    """The prices under which tasks that pick their slots at this temperature fill each row just so.

    `least` is then a soft minimum, which only a search can use.
    """
    price = guide.price.flatten()
    sweeper = Sweeper(Rows(grid), price, np.empty(grid.tasks))
    for _ in range(min(_WARM_SWEEPS, _WARM_WORK // grid.cost.size)):
        sweeper.sweep(temperature)
        sweeper.adjust(temperature / _damping(grid), _WARM_MOMENTUM)
    warm = _guide(grid, price)
    freedom = np.log(np.exp(-warm.reduced / temperature).sum(axis=1))
    return replace(warm, least=warm.least - temperature * freedom)


def charges_when_full(grid: Grid, guide: Guide) -> tuple[Array, float]:
    """Those of the full resources by task and slot, and their total, which is the same in every schedule.

    With these in the costs, a search does not care where such a resource has a gap for a while.
    """
    charges = np.zeros(grid.cost.shape)
    entries = grid.is_full[grid.resource]
    np.add.at(charges, grid.owner[entries], guide.price[grid.resource[entries]])
    return charges, float((guide.price * grid.open_room)[grid.is_full].sum())


def _damping(grid: Grid) -> int:
    return max(int(np.diff(grid.start).max()), 1)


def _guide(grid: Grid, price: Array) -> Guide:
    """Prices are rounded to so few bits that every sum of them is exact in floats."""
    rows_of_a_choice = int(np.bincount(grid.owner, grid.span[grid.resource]).max(initial=1))
    price = np.minimum(np.nan_to_num(price), 2.0**50 / rows_of_a_choice)
    largest = grid.cost.max(where=grid.cost < np.inf, initial=1) + rows_of_a_choice * price.max(initial=0)
    scale = 1 << 52 - int(largest).bit_length()
    ticks = (price * scale).astype(np.int64)
    least, reduced = np.empty(grid.tasks), np.empty(grid.cost.shape)
    Sweeper(Rows(grid), ticks / scale, least).reduce(reduced.reshape(-1))
    priced = np.flatnonzero(ticks)
    rent = exact_sum(product(ticks[priced], grid.room.reshape(-1)[priced]))
    return Guide(
        Fraction(exact_sum((least * scale).astype(np.int64)) - rent, scale),
        (ticks / scale).reshape(grid.room.shape),
        least,
        reduced,
    )
