"""A complete colouring in the form that makes a step along an alternating path one look into memory."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints, new_words
    from costcolor._solvers.compiled.native import Int, Ints, Long, Word, Words
    from costcolor._solvers.general.compiled.bits import BIT, clear_bit, next_clear_bit, set_bit

SCATTER = cython.declare(cython.const[Word], 0x5851F42D4C957F2D)


@cython.final
@cython.cclass
class Sockets:
    """A vertex has a socket for each of its first colours, and is known by where those start.

    A socket holds the vertex that its colour leads to, or 0. Just before the first stands their number.
    Later colours, which are rare, share a hash table behind all of those.
    """

    ends: Ints
    home: Ints  # by vertex
    partner: Ints  # by socket
    edge: Ints
    used: Words  # a bit for each of the vertices' own sockets
    full: Words  # a bit for each word of `used`
    table_at: Long
    late: Long  # the keys in the table
    shift: Int
    key: Words  # by place in the table: its vertex and colour

    def __init__(self, ends: Ints, widths: Any, table_size: Long) -> None:
        self.ends = ends
        homes = np.cumsum(widths + 1) - widths
        self.home = homes.astype(np.int32)
        self.table_at = (widths + 1).sum()
        self.shift = 64 - int(table_size).bit_length()
        self.key = new_words(BIT << 64 - self.shift)
        self.partner = new_ints(self.table_at + self.key.shape[0])
        self.edge = new_ints(self.partner.shape[0])
        np.asarray(self.partner)[homes - 1] = widths
        self.used = new_words(self.table_at // 64 + 2)
        self.full = new_words(self.table_at // 4096 + 2)

    def load(self, old: Ints, new: Ints) -> None:
        """Go from the colouring that it holds, with -1 where it has none, to another."""
        with cython.nogil:
            for half in range(self.ends.shape[0]):
                if 0 <= old[half >> 1] != new[half >> 1]:
                    self.unplug(self.home[self.ends[half]], old[half >> 1])
            for half in range(self.ends.shape[0]):
                if old[half >> 1] != new[half >> 1]:
                    self.plug(
                        self.home[self.ends[half]], new[half >> 1], self.home[self.ends[half ^ 1]], half >> 1
                    )

    def colors(self) -> Any:
        color = new_ints(self.ends.shape[0] // 2)
        with cython.nogil:
            for vertex in range(self.home.shape[0]):
                v = self.home[vertex]
                for own in range(self.width(v)):
                    if self.partner[v + own] > v:
                        color[self.edge[v + own]] = own
            for place in range(self.key.shape[0]):
                if self.key[place]:
                    color[self.edge[self.table_at + place]] = self.key[place] & 0x7FFFFFFF
        return np.asarray(color)

    @cython.cfunc
    @cython.nogil
    def width(self, v: Int) -> Int:
        return self.partner[v - 1]

    @cython.cfunc
    @cython.nogil
    def socket(self, v: Int, color: Int) -> Long:
        """Where this colour is at v, or would be."""
        if color < self.width(v):
            return v + color
        key: Word = cython.cast(Word, v) << 32 | color
        place: Long = key * SCATTER >> self.shift
        while self.key[place] and self.key[place] != key:
            place = (place + 1) & (self.key.shape[0] - 1)
        return self.table_at + place

    @cython.cfunc
    @cython.nogil
    def next_free(self, v: Int, color: Int) -> Int:
        """The lowest colour from `color` on that no edge at v has."""
        if color < self.width(v):
            color = min(next_clear_bit(self.used, self.full, v + color) - v, self.width(v))
        while color >= self.width(v) and self.partner[self.socket(v, color)]:
            color += 1
        return color

    @cython.cfunc
    @cython.nogil
    def plug(self, v: Int, color: Int, partner: Int, edge: Int) -> cython.void:
        socket = self.socket(v, color)
        self.partner[socket], self.edge[socket] = partner, edge
        if socket < self.table_at:
            set_bit(self.used, self.full, socket)
        else:
            self.key[socket - self.table_at] = cython.cast(Word, v) << 32 | color
            self.late += 1

    @cython.cfunc
    @cython.nogil
    def unplug(self, v: Int, color: Int) -> cython.void:
        socket = self.socket(v, color)
        if socket < self.table_at:
            self.partner[socket] = 0
            clear_bit(self.used, self.full, socket)
            return
        # Later keys of the same run move up, so that a search never meets a gap before its key.
        last: Long = self.key.shape[0] - 1
        gap: Long = socket - self.table_at
        place: Long = (gap + 1) & last
        while self.key[place]:
            first_choice: Long = self.key[place] * SCATTER >> self.shift
            if (place - first_choice) & last >= (place - gap) & last:
                self.key[gap] = self.key[place]
                self.partner[self.table_at + gap] = self.partner[self.table_at + place]
                self.edge[self.table_at + gap] = self.edge[self.table_at + place]
                gap = place
            place = (place + 1) & last
        self.key[gap] = 0
        self.late -= 1
        self.partner[self.table_at + gap] = 0

    @cython.cfunc
    @cython.nogil
    def swap_path(self, v: Int, old: Int, new: Int) -> Int:
        """Swap two colours along their path from v, where `new` is free. Return its length."""
        length: Int = 1
        socket = self.socket(v, old)
        onward, edge = self.partner[socket], self.edge[socket]
        self.unplug(v, old)
        self.plug(v, new, onward, edge)
        while True:
            came, goes = self.socket(onward, old), self.socket(onward, new)
            v, onward = onward, self.partner[goes]
            back, edge = self.partner[came], self.edge[came]
            if not onward:
                self.unplug(v, old)
                self.plug(v, new, back, edge)
                return length
            self.partner[came], self.edge[came] = onward, self.edge[goes]
            self.partner[goes], self.edge[goes] = back, edge
            old, new = new, old
            length += 1

    @cython.cfunc
    @cython.nogil
    def swap_cycle(self, v: Int, first: Int, second: Int) -> Int:
        """Swap two colours on their cycle through v, if they form one. Return the work, in steps."""
        length: Int = 0
        at = v
        while length == 0 or at != v:
            at = self.partner[self.socket(at, second if length & 1 else first)]
            length += 1
            if not at:
                return length // 2
        for step in range(length):
            a, b = self.socket(at, first), self.socket(at, second)
            at = self.partner[b if step & 1 else a]
            self.partner[a], self.partner[b] = self.partner[b], self.partner[a]
            self.edge[a], self.edge[b] = self.edge[b], self.edge[a]
        return length + length // 2
