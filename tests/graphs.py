"""Seeded random graphs and cost lists for the tests."""

import itertools
import math
import random
from collections import Counter

BOWTIE = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)]
NET = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 4), (2, 5)]
PETERSEN = [pair for i in range(5) for pair in ((i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5))]


def complete(n):
    return list(itertools.combinations(range(n), 2))


def cycle(n):
    return [(i, (i + 1) % n) for i in range(n)]


def max_degree(edges):
    return max(Counter(v for edge in edges for v in set(edge)).values(), default=0)


def hang(edges, top, length):
    """Hang a loop (length 0), a bridge (1) or a cycle from `top`, and return the new vertices."""
    first = 2 * len(edges) + 1000
    new = list(range(first, first + (length if length < 2 else length - 1)))
    edges.extend(itertools.pairwise([top, *new] + [top] * (length != 1)))
    return new


def random_cactus(rng, size, base=()):
    """Blocks of every kind, hung from `base` or from one vertex, and often from the same few vertices."""
    edges = list(base)
    vertices = sorted({v for edge in edges for v in edge}) or [0]
    lengths = rng.choice([[0, 1, 1, 2, 3, 3, 4, 5], [1], [1, 3, 3], [1, 2, 2], [3], [1, 1, 1, 3, 4, 7]])
    favourites = rng.choice([3, 6, 12, 1000])
    while len(edges) < size:
        vertices += hang(edges, rng.choice(vertices[:favourites]), rng.choice(lengths))
    return edges


def layered_cactus(rng, low, high, size, lengths=(1, 2, 3, 3, 3, 4)):
    """Every inner vertex has a degree from `low` to `high`, so its blocks compete for the same colours."""
    edges = []
    queue = [(0, 0)]
    for top, degree in queue:
        wanted = rng.randint(low, high)
        while degree < wanted and len(edges) < size:
            length = rng.choice(lengths)
            queue += [(v, min(length, 2)) for v in hang(edges, top, length)]
            degree += min(length, 2)
    return edges


def random_multigraph(rng, vertices, size):
    return [(rng.randrange(vertices), rng.randrange(vertices)) for _ in range(size)]


def random_simple_graph(rng, vertices, size):
    return rng.sample(complete(vertices), min(size, vertices * (vertices - 1) // 2))


def random_costs(rng, size):
    """Unsorted, and often with ties, zeros, negatives or steep steps."""
    steps = rng.choice([[1], [0, 1], [0, 0, 1, 7], [1, 2, 3, 50], range(30)])
    costs = list(
        itertools.accumulate((rng.choice(steps) for _ in range(size - 1)), initial=rng.randint(-9, 3))
    )
    rng.shuffle(costs)
    return costs


def shuffled(rng, edges):
    """The same graph with other labels, directions and order."""
    vertices = sorted({v for edge in edges for v in edge})
    name = dict(
        zip(vertices, (f"v{i}" for i in rng.sample(range(len(vertices)), len(vertices))), strict=True)
    )
    return [(name[u], name[v])[:: rng.choice([1, -1])] for u, v in rng.sample(edges, len(edges))]


def triangles(size):
    """A square grid with one diagonal in each cell."""
    rng, side = random.Random(0), math.isqrt(size // 3) + 1
    edges = []
    for row, column in itertools.product(range(side), repeat=2):
        v, right, down = row * side + column, column + 1 < side, row + 1 < side
        edges += [(v, v + 1)] * right + [(v, v + side)] * down
        edges += [rng.choice([(v, v + side + 1), (v + 1, v + side)])] * (right and down)
    return edges


def flower(petals):
    """Isaacs' flower snark, for an odd number of petals."""
    spokes = [((i, "hub"), (i, arm)) for i in range(petals) for arm in "abc"]
    onward = [((i, arm), (i + 1, arm)) for i in range(petals - 1) for arm in "abc"]
    return (
        spokes
        + onward
        + [((petals - 1, arm), (0, twisted)) for arm, twisted in zip("abc", "acb", strict=True)]
    )
