"""The graph, with each edge in its colour."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from costcolor._model.types import Array

_MAX_NAMED = 60
_MAX_NUMBERED = 80
_ALONG = np.linspace(0, 1, 25)


def draw_graph(
    axes: Axes, points: Array, ends: Array, colors: list[int], names: list[str], hue_of: dict[int, str]
) -> None:
    curves = _curves(points, ends)
    lines = [np.column_stack([curve.real, curve.imag]) for curve in curves]
    few = len(colors) <= _MAX_NUMBERED
    widths = [1 if color < 0 else 3 if few else 2 for color in colors]
    dashes = ["--" if color < 0 else "-" for color in colors]
    axes.add_collection(
        LineCollection(lines, colors=[hue_of[c] for c in colors], linewidths=widths, linestyles=dashes)
    )
    if min(colors) < 0:
        axes.plot([], [], "--", color=hue_of[-1], lw=1, label="unplaced")
        axes.legend(frameon=False, loc="lower left")
    axes.scatter(points.real, points.imag, s=36 if few else 10, c="white", edgecolors="#222222", zorder=3)
    if few:  # the number says what the hue alone would not, to every reader
        for curve, color in zip(curves, colors, strict=True):
            if color < 0:
                continue
            middle = curve[len(curve) // 2]
            badge = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": hue_of[color]}
            axes.text(middle.real, middle.imag, str(color), size=7, ha="center", va="center", bbox=badge)
    if len(names) <= _MAX_NAMED:
        leaving = _directions(len(points), ends, curves)
        for point, name, angles in zip(points, names, leaving, strict=True):
            way = _widest_opening(angles)
            axes.annotate(
                name,
                (point.real, point.imag),
                (7 * way.real, 7 * way.imag),
                textcoords="offset points",
                size=9 if len(names) <= 25 else 7,
                ha="left" if way.real > 0.6 else "right" if way.real < -0.6 else "center",
                va="bottom" if way.imag > 0.35 else "top" if way.imag < -0.35 else "center",
            )
    axes.margins(0.1)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def _directions(vertices: int, ends: Array, curves: list[Array]) -> list[list[float]]:
    """The angles at which curves leave each vertex."""
    angles: list[list[float]] = [[] for _ in range(vertices)]
    for (u, v), curve in zip(ends.tolist(), curves, strict=False):
        angles[u].append(float(np.angle(curve[3] - curve[0])))
        angles[v].append(float(np.angle(curve[-4] - curve[-1])))
    return angles


def _widest_opening(angles: list[float]) -> complex:
    ordered = np.sort(angles or [0.0])
    openings = np.diff(ordered, append=ordered[0] + 2 * np.pi)
    return complex(np.exp(1j * (ordered + openings / 2)[openings.argmax()]))


def _curves(points: Array, ends: Array) -> list[Array]:
    """From each edge's first end to its second. Parallel edges bow apart, and a loop is a circle."""
    parallel: dict[tuple[int, int], list[int]] = defaultdict(list)
    for edge, (u, v) in enumerate(ends.tolist()):
        parallel[min(u, v), max(u, v)].append(edge)
    curves = [np.empty(0)] * len(ends)
    for (u, v), edges in parallel.items():
        for place, edge in enumerate(edges):
            if u == v:
                others = ends[(ends == u).sum(axis=1) == 1].sum(axis=1) - u
                way = _widest_opening(np.angle(points[others] - points[u]).tolist())
                radius = 0.12 + 0.1 * place / len(edges)
                curves[edge] = points[u] + radius * way * (1 - np.exp(2j * np.pi * _ALONG))
            else:
                bow = 0.9 * (2 * place + 1 - len(edges)) / len(edges)
                along = points[v] - points[u]
                sideways = 1j * along / abs(along) * min(abs(along), 1) * bow * _ALONG * (1 - _ALONG)
                curves[edge] = (points[u] + along * _ALONG + sideways)[:: 1 if ends[edge, 0] == u else -1]
    return curves
