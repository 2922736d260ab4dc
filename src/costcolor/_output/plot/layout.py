"""Where to draw each vertex, in units of one edge's length. Points are complex numbers."""

from itertools import pairwise

import numpy as np

from costcolor._model.network import Network, first_links, renumbered
from costcolor._model.types import Array
from costcolor._output.plot.relax import relaxed
from costcolor._solvers.cactus.solver import find_blocks
from costcolor._solvers.general.components import Components

_WIDEST_BLOCK = 0.8 * np.pi  # under a half turn, so that a cycle stays convex


def layout(ends: Array, vertices: int) -> Array:
    """Every vertex must have an edge. A cactus is drawn without crossings."""
    links = ends[first_links(ends)]
    components = Components(Network(links, vertices))
    members, drawings = [], []
    for component in reversed(components.smallest_first(components.edges > 0)):
        kept, local = renumbered(links[components.edges_of(component)])
        members.append(kept)
        drawings.append(_draw_component(Network(local[local[:, 0] != local[:, 1]], len(kept))))
    points = np.empty(vertices, complex)
    points[np.concatenate(members)] = np.concatenate(_side_by_side(drawings))
    return points


def _draw_component(network: Network) -> Array:
    if not network.edges:
        return np.zeros(1, complex)
    distances = _hop_counts(network)
    is_cactus = find_blocks(network).size == network.edges
    start = (
        _radial(network, int(distances.max(axis=1).argmin())) if is_cactus else _classical_scaling(distances)
    )
    points = relaxed(start, network.ends, distances, keep_planar=is_cactus)
    points -= points.mean()
    lying: Array = points * np.exp(-0.5j * np.angle((points**2).sum()))  # with its long axis level
    return lying


def _hop_counts(network: Network) -> Array:
    distances = np.full((network.vertices, network.vertices), np.inf)
    np.fill_diagonal(distances, 0)
    distances[tuple(network.ends.T)] = distances[tuple(network.ends.T[::-1])] = 1
    for via in range(network.vertices):
        np.minimum(distances, distances[via] + distances[:, via, None], out=distances)
    return distances


def _classical_scaling(distances: Array) -> Array:
    squares = distances**2
    values, vectors = np.linalg.eigh(
        squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares.mean() - squares
    )
    x, y = (vectors[:, -2:] * np.sqrt(np.abs(values[-2:]) / 2)).T
    points: Array = x + 1j * y + 0.1 * np.exp(1j * np.arange(len(x)))  # twins must not coincide
    return points


def _blocks_by_top(network: Network, root: int) -> tuple[list[int], list[list[list[int]]]]:
    """The vertices from the root down, and for each the other vertices of the blocks that hang from it."""
    neighbours: list[list[int]] = [[] for _ in range(network.vertices)]
    for u, v in network.ends.tolist():
        neighbours[u].append(v)
        neighbours[v].append(u)
    blocks: list[list[list[int]]] = [[] for _ in neighbours]
    order, path, on_cycle = [root], [root], set()
    while path:
        v = path[-1]
        if not neighbours[v]:
            path.pop()
            if path and v not in on_cycle:
                blocks[path[-1]].append([v])
        elif (other := neighbours[v].pop()) not in order:
            order.append(other)
            path.append(other)
        elif other in path[:-2]:
            blocks[other].append(path[path.index(other) + 1 :])
            on_cycle.update(blocks[other][-1])
    return order, blocks


def _radial(network: Network, root: int) -> Array:
    """Each block lies on the next ring out, in a wedge of its own beyond the tangent at its top vertex."""
    order, blocks = _blocks_by_top(network, root)
    leaves = np.ones(network.vertices)
    for v in reversed(order):
        leaves[v] = max(1, sum(leaves[block].sum() for block in blocks[v]))
    ring, angle, wedge = np.zeros((3, network.vertices))
    wedge[root] = 2 * np.pi
    for v in order:
        span = min(wedge[v], 1.8 * np.arccos(ring[v] / (ring[v] + 1))) if ring[v] else wedge[v]
        shares = np.cumsum([0, *(leaves[block].sum() for block in blocks[v])]) / leaves[v]
        for block, (low, high) in zip(blocks[v], pairwise(angle[v] + span * (shares - 0.5)), strict=True):
            wedge[block] = min(high - low, _WIDEST_BLOCK) * leaves[block] / leaves[block].sum()
            angle[block] = (low + high - wedge[block].sum()) / 2 + np.cumsum(wedge[block]) - wedge[block] / 2
            ring[block] = ring[v] + 1
    points: Array = ring * np.exp(1j * angle)
    return points


def _side_by_side(drawings: list[Array]) -> list[Array]:
    """In rows that make a roughly square picture."""
    sizes = [complex(np.ptp(points.real) + 1, np.ptp(points.imag) + 1) for points in drawings]
    row_width = max(1.2 * sum(size.real * size.imag for size in sizes) ** 0.5, *(size.real for size in sizes))
    placed = []
    x = top = bottom = 0.0
    for points, size in zip(drawings, sizes, strict=True):
        if x + size.real > row_width:
            x, top = 0.0, bottom
        placed.append(points + complex(x - points.real.min(), top - points.imag.max()))
        x, bottom = x + size.real, min(bottom, top - size.imag)
    return placed
