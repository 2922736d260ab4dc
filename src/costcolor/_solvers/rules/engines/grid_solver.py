"""The cheapest schedule on a grid: exact methods where they apply, else a bound, a search and HiGHS."""

import math
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from costcolor._model.exact import exact_sum, ratio
from costcolor._model.network import Answer
from costcolor._model.types import Array
from costcolor._solvers.budget import ENDLESS, Budget, Standing
from costcolor._solvers.rules.bounds.counting import crowded
from costcolor._solvers.rules.bounds.prices import find_prices, without_prices
from costcolor._solvers.rules.model.grid import Grid, Impossible
from costcolor._solvers.rules.proofs.graphs import solve_graph_exactly
from costcolor._solvers.rules.proofs.grid_program import GridProgram
from costcolor._solvers.rules.proofs.sequences import schedule_in_sequence
from costcolor._solvers.rules.search.cooling import Search
from costcolor._solvers.rules.search.mending import Mending, is_tight
from costcolor._solvers.rules.search.starts import greedy
from costcolor._solvers.threads import together

_BATCHES = 64
_FIRST_TURN, _SECOND_TURN = 0.05, 0.25  # of a prover's effort
_FIRST_SEQUENCE_STEPS = 3_000_000
_SEQUENCE_STEPS = 100_000_000  # without a time limit
_FIRST_MOVES_PER_TASK = 2000
_MOVES_PER_TASK = 60_000  # without a time limit, up to the next
_MOVES = 100_000_000
_MENDING_SCALE = 12  # times the moves, while a tight grid has no schedule
_MAX_SEARCHES = 3  # side by side; each has a board of its own
_ROUND_GROWTH = 3


@dataclass(frozen=True)
class Attempt:
    seed: int
    effort: float = 1  # scales the work that is done without a time limit


def cheapest_on_grid(grid: Grid, proposal: Array | None, attempt: Attempt, budget: Budget) -> Answer | None:
    """Weights are the grid's costs. None if no schedule was found, and `Impossible` if there is none."""
    slots, rest = grid.forced(budget)
    free = np.flatnonzero(slots < 0)
    bound = int(grid.cost[np.flatnonzero(slots >= 0), slots[slots >= 0]].sum())
    batches = _batches(rest)
    if len(batches) > 1 and (grid.floor < 0).any():
        budget = replace(budget, max_gap=0.0)  # gaps in proportion would not add up
    waiting = rest.tasks
    for batch in batches:
        part = rest if len(batches) == 1 else rest.only(batch)
        whole = exact_sum(grid.floor) + grid.unit * bound if len(batches) == 1 else exact_sum(part.floor)
        share = replace(budget.share(len(batch) / waiting), base=ratio(whole, grid.unit * len(batch)))
        effort = replace(attempt, effort=attempt.effort * max(len(batch) / rest.tasks, 0.2))
        start = None if proposal is None else proposal[free[batch]]
        answer = _Solver(part, start, effort).solve(
            share if part.tasks == grid.tasks else share.without_figures(), budget
        )
        if answer is None:
            return None
        slots[free[batch]] = answer.colors
        bound += answer.bound
        waiting -= len(batch)
    return Answer(slots, grid.weight(slots), bound)


def _batches(grid: Grid) -> list[Array]:
    """Groups of tasks that do not affect each other, smallest first. Many small components share one."""
    if not grid.tasks:
        return []
    component = grid.components()
    sizes = np.bincount(component)
    order = np.argsort(sizes, kind="stable")
    batch = np.empty(len(sizes), np.int64)
    batch[order] = (np.cumsum(sizes[order]) - 1) * _BATCHES // grid.tasks
    return [np.flatnonzero(batch[component] == number) for number in np.unique(batch)]


