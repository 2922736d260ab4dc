"""The exact solver for forests: one assignment problem at each vertex."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.native import Floats, Int, Ints, Long
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.rules.compiled.assignment import SlotAssignment


@cython.final
@cython.cclass
class ForestSolver:
    """An edge's row of `cost` comes to include all below it, less a constant."""

    graph: Adjacency
    pulse: Pulse
    below: SlotAssignment
    order: Ints  # the vertices, parents first
    up: Ints  # by vertex: 1 + the edge to its parent, or -1 for a root; 0 until it is reached
    color: Ints
    stuck = cython.declare(Int, visibility="readonly")  # a vertex whose edges below cannot be coloured, or -1

    def __init__(self, ends: Ints, vertices: Int, cost: Floats, slots: Int, pulse: Pulse) -> None:
        self.graph = Adjacency(ends, vertices)
        self.pulse = pulse
        self.below = SlotAssignment(cost, slots)
        self.order = new_ints(vertices)
        self.up = new_ints(vertices)
        self.color = new_ints(self.graph.edges)
        self.stuck = -1

    def run(self) -> Any:
        """The cheapest colours, or None if there are none or the pulse has stopped."""
        with cython.nogil:
            self.root()
            for place in range(self.graph.vertices - 1, -1, -1):
                if self.stuck < 0 and not self.pulse.stopped:
                    self.fold(self.order[place])
            for place in range(self.graph.vertices):
                if self.stuck < 0 and not self.pulse.stopped:
                    self.paint(self.order[place])
        self.pulse.reraise()
        return None if self.stuck >= 0 or self.pulse.stopped else np.asarray(self.color)

    @cython.cfunc
    @cython.nogil
    def root(self) -> cython.void:
        listed: Int = 0
        unseen: Int = 0
        for place in range(self.graph.vertices):
            if place == listed:
                while self.up[unseen]:
                    unseen += 1
                self.up[unseen] = -1
                self.order[listed] = unseen
                listed += 1
            v = self.order[place]
            for entry in range(self.graph.start[v], self.graph.start[v + 1]):
                if not self.up[self.graph.neighbour[entry]]:
                    self.up[self.graph.neighbour[entry]] = 1 + (self.graph.half[entry] >> 1)
                    self.order[listed] = self.graph.neighbour[entry]
                    listed += 1

    @cython.cfunc
    @cython.nogil
    def assign(self, v: Int, barred: Int) -> cython.void:
        self.below.clear()
        for entry in range(self.graph.start[v], self.graph.start[v + 1]):
            edge = self.graph.half[entry] >> 1
            if self.pulse.spend(cython.cast(Long, self.below.slots) * self.graph.degree(v)):
                return
            if edge != self.up[v] - 1 and not self.below.add(edge, barred):
                self.stuck = v
                return

    @cython.cfunc
    @cython.nogil
    def fold(self, v: Int) -> cython.void:
        self.assign(v, -1)
        row: Long = (self.up[v] - 1) * cython.cast(Long, self.below.slots)
        for slot in range(self.below.slots if self.up[v] > 0 and self.stuck < 0 else 0):
            if not self.pulse.spend(self.below.slots if self.below.holder[slot] >= 0 else 1):
                self.below.cost[row + slot] += self.below.cost_of_losing(slot)

    @cython.cfunc
    @cython.nogil
    def paint(self, v: Int) -> cython.void:
        self.assign(v, self.color[self.up[v] - 1] if self.up[v] > 0 else -1)
        for slot in range(self.below.slots):
            if self.below.holder[slot] >= 0:
                self.color[self.below.holder[slot]] = slot
