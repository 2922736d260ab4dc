"""Evens out a drawing, so that distances on the page follow distances in the graph."""

import numpy as np

from costcolor._model.types import Array

_ROUNDS = 400
_CLEARANCE = 0.5  # how far a vertex wants to be from the edges of others


def relaxed(points: Array, ends: Array, distances: Array, keep_planar: bool) -> Array:
    """Stress majorisation. With `keep_planar` no vertex passes through an edge, so no crossing appears."""
    pull = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    own_edge = (np.arange(len(points))[:, None, None] == ends).any(axis=2)
    for done in range(_ROUNDS):
        apart = points[:, None] - points
        wanted = points + distances * apart / np.maximum(np.abs(apart), 1e-12)
        move = 0.9 * ((pull * wanted).sum(axis=1) / pull.sum(axis=1) - points)
        if keep_planar:
            move = _clear_of_edges(points, ends, own_edge, move, 1 - 0.7 * done / _ROUNDS)
        points = points + move
    return points


def _clear_of_edges(points: Array, ends: Array, own_edge: Array, move: Array, pace: float) -> Array:
    """Push vertices and edges apart, and let no pair close more than two thirds of its gap in one move."""
    start, along = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    foot = ((points[:, None] - start) / along).real.clip(0, 1)
    offset = points[:, None] - start - foot * along
    gap = np.abs(offset)
    vertex, edge = np.nonzero((gap < 3 * _CLEARANCE) & ~own_edge)
    gap, foot = gap[vertex, edge], foot[vertex, edge]
    away = offset[vertex, edge] / gap
    movers = np.concatenate([vertex, ends[edge, 0], ends[edge, 1]])
    push = 0.25 * np.maximum(_CLEARANCE - gap, 0) * away
    np.add.at(move, movers, np.concatenate([push, -push * (1 - foot), -push * foot]))
    move *= pace * _CLEARANCE / np.maximum(np.abs(move), _CLEARANCE)  # which protects the pairs not listed
    closing = (move[movers] * np.concatenate([-away, away, away]).conj()).real
    scale = np.ones(len(points))
    np.minimum.at(scale, movers, np.tile(gap, 3) / 3 / np.maximum(closing, 1e-300))
    limited: Array = move * scale
    return limited
