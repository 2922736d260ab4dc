"""Maximum flow on the bipartite double cover of a growing graph."""

import cython

if not cython.compiled:
    from costcolor._kernels.adjacency import Adjacency
    from costcolor._kernels.arrays import new_bytes, new_ints
    from costcolor._kernels.native import Bytes, Flag, Int, Ints
    from costcolor._kernels.pulse import Pulse


@cython.final
@cython.cclass
class CoverFlow:
    """Vertex v sends as the node 2v and receives as the node 2v + 1. A half-edge carries one unit.

    Only the first `vertices` vertices take part, each with the first `live[v]` of its edges.
    """

    graph: Adjacency
    pulse: Pulse
    vertices: Int
    live: Ints
    spare: Ints  # by node: how much more it may send or receive
    carries: Bytes  # by half-edge
    depth: Ints  # by node, from 1; 0 if no sender with something to spare reaches it
    cursor: Ints
    queue: Ints  # also the stack of the depth-first search

    def __init__(self, graph: Adjacency, pulse: Pulse) -> None:
        self.graph = graph
        self.pulse = pulse
        self.live = new_ints(graph.vertices)
        self.spare = new_ints(2 * graph.vertices)
        self.carries = new_bytes(2 * graph.edges)
        self.depth = new_ints(2 * graph.vertices)
        self.cursor = new_ints(2 * graph.vertices)
        self.queue = new_ints(2 * graph.vertices)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def augment(self) -> Flag:
        """One phase of Dinic's method, taking paths of every length. Say whether the flow grew."""
        if not self.label_depths():
            return False
        for v in range(self.vertices):
            while self.spare[2 * v] > 0 and not self.pulse.stopped and self.push_from(2 * v):
                pass
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def across(self, node: Int, entry: Int) -> Int:
        """The node that one more unit can reach through this entry, or -1."""
        receiving: Int = node & 1
        if self.carries[self.graph.half[entry] ^ receiving] != receiving:
            return -1
        return 2 * self.graph.neighbour[entry] + 1 - receiving

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def label_depths(self) -> Flag:
        queued: Int = 0
        for v in range(self.vertices):
            self.depth[2 * v] = self.depth[2 * v + 1] = 0
            self.cursor[2 * v] = self.cursor[2 * v + 1] = self.graph.start[v]
            if self.spare[2 * v] > 0:
                self.depth[2 * v] = 1
                self.queue[queued] = 2 * v
                queued += 1
        self.pulse.spend(self.vertices)
        found: Flag = False
        done: Int = 0
        while done < queued and not self.pulse.stopped:
            node = self.queue[done]
            done += 1
            found |= (node & 1) != 0 and self.spare[node] > 0
            first = self.graph.start[node >> 1]
            for entry in range(first, first + self.live[node >> 1]):
                other = self.across(node, entry)
                if other >= 0 and self.depth[other] == 0:
                    self.depth[other] = self.depth[node] + 1
                    self.queue[queued] = other
                    queued += 1
            self.pulse.spend(1 + self.live[node >> 1])
        return found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push_from(self, source: Int) -> Flag:
        top: Int = 0
        node = self.queue[0] = source
        while not (node & 1 and self.spare[node] > 0):
            self.pulse.spend(1)
            if self.cursor[node] < self.graph.start[node >> 1] + self.live[node >> 1]:
                other = self.across(node, self.cursor[node])
                self.cursor[node] += 1
                if other >= 0 and self.depth[other] == self.depth[node] + 1:
                    top += 1
                    node = self.queue[top] = other
            elif top == 0:
                return False
            else:
                top -= 1
                node = self.queue[top]
        self.spare[source] -= 1
        self.spare[node] -= 1
        for i in range(top):
            self.carries[self.graph.half[self.cursor[self.queue[i]] - 1] ^ (i & 1)] ^= 1
        return True
