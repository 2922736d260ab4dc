"""The edges at each vertex."""

import cython

if not cython.compiled:
    from costcolor._kernels.arrays import new_ints
    from costcolor._kernels.native import Int, Ints


@cython.final
@cython.cclass
class Adjacency:
    """Edge e has the half-edges 2e and 2e + 1, and half-edge h lies at the vertex `ends[h]`.

    Vertex v owns the entries `start[v]` to `start[v + 1]` of `half` and `neighbour`.
    """

    ends: Ints
    vertices: Int
    edges: Int
    start: Ints
    half: Ints
    neighbour: Ints

    def __init__(self, ends: Ints, vertices: Int) -> None:
        self.ends = ends
        self.vertices = vertices
        self.edges = ends.shape[0] // 2
        self.start = new_ints(vertices + 1)
        self.half = new_ints(2 * self.edges)
        self.neighbour = new_ints(2 * self.edges)
        with cython.nogil:
            for h in range(2 * self.edges):
                self.start[ends[h]] += 1
            for v in range(vertices):
                self.start[v + 1] += self.start[v]
            for h in range(2 * self.edges - 1, -1, -1):
                self.start[ends[h]] -= 1
                self.half[self.start[ends[h]]] = h
                self.neighbour[self.start[ends[h]]] = ends[h ^ 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def degree(self, v: Int) -> Int:
        return self.start[v + 1] - self.start[v]
