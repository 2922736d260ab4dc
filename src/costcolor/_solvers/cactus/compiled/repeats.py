"""Spots merges and colourings that have been done before. Small blocks repeat in every large cactus."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.blocks import BlockTree
    from costcolor._solvers.cactus.compiled.tables import VertexTables
    from costcolor._solvers.compiled.arrays import new_ints
    from costcolor._solvers.compiled.native import Flag, Int, Ints, Long, Word

MIXER = cython.declare(cython.const[Word], 0x5851F42D4C957F2D)
MAX_CACHE_BITS = cython.declare(cython.const[Int], 18)


@cython.cfunc
@cython.nogil
def mixed(digest: Word, value: Word) -> Word:
    return ((digest ^ digest >> 29) + value + 1) * MIXER


@cython.final
@cython.cclass
class Repeats:
    """Caches of nodes and blocks. A hash only proposes a match, which is then compared in full."""

    tree: BlockTree
    tables: VertexTables
    kind: Ints  # by node: the same for nodes with equal tables, and 0 for those with none
    twin: Ints  # by node: the same for nodes with equal blocks
    shift: Int
    by_blocks: Ints  # these hold 1 + a node or a block
    by_table: Ints
    by_holes: Ints
    by_top_colors: Ints

    def __init__(self, tables: VertexTables) -> None:
        self.tree = tables.tree
        self.tables = tables
        self.kind = new_ints(self.tree.size)
        self.twin = new_ints(self.tree.size)
        bits: Int = 1
        while bits < MAX_CACHE_BITS and 1 << bits < self.tree.size:
            bits += 1
        self.shift = 64 - bits
        self.by_blocks = new_ints(1 << bits)
        self.by_table = new_ints(1 << bits)
        self.by_holes = new_ints(1 << bits)
        self.by_top_colors = new_ints(1 << bits)

    @cython.cfunc
    @cython.nogil
    def reuse_table(self, node: Int) -> Flag:
        """Share the table of an earlier node with the same blocks, or else remember this node."""
        digest = mixed(0, self.tree.above[node])
        block = self.tree.first_block[node]
        while block >= 0:
            digest = self.block_digest(digest, block)
            block = self.tree.next_block[block]
        earlier: Int = self.by_blocks[digest >> self.shift] - 1
        if earlier < 0 or not self.same_blocks(node, earlier):
            self.by_blocks[digest >> self.shift] = node + 1
            return False
        self.tables.share(node, earlier)
        self.kind[node] = self.kind[earlier]
        self.twin[node] = self.twin[earlier] = earlier + 1
        return True

    @cython.cfunc
    @cython.nogil
    def painted_twin(self, node: Int, color: Ints) -> Int:
        """A node with the same blocks and the same colours above it, or -1. Then this one is remembered."""
        if not self.twin[node]:
            return -1
        last = self.tree.above[node] - 1
        place: Word = mixed(mixed(mixed(0, self.twin[node]), color[node]), color[node + last]) >> self.shift
        other: Int = self.by_holes[place] - 1
        if (
            other >= 0
            and self.twin[other] == self.twin[node]
            and color[other] == color[node]
            and color[other + last] == color[node + last]
        ):
            return other
        self.by_holes[place] = node + 1
        return -1

    @cython.cfunc
    @cython.nogil
    def painted_cycle(self, block: Int, first: Int, last: Int, color: Ints) -> Int:
        """The same for a cycle and the colours of its top edges."""
        place: Word = self.block_digest(mixed(mixed(0, first), last), block) >> self.shift
        other: Int = self.by_top_colors[place] - 1
        self.by_top_colors[place] = block + 1
        if (
            other >= 0
            and self.same_block(block, other)
            and color[other] == first
            and color[other + self.tree.length[other] - 1] == last
        ):
            return other
        return -1

    @cython.cfunc
    @cython.nogil
    def block_digest(self, digest: Word, block: Int) -> Word:
        for child in range(block, block + self.tree.length[block]):
            digest = mixed(digest, cython.cast(Word, self.kind[child]) << 32 | self.tree.below[child])
        return mixed(digest, self.tree.length[block])

    @cython.cfunc
    @cython.nogil
    def same_block(self, mine: Int, theirs: Int) -> Flag:
        if self.tree.length[mine] != self.tree.length[theirs]:
            return False
        i: Int = 0
        while (
            i < self.tree.length[mine]
            and self.kind[mine + i] == self.kind[theirs + i]
            and self.tree.below[mine + i] == self.tree.below[theirs + i]
        ):
            i += 1
        return i == self.tree.length[mine]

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
            if not self.same_block(mine, theirs):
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
