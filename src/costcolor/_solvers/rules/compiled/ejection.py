"""Simulated annealing whose move puts a task in a slot and ejects what is in its way."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_floats, new_ints
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import (
        INFINITY,
        Bytes,
        Flag,
        Floats,
        Int,
        Ints,
        Long,
        Real,
        Word,
        exp,
    )
    from costcolor._solvers.rules.compiled.board import Board
    from costcolor._solvers.rules.compiled.rows import Rows


@cython.final
@cython.cclass
class Ejector:
    """A task that is left out costs its least priced choice, a common penalty, and a grudge of its own.

    The grudge grows while the task waits, so that a hard task ends up pushing easier ones aside.
    """

    board: Board
    rows: Rows
    dice: Dice
    least: Floats
    ranked: Ints  # by task: its slots, the most promising first
    choices: Ints  # by task: how many of those it may take
    promising: Ints
    movable: Ints  # the tasks with more than one choice
    grudge: Floats
    temperature: float
    penalty = cython.declare(Real, visibility="public")
    victims: Ints
    victim_count: Int
    best: Ints
    best_cost = cython.declare(Real, visibility="readonly")
    touched: Ints  # the tasks that have moved since `best` was written
    touched_count: Int
    is_touched: Bytes
    completions = cython.declare(Long, visibility="readonly")  # the moves tried with no task left out

    def __init__(self, board: Board, least: Floats, guide: Any, seed: Word) -> None:
        self.board = board
        self.rows = board.rows
        self.dice = Dice(seed)
        self.least, self.ranked, self.choices = least, guide.ranked.reshape(-1), guide.choices
        self.movable = np.flatnonzero(guide.choices > 1).astype(np.int32)
        self.grudge = new_floats(self.rows.tasks)
        self.victims = new_ints(self.rows.tasks + 1)
        self.best = new_ints(self.rows.tasks)
        self.best_cost = INFINITY
        self.touched = np.arange(self.rows.tasks, dtype=np.int32)
        self.touched_count = self.rows.tasks
        self.is_touched = np.ones(self.rows.tasks, np.uint8)

    def best_slots(self) -> Any:
        return np.array(self.best)

    def offer(self, promising: Ints) -> None:
        """Mostly try this many of each task's slots."""
        self.promising = promising

    def forgive(self, kept: float) -> None:
        for task in range(self.rows.tasks):
            self.grudge[task] *= kept

    def run(self, moves: Long, temperature: float, resentment: float, goal: float) -> None:
        """A task that waits adds `resentment` to its grudge for each try. Stop early at a cost of `goal`."""
        self.temperature = temperature
        self.completions = 0
        turn: Int = self.dice.below(self.movable.shape[0])
        with cython.nogil:
            self.keep_if_best(0)
            for move in range(moves if self.movable.shape[0] else 0):
                if self.board.waiting.size and move & 3:
                    task = self.board.waiting.draw(self.dice)
                    self.grudge[task] += resentment
                    options = self.promising[task] if move & 4 else self.choices[task]
                else:
                    turn = turn + 1 if turn + 1 < self.movable.shape[0] else 0
                    task = self.movable[turn]
                    options = self.promising[task]
                    self.completions += self.board.waiting.size == 0
                if self.try_move(task, self.ranked[self.rows.cell(task, self.dice.below(options))]):
                    self.keep_if_best(0)
                    if self.best_cost <= goal:
                        break

    @cython.cfunc
    @cython.nogil
    def value(self, task: Int) -> float:
        slot = self.board.slot[task]
        return self.value_outside(task) if slot < 0 else self.rows.cost[self.rows.cell(task, slot)]

    @cython.cfunc
    @cython.nogil
    def value_outside(self, task: Int) -> float:
        return self.least[task] + self.penalty + self.grudge[task]

    @cython.cfunc
    @cython.nogil
    def try_move(self, task: Int, slot: Int) -> Flag:
        if slot == self.board.slot[task]:
            return False
        rise = self.plan(task, slot)
        if rise > 0 and (
            rise > 16 * self.temperature or self.dice.fraction() > exp(-rise / self.temperature)
        ):
            return False
        self.carry_out(task, slot)
        return True

    @cython.cfunc
    @cython.nogil
    def plan(self, task: Int, slot: Int) -> float:
        """Pick the move's victims, and return what it would add."""
        rise: float = self.rows.cost[self.rows.cell(task, slot)] - self.value(task)
        self.victims[0] = task
        self.victim_count = 1
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            resource = self.rows.resource[i]
            for window in range(
                self.rows.first_window(resource, slot), self.rows.last_window(resource, slot) + 1
            ):
                if self.board.spare(resource, window) <= 0 and not self.is_vacated(resource, window):
                    load = self.board.load[self.rows.cell(resource, window)]
                    victim = self.board.occupant(resource, window, self.dice.below(load) if load > 1 else 0)
                    rise += self.value_outside(victim) - self.value(victim)
                    self.victims[self.victim_count] = victim
                    self.victim_count += 1
        return rise

    @cython.cfunc
    @cython.nogil
    def carry_out(self, task: Int, slot: Int) -> cython.void:
        for i in range(self.victim_count):
            victim = self.victims[i]
            if self.board.slot[victim] >= 0:
                self.board.lift(victim)
        self.board.put(task, slot)
        if not self.is_touched[task]:
            self.is_touched[task] = True
            self.touched[self.touched_count] = task
            self.touched_count += 1

    @cython.cfunc
    @cython.nogil
    def is_vacated(self, resource: Int, window: Int) -> Flag:
        """Whether the move already takes a task out of this window."""
        for place in range(self.victim_count):
            victim = self.victims[place]
            if window <= self.board.slot[victim] < window + self.rows.span[resource]:
                for i in range(self.rows.start[victim], self.rows.start[victim + 1]):
                    if self.rows.resource[i] == resource:
                        return True
        return False

    @cython.cfunc
    @cython.nogil
    def keep_if_best(self, surcharge: Real) -> cython.void:
        if self.board.waiting.size == 0 and self.board.cost + surcharge < self.best_cost:
            self.best_cost = self.board.cost + surcharge
            for place in range(self.touched_count):
                task = self.touched[place]
                self.best[task] = self.board.slot[task]
                self.is_touched[task] = False
            self.touched_count = 0
