"""A binary heap of vertices whose keys can change."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_ints, new_longs
    from costcolor._solvers.compiled.native import Int, Ints, Long, Longs


@cython.final
@cython.cclass
class Heap:
    size: Int
    vertex: Ints  # by place, from 1
    key: Longs
    place: Ints  # by vertex, or 0

    def __init__(self, vertices: Int) -> None:
        self.vertex = new_ints(vertices + 1)
        self.key = new_longs(vertices + 1)
        self.place = new_ints(vertices)

    @cython.cfunc
    @cython.nogil
    def offer(self, v: Int, key: Long) -> cython.void:
        if not self.place[v]:
            self.size += 1
            self.place[v] = self.size
        self.settle(self.place[v], v, key)

    @cython.cfunc
    @cython.nogil
    def pop(self) -> Int:
        v = self.vertex[1]
        self.size -= 1
        self.settle(1, self.vertex[self.size + 1], self.key[self.size + 1])
        self.place[v] = 0
        return v

    @cython.cfunc
    @cython.nogil
    def settle(self, at: Int, v: Int, key: Long) -> cython.void:
        while at > 1 and key < self.key[at >> 1]:
            self.write(at, self.vertex[at >> 1], self.key[at >> 1])
            at >>= 1
        while 2 * at <= self.size:
            child: Int = 2 * at + (2 * at < self.size and self.key[2 * at + 1] < self.key[2 * at])
            if self.key[child] >= key:
                break
            self.write(at, self.vertex[child], self.key[child])
            at = child
        self.write(at, v, key)

    @cython.cfunc
    @cython.nogil
    def write(self, at: Int, v: Int, key: Long) -> cython.void:
        self.vertex[at], self.key[at], self.place[v] = v, key, at
