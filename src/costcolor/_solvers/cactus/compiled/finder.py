"""Finds the block tree by Hopcroft and Tarjan's depth-first search."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.compiled.arrays import head_of, new_bytes, new_ints, new_words
    from costcolor._solvers.compiled.native import Bytes, Flag, Int, Ints, Word, Words, prefetch
    from costcolor._solvers.compiled.pulse import Pulse

LOOK_AHEAD = cython.declare(cython.const[Int], 12)


@cython.final
@cython.cclass
class BlockFinder:
    """Edge e has the half-edges 2e and 2e + 1, and those at a vertex form a ring.

    The search goes round each ring from the half-edge that it arrived by. All that it knows of a vertex lies
    on one stack, in the entry of the edge that led there, so that it seldom leaves the cache. For the same
    reason the edges to leaves stay out of the rings: they get their positions afterwards, in one sweep.
    """

    ends: Ints
    degree: Ints
    following: Ints  # by half-edge, in its ring; the one after the last stands for a root's way in
    # By vertex: 1 + a half-edge of its ring, or 0. Once it is reached, ~its entry. Once it is left, and if
    # it has leaves, ~(`past_entries` + the position of the next of those). A leaf counts as reached.
    state: Ints
    past_entries: Int
    entered: Words  # a bit for each vertex, which unlike `state` fits in the cache
    to_leaf: Ints  # half-edges
    leaves: Int
    tree: BlockTree
    pulse: Pulse
    entries: Int
    half: Ints  # these by entry: the half-edge that the search left by
    parent: Ints
    low: Ints  # the lowest entry that an edge from here or from below leads back to
    since: Ints
    first_block: Ints
    seen: Ints  # the edges at its vertex so far; 0 for an edge that closed a cycle
    in_core: Bytes
    anchor_vertex: Ints
    anchor_block: Ints
    anchor_count: Int
    meshed_vertex: Int  # in a block of the current component that is neither bridge nor cycle
    misrooted: Flag  # some component has such a block, but not at its root

    def __init__(self, ends: Ints, degree: Any, pulse: Pulse) -> None:
        edges: Int = ends.shape[0] // 2
        self.ends = ends
        self.degree = new_ints(len(degree))  # read at random, which is quicker on huge pages
        np.copyto(np.asarray(self.degree), degree)
        self.pulse = pulse
        self.tree = BlockTree(edges, len(degree))
        self.following = new_ints(2 * edges + 1)
        self.state = new_ints(len(degree))
        np.negative(degree == 1, out=np.asarray(self.state), dtype=np.int32)
        self.past_entries = edges + 1
        self.entered = new_words(len(degree) // 64 + 1)
        self.to_leaf = new_ints(edges)
        self.half = new_ints(edges + 1)
        self.parent = new_ints(edges + 1)
        self.low = new_ints(edges + 1)
        self.since = new_ints(edges + 1)
        self.first_block = new_ints(edges + 1)
        self.seen = new_ints(edges + 1)
        self.in_core = new_bytes(edges + 1)
        self.anchor_vertex = new_ints(len(degree))
        self.anchor_block = new_ints(len(degree))

    def run(self, roots: Ints) -> Any:
        """Search from `roots` first. Return a vertex of a meshed block for each component that has one."""
        meshed = new_ints(self.state.shape[0])
        count: Int = 0
        with cython.nogil:
            self.link_rings()
            for i in range(-roots.shape[0], self.state.shape[0]):
                root = roots[i + roots.shape[0]] if i < 0 else i
                if self.state[root] >= 0 and self.degree[root] > 0 and not self.pulse.failed:
                    self.search(root)
                    if self.meshed_vertex >= 0:
                        meshed[count] = self.meshed_vertex
                        count += 1
                        self.misrooted |= self.meshed_vertex != root
            if not self.pulse.failed:
                self.place_leaves()
                self.add_anchors()
        self.pulse.reraise()
        return head_of(meshed, count)

    @cython.cfunc
    @cython.nogil
    def link_rings(self) -> cython.void:
        for edge in range(self.ends.shape[0] // 2):
            half: Int = 2 * edge
            for ahead in range(half, half + 2 if half + 4 * LOOK_AHEAD < self.ends.shape[0] - 1 else 0):
                prefetch(self.state[self.ends[ahead + 4 * LOOK_AHEAD]])
                prefetch(self.following[max(self.state[self.ends[ahead + 2 * LOOK_AHEAD]], 0)])
            if min(self.state[self.ends[half]], self.state[self.ends[half + 1]]) >= 0:
                self.link(half, self.ends[half])
                self.link(half + 1, self.ends[half + 1])
                continue
            half += self.state[self.ends[half]] < 0
            self.state[self.ends[half]] = max(self.state[self.ends[half]], 0)  # both ends may be leaves
            self.to_leaf[self.leaves] = half
            self.leaves += 1

    @cython.cfunc
    @cython.nogil
    def link(self, half: Int, v: Int) -> cython.void:
        before = self.state[v] - 1 if self.state[v] else half
        self.following[half] = half
        self.following[half] = self.following[before]
        self.following[before] = half
        self.state[v] = half + 1

    @cython.cfunc
    @cython.nogil
    def search(self, root: Int) -> cython.void:
        self.meshed_vertex = -1
        self.entries = 0
        cursor: Int = self.ends.shape[0]
        self.link(cursor, root)
        entry = self.enter(root, cursor ^ 1, -1)
        self.seen[entry] = 0
        while True:
            cursor = self.following[cursor]
            if cursor != self.half[entry] ^ 1:
                self.seen[entry] += 1
                v = self.ends[cursor ^ 1]
                if not self.entered[v >> 6] >> (v & 63) & 1:
                    self.look_past(cursor)
                    entry = self.enter(v, cursor, entry)
                    cursor ^= 1
                elif ~self.state[v] < entry:
                    self.low[entry] = min(self.low[entry], ~self.state[v])
                    self.push(cursor, 0)
                    self.look_past(cursor ^ 1)
            elif entry == 0 or (self.pulse.spend(16) and self.pulse.failed):
                break
            else:
                self.hang_leaves(self.ends[cursor], entry)
                cursor ^= 1
                entry = self.leave(entry, root)
        if entry == 0:
            self.hang_leaves(root, 0)
            self.note_anchor(root, 0)

    @cython.cfunc
    @cython.nogil
    def look_past(self, half: Int) -> cython.void:
        """Fetch the next edge of the ring, which the search comes back to."""
        prefetch(self.following[self.following[half]])
        prefetch(self.ends[min(self.following[half], self.ends.shape[0] - 1)])

    @cython.cfunc
    @cython.nogil
    def push(self, half: Int, seen: Int) -> Int:
        entry = self.entries
        self.entries += 1
        self.half[entry] = half
        self.seen[entry] = seen
        self.first_block[entry] = -1
        return entry

    @cython.cfunc
    @cython.nogil
    def enter(self, v: Int, half: Int, parent: Int) -> Int:
        prefetch(self.degree[v])
        entry = self.push(half, 1)
        self.entered[v >> 6] |= cython.cast(Word, 1) << (v & 63)
        self.state[v] = ~entry
        self.parent[entry] = parent
        self.low[entry] = entry
        self.since[entry] = self.tree.size
        return entry

    @cython.cfunc
    @cython.nogil
    def hang_leaves(self, v: Int, entry: Int) -> cython.void:
        while self.seen[entry] < self.degree[v]:
            self.seen[entry] += 1
            self.state[v] = ~(self.past_entries + self.tree.size)
            self.describe(self.add_block(entry, 1, self.tree.size), -1, 1, 1)

    @cython.cfunc
    @cython.nogil
    def place_leaves(self) -> cython.void:
        for i in range(self.leaves):
            top = self.ends[self.to_leaf[i]]
            self.tree.edge[~self.state[top] - self.past_entries] = self.to_leaf[i] >> 1
            self.state[top] += 1

    @cython.cfunc
    @cython.nogil
    def leave(self, entry: Int, root: Int) -> Int:
        """Close the block that starts at `entry`, if one does, and return the entry's parent."""
        top = self.parent[entry]
        if self.low[entry] < top:
            self.low[top] = min(self.low[top], self.low[entry])
            return top
        cycles: Int = 0
        carries_core: Flag = False
        for i in range(entry, self.entries):
            cycles += self.seen[i] == 0
            carries_core |= self.in_core[i] != 0
        if cycles > 1 and self.meshed_vertex != root:
            self.meshed_vertex = self.ends[self.half[entry]]
        if cycles > 1 or carries_core:
            self.add_to_core(top, entry)
        else:
            self.hang(top, entry)
        return top

    @cython.cfunc
    @cython.nogil
    def add_to_core(self, top: Int, entry: Int) -> cython.void:
        self.in_core[top] = top > 0
        self.tree.core_size += self.entries - entry
        for i in range(entry, self.entries):
            self.in_core[i] = False
            self.note_anchor(self.ends[self.half[i] ^ 1], i)
        self.entries = entry

    @cython.cfunc
    @cython.nogil
    def hang(self, top: Int, entry: Int) -> cython.void:
        length = self.entries - entry
        block = self.add_block(top, length, self.since[entry])
        self.entries = entry
        self.tree.has_odd_cycle |= (length > 1) & (length & 1 == 1)
        self.tree.edge[block + length - 1] = self.half[entry + length - 1] >> 1
        for i in range(max(length - 1, 1)):
            self.tree.edge[block + i] = self.half[entry + i] >> 1
            self.tree.since[block + i] = self.since[entry]
            self.describe(block + i, self.first_block[entry + i], self.seen[entry + i], min(length, 2))

    @cython.cfunc
    @cython.nogil
    def add_block(self, top: Int, length: Int, since: Int) -> Int:
        block = self.tree.size
        self.tree.size += length
        self.tree.since[block + length - 1] = since
        self.tree.length[block] = length
        self.tree.next_block[block] = self.first_block[top]
        self.first_block[top] = block
        return block

    @cython.cfunc
    @cython.nogil
    def describe(self, node: Int, first_block: Int, degree: Int, above: Int) -> cython.void:
        self.tree.first_block[node] = first_block
        self.tree.above[node] = above
        self.tree.below[node] = degree - above
        self.tree.max_degree = max(self.tree.max_degree, degree)

    @cython.cfunc
    @cython.nogil
    def note_anchor(self, v: Int, entry: Int) -> cython.void:
        if self.first_block[entry] >= 0:
            self.anchor_vertex[self.anchor_count] = v
            self.anchor_block[self.anchor_count] = self.first_block[entry]
            self.anchor_count += 1

    @cython.cfunc
    @cython.nogil
    def add_anchors(self) -> cython.void:
        self.tree.nodes = self.tree.size + self.anchor_count
        for i in range(self.anchor_count):
            v, block = self.anchor_vertex[i], self.anchor_block[i]
            above = self.degree[v]
            while block >= 0:
                above -= min(self.tree.length[block], 2)
                block = self.tree.next_block[block]
            self.tree.edge[self.tree.size + i] = v
            self.describe(self.tree.size + i, self.anchor_block[i], self.degree[v], above)


def find_blocks(ends: Ints, degree: Any, pulse: Pulse) -> BlockTree:
    """Split a loopless graph in linear time. A cactus is rooted at a hub, since a root needs no table."""
    roots = np.array([degree.argmax()], np.int32)
    finder = BlockFinder(ends, degree, pulse)
    meshed = finder.run(roots)
    if finder.misrooted:
        # The way from the root to a meshed block counts as core, so the root should lie in one.
        finder = BlockFinder(ends, degree, pulse)
        finder.run(np.concatenate([meshed, roots]))
    return finder.tree
