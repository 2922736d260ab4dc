"""Annealing on a timetable. A move puts tasks elsewhere, and those in their way move on in a chain."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_floats, new_longs
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import INFINITY, Flag, Floats, Long, Longs, Real, Word, log
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.rules.compiled.agendas import BARRED, FREE, Agendas
    from costcolor._solvers.rules.compiled.ledger import (
        AVOIDED,
        COST,
        FAULTS,
        GAPS,
        MOVES,
        SHARES,
        UNEVEN,
        VALUES,
        WAITING,
        Ledger,
    )

LONGEST_CHAIN = cython.declare(cython.const[Long], 128)
SAMPLES = cython.declare(cython.const[Long], 6)  # of slots, for a task that looks for a free one
FOCUS = cython.declare(cython.const[Long], 12)  # draws for a task that is in trouble
ANYWHERE = cython.declare(cython.const[Long], -1)
NOWHERE = cython.declare(cython.const[Long], -2)


@cython.final
@cython.cclass
class Planner:
    """The energy is the sum of each value's excess over its `cap`, times its `weight`, and of the tolls."""

    plan: Agendas
    ledger: Ledger
    dice: Dice
    weight: Floats
    cap: Floats
    guide: Floats  # by task and slot, if there is one: how promising a start is
    ranking: Longs  # the values that make one timetable better than another, the most important first
    best: Floats
    best_start: Longs
    best_swapped: Longs
    improvements = cython.declare(Long, visibility="readonly")
    stale: Longs  # the tasks that may have moved since the best timetable
    is_stale: Longs
    stales: Long
    chain: Longs  # the tasks of this move, with where each was and where it is to go
    origin: Longs
    was_swapped: Longs
    target: Longs
    links: Long
    in_move: Longs
    move: Long
    may_leave_out: Long  # a move that would leave out more is given up

    def __init__(self, layout: Any, seed: Word) -> None:
        self.dice = Dice(seed)
        self.plan = Agendas(layout, self.dice)
        self.ledger = Ledger(layout, self.plan)
        self.ranking, tasks = layout.ranking, layout.tasks
        self.weight, self.cap, self.guide = new_floats(VALUES), new_floats(VALUES), new_floats(0)
        self.best = np.full(VALUES, np.inf)
        self.best_start, self.best_swapped = np.full(tasks, -1), new_longs(tasks)
        self.stale, self.is_stale, self.in_move = new_longs(tasks), new_longs(tasks), new_longs(tasks)
        self.chain, self.origin = new_longs(LONGEST_CHAIN), new_longs(LONGEST_CHAIN)
        self.was_swapped, self.target = new_longs(LONGEST_CHAIN), new_longs(LONGEST_CHAIN)

    def controls(self) -> Any:
        """Arrays to steer by: the weights, caps and tolls, the values, and the slots' loads."""
        return map(np.asarray, (self.weight, self.cap, self.ledger.toll, self.ledger.value, self.plan.load))

    def follow(self, guide: Floats) -> None:
        self.guide = guide

    def best_found(self) -> Any:
        return np.array(self.best_start), np.array(self.best_swapped, bool), np.array(self.best)

    def state(self) -> Any:
        return np.array(self.plan.start), np.array(self.ledger.swapped, bool)

    def adopt(self, start: Longs, swapped: Longs, absence: Floats, horizon: Long) -> None:
        """As much of a timetable as fits before the horizon. The best one so far is forgotten."""
        self.plan.horizon, self.improvements = horizon, 0
        with cython.nogil:
            for kind in range(VALUES):
                self.best[kind] = INFINITY
            for task in range(self.plan.tasks):
                if self.plan.start[task] >= 0:
                    self.ledger.lift(task)
                self.ledger.swapped[task] = swapped[task]
                self.ledger.absence[task] = absence[task]
                self.mark(task)
            self.ledger.value[COST] = 0
            for task in range(self.plan.tasks):
                if self.is_open(task, start[task]) and self.plan.fits(task, start[task]):
                    self.ledger.put(task, start[task])
            self.close()

    def fill(self, order: Longs, earliest: Longs, latest: Longs, in_turn: Flag, pulse: Pulse) -> None:
        """Give each task without a slot the most promising free one, or without a guide the first.

        If `in_turn`, no task comes before an earlier one of the same ends.
        """
        with cython.nogil:
            for at in range(order.shape[0]):
                task = order[at]
                if self.plan.start[task] >= 0:
                    continue
                slot = self.plan.next_fit(
                    task, max(earliest[task], self.latest_start(task) if in_turn else 0)
                )
                if 0 <= slot <= latest[task]:
                    self.ledger.put(task, self.most_promising(task, slot) if self.guide.shape[0] else slot)
                    self.mark(task)
                if pulse.spend(50):
                    break
            self.close()
        pulse.reraise()

    def run(self, moves: Long, temperature: Real) -> None:
        with cython.nogil:
            for _ in range(moves):
                before, self.ledger.tolls, self.links = self.energy(), 0, 0
                self.move += 1
                self.may_leave_out = self.ledger.waiting.size + 1 + self.ledger.partial
                self.propose()
                if self.ledger.waiting.size > self.may_leave_out:
                    self.put_back()
                    self.ledger.settle(False)
                    continue
                if not self.links:
                    continue
                self.ledger.review()
                if self.energy() + self.ledger.tolls - before <= -temperature * log(self.dice.fraction()):
                    for link in range(self.links):
                        self.mark(self.chain[link])
                    self.ledger.settle(False)
                    self.record()
                else:
                    self.put_back()
                    self.ledger.settle(True)

    @cython.cfunc
    @cython.nogil
    def latest_start(self, task: Long) -> Long:
        """Of the tasks of its two ends."""
        latest: Long = 0
        for end in range(2 * task, 2 * task + 2):
            machine = self.ledger.ends[end]
            if self.plan.booked[machine]:
                last = self.plan.agenda[self.plan.agenda_at[machine] + self.plan.booked[machine] - 1]
                latest = max(latest, self.plan.start[last])
        return latest

    @cython.cfunc
    @cython.nogil
    def most_promising(self, task: Long, first: Long) -> Long:
        chosen, row = first, task * self.plan.slots
        for slot in range(first + 1, self.plan.horizon):
            is_better: Flag = self.guide[row + slot] < self.guide[row + chosen]
            if is_better and self.is_open(task, slot) and self.plan.fits(task, slot):
                chosen = slot
        return chosen

    @cython.cfunc
    @cython.nogil
    def energy(self) -> Real:
        total: Real = 0
        for kind in range(VALUES):
            total += self.weight[kind] * max(self.ledger.value[kind] - self.cap[kind], 0.0)
        return total

    @cython.cfunc
    @cython.nogil
    def close(self) -> cython.void:
        self.ledger.review()
        self.ledger.settle(False)
        self.record()

    @cython.cfunc
    @cython.nogil
    def mark(self, task: Long) -> cython.void:
        if not self.is_stale[task]:
            self.is_stale[task], self.stale[self.stales] = True, task
            self.stales += 1

    @cython.cfunc
    @cython.nogil
    def record(self) -> cython.void:
        if self.ledger.value[FAULTS] or self.ledger.value[UNEVEN] or self.ledger.overload:
            return
        if self.ledger.waiting.size and not self.ledger.partial:
            return
        rank: Long = 0
        while (
            rank < self.ranking.shape[0]
            and self.ledger.value[self.ranking[rank]] == self.best[self.ranking[rank]]
        ):
            rank += 1
        if (
            rank == self.ranking.shape[0]
            or self.ledger.value[self.ranking[rank]] > self.best[self.ranking[rank]]
        ):
            return
        for kind in range(VALUES):
            self.best[kind] = self.ledger.value[kind]
        for at in range(self.stales):
            task = self.stale[at]
            self.best_start[task], self.best_swapped[task] = self.plan.start[task], self.ledger.swapped[task]
            self.is_stale[task] = False
        self.stales = 0
        self.improvements += 1

    @cython.cfunc
    @cython.nogil
    def put_back(self) -> cython.void:
        for link in range(self.links):
            if self.plan.start[self.chain[link]] >= 0:
                self.ledger.lift(self.chain[link])
        for link in range(self.links):
            self.ledger.swapped[self.chain[link]] = self.was_swapped[link]
            if self.origin[link] >= 0:
                self.ledger.put(self.chain[link], self.origin[link])

    @cython.cfunc
    @cython.nogil
    def is_open(self, task: Long, slot: Long) -> Flag:
        return slot >= 0 and self.plan.next_open(task, slot) == slot

    @cython.cfunc
    @cython.nogil
    def take(self, task: Long, target: Long) -> cython.void:
        """Make the task part of this move."""
        link = self.links
        self.chain[link], self.origin[link], self.target[link] = task, self.plan.start[task], target
        self.was_swapped[link], self.in_move[task] = self.ledger.swapped[task], self.move
        self.links += 1
        if self.plan.start[task] >= 0:
            self.ledger.lift(task)

    @cython.cfunc
    @cython.nogil
    def propose(self) -> cython.void:
        task: Long = self.dice.below(self.plan.tasks)
        kind = self.dice.below(100)
        for _ in range(FOCUS * self.dice.below(2)):
            if self.is_troubled(task):
                break
            task = self.dice.below(self.plan.tasks)
        if self.ledger.waiting.size and self.dice.below(4) == 0:
            task = self.ledger.waiting.draw(self.dice)
        if self.ledger.swaps_sides and self.dice.below(3) == 0:
            self.turn_sides(task)
            return
        machine = self.watched_machine(task)
        if self.plan.start[task] >= 0 and kind < 2:
            self.take(task, NOWHERE)
        elif machine >= 0 and kind < 30 and not self.ledger.has_sides:
            self.shift_block(task, machine)
        else:
            slot = self.some_slot(task)
            if slot < 0 or slot == self.plan.start[task]:
                return
            self.take(task, slot)
        self.resolve(kind % 3 > 0)

    @cython.cfunc
    @cython.nogil
    def is_troubled(self, task: Long) -> Flag:
        """Whether its slot is overfull, or one of its machines waits or breaks a rule."""
        start = self.plan.start[task]
        if self.ledger.overload and start >= 0 and self.plan.load[start] > self.plan.limit[start]:
            return True
        for entry in range(self.plan.machine_at[task], self.plan.machine_at[task + 1]):
            first = SHARES * self.plan.machine[entry]
            if self.ledger.share[first + FAULTS] or self.ledger.share[first + GAPS]:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def turn_sides(self, task: Long) -> cython.void:
        """Along a trail on which each machine hosts the next, so that only its ends get uneven."""
        for _ in range(1 + self.dice.below(6)):
            slot = self.plan.start[task]
            if self.in_move[task] == self.move:
                return
            self.take(task, slot)
            self.ledger.swapped[task] ^= 1
            if slot < 0:
                return
            self.ledger.put(task, slot)
            machine = self.ledger.ends[2 * task + self.ledger.swapped[task]]
            at = self.plan.position(machine, slot, task) + (1 if self.dice.below(2) else -1)
            if not 0 <= at - self.plan.agenda_at[machine] < self.plan.booked[machine]:
                return
            task = self.plan.agenda[at]

    @cython.cfunc
    @cython.nogil
    def watched_machine(self, task: Long) -> Long:
        first, size = self.plan.machine_at[task], self.plan.machine_at[task + 1] - self.plan.machine_at[task]
        at: Long = self.dice.below(size)
        for step in range(size):
            if self.ledger.watched[self.plan.machine[first + (at + step) % size]]:
                return self.plan.machine[first + (at + step) % size]
        return -1

    @cython.cfunc
    @cython.nogil
    def shift_block(self, task: Long, machine: Long) -> cython.void:
        """Move a run of the machine's tasks, or all of a few, by the same distance."""
        slot, start = self.some_slot(task), self.plan.start[task]
        if slot < 0 or start < 0 or slot == start:
            return
        first = self.plan.agenda_at[machine]
        stop, low = first + self.plan.booked[machine], self.plan.position(machine, start, task)
        high = low + 1
        everything: Flag = stop - first <= SAMPLES and self.dice.below(2) == 0
        while low > first and high - low < SAMPLES and (everything or self.adjoins(low)):
            low -= 1
        while high < stop and high - low < SAMPLES and (everything or self.adjoins(high)):
            high += 1
        for at in range(low, high):
            if not self.is_open(self.plan.agenda[at], self.plan.start[self.plan.agenda[at]] + slot - start):
                return
        for _ in range(low, high):
            self.take(self.plan.agenda[low], self.plan.start[self.plan.agenda[low]] + slot - start)

    @cython.cfunc
    @cython.nogil
    def adjoins(self, at: Long) -> Flag:
        before = self.plan.agenda[at - 1]
        return self.plan.start[before] + self.plan.length[before] >= self.plan.start[self.plan.agenda[at]]

    @cython.cfunc
    @cython.nogil
    def resolve(self, exchanging: Flag) -> cython.void:
        """Place the move's tasks.

        One in the way takes the mover's old slot if `exchanging`, and else a free one.
        """
        link: Long = 0
        longest = LONGEST_CHAIN if self.dice.below(16) == 0 else self.links + 8
        while link < self.links:
            task, slot, origin = self.chain[link], self.target[link], self.origin[link]
            link += 1
            if slot == NOWHERE:
                continue
            other = self.plan.blocker(task, slot) if self.is_open(task, slot) else BARRED
            while other >= 0 and self.in_move[other] != self.move and self.links < longest:
                self.take(
                    other, self.way_out(other, task, origin, slot) if exchanging and origin >= 0 else ANYWHERE
                )
                other = self.plan.blocker(task, slot)
            if other != FREE:
                slot = self.free_slot(task)
            if slot >= 0:
                self.ledger.put(task, slot)
            elif self.ledger.waiting.size - (self.links - link) > self.may_leave_out:
                return
            elif self.target[link - 1] == ANYWHERE and self.links < 4:
                link -= 1  # it pushes another one out in its turn
                self.target[link] = self.some_slot(task)
                self.target[link] = NOWHERE if self.target[link] < 0 else self.target[link]

    @cython.cfunc
    @cython.nogil
    def way_out(self, other: Long, task: Long, origin: Long, slot: Long) -> Long:
        at = self.plan.start[other]
        if at < slot + self.plan.length[task] and slot < at + self.plan.length[other]:
            return max(at + origin - slot, ANYWHERE)
        if self.plan.count_at[task] < self.plan.count_at[task + 1] or self.dice.below(4) == 0:
            return origin
        return max(at + slot - origin, ANYWHERE)  # it keeps its distance

    @cython.cfunc
    @cython.nogil
    def free_slot(self, task: Long) -> Long:
        chosen: Long = -1
        least: Real = INFINITY
        for _ in range(SAMPLES):
            slot = self.some_slot(task)
            if slot >= 0 and slot != chosen:
                price = self.price(task, slot)
                if price < least and self.plan.blocker(task, slot) == FREE:
                    chosen, least = slot, price
        return chosen

    @cython.cfunc
    @cython.nogil
    def price(self, task: Long, slot: Long) -> Real:
        """A rough idea of what the slot would add to the energy."""
        price: Real = self.weight[COST] * self.ledger.cost(task, slot)
        if self.ledger.previous[task] == slot:
            price -= self.weight[MOVES]
        if self.weight[AVOIDED]:
            price += self.weight[AVOIDED] * self.ledger.avoided(task, slot)
        for covered in range(slot, self.plan.limited_until(task, slot)):
            if self.plan.load[covered] >= self.plan.limit[covered]:
                price += self.ledger.toll[covered]
        for entry in range(self.plan.machine_at[task], self.plan.machine_at[task + 1]):
            machine = self.plan.machine[entry]
            if self.ledger.weight[machine] and self.plan.booked[machine]:
                gap = self.nearest_gap(machine, task, slot)
                price += self.ledger.weight[machine] * (
                    self.weight[WAITING] * gap + self.weight[GAPS] * min(gap, 1)
                )
        return price

    @cython.cfunc
    @cython.nogil
    def nearest_gap(self, machine: Long, task: Long, slot: Long) -> Long:
        first, at = self.plan.agenda_at[machine], self.plan.position(machine, slot, task)
        gap = self.plan.slots
        if at > first:
            gap = (
                slot - self.plan.start[self.plan.agenda[at - 1]] - self.plan.length[self.plan.agenda[at - 1]]
            )
        if at < first + self.plan.booked[machine]:
            gap = min(gap, self.plan.start[self.plan.agenda[at]] - slot - self.plan.length[task])
        return max(gap, 0)

    @cython.cfunc
    @cython.nogil
    def some_slot(self, task: Long) -> Long:
        """An open start, or -1: the earlier one, one beside a related task, one near by, or any."""
        kind, slot = self.dice.below(20), self.ledger.previous[task]
        machine = self.watched_machine(task) if not self.ledger.has_sides else -1
        orders = self.plan.order_at[task + 1] - self.plan.order_at[task]
        if kind < 4 and slot >= 0:
            pass
        elif kind < 7 and self.plan.start[task] >= 0:
            slot = self.plan.start[task] + (1 + self.dice.below(2)) * (
                1 if kind % 2 == self.dice.below(2) else -1
            )
        elif 7 <= kind < 9 and orders:
            slot = self.beside(
                task, self.plan.order_other[self.plan.order_at[task] + self.dice.below(orders)], 0
            )
        elif kind >= 9 and (kind < 18 if machine >= 0 else kind < 13 and self.plan.length[task] > 1):
            if machine < 0:
                machine = self.plan.machine[
                    self.plan.machine_at[task]
                    + self.dice.below(self.plan.machine_at[task + 1] - self.plan.machine_at[task])
                ]
            if not self.plan.booked[machine]:
                return self.any_slot(task)
            other = self.plan.agenda[
                self.plan.agenda_at[machine] + self.dice.below(self.plan.booked[machine])
            ]
            slot = self.beside(task, other, self.plan.rest[machine])
        else:
            return self.any_slot(task)
        return slot if self.is_open(task, slot) else self.any_slot(task)

    @cython.cfunc
    @cython.nogil
    def beside(self, task: Long, other: Long, pause: Long) -> Long:
        if self.plan.start[other] < 0:
            return -1
        if self.dice.below(2):
            return self.plan.free_from(self.plan.start[other] + self.plan.length[other], pause)
        return self.plan.start[other] - self.plan.length[task] - max(self.plan.pause_slots[pause], 0)

    @cython.cfunc
    @cython.nogil
    def any_slot(self, task: Long) -> Long:
        first, stop = self.plan.window_at[task], self.plan.window_at[task + 1]
        if first == stop:
            return -1
        low = self.plan.window_first[first]
        high = min(self.plan.window_stop[stop - 1], self.plan.horizon - self.plan.length[task] + 1)
        chosen: Long = -1
        row = task * self.plan.slots
        samples: Long = 1 + self.dice.below(SAMPLES) if self.guide.shape[0] else 1
        for _ in range(samples):
            slot = self.plan.next_open(task, low + self.dice.below(max(high - low, 1)))
            if chosen < 0 or (slot >= 0 and self.guide[row + slot] < self.guide[row + chosen]):
                chosen = slot
        return chosen
