"""Chooses in which rounds each team is at home, before any game has its round (Rasmussen and Trick 2007)."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_longs
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import Flag, Long, Longs, Real, Word, Words, log
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.compiled.words import bit_count

FAULT_BREAKS = cython.declare(cython.const[Long], 5)  # what a fault counts for


@cython.final
@cython.cclass
class PatternChooser:
    """A pattern is a word with a bit for each round at home. Two teams swap a run of rounds, so that half of
    all teams stay at home in each. If the season is mirrored, a pattern is its first leg."""

    teams: Long
    rounds: Long
    mirrored: Flag
    max_streak: Long
    not_home: Words
    not_away: Words
    pattern: Words
    homes: Longs
    is_member: Longs
    dice: Dice

    def __init__(self, rounds: Long, mirrored: Flag, max_streak: Long, barred: Any, seed: Word) -> None:
        self.rounds, self.mirrored, self.max_streak, self.dice = rounds, mirrored, max_streak, Dice(seed)
        self.not_home, self.not_away = barred
        self.teams = self.not_home.shape[0]
        self.homes, self.is_member = new_longs(rounds), new_longs(self.teams)

    def run(self, start: Words, steps: Long, hot: Real, cold: Real, pulse: Pulse) -> Any:
        """The fewest breaks of patterns without a fault, and those; or None."""
        self.pattern = np.array(start)
        best: Words = np.array(start)
        fewest: Long = -1
        with cython.nogil:
            crowding = self.crowding()
            for step in range(steps):
                first, second = self.dice.below(self.teams), self.dice.below(self.teams)
                low = self.dice.below(self.rounds) if self.dice.below(2) else 0
                high = low + 1 + self.dice.below(self.rounds - low) if self.dice.below(2) else self.rounds
                run: Word = (cython.cast(Word, 1) << high) - (cython.cast(Word, 1) << low)
                change: Word = (self.pattern[first] ^ self.pattern[second]) & run
                if pulse.spend(100):
                    break
                if not change:
                    continue
                allowed: Real = -(hot + (cold - hot) * step / steps) * log(self.dice.fraction())
                allowed += self.energy(first) + self.energy(second) + FAULT_BREAKS * crowding
                self.exchange(first, second, change)
                allowed -= self.energy(first) + self.energy(second)
                after = self.crowding() if allowed >= 0 else crowding
                if allowed < FAULT_BREAKS * after:
                    self.exchange(first, second, change)
                    continue
                crowding, breaks = after, self.sound_breaks()
                if not crowding and breaks >= 0 and (fewest < 0 or breaks <= fewest):
                    fewest = breaks
                    for team in range(self.teams):
                        best[team] = self.pattern[team]
        pulse.reraise()
        return None if fewest < 0 else (fewest, np.asarray(best))

    @cython.cfunc
    @cython.nogil
    def exchange(self, first: Long, second: Long, change: Word) -> cython.void:
        self.pattern[first] ^= change
        self.pattern[second] ^= change

    @cython.cfunc
    @cython.nogil
    def repeats(self, team: Long) -> Word:
        """A bit for each break in the whole season."""
        pattern, rounds = self.pattern[team], self.rounds
        if self.mirrored:
            pattern, rounds = pattern | ~pattern << rounds, 2 * rounds
        return ~(pattern ^ pattern >> 1) & (cython.cast(Word, 1) << rounds - 1) - 1

    @cython.cfunc
    @cython.nogil
    def faults(self, team: Long) -> Long:
        pattern, streaks = self.pattern[team], self.repeats(team)
        for _ in range(self.max_streak - 1):
            streaks &= streaks >> 1
        return bit_count(pattern & self.not_home[team] | ~pattern & self.not_away[team]) + bit_count(streaks)

    @cython.cfunc
    @cython.nogil
    def energy(self, team: Long) -> Long:
        return bit_count(self.repeats(team)) + FAULT_BREAKS * self.faults(team)

    @cython.cfunc
    @cython.nogil
    def sound_breaks(self) -> Long:
        total: Long = 0
        for team in range(self.teams):
            if self.faults(team):
                return -1
            total += bit_count(self.repeats(team))
        return total

    @cython.cfunc
    @cython.nogil
    def crowding(self) -> Long:
        """By how many games some teams with like patterns lack the rounds to meet.

        From each team, the set grows by the team that is nearest to the last one.
        """
        total: Long = 0
        for team in range(self.teams):
            for at in range(self.rounds):
                self.homes[at] = 0
            last: Long = team
            worst: Long = 0
            for size in range(1, self.teams // 2 + 1):
                self.is_member[last] = team + 1
                room: Long = 0
                for at in range(self.rounds):
                    self.homes[at] += self.pattern[last] >> at & 1
                    room += min(self.homes[at], size - self.homes[at])
                worst, last = max(worst, size * (size - 1) // 2 - room), self.nearest(last, team + 1)
            total += worst
        for team in range(self.teams):
            self.is_member[team] = 0
        return total

    @cython.cfunc
    @cython.nogil
    def nearest(self, team: Long, mark: Long) -> Long:
        chosen, least = team, self.rounds + 1
        for other in range(self.teams):
            distance = bit_count(self.pattern[team] ^ self.pattern[other])
            if self.is_member[other] != mark and distance < least:
                chosen, least = other, distance
        return chosen
