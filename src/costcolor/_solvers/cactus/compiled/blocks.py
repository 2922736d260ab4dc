"""The block tree: what hangs as a cactus, and the core that it hangs from."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_bytes, new_ints
    from costcolor._solvers.compiled.native import Flag, Int, Ints, Long

SUBTREES_PER_SHARE = cython.declare(cython.const[Int], 16)  # at least, so that the shares come out even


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
    since: Ints  # by position: the first position of all that hangs from its block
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
                    owner: Int = 1 + cython.cast(Long, self.size - end) * count // self.size
                    for position in range(self.since[end - 1], end):
                        share[position] = owner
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


def tree_of(sizes: Any, by_position: Any, by_node: Any) -> BlockTree:
    tree: BlockTree = BlockTree(0, 0)
    tree.size, tree.nodes, tree.max_degree = sizes
    tree.edge, tree.length, tree.next_block, tree.since = by_position
    tree.first_block, tree.below, tree.above = by_node
    return tree
