"""Round robins: the circle method has the fewest breaks (de Werra 1981)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from costcolor._model.network import link_codes
from costcolor._model.spans import covered, turns
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.kernel import orient_along_tours
from costcolor._solvers.rules.kernel_timetable import Relabeller
from costcolor._solvers.rules.model.divisions import Division, divisions, takes_turns
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import days_of

_MAX_CELLS = 20_000_000
_STEPS_PER_PAIR = 12
# Where in the circle a season starts, and at which of its rounds the second leg does. The second is a mirror
# without two breaks in a row. The last two have about 2n breaks, where a mirror has 3n - 6.
_FORMS = ((0, 0), (2, 0), (0, 1), (-1, -3))


class Season(NamedTuple):
    """By task."""

    turn: Array  # its round, or -1
    first: Array  # the slots of that round
    last: Array
    swapped: Array


def even_sides(ends: Array, placed: Array) -> Array:
    """By task: whether to swap its ends. A pair takes turns, and Euler tours settle each pair's odd game."""
    games = np.flatnonzero(placed & (ends[:, 0] != ends[:, 1]))
    _, pair, sizes = np.unique(link_codes(ends[games]), return_inverse=True, return_counts=True)
    turn, swapped = turns(pair), np.zeros(len(ends), bool)
    first = np.empty(len(sizes), np.int64)
    first[pair[::-1]] = games[::-1]
    swapped[games] = (ends[games, 0] != ends[first[pair], 0]) ^ (turn % 2 == 1)
    odd = games[(sizes[pair] % 2 == 1) & (turn == sizes[pair] - 1)]
    swapped[odd] = orient_along_tours(ends[odd].ravel(), int(ends.max(initial=0)) + 1)
    return swapped


def seasons(problem: Problem, spans: Array, seed: int, budget: Budget) -> Iterator[Season]:
    found = [
        division for division in divisions(problem) if takes_turns(division, problem) or division.legs == 1
    ]
    if not found or problem.tasks * min(problem.slots, problem.tasks) > _MAX_CELLS:
        return
    rng, day = np.random.default_rng(seed), days_of(problem)
    longest = max(division.legs * division.rounds for division in found)
    by_day = day[-1] + 1 >= longest
    firsts = (
        np.flatnonzero(np.diff(day, prepend=-1)) if by_day else np.arange(min(problem.slots, problem.tasks))
    )
    slots = problem.slots if by_day else len(firsts)
    barred = ~np.logical_or.reduceat(covered(spans, problem.tasks, slots), firsts, axis=1)
    usable = np.flatnonzero(~barred.all(axis=0))
    roles = [_Roles(division, problem, barred, rng) for division in found] if len(usable) >= longest else []
    # Without any barred round, every rotation is as good as the first or worse.
    rotations = (
        found[0].rounds if barred.any() or (problem.rules.uses[:, 1] < problem.rules.named).any() else 1
    )
    for variant in range(4 * len(_FORMS) * rotations if roles else 0):
        turn, swapped = (
            np.full(problem.tasks, -1),
            even_sides(problem.ends, np.full(problem.tasks, problem.aims.swap_sides)),
        )
        for each in roles:
            each.assign(variant, usable, turn, swapped)
        if budget.expired() and variant:
            return
        yield Season(turn, firsts[turn], np.append(firsts[1:], slots)[turn] - 1, swapped)


class _Roles:
    def __init__(
        self, division: Division, problem: Problem, barred: Array, rng: "np.random.Generator"
    ) -> None:
        self._division, self._rng, teams = division, rng, len(division.teams)
        self._swaps = problem.aims.swap_sides
        first, second = division.ends.T
        leg, own = turns(link_codes(division.ends)), np.arange(len(first))
        self._task_of = np.zeros((division.legs, teams, teams), np.int64)
        self._task_of[leg, first, second] = self._task_of[leg, second, first] = own
        if division.legs == 2 and not self._swaps:
            self._task_of[:, first, second] = own
        rules, helper = problem.rules, np.full(problem.tasks, -1)
        shared = rules.uses[(rules.uses[:, 1] < rules.named) & (rules.capacity[rules.uses[:, 1]] == 1)]
        helper[shared[:, 0]] = shared[:, 1]
        own_barred = barred[division.tasks].astype(np.int64).ravel()
        self._relabeller = Relabeller(
            teams, self._task_of.ravel(), own_barred, helper[division.tasks], int(rng.integers(1 << 62))
        )

    def assign(self, variant: int, usable: Array, turn: Array, swapped: Array) -> None:
        division, rng, teams = self._division, self._rng, len(self._division.teams)
        games = circle(teams, division.legs, variant)
        rounds = division.legs * division.rounds
        spare = min(len(usable), 2 * rounds) if variant % 2 else rounds
        games[:, 3] = np.sort(rng.permutation(usable[:spare])[:rounds])[games[:, 3]]
        _, team = self._relabeller.run(games.ravel(), rng.permutation(teams), _STEPS_PER_PAIR * teams * teams)
        own = self._task_of[games[:, 0], team[games[:, 1]], team[games[:, 2]]]
        turn[division.tasks[own]] = games[:, 3]
        swapped[division.tasks[own]] = self._swaps & (division.ends[own, 0] != team[games[:, 1]])


def circle(teams: int, legs: int, variant: int) -> Array:
    """Rows of a leg, a home role, an away role and a round."""
    rounds = teams - 1 + teams % 2
    rotation, form = divmod(variant, 4 * len(_FORMS))
    backwards, turned = form % 2, form // 2 % 2 == 1
    start, shift = _FORMS[form // 4]
    turn, place = np.indices((rounds, rounds // 2 + 1)).reshape(2, -1)
    first, second = (
        np.where(place, (turn + place) % rounds, turn),
        np.where(place, (turn - place) % rounds, rounds),
    )
    flipped = (np.where(place, place, turn) % 2 == 1) ^ turned
    turn = (turn + start + rotation) % rounds
    turn = rounds - 1 - turn if backwards else turn
    games = np.column_stack(
        [0 * turn, np.where(flipped, second, first), np.where(flipped, first, second), turn]
    )
    games = games[games[:, 1:3].max(axis=1) < teams]
    returns = games[:, [0, 2, 1, 3]] + [1, 0, 0, 0]
    returns[:, 3] = rounds + (returns[:, 3] - shift) % rounds
    return np.concatenate([games, returns][:legs])
