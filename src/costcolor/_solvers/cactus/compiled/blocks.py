"""The block tree: what hangs as a cactus, and the core that it hangs from."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import head_of, new_bytes, new_ints
    from costcolor._solvers.compiled.native import Bytes, Flag, Int, Ints, Long, prefetch
    from costcolor._solvers.compiled.pulse import Pulse

LOOK_AHEAD = cython.declare(Int, 12)
SUBTREES_PER_SHARE = cython.declare(Int, 16)  # at least, so that the shares come out even


@cython.final
@cython.cclass
class BlockTree:
    """Bridges and cycles, children before parents.

    A block is a range of positions, one for each edge in order from its top vertex, and is named by
    the first. The vertex that an edge leads down to is the node of the same number; a cycle's last edge
    leads to none. The anchors, which are the roots and the core vertices that blocks hang from, are the
    nodes from `size` on.
    """

    size = cython.declare(Int, visibility="readonly")
    nodes = cython.declare(Int, visibility="readonly")
    max_degree = cython.declare(Int, visibility="readonly")
    has_odd_cycle = cython.declare(Flag, visibility="readonly")
    edge: Ints  # by position; for an anchor, its vertex
    length: Ints  # by block
    next_block: Ints  # by block: the next one at the same top vertex, or -1
    since: Ints  # by a block's last position: the first position of all that hangs from the block
    first_block: Ints  # by node
    below: Ints  # by node: its edges in the blocks that hang from it
    above: Ints  # by node: its other edges
    core_size: Int

    def __init__(self, edges: Int, vertices: Int) -> None:
        self.edge = new_ints(edges + vertices)
        self.length = new_ints(edges)
        self.next_block = new_ints(edges)
        self.since = new_ints(edges)
        self.first_block = new_ints(edges + vertices)
        self.below = new_ints(edges + vertices)
        self.above = new_ints(edges + vertices)

    def parts(self) -> tuple[Any, ...]:
        """For `tree_of`, in the other build of the kernel."""
        by_position: Any = [self.edge, self.length, self.next_block, self.since]
        return (
            (self.size, self.nodes, self.max_degree),
            by_position,
            (self.first_block, self.below, self.above),
        )

    def core_edges(self) -> Any:
        is_core = np.ones(self.size + self.core_size, bool)
        is_core[self.hanging_edges()] = False
        return np.flatnonzero(is_core).astype(np.int32)

    def shares(self, count: Int) -> Any:
        """By position: one of `count` shares of whole subtrees, or 0 for the crown above them."""
        share = new_bytes(self.size)
        end: Int = self.size
        with cython.nogil:
            while end > 0:
                if end - self.since[end - 1] <= self.size // (SUBTREES_PER_SHARE * count):
                    for position in range(self.since[end - 1], end):
                        share[position] = 1 + cython.cast(Long, self.size - end) * count // self.size
                    end = self.since[end - 1]
                else:
                    end -= 1
                    while self.length[end] == 0:
                        end -= 1
        return np.asarray(share)

    def by_edge(self, by_position: Ints) -> Any:
        """For a tree without a core."""
        values = new_ints(self.size)
        for position in range(self.size):
            values[self.edge[position]] = by_position[position]
        return np.asarray(values)

    def hanging_edges(self) -> Any:
        return np.asarray(self.edge)[: self.size]

    def odd_cycle(self) -> Any:
        """The edges of one odd cycle, in order."""
        lengths = np.asarray(self.length)
        block = np.flatnonzero((lengths > 1) & (lengths % 2 == 1))[0]
        return np.asarray(self.edge)[block : block + lengths[block]]

    def anchor_vertices(self) -> Any:
        return np.asarray(self.edge)[self.size : self.nodes]


@cython.final
@cython.cclass
class BlockFinder:
    """Hopcroft and Tarjan's depth-first search, on explicit stacks."""

    graph: Adjacency
    tree: BlockTree
    pulse: Pulse
    depth: Ints  # by vertex, from 1; 0 until it is reached
    first_block: Ints  # by vertex
    in_core: Bytes
    path_vertex: Ints  # these five by depth
    path_cursor: Ints
    path_low: Ints
    path_since: Ints
    path_entry: Ints  # where on the edge stack the edge that led here lies
    stack_edge: Ints
    stack_vertex: Ints  # the vertex that the edge led to, or -1 if it closed a cycle
    stack_size: Int
    anchors: Ints
    anchor_count: Int
    meshed_vertex: Int  # in a block of the current component that is neither bridge nor cycle
    misrooted: Flag  # some component has such a block, but not at its root

    def __init__(self, graph: Adjacency, pulse: Pulse) -> None:
        self.graph = graph
        self.pulse = pulse
        self.tree = BlockTree(graph.edges, graph.vertices)
        self.depth = new_ints(graph.vertices)
        self.first_block = new_ints(graph.vertices)
        self.in_core = new_bytes(graph.vertices)
        self.path_vertex = new_ints(graph.vertices + 1)
        self.path_cursor = new_ints(graph.vertices + 1)
        self.path_since = new_ints(graph.vertices + 1)
        self.path_low = new_ints(graph.vertices + 1)
        self.path_entry = new_ints(graph.vertices + 1)
        self.stack_edge = new_ints(graph.edges + 1)
        self.stack_vertex = new_ints(graph.edges + 1)
        self.anchors = new_ints(graph.vertices)

    def run(self, roots: Ints) -> Any:
        """Search from `roots` first. Return a vertex of a meshed block for each component that has one."""
        meshed = new_ints(self.graph.vertices)
        count: Int = 0
        with cython.nogil:
            for i in range(-roots.shape[0], self.graph.vertices):
                root = roots[i + roots.shape[0]] if i < 0 else i
                if self.depth[root] == 0 and not self.pulse.failed:
                    self.search(root)
                    if self.meshed_vertex >= 0:
                        meshed[count] = self.meshed_vertex
                        count += 1
                        self.misrooted |= self.meshed_vertex != root
            self.add_anchors()
        self.pulse.reraise()
        return head_of(meshed, count)

    @cython.cfunc
    @cython.nogil
    def search(self, root: Int) -> cython.void:
        self.meshed_vertex = -1
        self.stack_size = 0
        level: Int = 1
        self.enter(root, -1, level)
        while level > 0:
            v = self.path_vertex[level]
            cursor = self.path_cursor[level]
            if cursor < self.graph.start[v + 1]:
                self.path_cursor[level] += 1
                edge = self.graph.half[cursor] >> 1
                reached = self.depth[self.graph.neighbour[cursor]]
                if reached == 0 and self.graph.degree(self.graph.neighbour[cursor]) == 1:
                    self.hang_leaf(v, edge, self.graph.neighbour[cursor])
                elif reached == 0:
                    level += 1
                    self.enter(self.graph.neighbour[cursor], edge, level)
                elif reached < level and edge != self.stack_edge[self.path_entry[level]]:
                    self.push(edge, -1)
                    self.path_low[level] = min(self.path_low[level], reached)
                continue
            level -= 1
            if level > LOOK_AHEAD:  # on the way back up a long path, each next neighbour is far off in memory
                self.look_at(
                    self.graph.neighbour[min(self.path_cursor[level - LOOK_AHEAD], 2 * self.graph.edges - 1)]
                )
            if level > 0 and self.path_low[level + 1] >= level:
                self.close_block(
                    self.path_vertex[level], self.path_entry[level + 1], self.path_since[level + 1]
                )
            self.path_low[level] = min(self.path_low[level], self.path_low[level + 1])
            if self.pulse.spend(16) and self.pulse.failed:
                return
        self.note_anchor(root)

    @cython.cfunc
    @cython.nogil
    def enter(self, v: Int, edge: Int, level: Int) -> cython.void:
        self.depth[v] = level
        self.first_block[v] = -1
        self.path_vertex[level] = v
        self.path_cursor[level] = self.graph.start[v]
        self.path_low[level] = level
        self.path_since[level] = self.tree.size
        for entry in range(self.graph.start[v], self.graph.start[v + 1]):
            self.look_at(self.graph.neighbour[entry])
        self.path_entry[level] = self.stack_size
        self.push(edge, v)

    @cython.cfunc
    @cython.nogil
    def look_at(self, v: Int) -> cython.void:
        prefetch(self.depth[v])
        prefetch(self.graph.start[v])
        prefetch(self.first_block[v])

    @cython.cfunc
    @cython.nogil
    def hang_leaf(self, top: Int, edge: Int, leaf: Int) -> cython.void:
        self.depth[leaf] = 1
        self.first_block[leaf] = -1
        self.push(edge, leaf)
        self.stack_size -= 1
        self.hang(top, self.stack_size, 1, self.tree.size)

    @cython.cfunc
    @cython.nogil
    def push(self, edge: Int, v: Int) -> cython.void:
        self.stack_edge[self.stack_size] = edge
        self.stack_vertex[self.stack_size] = v
        self.stack_size += 1

    @cython.cfunc
    @cython.nogil
    def close_block(self, top: Int, entry: Int, since: Int) -> cython.void:
        cycles: Int = 0
        carries_core: Flag = False
        for i in range(entry, self.stack_size):
            if self.stack_vertex[i] < 0:
                cycles += 1
            elif self.in_core[self.stack_vertex[i]]:
                carries_core = True
        if cycles > 1 and self.meshed_vertex != self.path_vertex[1]:
            self.meshed_vertex = top
        if cycles > 1 or carries_core:
            self.add_to_core(top, entry)
        else:
            self.hang(top, entry, self.stack_size - entry, since)
        self.stack_size = entry

    @cython.cfunc
    @cython.nogil
    def add_to_core(self, top: Int, entry: Int) -> cython.void:
        self.in_core[top] = True
        for i in range(entry, self.stack_size):
            self.tree.core_size += 1
            if self.stack_vertex[i] >= 0:
                self.note_anchor(self.stack_vertex[i])

    @cython.cfunc
    @cython.nogil
    def hang(self, top: Int, entry: Int, length: Int, since: Int) -> cython.void:
        block = self.tree.size
        self.tree.size += length
        self.tree.since[self.tree.size - 1] = since
        self.tree.length[block] = length
        self.tree.next_block[block] = self.first_block[top]
        self.first_block[top] = block
        self.tree.has_odd_cycle |= length > 1 and length % 2 == 1
        for i in range(length):
            self.tree.edge[block + i] = self.stack_edge[entry + i]
            v = self.stack_vertex[entry + i]
            if v >= 0:
                self.describe(block + i, v, min(length, 2))

    @cython.cfunc
    @cython.nogil
    def describe(self, node: Int, v: Int, above: Int) -> cython.void:
        self.tree.first_block[node] = self.first_block[v]
        self.tree.above[node] = above
        self.tree.below[node] = self.graph.degree(v) - above
        self.tree.max_degree = max(self.tree.max_degree, self.graph.degree(v))

    @cython.cfunc
    @cython.nogil
    def note_anchor(self, v: Int) -> cython.void:
        if self.first_block[v] >= 0:
            self.anchors[self.anchor_count] = v
            self.anchor_count += 1

    @cython.cfunc
    @cython.nogil
    def add_anchors(self) -> cython.void:
        self.tree.nodes = self.tree.size + self.anchor_count
        for i in range(self.anchor_count):
            v = self.anchors[i]
            above = self.graph.degree(v)
            block = self.first_block[v]
            while block >= 0:
                above -= min(self.tree.length[block], 2)
                block = self.tree.next_block[block]
            self.tree.edge[self.tree.size + i] = v
            self.describe(self.tree.size + i, v, above)


def find_blocks(ends: Ints, vertices: Int, hub: Int, pulse: Pulse) -> BlockTree:
    """Split a loopless graph in linear time. A cactus is rooted at `hub`, since a root needs no table."""
    graph = Adjacency(ends, vertices)
    roots = np.array([hub], np.int32)
    finder = BlockFinder(graph, pulse)
    meshed = finder.run(roots)
    if finder.misrooted:
        # The way from the root to a meshed block counts as core, so the root should lie in one.
        finder = BlockFinder(graph, pulse)
        finder.run(np.concatenate([meshed, roots]))
    return finder.tree


def tree_of(sizes: Any, by_position: Any, by_node: Any) -> BlockTree:
    tree: BlockTree = BlockTree(0, 0)
    tree.size, tree.nodes, tree.max_degree = sizes
    tree.edge, tree.length, tree.next_block, tree.since = by_position
    tree.first_block, tree.below, tree.above = by_node
    return tree
