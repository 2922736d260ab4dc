"""The first colouring where every vertex's colours fit in one word."""

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.arrays import new_words
    from costcolor._solvers.compiled.native import Int, Ints, lowest_bit
    from costcolor._solvers.general.compiled.bits import BIT


def color_greedily(ends: Ints, vertices: Int, order: Ints, cap: Int, color: Ints) -> None:
    """Give the edges in `order` their lowest free colour, unless it is `cap` or more. `cap` is below 64."""
    used = new_words(vertices)
    with cython.nogil:
        for i in range(order.shape[0]):
            u, v = ends[2 * order[i]], ends[2 * order[i] + 1]
            free = lowest_bit(~(used[u] | used[v]))
            if free < cap:
                color[order[i]] = free
                used[u] |= BIT << free
                used[v] |= BIT << free
