"""Gives a few tasks different slots at the least cost, by shortest augmenting paths."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_bytes, new_floats, new_ints
    from costcolor._solvers.compiled.native import INFINITY, Bytes, Flag, Floats, Int, Ints, Long


@cython.final
@cython.cclass
class SlotAssignment:
    """Unlike a merge's square assignment, this has many more slots than tasks, and never fills the rest."""

    slots: Int
    cost: Floats  # by task and slot
    holder: Ints  # by slot: a task, or -1
    price: Floats  # never above 0, and 0 for a slot without a holder
    distance: Floats
    before: Ints  # by slot: the slot whose holder would move to it, or -1 for the task that started
    done: Bytes

    def __init__(self, cost: Floats, slots: Int) -> None:
        self.slots = slots
        self.cost = cost
        self.holder = new_ints(slots)
        self.price = new_floats(slots)
        self.distance = new_floats(slots)
        self.before = new_ints(slots)
        self.done = new_bytes(slots)

    @cython.cfunc
    @cython.nogil
    def clear(self) -> cython.void:
        for slot in range(self.slots):
            self.holder[slot] = -1
            self.price[slot] = 0

    @cython.cfunc
    @cython.nogil
    def reduced(self, task: Long, slot: Int) -> float:
        return self.cost[task * self.slots + slot] - self.price[slot]

    @cython.cfunc
    @cython.nogil
    def search(self, task: Int, barred: Int) -> Int:
        """The free slot at the end of the cheapest chain of moves that seats the task, or -1."""
        for slot in range(self.slots):
            self.distance[slot] = INFINITY
            self.done[slot] = slot == barred
        reached: float = 0
        last: Int = -1
        while task >= 0:
            nearest: Int = -1
            least: float = INFINITY
            for slot in range(self.slots):
                if not self.done[slot]:
                    if reached + self.reduced(task, slot) < self.distance[slot]:
                        self.distance[slot] = reached + self.reduced(task, slot)
                        self.before[slot] = last
                    if self.distance[slot] < least or (
                        self.distance[slot] == least < INFINITY
                        and self.holder[slot] < 0 <= self.holder[nearest]
                    ):
                        nearest, least = slot, self.distance[slot]
            if nearest < 0:
                return -1
            self.done[nearest] = True
            last, task = nearest, self.holder[nearest]
            if task >= 0:
                reached = least - self.reduced(task, nearest)
        return last

    @cython.cfunc
    @cython.nogil
    def add(self, task: Int, barred: Int) -> Flag:
        last = self.search(task, barred)
        if last < 0:
            return False
        for slot in range(self.slots):
            if self.done[slot] and slot != barred:
                self.price[slot] += self.distance[slot] - self.distance[last]
        while self.before[last] >= 0:
            self.holder[last] = self.holder[self.before[last]]
            last = self.before[last]
        self.holder[last] = task
        return True

    @cython.cfunc
    @cython.nogil
    def cost_of_losing(self, slot: Int) -> float:
        """How much more the tasks cost without this slot."""
        task = self.holder[slot]
        if task < 0:
            return 0
        last = self.search(task, slot)
        return INFINITY if last < 0 else self.distance[last] - self.reduced(task, slot) - self.price[slot]
