"""Gives the roles in a ready-made season to the teams, so that few games land where they may not be."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_longs
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import Long, Longs, Real, Word, log

ROLE_TEMPERATURE = cython.declare(cython.const[Real], 0.22)  # in games out of place


@cython.final
@cython.cclass
class Relabeller:
    teams: Long
    rounds: Long
    task_of: Longs  # by leg, home team and away team
    barred: Longs  # by task and round
    helper: Longs  # by task: a machine that it shares with others, or -1
    seen: Longs
    stamp: Long
    dice: Dice

    def __init__(self, teams: Long, task_of: Longs, barred: Longs, helper: Longs, seed: Word) -> None:
        self.teams, self.task_of, self.barred, self.helper = teams, task_of, barred, helper
        self.rounds = barred.shape[0] // helper.shape[0]
        self.seen, self.dice = new_longs((np.max(helper) + 1) * self.rounds), Dice(seed)

    def run(self, games: Longs, team: Longs, steps: Long) -> Any:
        """`games` has a leg, two roles and a round for each.

        Returns the fewest faults and each role's team.
        """
        best: Longs = np.array(team)
        with cython.nogil:
            faults = fewest = self.faults(games, team)
            for _ in range(steps):
                if not fewest:
                    break
                first, second = self.dice.below(self.teams), self.dice.below(self.teams)
                team[first], team[second] = team[second], team[first]
                after = self.faults(games, team)
                if after - faults > -ROLE_TEMPERATURE * log(self.dice.fraction()):
                    team[first], team[second] = team[second], team[first]
                    continue
                faults = after
                if faults < fewest:
                    fewest = faults
                    for role in range(self.teams):
                        best[role] = team[role]
        return fewest, np.asarray(best)

    @cython.cfunc
    @cython.nogil
    def faults(self, games: Longs, team: Longs) -> Long:
        total: Long = 0
        self.stamp += 1
        for at in range(0, games.shape[0], 4):
            task = self.task_of[
                (games[at] * self.teams + team[games[at + 1]]) * self.teams + team[games[at + 2]]
            ]
            total += self.barred[task * self.rounds + games[at + 3]]
            if self.helper[task] >= 0:
                cell = self.helper[task] * self.rounds + games[at + 3]
                total += self.seen[cell] == self.stamp
                self.seen[cell] = self.stamp
        return total
