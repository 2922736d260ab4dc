"""The table of a join from the tables of its parts, and the way back."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints, new_longs
    from costcolor._solvers.compiled.native import INFINITY, Flag, Floats, Int, Ints, Long, Longs
    from costcolor._solvers.compiled.pulse import Pulse
    from costcolor._solvers.narrow.compiled.pieces import Pieces
    from costcolor._solvers.narrow.compiled.planner import MAX_AXES
    from costcolor._solvers.narrow.compiled.splits import Splits, set_count


@cython.final
@cython.cclass
class Offsets:
    """Places in a table, for all values of some of its axes."""

    count: Int
    at: Ints

    def __init__(self) -> None:
        self.at = new_ints(1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def list_own(self, pieces: Pieces, piece: Int, other: Int) -> Int:
        """For the axes that the other piece lacks."""
        if pieces.cells[piece] > self.at.shape[0]:
            self.grow(cython.cast(Long, pieces.cells[piece]))
        self.count = 1
        stride: Int = 1
        for axis in range(pieces.axes_at[piece + 1] - 1, pieces.axes_at[piece] - 1, -1):
            sets = cython.cast(Int, pieces.sets_on(axis))
            if pieces.axis_of(other, pieces.axis_vertex[axis]) < 0:
                for rank in range(1, sets):
                    for i in range(self.count):
                        self.at[rank * self.count + i] = self.at[i] + rank * stride
                self.count *= sets
            stride *= sets
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.at = new_ints(2 * size)
        return 0


@cython.final
@cython.cclass
class Joiner:
    """Takes the vertices that the two parts share one after another, each as a level of a recursion."""

    pieces: Pieces
    pulse: Pulse
    splits: Splits
    cell: Floats  # all tables
    hanging_at: Longs  # by vertex: where in `hanging` its cost for each set of colours starts, or -1
    hanging: Floats
    wide_own: Offsets
    slim_own: Offsets
    levels: Int
    sets: Ints  # these by level
    ways: Ints  # to split one set
    splits_at: Ints
    wide_stride: Ints
    slim_stride: Ints
    out_stride: Ints  # 0 if the join takes the vertex's last edges
    extra_at: Longs
    least: float  # these three for the way back
    wide_state: Long
    slim_state: Long

    def __init__(
        self, pieces: Pieces, cell: Floats, hanging_at: Longs, hanging: Floats, pulse: Pulse
    ) -> None:
        self.pieces, self.cell, self.pulse = pieces, cell, pulse
        self.hanging_at, self.hanging = hanging_at, hanging
        self.splits = Splits()
        self.wide_own, self.slim_own = Offsets(), Offsets()
        self.sets, self.ways, self.splits_at = new_ints(MAX_AXES), new_ints(MAX_AXES), new_ints(MAX_AXES)
        self.wide_stride, self.slim_stride = new_ints(MAX_AXES), new_ints(MAX_AXES)
        self.out_stride, self.extra_at = new_ints(MAX_AXES), new_longs(MAX_AXES)

    @cython.cfunc
    @cython.nogil
    def stride(self, piece: Int, axis: Int) -> Int:
        stride: float = 1
        for later in range(axis + 1, self.pieces.axes_at[piece + 1]):
            stride *= self.pieces.sets_on(later)
        return cython.cast(Int, stride)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def prepare(self, piece: Int) -> Int:
        wide, slim = self.pieces.wide[piece], self.pieces.slim[piece]
        self.wide_own.list_own(self.pieces, wide, slim)
        self.slim_own.list_own(self.pieces, slim, wide)
        self.levels = 0
        for axis in range(self.pieces.axes_at[wide], self.pieces.axes_at[wide + 1]):
            v = self.pieces.axis_vertex[axis]
            shared, kept = self.pieces.axis_of(slim, v), self.pieces.axis_of(piece, v)
            if shared >= 0:
                level = self.levels
                first, second = self.pieces.axis_size[axis], self.pieces.axis_size[shared]
                self.sets[level] = cython.cast(Int, set_count(self.pieces.palette[v], first + second))
                self.ways[level] = cython.cast(Int, set_count(first + second, first))
                self.splits_at[level] = self.splits.find(self.pieces.palette[v], first, second)
                self.wide_stride[level], self.slim_stride[level] = (
                    self.stride(wide, axis),
                    self.stride(slim, shared),
                )
                self.out_stride[level] = self.stride(piece, kept) if kept >= 0 else 0
                self.extra_at[level] = -1 if kept >= 0 else self.hanging_at[v]
                self.levels += 1
        return 0

    @cython.cfunc
    @cython.nogil
    def extra(self, level: Int, rank: Int) -> float:
        return self.hanging[self.extra_at[level] + rank] if self.extra_at[level] >= 0 else 0

    @cython.cfunc
    @cython.nogil
    def fill(self, level: Int, wide: Long, slim: Long, out: Long, extra: float) -> cython.void:
        """Lower the cells from `out` on. The places are those that the earlier levels have led to."""
        ways: Long = self.ways[level]
        wide_stride: Long = self.wide_stride[level]
        slim_stride: Long = self.slim_stride[level]
        split: Long = self.splits_at[level]
        is_last: Flag = level + 1 == self.levels
        for rank in range(self.sets[level]):
            here: float = extra + self.extra(level, rank)
            if is_last and self.wide_own.count == 1:
                least: float = INFINITY
                for way in range(split, split + ways):
                    first: float = self.cell[wide + self.splits.first[way] * wide_stride]
                    least = min(least, first + self.cell[slim + self.splits.second[way] * slim_stride])
                self.cell[out] = min(self.cell[out], least + here)
            else:
                for way in range(split, split + ways):
                    in_wide = wide + self.splits.first[way] * wide_stride
                    in_slim = slim + self.splits.second[way] * slim_stride
                    if is_last:
                        self.combine(in_wide, in_slim, out, here)
                    elif not self.pulse.stopped:
                        self.fill(level + 1, in_wide, in_slim, out, here)
            split += ways
            out += self.out_stride[level]
        self.pulse.spend(
            self.sets[level] * ways * (self.wide_own.count * self.slim_own.count if is_last else 1) >> 2
        )

    @cython.cfunc
    @cython.nogil
    def combine(self, wide: Long, slim: Long, out: Long, extra: float) -> cython.void:
        count: Long = self.wide_own.count
        for j in range(self.slim_own.count):
            offset: float = extra + self.cell[slim + self.slim_own.at[j]]
            if offset < INFINITY:
                for i in range(count):
                    self.cell[out + i] = min(
                        self.cell[out + i], offset + self.cell[wide + self.wide_own.at[i]]
                    )
            out += count

    @cython.cfunc
    @cython.nogil
    def trace(self, state: Long, wide: Long, slim: Long) -> cython.void:
        """Find the parts' cheapest cells for one cell of the join."""
        self.least = INFINITY
        wide += self.wide_own.at[state % self.wide_own.count]
        slim += self.slim_own.at[state // self.wide_own.count % self.slim_own.count]
        self.search(0, state, wide, slim, 0)

    @cython.cfunc
    @cython.nogil
    def search(self, level: Int, state: Long, wide: Long, slim: Long, extra: float) -> cython.void:
        if level == self.levels:
            if extra + self.cell[wide] + self.cell[slim] < self.least:
                self.least = extra + self.cell[wide] + self.cell[slim]
                self.wide_state, self.slim_state = wide, slim
            return
        first: Long = state // self.out_stride[level] % self.sets[level] if self.out_stride[level] else 0
        for rank in range(first, first + 1 if self.out_stride[level] else self.sets[level]):
            split = self.splits_at[level] + rank * self.ways[level]
            for way in range(split, split + self.ways[level]):
                in_wide = wide + self.splits.first[way] * self.wide_stride[level]
                in_slim = slim + self.splits.second[way] * self.slim_stride[level]
                self.search(level + 1, state, in_wide, in_slim, extra + self.extra(level, rank))
