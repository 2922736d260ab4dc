"""The core as an integer program, with the tables of the hanging cacti as its costs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from costcolor._budget import Budget
from costcolor._cactus.program import add_blocks
from costcolor._general.split import Split
from costcolor._highs import COST_BITS, Program
from costcolor._network import Answer, Network
from costcolor._types import Array

# HiGHS has no limit on its work but the clock. So without a time limit, size and nodes stand in for one.
_MAX_CHOICES = 8000
_MAX_CHOICES_TIMED = 40_000
_MAX_NODES = 300
_CEILING = 1 << COST_BITS + 1


class Allowance:
    """Limits how many programs one search may solve without a time limit."""

    MAX_EDGES = _MAX_CHOICES_TIMED // 3
    _OVERHEAD = 300

    def __init__(self) -> None:
        self._left = 4 * _MAX_CHOICES

    def spent(self, budget: Budget) -> bool:
        return budget.expired() or self._left <= 0

    def admits(self, choices: int, budget: Budget) -> bool:
        """Whether to try a program with this many pairs of an edge and a colour."""
        if budget.timed:
            return choices <= _MAX_CHOICES_TIMED and not budget.expired()
        admitted = choices <= _MAX_CHOICES and not self.spent(budget)
        self._left -= self._OVERHEAD + choices * admitted
        return admitted


def _nodes(budget: Budget) -> int | None:
    return None if budget.timed else _MAX_NODES


class _Choices:
    """A 0/1 variable for each edge and candidate colour, and the rows that make the colouring proper."""

    def __init__(self, program: Program, ends: Array, candidates: Sequence[Any], costs: Array) -> None:
        self.edge = np.repeat(np.arange(len(ends)), [len(colors) for colors in candidates])
        self.color = np.concatenate(candidates)
        self.variable = program.add_variables(costs, whole=True)
        program.put(program.add_rows(np.ones(len(ends)), 1)[self.edge], self.variable)
        slots = ends[self.edge].astype(np.int64) << 32 | self.color[:, None]
        self._slots, slot_of = np.unique(slots.ravel(), return_inverse=True)
        self._slot_rows = program.add_rows(np.full(len(self._slots), -np.inf), 1)
        program.put(self._slot_rows[slot_of], np.repeat(self.variable, 2))

    def rows_at(self, vertex: int, colors: Array) -> tuple[Array, Array]:
        """Which of the colours an edge at the vertex may take, and the rows that allow each once."""
        slots = vertex << 32 | colors
        at = np.searchsorted(self._slots, slots).clip(max=len(self._slots) - 1)
        found = self._slots[at] == slots
        return found, self._slot_rows[at[found]]

    def colors(self, values: Array) -> Array:
        colors: Array = self.color[values[self.variable] > 0.5].astype(np.int32)
        return colors


def fit_colors(network: Network, cap: int, budget: Budget) -> tuple[Array | None, bool]:
    """A colouring with `cap` colours if one is found, and whether it is proven that there is none."""
    candidates = [range(cap)] * network.edges
    # Colours are interchangeable here, so the edges at one vertex can have theirs fixed.
    for color, edge in enumerate(np.flatnonzero((network.ends == network.degree.argmax()).any(axis=1))):
        candidates[edge] = range(color, color + 1)
    program = Program()
    choices = _Choices(program, network.ends, candidates, np.zeros(sum(map(len, candidates))))
    outcome = program.solve(budget, _nodes(budget))
    return None if outcome.values is None else choices.colors(outcome.values), outcome.infeasible


def close_gap(split: Split, best: Answer, allowance: Allowance, budget: Budget) -> Answer:
    """Improve the colouring and the bound, if the core is small enough."""
    revision = -1
    # A new colouring of the core can make the tables tighter, and with them the program.
    while not best.proven and revision != split.cacti.revision and len(split.core_edges) <= allowance.MAX_EDGES:
        revision = split.cacti.revision
        model = _CoreModel(split, best.colors[split.core_edges])
        if not allowance.admits(model.size, budget):
            break
        budget.report("solving the integer program")
        core_colors, bound = model.solve(budget)
        found = best if core_colors is None else split.extend(core_colors)
        best = best.combined(found)
        if bound <= best.weight:  # anything more can only be a numerical failure
            best = best.combined(Answer(best.colors, best.weight, bound))
    return best


class _CoreModel:
    """An anchor's hanging edges take the colours below its degree but for its holes, one to a core edge.

    A hole is a core edge's colour or, if that lies past the degree, one of the last colours below it.
    """

    def __init__(self, split: Split, start: Array) -> None:
        self._split = split
        self._start = start
        self._degree = split.network.degree
        self._core_degree = np.bincount(split.core_ends.ravel(), minlength=split.network.vertices)
        self._bins = {v: split.cacti.passes.anchor_bins(i) for i, v in enumerate(split.tree.anchor_vertices().tolist())}
        self._cap = len(split.weights)
        if split.network.is_simple:
            self._cap = min(self._cap, split.network.max_degree + 1)  # Mitchem, Morriss and Schmeichel
        self._candidates = []
        self.size = 0
        for (u, v), color in zip(split.core_ends.tolist(), start.tolist(), strict=True):
            self._candidates.append(self._colors_worth_trying(u, v, color))
            self.size += len(self._candidates[-1])
            if self.size > _MAX_CHOICES_TIMED:
                break

    def _colors_worth_trying(self, u: int, v: int, current: int) -> Array:
        """Between two bin borders an edge's cost only rises or only falls, so it can sit near a border."""
        rivals = int(self._core_degree[u] + self._core_degree[v]) - 1
        degrees = int(self._degree[u]), int(self._degree[v])
        limit = min(self._cap, sum(degrees) - 1, max(degrees) + rivals)
        if limit <= 2 * rivals:
            return np.array([*range(limit), *[current] * (current >= limit)])
        borders = np.concatenate([[0, limit], *(self._bins[end] for end in (u, v) if end in self._bins)])
        near = (borders[:, None] + np.arange(-rivals, rivals)).ravel()
        return np.unique(np.append(near[(near >= 0) & (near < limit)], current))

    def solve(self, budget: Budget) -> tuple[Array | None, int]:
        """The best colours found for the core, and a bound on the whole graph."""
        split, weights = self._split, self._split.weights
        sizes = np.array([len(colors) for colors in self._candidates])
        color, ends = np.concatenate(self._candidates), np.repeat(split.core_ends, sizes, axis=0)
        degree = self._degree[ends]
        is_hole = (split.anchor_of[ends] >= 0) & (color[:, None] < degree)
        costs = weights[color] + (is_hole * (weights[degree - 1] - weights[color, None])).sum(axis=1)
        least = np.minimum.reduceat(costs, np.cumsum(sizes) - sizes)
        costs -= np.repeat(least, sizes)
        constant = split.base + int(least.sum())
        sums = np.cumsum(weights)
        for v in self._bins:
            constant += int(sums[self._degree[v] - 1]) - int(self._core_degree[v]) * int(weights[self._degree[v] - 1])
        shift = max(0, int(weights[degree.max() - 1]).bit_length() - COST_BITS)

        program = Program()
        choices = _Choices(program, split.core_ends, self._candidates, np.minimum(costs >> shift, _CEILING))
        hole_choice, hole_side = np.nonzero(is_hole)
        by_vertex = np.argsort(ends[hole_choice, hole_side], kind="stable")
        hole_choice, hole_vertex = hole_choice[by_vertex], ends[hole_choice, hole_side][by_vertex]
        for v in self._bins:
            if budget.expired() or program.variables > 10 * _MAX_CHOICES_TIMED:
                return None, 0
            here = hole_choice[slice(*np.searchsorted(hole_vertex, [v, v + 1]))]
            self._add_anchor(program, choices, v, here, shift)
        start = choices.variable, choices.color == self._start[choices.edge]
        outcome = program.solve(budget, _nodes(budget), start)
        return (
            None if outcome.values is None else choices.colors(outcome.values),
            0 if outcome.bound is None else constant + (outcome.bound << shift),
        )

    def _add_anchor(self, program: Program, choices: _Choices, v: int, holes: Array, shift: int) -> None:
        """`holes` are the choices that make a hole at v."""
        weights, degree, count = self._split.weights, int(self._degree[v]), int(self._core_degree[v])
        spare_colors = np.arange(degree - count, degree)
        costs = np.minimum((weights[degree - 1] - weights[spare_colors]) >> shift, _CEILING)
        spares = program.add_variables(costs, whole=False)
        contested, rows = choices.rows_at(v, spare_colors)
        program.put(rows, spares[contested])
        variables = np.append(choices.variable[holes], spares)
        program.put(program.add_rows(count, count), variables)
        problem = self._split.cacti.passes.anchor_problem(self._split.anchor_of[v])
        if problem is not None:
            capacity, blocks = problem.export(shift, _CEILING)
            bin_rows = program.add_rows(capacity, capacity)
            bins = np.searchsorted(self._bins[v], np.append(choices.color[holes], spare_colors), "right") - 1
            program.put(bin_rows[bins], variables)
            add_blocks(program, blocks, bin_rows)
