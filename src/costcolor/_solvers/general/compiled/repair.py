"""Colours every edge within a cap on the colours."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import Flag, Int, Ints, Long, Word
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.general.compiled.coloring import Coloring
    from costcolor._solvers.general.compiled.paths import AlternatingPath


@cython.final
@cython.cclass
class Repair:
    """The cap is never below the largest degree, so both ends of an uncoloured edge have a free colour."""

    coloring: Coloring
    path: AlternatingPath
    dice: Dice
    pulse: Pulse
    cap: Int
    waiting: Ints  # an entry for each uncoloured edge
    waiting_count: Int
    fan_entry: Ints
    fan_color: Ints  # free at that entry's far end, and the colour of the next entry
    fan_place: Ints  # by entry; valid only if `fan_entry` agrees
    untried: Ints  # by vertex: its free colours below this are in the fan already

    def __init__(self, coloring: Coloring, seed: Word) -> None:
        self.coloring = coloring
        self.path = AlternatingPath(coloring)
        self.dice = Dice(seed)
        self.waiting = new_ints(coloring.graph.edges)
        self.fan_entry = new_ints(coloring.graph.edges)
        self.fan_color = new_ints(coloring.graph.edges)
        self.fan_place = new_ints(2 * coloring.graph.edges)
        self.untried = new_ints(coloring.graph.vertices)

    def complete(self, order: Ints, cap: Int, pulse: Pulse) -> None:
        """Colour the edges in `order`, raising the cap where nothing else helps. Only Ctrl-C stops this.

        The cap is never raised on a bipartite graph (Kőnig), nor past the largest degree plus the largest
        multiplicity (Vizing).
        """
        self.cap, self.pulse, self.waiting_count = cap, pulse, 0
        with cython.nogil:
            for i in range(order.shape[0]):
                entry = self.coloring.entry_of[2 * order[i]]
                if not self.paint_directly(entry):
                    self.wait(entry)
                if self.pulse.failed:
                    break
            for i in range(self.waiting_count):
                while not self.pulse.failed and not self.place(self.waiting[i]):
                    self.cap += 1
        pulse.reraise()

    def squeeze(self, cap: Int, work: Long, pulse: Pulse) -> bool:
        """Search for a way to do without the colours from `cap` on. Failure leaves edges uncoloured."""
        self.cap, self.pulse, self.waiting_count = cap, pulse, 0
        with cython.nogil:
            for edge in range(self.coloring.graph.edges):
                entry = self.coloring.entry_of[2 * edge]
                if self.coloring.color[entry] >= cap:
                    self.coloring.erase(entry)
                if self.coloring.color[entry] < 0:
                    self.wait(entry)
            self.pulse.spend(self.coloring.graph.edges)
            while self.waiting_count and self.pulse.work < work and not self.pulse.stopped:
                i = self.dice.below(self.waiting_count)
                if self.place(self.waiting[i]):
                    self.waiting_count -= 1
                    self.waiting[i] = self.waiting[self.waiting_count]
                else:
                    self.waiting[i] = self.wander(self.waiting[i])
        pulse.reraise()
        return self.waiting_count == 0

    @cython.cfunc
    @cython.nogil
    def wait(self, entry: Int) -> cython.void:
        self.waiting[self.waiting_count] = entry
        self.waiting_count += 1

    @cython.cfunc
    @cython.nogil
    def paint_directly(self, entry: Int) -> Flag:
        self.pulse.spend(8)
        color = self.coloring.common_free(entry)
        if color < self.cap:
            self.coloring.paint(entry, color)
        return color < self.cap

    @cython.cfunc
    @cython.nogil
    def place(self, entry: Int) -> Flag:
        if self.paint_directly(entry):
            return True
        u, v = self.coloring.owner(entry), self.coloring.graph.neighbour[entry]
        color = self.any_free(u)
        if self.free_up(v, color, self.any_free(v), u):
            self.coloring.paint(entry, color)
            return True
        # A fan is no larger than the degree at its centre.
        smaller: Flag = self.coloring.graph.degree(u) <= self.coloring.graph.degree(v)
        return self.rotate_fan(entry if smaller else self.coloring.twin[entry])

    @cython.cfunc
    @cython.nogil
    def any_free(self, v: Int) -> Int:
        color = self.coloring.next_free(v, self.dice.below(self.cap))
        return color if color < self.cap else self.coloring.next_free(v, 0)

    @cython.cfunc
    @cython.nogil
    def free_up(self, v: Int, wanted: Int, free: Int, avoid: Int) -> Flag:
        """Free the colour `wanted` at v by a swap, unless the path ends at the vertex `avoid`."""
        clear: Flag = self.path.follow(v, wanted, free) != avoid
        self.pulse.spend(2 * self.path.length)
        if clear:
            self.path.swap()
        return clear

    @cython.cfunc
    @cython.nogil
    def rotate_fan(self, entry: Int) -> Flag:
        """Vizing's step: each edge of a fan round the entry's owner passes its colour to the one before."""
        centre = self.coloring.owner(entry)
        size: Int = 0
        color: Int = 0
        while entry >= 0 and not (
            self.fan_place[entry] < size and self.fan_entry[self.fan_place[entry]] == entry
        ):
            rim = self.coloring.graph.neighbour[entry]
            color = self.coloring.next_free(rim, self.untried[rim])
            self.untried[rim] = color + 1
            self.fan_place[entry] = size
            self.fan_entry[size] = entry
            self.fan_color[size] = color
            size += 1
            entry = self.coloring.entry_with(centre, color)
        for i in range(size):
            self.untried[self.rim(i)] = 0
        self.pulse.spend(4 * size)
        if color >= self.cap:
            return False
        if entry >= 0:
            # Two rim vertices miss `color`, and the path from the centre can end at only one of them.
            wanted = self.coloring.next_free(centre, 0)
            if self.free_up(self.rim(self.fan_place[entry] - 1), wanted, color, centre):
                size = self.fan_place[entry]
            else:
                self.free_up(self.rim(size - 1), wanted, color, centre)
            self.fan_color[size - 1] = wanted
        for i in range(1, size):
            self.coloring.erase(self.fan_entry[i])
        for i in range(size):
            self.coloring.paint(self.fan_entry[i], self.fan_color[i])
        return True

    @cython.cfunc
    @cython.nogil
    def rim(self, place: Int) -> Int:
        return self.coloring.graph.neighbour[self.fan_entry[place]]

    @cython.cfunc
    @cython.nogil
    def wander(self, entry: Int) -> Int:
        """Take a random step from an edge that is stuck, and return the edge that is then uncoloured."""
        if self.dice.below(2):
            entry = self.coloring.twin[entry]
        u, v = self.coloring.owner(entry), self.coloring.graph.neighbour[entry]
        color = self.any_free(u)
        if self.dice.below(2):
            self.free_up(u, self.dice.below(self.cap), color, -1)
            return entry
        evicted = self.coloring.entry_with(v, color)
        self.coloring.erase(evicted)
        self.coloring.paint(entry, color)
        return evicted
