"""A search that works where a schedule is torn: at a task that is out, or a slot that wants filling."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_floats
    from costcolor._solvers.compiled.bag import Bag
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import (
        Bytes,
        Flag,
        Floats,
        Int,
        Long,
        Longs,
        Real,
        Word,
        lowest_bit,
    )
    from costcolor._solvers.compiled.words import bit_count
    from costcolor._solvers.rules.compiled.board import Board
    from costcolor._solvers.rules.compiled.ejection import Ejector
    from costcolor._solvers.rules.compiled.rows import Rows
    from costcolor._solvers.rules.compiled.waits import Waits

LUCKS = cython.declare(cython.const[Int], 4096)
RESTLESSNESS = cython.declare(cython.const[Real], 2.0)  # in temperatures: the price of leaving a tear alone
# Of a hundred draws, so many go to a slot that wants filling, and up to the next to a task that is out.
SLOT_DRAWS = cython.declare(cython.const[Int], 45)
TORN_DRAWS = cython.declare(cython.const[Int], 85)


@cython.final
@cython.cclass
class Mender:
    """It weighs all of the ejector's moves that would mend one tear, and draws one by its Boltzmann weight.

    So most draws are moves, where the ejector alone would refuse most of its tries.
    """

    ejector: Ejector
    board: Board
    rows: Rows
    dice: Dice
    waits: Waits
    has_waits: Flag
    is_simple: Flag  # whether each of a task's resources has a rival of its own, if any
    # A cell is a resource and a slot.
    is_owed: Bytes  # by cell: whether every schedule fills it
    holes: Bag  # the owed cells with room
    stake: Floats  # by cell, if `is_simple`: what it adds to eject its task
    offer_at: Longs  # by cell
    offer: Longs  # the tasks that may take it
    luck: Floats  # Gumbel noise: the best score with it is a draw by weight
    temperature: Real
    best_score: Real
    chosen_task: Int
    chosen_slot: Int
    chosen_dice: Word

    def __init__(self, ejector: Ejector, waits: Waits, is_simple: Flag, is_owed: Bytes, offers: Any) -> None:
        self.ejector, self.board, self.rows, self.dice = ejector, ejector.board, ejector.rows, ejector.dice
        self.waits, self.has_waits = waits, bool(np.any(waits.weight))
        self.is_simple, self.is_owed = is_simple and not self.has_waits, is_owed
        self.offer_at, self.offer = offers
        self.luck = -np.log(-np.log((np.arange(LUCKS) + 0.5) / LUCKS))
        self.holes, self.stake = Bag(is_owed.shape[0], False), new_floats(is_owed.shape[0])
        for cell in range(is_owed.shape[0]):
            self.holes.keep(cell, is_owed[cell] != 0)
        for task in range(self.rows.tasks):
            if self.board.slot[task] >= 0:
                waits.sketch(task, self.board.slot[task], -1)
        waits.close(True)

    def run(self, moves: Long, temperature: float, goal: float) -> None:
        """Weigh about so many moves, or stop early at a cost of `goal`."""
        self.temperature = temperature
        with cython.nogil:
            for task in range(self.rows.tasks):
                self.note(task, True)  # the penalty may have changed
            self.ejector.keep_if_best(self.waits.total)
            while moves > 0 and self.ejector.best_cost > goal:
                self.best_score, self.chosen_task = self.some_luck() - RESTLESSNESS * temperature, -1
                moves -= self.weigh_some()
                if self.chosen_task >= 0:
                    self.carry_out()

    @cython.cfunc
    @cython.nogil
    def weigh_some(self) -> Long:
        kind = self.dice.below(100)
        if kind < SLOT_DRAWS and self.waits.idlers.size:
            resource = self.waits.idlers.draw(self.dice)
            idle = self.waits.idle(self.waits.busy[resource])
            for _ in range(self.dice.below(bit_count(idle))):
                idle &= idle - 1
            return self.weigh_tasks(self.rows.cell(resource, lowest_bit(idle)))
        if kind < SLOT_DRAWS and self.holes.size:
            return self.weigh_tasks(self.holes.draw(self.dice))
        if kind < TORN_DRAWS and self.board.waiting.size:
            return self.weigh_slots(self.board.waiting.draw(self.dice))
        return self.weigh_slots(self.dice.below(self.rows.tasks))

    @cython.cfunc
    @cython.nogil
    def weigh_tasks(self, cell: Long) -> Long:
        slot: Int = cython.cast(Int, cell) % self.rows.slots
        for at in range(self.offer_at[cell], self.offer_at[cell + 1]):
            self.weigh(self.offer[at], slot)
        return 1 + self.offer_at[cell + 1] - self.offer_at[cell]

    @cython.cfunc
    @cython.nogil
    def weigh_slots(self, task: Int) -> Long:
        for at in range(self.ejector.choices[task]):
            self.weigh(task, self.ejector.ranked[self.rows.cell(task, at)])
        return self.ejector.choices[task]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def weigh(self, task: Int, slot: Int) -> cython.void:
        if slot == self.board.slot[task]:
            return
        score, dice = self.some_luck(), self.dice.state
        if self.is_simple:
            score += self.ejector.value(task) - self.rows.cost[self.rows.cell(task, slot)]
            for i in range(self.rows.start[task], self.rows.start[task + 1]):
                score -= self.stake[self.rows.cell(self.rows.resource[i], slot)]
        else:
            score -= self.ejector.plan(task, slot)
            score -= self.sketch(task, slot, False) if self.has_waits else 0
        if score > self.best_score:
            self.best_score, self.chosen_task, self.chosen_slot, self.chosen_dice = score, task, slot, dice

    @cython.cfunc
    @cython.nogil
    def some_luck(self) -> Real:
        return self.temperature * self.luck[self.dice.below(LUCKS)]

    @cython.cfunc
    @cython.nogil
    def sketch(self, task: Int, slot: Int, keep: Flag) -> Real:
        for at in range(self.ejector.victim_count):
            victim = self.ejector.victims[at]
            if self.board.slot[victim] >= 0:
                self.waits.sketch(victim, self.board.slot[victim], 1)
        self.waits.sketch(task, slot, -1)
        return self.waits.close(keep)

    @cython.cfunc
    @cython.nogil
    def carry_out(self) -> cython.void:
        later, self.dice.state = self.dice.state, self.chosen_dice  # so that the same tasks are ejected
        self.ejector.plan(self.chosen_task, self.chosen_slot)
        self.dice.state = later
        if self.has_waits:
            self.sketch(self.chosen_task, self.chosen_slot, True)
        for at in range(self.ejector.victim_count):
            self.note(self.ejector.victims[at], False)
        self.ejector.carry_out(self.chosen_task, self.chosen_slot)
        self.note(self.chosen_task, True)
        self.ejector.keep_if_best(self.waits.total)

    @cython.cfunc
    @cython.nogil
    def note(self, task: Int, stays: Flag) -> cython.void:
        """Bring the task's cells up to date, if it has a slot. Unless it `stays`, it is about to leave."""
        slot = self.board.slot[task]
        if slot < 0:
            return
        stake: Real = self.ejector.value_outside(task) - self.ejector.value(task) if stays else 0
        for i in range(self.rows.start[task], self.rows.start[task + 1]):
            cell = self.rows.cell(self.rows.resource[i], slot)
            self.stake[cell] = stake
            if self.is_owed[cell]:
                self.holes.keep(cell, not stays or self.board.load[cell] < self.rows.room[cell])
