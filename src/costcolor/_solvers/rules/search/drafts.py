"""Timetables that are built without a search."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.model.layout import sides_matter
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.search.seasons import even_sides, seasons
from costcolor._solvers.rules.search.timetables import Annealer, Found

_BREAKS_PER_REPAIR = 4  # about what it costs to find a slot for one more game


class Drafts:
    def __init__(self, problem: Problem, spans: Array, annealer: Annealer, seed: int) -> None:
        self._problem, self._spans, self._annealer, self._seed = problem, spans, annealer, seed
        self.nearest: Found | None = None  # the most promising one, though it may break a rule

    def build(self, proposals: list[Array], chosen: Array | None, budget: Budget) -> Iterator[Found]:
        """Those that keep every rule. `chosen` marks tasks to place first."""
        least = [math.inf]
        for _ in self._lay_out(proposals, chosen, budget):
            found, mark = self._annealer.state
            if "breaks" in self._problem.aims.goals:
                mark.insert(
                    0,
                    self._problem.value("breaks", *found)
                    + _BREAKS_PER_REPAIR * int(np.count_nonzero(found[0] < 0)),
                )
            if mark < least:
                least, self.nearest = mark, found
            yield from filter(None, [self._annealer.best])

    def _lay_out(self, proposals: list[Array], chosen: Array | None, budget: Budget) -> Iterator[None]:
        problem, annealer, nothing = self._problem, self._annealer, np.full(self._problem.tasks, -1)
        sides = [even_sides(problem.ends, np.full(problem.tasks, problem.aims.swap_sides))]
        if problem.aims.swap_sides and (previous := problem.aims.previous):
            sides.insert(0, np.where(previous.start >= 0, previous.swapped, sides[0]))
        for found in itertools.product((*proposals, nothing), sides):
            annealer.adopt(found, problem.slots)
            annealer.fill(annealer.order(chosen), budget)
            yield
        rng = np.random.default_rng(self._seed)
        for season in seasons(problem, self._spans, self._seed, budget) if sides_matter(problem) else ():
            order = np.lexsort((rng.random(problem.tasks), season.turn))
            # Either a game keeps its round or goes last, or the games keep their order and push
            # each other on.
            for in_turn in (False, True):
                annealer.adopt((nothing, season.swapped), problem.slots)
                last = nothing + problem.slots if in_turn else season.last
                annealer.fill(order[season.turn[order] >= 0], budget, (season.first, last), in_turn)
                annealer.fill(order, budget)
                yield
