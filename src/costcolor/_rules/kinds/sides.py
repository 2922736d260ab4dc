"""`max_streak` and `swap_sides`: home and away."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Self

import numpy as np

from costcolor._model.demands import Demands
from costcolor._model.network import link_codes
from costcolor._model.setting import Setting
from costcolor._model.text import counted
from costcolor._model.timetable import Timetable
from costcolor._rules.rule import Reader, Rule, count
from costcolor._rules.words import Words


class MaxStreak(Rule):
    name, hereditary = "max_streak", False

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(np.array([[0, count(cls.name, given)]]))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return replace(demands, max_streak=int(self.rows[0, 1]))

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        machine, length, away = timetable.streaks
        for at in np.flatnonzero(length > self.rows[0, 1]):
            games, side = counted(int(length[at]), "game"), "away" if away[at] else "at home"
            yield (
                f"{words.machine(int(machine[at]))} has {games} in a row {side}, but {self.explain(0, words)}"
            )

    def explain(self, owner: int, words: Words) -> str:
        return f"at most {counted(int(self.rows[0, 1]), 'game')} in a row may be on one side ({self.name})"


class EvenSides(Rule):
    """What `swap_sides` promises. Any tasks can be given even sides, so it is hereditary."""

    name, timeless = "swap_sides", True

    @classmethod
    def read(cls, given: Any, reader: Reader) -> Self:
        return cls(np.zeros((int(given), 1), np.int64))

    def hand(self, demands: Demands, setting: Setting) -> Demands:
        return demands  # its name among the kinds is all that there is to say

    def faults(self, timetable: Timetable, words: Words) -> Iterator[str]:
        sides = timetable.sides[timetable.games]
        lead = np.bincount(sides.ravel(), np.tile([1, -1], len(sides))).astype(int)
        for machine in np.flatnonzero(abs(lead) > 1).tolist():
            more = "at home than away" if lead[machine] > 0 else "away than at home"
            yield (
                f"{words.machine(machine)} plays {abs(lead[machine])} more games "
                f"{more}, but {self.explain(0, words)}"
            )
        _, first, pair = np.unique(link_codes(sides), return_index=True, return_inverse=True)
        for game in first[abs(np.bincount(pair, np.where(sides[:, 0] < sides[:, 1], 1, -1))) > 1].tolist():
            both = " and ".join(map(words.machine, sides[game].tolist()))
            yield f"{both} do not take turns at home, but {self.explain(0, words)}"

    def explain(self, owner: int, words: Words) -> str:
        return "home and away may differ by one game (swap_sides)"
