"""A partial proper colouring that can be changed and queried in constant time and linear memory."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import new_ints, new_words
    from costcolor._solvers.compiled.native import Flag, Int, Ints, Long, Word, Words, lowest_bit
    from costcolor._solvers.general.compiled.bits import BIT, clear_bit, next_clear_bit, set_bit


@cython.final
@cython.cclass
class Coloring:
    """An edge is known by either of its two entries in the adjacency lists.

    A vertex of degree d has 2d slots, which hash its colours to its entries. The colours below 2d
    are also kept as bits, so that a free one is found quickly even at a hub.
    """

    graph: Adjacency
    entry_of: Ints  # by half-edge
    twin: Ints
    is_blank: Flag  # until the first `load`, which comes before any other change
    color: Ints  # by entry, or -1
    first_in_slot: Ints  # an entry, or -1
    next_in_slot: Ints
    used: Words
    full: Words  # a bit for each word of `used`

    def __init__(self, ends: Ints, vertices: Int) -> None:
        self.graph = Adjacency(ends, vertices)
        self.entry_of = self.graph.entries()
        self.twin = self.graph.twins(self.entry_of)
        self.next_in_slot = new_ints(ends.shape[0])
        self.clear()
        self.is_blank = True

    def clear(self) -> None:
        slots: Long = 4 * cython.cast(Long, self.graph.edges)
        self.color = np.full(slots // 2, -1, np.int32)
        self.first_in_slot = np.full(slots, -1, np.int32)
        self.used = new_words(slots // 64 + 2)
        self.full = new_words(slots // 4096 + 2)

    def load(self, colors: Ints) -> None:
        """Start again from a proper colouring, with -1 for an edge that has no colour."""
        if not self.is_blank:
            self.clear()
        self.is_blank = False
        with cython.nogil:
            for v in range(self.graph.vertices):
                for entry in range(self.graph.start[v], self.graph.start[v + 1]):
                    if colors[self.graph.half[entry] >> 1] >= 0:
                        self.link(v, entry, colors[self.graph.half[entry] >> 1])

    def colors(self) -> Any:
        return np.asarray(self.color)[np.asarray(self.entry_of)[::2]]

    @cython.cfunc
    @cython.nogil
    def owner(self, entry: Int) -> Int:
        return self.graph.neighbour[self.twin[entry]]

    @cython.cfunc
    @cython.nogil
    def slot(self, v: Int, color: Int) -> Int:
        slots: Int = 2 * self.graph.degree(v)
        return 2 * self.graph.start[v] + (color if color < slots else color % slots)

    @cython.cfunc
    @cython.nogil
    def entry_with(self, v: Int, color: Int) -> Int:
        """The entry at v that has this colour, or -1."""
        entry = self.first_in_slot[self.slot(v, color)]
        while entry >= 0 and self.color[entry] != color:
            entry = self.next_in_slot[entry]
        return entry

    @cython.cfunc
    @cython.nogil
    def next_free(self, v: Int, color: Int) -> Int:
        """The lowest colour from `color` on that no edge at v has."""
        slots: Int = 2 * self.graph.degree(v)
        if color < slots:
            base: Long = 2 * self.graph.start[v]
            color = min(next_clear_bit(self.used, self.full, base + color) - base, slots)
        while color >= slots and self.entry_with(v, color) >= 0:
            color += 1
        return color

    @cython.cfunc
    @cython.nogil
    def common_free(self, entry: Int) -> Int:
        """The lowest colour that is free at both ends of an edge."""
        u, v = self.owner(entry), self.graph.neighbour[entry]
        color = self.next_free(u, 0)
        while self.entry_with(v, color) >= 0:
            free: Word = ~(self.window(u, color) | self.window(v, color))
            color = self.next_free(u, self.next_free(v, color + (lowest_bit(free) if free else 64)))
        return color

    @cython.cfunc
    @cython.nogil
    def window(self, v: Int, color: Int) -> Word:
        """The bits of 64 colours from `color` on, as far as v keeps bits."""
        kept: Long = 2 * self.graph.degree(v) - color
        if kept <= 0:
            return 0
        slot: Long = 2 * self.graph.start[v] + color
        bits: Word = self.used[slot >> 6] >> (slot & 63) | self.used[(slot >> 6) + 1] << 1 << (
            63 - (slot & 63)
        )
        return bits if kept >= 64 else bits & ((BIT << kept) - 1)

    @cython.cfunc
    @cython.nogil
    def paint(self, entry: Int, color: Int) -> cython.void:
        self.link(self.owner(entry), entry, color)
        self.link(self.graph.neighbour[entry], self.twin[entry], color)

    @cython.cfunc
    @cython.nogil
    def erase(self, entry: Int) -> cython.void:
        self.unlink(self.owner(entry), entry)
        self.unlink(self.graph.neighbour[entry], self.twin[entry])

    @cython.cfunc
    @cython.nogil
    def link(self, v: Int, entry: Int, color: Int) -> cython.void:
        slot = self.slot(v, color)
        self.color[entry] = color
        self.next_in_slot[entry] = self.first_in_slot[slot]
        self.first_in_slot[slot] = entry
        if color < 2 * self.graph.degree(v):
            set_bit(self.used, self.full, slot)

    @cython.cfunc
    @cython.nogil
    def unlink(self, v: Int, entry: Int) -> cython.void:
        slot = self.slot(v, self.color[entry])
        if self.color[entry] < 2 * self.graph.degree(v):
            clear_bit(self.used, self.full, slot)
        self.color[entry] = -1
        before = self.first_in_slot[slot]
        if before == entry:
            self.first_in_slot[slot] = self.next_in_slot[entry]
            return
        while self.next_in_slot[before] != entry:
            before = self.next_in_slot[before]
        self.next_in_slot[before] = self.next_in_slot[entry]
