"""Chooses the joins, by eliminating one vertex after another."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import new_ints, new_longs
    from costcolor._solvers.compiled.dice import Dice
    from costcolor._solvers.compiled.native import INFINITY, Flag, Int, Ints, Long, Longs, Real, Word, log
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.narrow.compiled.heap import Heap
    from costcolor._solvers.narrow.compiled.pieces import Pieces
    from costcolor._solvers.narrow.compiled.splits import MAX_COLORS, TOO_MANY

MAX_CELLS = cython.declare(cython.const[Real], 1 << 22)
MAX_PAIRINGS = cython.declare(cython.const[Real], 1 << 23)
MAX_AXES = cython.declare(cython.const[Int], 24)


@cython.final
@cython.cclass
class Planner:
    """To eliminate a vertex is to join the pieces at it. Next is the one whose table would be smallest.

    Vertices of a lower `stage` come before that, except for those with at most two neighbours left.
    If it is to `follow`, the rim of the largest piece so far comes before all stages.
    """

    pieces: Pieces
    graph: Adjacency
    stage: Ints
    heap: Heap
    dice: Dice
    noise: Int  # in 256ths of a factor e in a table's size
    follow: Flag
    leader: Int  # the piece that is followed
    clock: Long
    listed: Ints  # the pieces at the vertex in hand, and then a pair of them
    count: Int
    seen_at: Longs  # by vertex: the clock when it was last counted as a neighbour

    def __init__(self, pieces: Pieces, stage: Ints, follow: Flag, noise: Int, seed: Word) -> None:
        self.pieces = pieces
        self.graph = pieces.graph
        self.stage = stage
        self.heap = Heap(self.graph.vertices)
        self.dice = Dice(seed)
        self.noise, self.follow = noise, follow
        self.listed = new_ints(MAX_COLORS + 2)
        self.seen_at = new_longs(self.graph.vertices)

    def run(self, pulse: Pulse) -> None:
        """Join all that can be joined within the limits on a table."""
        with cython.nogil:
            for v in range(self.graph.vertices):
                self.rate(v, False)
            while self.heap.size and not pulse.spend(256):
                piece = self.eliminate(self.heap.pop())
                leads: Flag = self.follow and self.pieces.edges[piece] >= self.pieces.edges[self.leader]
                if leads:
                    self.leader = piece if self.pieces.cells[piece] > 1 else 0
                for axis in range(
                    self.pieces.axes_at[piece], self.pieces.axes_at[piece + 1] if self.count == 1 else 0
                ):
                    self.rate(self.pieces.axis_vertex[axis], leads)
        pulse.reraise()

    @cython.cfunc
    @cython.nogil
    def gather(self, v: Int) -> cython.void:
        self.count = 0
        for entry in range(self.graph.start[v], self.graph.start[v + 1]):
            self.listed[self.count] = self.pieces.top_of(self.graph.half[entry] >> 1)
            place: Int = 0
            while self.listed[place] != self.listed[self.count]:
                place += 1
            self.count += place == self.count

    @cython.cfunc
    @cython.nogil
    def rate(self, v: Int, leads: Flag) -> cython.void:
        if not 1 < self.graph.degree(v) <= self.pieces.palette[v] <= MAX_COLORS:
            return
        self.gather(v)
        self.clock += 1
        cells = self.pieces.joint_cells(self.listed, 0, self.count)
        stage: Long = 0 if self.neighbours() <= 2 else 1 if leads else 2 + self.stage[v]
        size: Long = cython.cast(Long, 256 * log(min(cells, TOO_MANY))) + self.dice.below(self.noise)
        if cells <= MAX_CELLS:
            # Among equals the latest comes first, which keeps to one place in the graph.
            self.heap.offer(v, (stage << 15 | size) << 20 | ~self.clock & 0xFFFFF)

    @cython.cfunc
    @cython.nogil
    def neighbours(self) -> Int:
        count: Int = -1
        for place in range(self.count):
            for axis in range(
                self.pieces.axes_at[self.listed[place]], self.pieces.axes_at[self.listed[place] + 1]
            ):
                count += self.seen_at[self.pieces.axis_vertex[axis]] != self.clock
                self.seen_at[self.pieces.axis_vertex[axis]] = self.clock
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def eliminate(self, v: Int) -> Int:
        """Join the pair with the smallest table, again and again. One piece is left if all went well."""
        self.gather(v)
        self.clock += 1
        if self.neighbours() >= MAX_AXES or self.pieces.joint_cells(self.listed, 0, self.count) > MAX_CELLS:
            return 0
        while self.count > 1:
            least: float = INFINITY
            first: Int = 0
            second: Int = 0
            for i in range(self.count):
                for j in range(i):
                    self.listed[self.count], self.listed[self.count + 1] = self.listed[i], self.listed[j]
                    cells = self.pieces.joint_cells(self.listed, self.count, self.count + 2)
                    if cells < least:
                        least, first, second = cells, j, i
            if (
                least > MAX_CELLS
                or self.pieces.pairings(self.listed[first], self.listed[second]) > MAX_PAIRINGS
            ):
                return 0
            self.listed[first] = self.pieces.join(self.listed[first], self.listed[second])
            self.count -= 1
            self.listed[second] = self.listed[self.count]
        return self.listed[0]


def depths(pieces: Pieces) -> Any:
    """Each vertex's distance from a vertex at the rim of its component."""
    graph: Adjacency = pieces.graph
    depth, queue = new_ints(graph.vertices), new_ints(graph.vertices)
    with cython.nogil:
        for v in range(graph.vertices):
            if not depth[v]:
                reached = spread_from(graph, v, depth, queue)
                for place in range(reached):
                    depth[queue[place]] = 0
                spread_from(graph, queue[reached - 1], depth, queue)
    return np.asarray(depth)


@cython.cfunc
@cython.nogil
def spread_from(graph: Adjacency, v: Int, depth: Ints, queue: Ints) -> Int:
    depth[v], queue[0] = 1, v
    reached: Int = 1
    done: Int = 0
    while done < reached:
        v = queue[done]
        done += 1
        for entry in range(graph.start[v], graph.start[v + 1]):
            if not depth[graph.neighbour[entry]]:
                depth[graph.neighbour[entry]] = depth[v] + 1
                queue[reached] = graph.neighbour[entry]
                reached += 1
    return reached
