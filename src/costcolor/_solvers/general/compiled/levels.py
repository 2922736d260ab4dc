"""For each k, how many edges must have a colour of k or more."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import new_ints, new_longs
    from costcolor._solvers.compiled.native import Int, Ints, Long, Longs
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.general.compiled.flow import CUT_OFF, CoverFlow

# On a large lattice the last few units take most of the time, and hardly move the bound.
EXACT_ROUNDS = cython.declare(cython.const[Int], 6)
VERTICES_PER_UNIT = cython.declare(cython.const[Int], 20_000)


def count_by_degrees(ends: Ints, degree: Ints, counts_at: Longs, size: Long) -> Any:
    """The counts of `LevelCounter` if each heavy vertex shares all that its heavy neighbours allow."""
    halves = new_longs(size)
    start: Ints = np.cumsum(degree, dtype=np.int32) - degree
    joins = new_ints(
        ends.shape[0]
    )  # by vertex and level: the edges whose ends are both heavy from there down
    with cython.nogil:
        for half in range(ends.shape[0]):
            joins[start[ends[half]] + min(degree[ends[half]], degree[ends[half ^ 1]]) - 1] += 1
        for v in range(degree.shape[0]):
            live: Int = 0
            for level in range(degree[v] - 1, 0, -1):
                live += joins[start[v] + level]
                halves[counts_at[v] + level] += 2 * (degree[v] - level) - min(degree[v] - level, live)
    return (np.asarray(halves) + 1) // 2


@cython.final
@cython.cclass
class LevelCounter:
    """A vertex of degree d > k is heavy: d - k of its edges, its excess, have a colour of k or more.

    So the count is the total excess, less the edges that serve two heavy vertices at once. Those form a
    b-matching, which the Tutte-Berge formula bounds for any split of the heavy vertices in three. The flow
    only chooses the split. Vertices come by falling degree and edges by their first end, the later one,
    so that the heavy part is a prefix of both, and each level's flow starts from that of the level above.
    """

    graph: Adjacency
    flow: CoverFlow
    pulse: Pulse
    level = cython.declare(Int, visibility="readonly")  # the highest that is not yet counted
    rounds: Int  # at that level
    joined: Int  # the edges among heavy vertices
    counts_at: Longs  # by vertex: where its component's levels start
    halves: Longs  # twice the counts
    seen_at: Ints  # by vertex: the last level at which its piece was counted

    def __init__(self, ends: Ints, counts_at: Longs, size: Long) -> None:
        self.graph = Adjacency(ends, counts_at.shape[0])
        self.flow = CoverFlow(self.graph)
        self.level = self.graph.degree(0) - 1
        self.counts_at = counts_at
        self.halves = new_longs(size)
        self.seen_at = new_ints(self.graph.vertices)

    def advance(self, work: Long, slack: Int, pulse: Pulse) -> Any:
        """Go on down for about `work` steps. Return the counts, with 0 for the levels not yet reached.

        A level's flow may stop with `slack` units still on their way.
        """
        self.pulse = self.flow.pulse = pulse
        with cython.nogil:
            while self.level > 0 and pulse.work < work and not pulse.stopped:
                if self.rounds == 0:
                    self.descend()
                late: Int = min(max(self.rounds - EXACT_ROUNDS, 0), 100)
                tolerance: Int = slack + late * late * (self.flow.vertices // VERTICES_PER_UNIT)
                self.rounds += 1
                if not self.flow.improve(tolerance) and not pulse.stopped:
                    self.count_by_cut()
                    self.level -= 1
                    self.rounds = 0
        pulse.reraise()
        return (np.asarray(self.halves) + 1) // 2

    @cython.cfunc
    @cython.nogil
    def descend(self) -> cython.void:
        """Admit the vertices that are now heavy, and the edges among them."""
        while self.flow.vertices < self.graph.vertices and self.excess(self.flow.vertices) > 0:
            self.flow.vertices += 1
        self.flow.widen()
        while self.joined < self.graph.edges and self.graph.ends[2 * self.joined] < self.flow.vertices:
            self.flow.live[self.graph.ends[2 * self.joined]] += 1
            self.flow.live[self.graph.ends[2 * self.joined + 1]] += 1
            self.joined += 1

    @cython.cfunc
    @cython.nogil
    def excess(self, v: Int) -> Int:
        return self.graph.degree(v) - self.level

    @cython.cfunc
    @cython.nogil
    def side(self, v: Int) -> Int:
        """1 if the cut charges v its whole excess, -1 if it charges v's edges instead, else 0."""
        return (self.flow.height[2 * v] < CUT_OFF) - (self.flow.height[2 * v + 1] < CUT_OFF)

    @cython.cfunc
    @cython.nogil
    def count_by_cut(self) -> cython.void:
        for v in range(self.flow.vertices):
            shared: Long = 0
            if self.side(v) > 0:
                shared = 2 * self.excess(v)
            elif self.side(v) < 0:
                for entry in range(self.graph.start[v], self.graph.start[v] + self.flow.live[v]):
                    shared += self.side(self.graph.neighbour[entry]) < 0
            elif self.seen_at[v] != self.level:
                shared = self.piece_capacity(v) // 2 * 2
            self.halves[self.counts_at[v] + self.level] += 2 * self.excess(v) - shared
            self.pulse.spend(1 + self.flow.live[v])

    @cython.cfunc
    @cython.nogil
    def piece_capacity(self, v: Int) -> Long:
        """The excess in v's connected piece of side 0, plus the edges from that piece to side -1."""
        capacity: Long = 0
        self.seen_at[v] = self.level
        self.flow.queue[0] = v
        stacked: Int = 1
        while stacked:
            stacked -= 1
            v = self.flow.queue[stacked]
            capacity += self.excess(v)
            for entry in range(self.graph.start[v], self.graph.start[v] + self.flow.live[v]):
                other = self.graph.neighbour[entry]
                capacity += self.side(other) < 0
                if self.side(other) == 0 and self.seen_at[other] != self.level:
                    self.seen_at[other] = self.level
                    self.flow.queue[stacked] = other
                    stacked += 1
        return capacity