class _Solver:
    """Holds the best schedule and bound, which a search and HiGHS may improve side by side."""

    def __init__(self, grid: Grid, proposal: Array | None, attempt: Attempt) -> None:
        self._grid = grid
        self._attempt = attempt
        self._guide = without_prices(grid)
        self._bound = self._guide.bound
        self._lock = threading.Lock()
        self._best: Array | None = None
        self._weight = math.inf
        self._start = greedy(grid, proposal)
        self._offer(self._start)

    def solve(self, budget: Budget, overtime: Budget) -> Answer | None:
        """`overtime` may be spent if there is no schedule yet."""
        for method in (
            self._exactly,
            partial(self._in_sequence, steps=_FIRST_SEQUENCE_STEPS),
            self._price,
            self._first_search,
            self._refute,
            self._decide,
            partial(self._exactly, thorough=True),
            self._close_gap,
        ):
            if not self._done(budget):
                method(budget)
        if self._best is None and overtime.timed and not overtime.expired():
            self._close_gap(replace(overtime, max_gap=0.0).until(lambda: self._best is not None))
        return None if self._best is None else Answer(self._best, int(self._weight), self._bound)

    def _offer(self, slots: Array | None, bound: int = 0) -> None:
        with self._lock:
            if slots is not None and slots.min() >= 0 and (weight := self._grid.weight(slots)) < self._weight:
                self._best, self._weight = slots, weight
            if bound <= self._weight:  # anything more can only be a numerical failure
                self._bound = max(self._bound, bound)

    @cached_property
    def _is_tight(self) -> bool:
        return is_tight(self._grid)

    def _goal(self, budget: Budget) -> int:
        return self._bound + budget.tolerance(Answer(self._start, 0, self._bound))

    def _done(self, budget: Budget) -> bool:
        return self._weight <= self._goal(budget) or budget.expired()

    def _exactly(self, budget: Budget, thorough: bool = False) -> None:
        if (network := self._grid.as_network()) and (
            answer := solve_graph_exactly(self._grid, network, thorough, budget.share(0.7))
        ):
            self._offer(answer.colors, answer.bound)

    def _decide(self, budget: Budget) -> None:
        """While there is no schedule, the provers take turns, or with a limit work side by side."""
        budget = replace(budget, max_gap=0.0).until(lambda: self._best is not None)
        self._learn(budget.share(0.1), _FIRST_TURN)
        if budget.timed and budget.threads > 1:
            together(budget.share(0.97), [self._learn_then_on, self._in_sequence_then_on])
        else:
            self._take_turns(budget)
        self._start = self._start if self._best is None else self._best

    def _take_turns(self, budget: Budget) -> None:
        """Each turn is longer than the last, so the method that will succeed never waits long."""
        moves = _MENDING_SCALE * self._moves() * self._is_tight
        mending = self._rounds(1, moves, budget.share(0.6))
        for share, turn in (
            (0.1, partial(self._learn, effort=_FIRST_TURN, relaxed=True)),
            (0.2, partial(self._learn, effort=_SECOND_TURN)),
            (0.3, self._in_sequence),
            (0.6, self._learn),
        ):
            next(mending, None)
            turn(budget.share(share))
        next(mending, None)
        self._search(2, moves, budget.share(0.5))

    def _learn_then_on(self, budget: Budget) -> None:
        self._learn(budget.share(0.3 if self._is_tight else 1))
        self._prove(budget.share(0.1 if self._is_tight else 1), 1)
        self._search(2, ENDLESS, budget)

    def _in_sequence_then_on(self, budget: Budget) -> None:
        self._learn(budget.share(0.1), _FIRST_TURN, relaxed=True)
        self._in_sequence(budget.share(0.6))
        self._search(1, ENDLESS, budget.share(1 if self._is_tight else 0.6))
        self._prove(budget, 1)
        self._search(3, ENDLESS, budget)

    def _in_sequence(self, budget: Budget, steps: int | None = None) -> None:
        if self._best is None and not budget.expired():
            steps = int((steps or (ENDLESS if budget.timed else _SEQUENCE_STEPS)) * self._attempt.effort)
            self._offer(schedule_in_sequence(self._grid, steps, budget))

    def _learn(self, budget: Budget, effort: float | None = None, relaxed: bool = False) -> None:
        program = GridProgram(self._grid, self._grid.cost < np.inf)
        if program.fits(budget, learning=True):
            effort = (effort or (math.inf if budget.timed else 1)) * self._attempt.effort
            self._offer(program.decide(replace(budget, threads=1), effort, relaxed))

    def _price(self, budget: Budget) -> None:
        grid = self._grid
        dearest = grid.cost.max(axis=1, where=grid.cost < np.inf, initial=0).sum()
        if dearest == self._bound:
            return
        budget.report("computing the lower bound")
        self._guide = find_prices(grid, min(self._weight, dearest + 1), budget.share(0.4))
        if self._guide.bound > dearest:
            raise Impossible(grid.task)
        priced = greedy(grid, None, self._guide)
        self._offer(priced, self._guide.bound)
        self._start = priced if priced.min() >= 0 or self._best is None else self._best

    def _moves(self) -> int:
        return (
            int(self._attempt.effort * min(_MOVES_PER_TASK * self._grid.tasks, _MOVES))
            + 100 * self._grid.tasks
        )

    def _first_search(self, budget: Budget) -> None:
        budget.report("searching for a schedule")
        search = Search(self._grid, self._guide, self._start, self._attempt.seed)
        moves = min(_FIRST_MOVES_PER_TASK * self._grid.tasks, self._moves() // 4)
        search.cool(moves, self._weight, self._goal(budget), budget.share(0.15))
        self._start = greedy(self._grid, search.last, self._guide)
        for slots in (search.best, self._start):
            self._offer(slots)

    def _refute(self, budget: Budget) -> None:
        """Look for a proof that there is no schedule near the tasks that the search has left out."""
        if self._best is not None:
            return
        grid, budget = self._grid, budget.share(0.3)
        near = self._start < 0
        if found := crowded(grid, np.unique(grid.resource[near[grid.owner]]).tolist(), budget):
            raise Impossible(found[0])
        if GridProgram(grid, grid.cost < np.inf).fits(budget):
            return  # it will be tried as a whole
        for _ in range(2):
            touched = grid.resource[near[grid.owner] & (grid.machine[grid.resource] >= 0)]
            near[grid.owner[np.isin(grid.resource, touched)]] = True
            part = grid.only(np.flatnonzero(near))
            program = GridProgram(
                replace(part, cost=np.where(part.cost < np.inf, 0, np.inf)), part.cost < np.inf
            )
            if program.fits(budget):
                program.solve(None, budget, effort=self._attempt.effort / 4)

    def _close_gap(self, budget: Budget) -> None:
        until_done = budget.until(lambda: self._weight <= self._goal(budget))
        if not budget.timed:
            self._prove(until_done, 0.02)
            if self._best is None and self._is_tight:
                return  # HiGHS may refute such a grid at once, but would search it for minutes in vain
            self._search(0, self._moves(), until_done)
            self._prove(until_done, 1)
        elif budget.threads == 1:
            self._search(0, ENDLESS, until_done.share(0.3))
            self._prove(until_done.share(0.6), 1)
            self._search(1, ENDLESS, until_done)
        else:
            searches = [
                partial(self._search, 2 * stream, ENDLESS)
                for stream in range(min(budget.threads - 1, _MAX_SEARCHES))
            ]
            together(until_done, [partial(self._prove_then_search), *searches])

    def _prove_then_search(self, budget: Budget) -> None:
        self._prove(budget, 1)
        self._search(1, ENDLESS, budget)

    def _search(self, stream: int, moves: int, budget: Budget) -> None:
        for _ in self._rounds(stream, moves, budget):
            pass

    def _rounds(self, stream: int, moves: int, budget: Budget) -> Iterator[None]:
        """Cool again and again, each time more slowly, and pause after each."""
        if budget.expired() or not moves:
            return
        kind = Mending if self._is_tight else Search
        search = kind(self._grid, self._guide, self._start, self._attempt.seed + stream + 1)
        length = _ROUND_GROWTH * _FIRST_MOVES_PER_TASK * self._grid.tasks
        while moves > 0 and not budget.expired():
            if self._best is not None:
                budget.report(Standing("cost", *map(self._grid.numerator, (int(self._weight), self._bound))))
            started = time.monotonic()
            length = moves if moves < 2 * length else length
            search.cool(length, self._weight, self._goal(budget), budget.share(0.97))
            self._offer(search.best)
            self._offer(greedy(self._grid, search.last, self._guide))
            moves -= length
            # A last round that is short would be wasted, so the one before it takes its time.
            is_last = 2 * _ROUND_GROWTH * (time.monotonic() - started) > budget.remaining()
            length = ENDLESS if is_last else _ROUND_GROWTH * length
            yield

    def _prove(self, budget: Budget, effort: float) -> None:
        """No better schedule has a choice whose reduced cost exceeds the gap, so HiGHS gets the others."""
        best, offered = self._best, self._grid.cost < np.inf
        if best is not None:
            offered = self._guide.reduced <= float(self._grid.weight(best) - 1 - self._guide.exact_bound) * (
                1 + 1e-9
            )
            offered[np.arange(len(best)), best] = True
        program = GridProgram(self._grid, offered)
        # Its first step alone takes longer than a hurried attempt may.
        if program.fits(budget) and (best is not None or self._attempt.effort >= _FIRST_TURN):
            self._offer(*program.solve(best, budget, effort=effort * self._attempt.effort))
