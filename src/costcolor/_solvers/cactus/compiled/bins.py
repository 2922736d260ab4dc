"""Which colours at a vertex are contested."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.compiled.arrays import new_bytes, new_ints
    from costcolor._solvers.compiled.native import Bytes, Flag, Int, Ints


@cython.cfunc
@cython.nogil
def flat_from(below: Int) -> Int:
    """The colour from which a cycle's vertex, with `below` edges under it, tells none from another."""
    return below + 1 if below else 0


@cython.final
@cython.cclass
class Bins:
    """The colours below a vertex's degree, cut into bins.

    A block's reach is a colour from which its regret no longer changes. Line the blocks' edges up by
    reach and give them the colours 0, 1, 2, ...: a colour is contested if it is below the reach of the
    edge that got it. A contested colour is a bin of its own. So is each run of other colours, which some
    optimum fills with edges that do not care which of them they get.
    """

    tree: BlockTree
    degree: Int
    blocks: Int
    block: Ints  # these two in order of reach
    reach: Ints
    count: Int
    first: Ints  # a bin's lowest colour; one more entry closes the last
    contested: Bytes
    any_contested: Flag
    listed_block: Ints
    listed_reach: Ints
    tally: Ints

    def __init__(self, tree: BlockTree) -> None:
        size = tree.max_degree + 2
        self.tree = tree
        self.block = new_ints(size)
        self.reach = new_ints(size)
        self.first = new_ints(size)
        self.contested = new_bytes(size)
        self.listed_block = new_ints(size)
        self.listed_reach = new_ints(size)
        self.tally = new_ints(size)

    @cython.cfunc
    @cython.nogil
    def lay_out(self, node: Int) -> cython.void:
        self.degree = self.tree.below[node] + self.tree.above[node]
        self.sort_blocks(node)
        self.count = 0
        self.any_contested = False
        color: Int = 0
        for i in range(self.blocks):
            for _ in range(self.arity(i)):
                self.add(color, self.reach[i] > color)
                color += 1
        for spare in range(color, self.degree):
            self.add(spare, self.reach[self.blocks - 1] > spare)
        self.first[self.count] = self.degree

    @cython.cfunc
    @cython.nogil
    def add(self, color: Int, contested: Flag) -> cython.void:
        if contested or color == 0 or self.contested[self.count - 1]:
            self.first[self.count] = color
            self.contested[self.count] = contested
            self.any_contested |= contested
            self.count += 1

    @cython.cfunc
    @cython.nogil
    def sort_blocks(self, node: Int) -> cython.void:
        self.blocks = 0
        for color in range(self.degree + 2):
            self.tally[color] = 0
        block = self.tree.first_block[node]
        while block >= 0:
            reach = min(self.reach_of(block), self.degree)
            self.listed_block[self.blocks] = block
            self.listed_reach[self.blocks] = reach
            self.tally[reach + 1] += 1
            self.blocks += 1
            block = self.tree.next_block[block]
        for color in range(self.degree):
            self.tally[color + 1] += self.tally[color]
        for i in range(self.blocks):
            reach = self.listed_reach[i]
            self.block[self.tally[reach]] = self.listed_block[i]
            self.reach[self.tally[reach]] = reach
            self.tally[reach] += 1

    @cython.cfunc
    @cython.nogil
    def reach_of(self, block: Int) -> Int:
        length = self.tree.length[block]
        if length == 1:
            return self.tree.below[block]
        if length == 2:
            return flat_from(self.tree.below[block])
        last = block + length - 2
        return max(self.side_reach(block, block + 1), self.side_reach(last, last - 1))

    @cython.cfunc
    @cython.nogil
    def side_reach(self, near: Int, second: Int) -> Int:
        """Past all that a top edge's lower end tells apart, and past the candidates of the next edge.

        With b edges below both of that edge's ends, it never needs b + 2 beside a far top edge.
        """
        mine, theirs = self.tree.below[near], self.tree.below[second]
        return max(flat_from(mine), min(mine, theirs) + 2 + (mine != theirs))

    @cython.cfunc
    @cython.nogil
    def arity(self, i: Int) -> Int:
        """How many edges the i-th block has at the vertex."""
        return min(self.tree.length[self.block[i]], 2)

    @cython.cfunc
    @cython.nogil
    def width(self, x: Int) -> Int:
        return self.first[x + 1] - self.first[x]
