"""Spots merges that have been done before. Small blocks repeat in every large cactus."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.cactus.compiled.tables import VertexTables
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.native import Flag, Int, Ints, Long, Word

MIXER = cython.declare(Word, 0x5851F42D4C957F2D)
MAX_CACHE_BITS = cython.declare(Int, 18)


@cython.cfunc
@cython.nogil
def mixed(digest: Word, value: Word) -> Word:
    return ((digest ^ digest >> 29) + value + 1) * MIXER


@cython.final
@cython.cclass
class Repeats:
    """Two caches of nodes. A hash only proposes a match, which is then compared in full."""

    tree: BlockTree
    tables: VertexTables
    kind: Ints  # by node: the same for nodes with equal tables, and 0 for those with none
    shift: Int
    by_blocks: Ints  # these two hold 1 + a node
    by_table: Ints

    def __init__(self, tables: VertexTables) -> None:
        self.tree = tables.tree
        self.tables = tables
        self.kind = new_ints(self.tree.size)
        bits: Int = 1
        while bits < MAX_CACHE_BITS and 1 << bits < self.tree.size:
            bits += 1
        self.shift = 64 - bits
        self.by_blocks = new_ints(1 << bits)
        self.by_table = new_ints(1 << bits)

    @cython.cfunc
    @cython.nogil
    def reuse_table(self, node: Int) -> Flag:
        """Share the table of an earlier node with the same blocks, or else remember this node."""
        digest = mixed(0, self.tree.above[node])
        block = self.tree.first_block[node]
        while block >= 0:
            for child in range(block, block + self.tree.length[block]):
                digest = mixed(digest, cython.cast(Word, self.kind[child]) << 32 | self.tree.below[child])
            digest = mixed(digest, self.tree.length[block])
            block = self.tree.next_block[block]
        earlier: Int = self.by_blocks[digest >> self.shift] - 1
        if earlier < 0 or not self.same_blocks(node, earlier):
            self.by_blocks[digest >> self.shift] = node + 1
            return False
        self.tables.share(node, earlier)
        self.kind[node] = self.kind[earlier]
        return True

    @cython.cfunc
    @cython.nogil
    def same_degrees(self, node: Int, other: Int) -> Flag:
        return (
            self.tree.below[node] == self.tree.below[other]
            and self.tree.above[node] == self.tree.above[other]
        )

    @cython.cfunc
    @cython.nogil
    def same_blocks(self, node: Int, other: Int) -> Flag:
        if not self.same_degrees(node, other):
            return False
        mine, theirs = self.tree.first_block[node], self.tree.first_block[other]
        while mine >= 0:
            if self.tree.length[mine] != self.tree.length[theirs]:
                return False
            for i in range(self.tree.length[mine]):
                if self.kind[mine + i] != self.kind[theirs + i] or not self.same_degrees(
                    mine + i, theirs + i
                ):
                    return False
            mine, theirs = self.tree.next_block[mine], self.tree.next_block[theirs]
        return True

    @cython.cfunc
    @cython.nogil
    def classify(self, node: Int, entries: Long) -> cython.void:
        """Give a node with a new table its kind."""
        digest = mixed(self.tree.above[node], self.tree.below[node])
        for entry in range(self.tables.regrets_at[node], self.tables.regrets_at[node] + entries):
            digest = mixed(digest, cython.cast(Word, self.tables.regret[entry]))
        earlier: Int = self.by_table[digest >> self.shift] - 1
        if earlier < 0 or not self.same_table(node, earlier, entries):
            earlier = node
            self.by_table[digest >> self.shift] = node + 1
        self.kind[node] = earlier + 1

    @cython.cfunc
    @cython.nogil
    def same_table(self, node: Int, other: Int, entries: Long) -> Flag:
        if not self.same_degrees(node, other):
            return False
        my_bins, their_bins = self.tables.bins_at[node], self.tables.bins_at[other]
        for color in range(self.tree.below[node] + self.tree.above[node]):
            if self.tables.bin_of[my_bins + color] != self.tables.bin_of[their_bins + color]:
                return False
        mine, theirs = self.tables.regrets_at[node], self.tables.regrets_at[other]
        entry: Long = 0
        while entry < entries and self.tables.regret[mine + entry] == self.tables.regret[theirs + entry]:
            entry += 1
        return entry == entries
