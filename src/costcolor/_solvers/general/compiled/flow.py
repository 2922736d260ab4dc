"""Maximum flow on the bipartite double cover of a growing graph, by push and relabel."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import new_bytes, new_ints
    from costcolor._solvers.compiled.native import Bytes, Flag, Int, Ints, Long
    from costcolor._solvers.compiled.pulse import Pulse

CUT_OFF = cython.declare(cython.const[Int], 1 << 30)


@cython.final
@cython.cclass
class CoverFlow:
    """Vertex v sends as the node 2v and receives as the node 2v + 1. An edge carries one unit each way.

    Only the first `vertices` vertices take part, each with the first `live[v]` of its edges.
    """

    graph: Adjacency
    pulse: Pulse
    vertices: Int
    live: Ints
    twin: Ints
    carries: Bytes  # by entry: bit 0 for a unit that its vertex sends, bit 1 for one that it receives
    balance: Ints  # by node: units to pass on or, if negative, room for more
    height: Ints  # by node: at most its distance from a node with room
    queue: Ints

    def __init__(self, graph: Adjacency) -> None:
        self.graph = graph
        self.live = new_ints(graph.vertices)
        self.twin = graph.twins(graph.entries())
        self.carries = new_bytes(2 * graph.edges)
        self.balance = new_ints(2 * graph.vertices)
        self.height = new_ints(2 * graph.vertices)
        self.queue = new_ints(2 * graph.vertices + 1)

    @cython.cfunc
    @cython.nogil
    def widen(self) -> cython.void:
        """Give every vertex one more unit to send, and room for one more."""
        for v in range(self.vertices):
            self.balance[2 * v] += 1
            self.balance[2 * v + 1] -= 1

    @cython.cfunc
    @cython.nogil
    def improve(self, tolerance: Int) -> Flag:
        """Push until the heights are stale, or return False if at most `tolerance` nodes can move a unit.

        The nodes that are cut off then form a cut, which exceeds the flow by just those units.
        """
        work_before: Long = self.pulse.work
        self.measure_heights()
        stale_at: Long = self.pulse.work + 2 * (self.pulse.work - work_before)
        size: Int = 2 * self.vertices + 1
        head: Int = 0
        tail: Int = 0
        for node in range(2 * self.vertices - 1, -1, -1):  # those with the fewest choices first
            if self.balance[node] > 0 and self.height[node] < CUT_OFF:
                self.queue[tail] = node
                tail += 1
        if tail <= tolerance:
            return False
        while head != tail and self.pulse.work < stale_at and not self.pulse.stopped:
            active = self.queue[head]
            head = head + 1 if head + 1 < size else 0
            while self.balance[active] > 0 and self.height[active] < CUT_OFF and not self.pulse.stopped:
                taker = self.push(active)
                if taker >= 0 and self.balance[taker] == 1:
                    self.queue[tail] = taker
                    tail = tail + 1 if tail + 1 < size else 0
        return True

    @cython.cfunc
    @cython.nogil
    def push(self, node: Int) -> Int:
        """Pass one unit to the lowest neighbour that can take it, and return that neighbour or -1."""
        receiving: Int = node & 1
        first = self.graph.start[node >> 1]
        lowest: Int = CUT_OFF
        way: Int = -1
        for entry in range(first + self.live[node >> 1] - 1, first - 1, -1):
            if (self.carries[entry] >> receiving) & 1 == receiving:
                other: Int = 2 * self.graph.neighbour[entry] + 1 - receiving
                if self.height[other] < lowest:
                    lowest, way = self.height[other], entry
                    if lowest < self.height[node]:
                        break
        self.pulse.spend(1 + self.live[node >> 1])
        self.height[node] = min(lowest + 1, CUT_OFF)
        if way < 0:
            return -1
        self.carries[way] ^= 1 << receiving
        self.carries[self.twin[way]] ^= 2 >> receiving
        taker: Int = 2 * self.graph.neighbour[way] + 1 - receiving
        self.balance[node] -= 1
        self.balance[taker] += 1
        if self.balance[taker] == 0:
            self.height[taker] = 2  # it has just filled up
        return taker

    @cython.cfunc
    @cython.nogil
    def measure_heights(self) -> cython.void:
        queued: Int = 0
        for node in range(2 * self.vertices):
            self.height[node] = CUT_OFF
            if self.balance[node] < 0:
                self.height[node] = 0
                self.queue[queued] = node
                queued += 1
        self.pulse.spend(self.vertices)
        done: Int = 0
        while done < queued and not self.pulse.stopped:
            reached = self.queue[done]
            done += 1
            receiving: Int = reached & 1
            first = self.graph.start[reached >> 1]
            for entry in range(first, first + self.live[reached >> 1]):
                other: Int = 2 * self.graph.neighbour[entry] + 1 - receiving
                if (self.carries[entry] >> receiving) & 1 != receiving and self.height[other] == CUT_OFF:
                    self.height[other] = self.height[reached] + 1
                    self.queue[queued] = other
                    queued += 1
            self.pulse.spend(1 + self.live[reached >> 1])
