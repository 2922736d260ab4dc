"""The core as an integer program, with the tables of the hanging cacti as its costs."""

import numpy as np

from costcolor._model.network import Answer, distinct
from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.block_program import MAX_CELLS, MAX_VARIABLES, add_blocks
from costcolor._solvers.general.choices import Allowance, Choices
from costcolor._solvers.general.components import Components
from costcolor._solvers.general.split import Split
from costcolor._solvers.outside.linear import COST_BITS, Outcome, Program

_CEILING = 1 << COST_BITS + 1
_RELAXED_VARIABLES = 12_000  # a round of cuts then takes up to a second


def close_gap(
    split: Split, best: Answer, allowance: Allowance, budget: Budget, *, relaxed: bool = False
) -> Answer:
    """Improve the colouring and the bound, if the core is small enough. If `relaxed`, only the bound."""
    revision = -1
    # A new colouring of the core can make the tables tighter, and with them the program.
    while not budget.satisfied(best) and revision != split.cacti.revision:
        revision = split.cacti.revision
        if len(split.core_edges) > allowance.max_edges(budget):
            break
        model = _CoreModel(split, best.colors[split.core_edges])
        if not model.list_candidates(allowance.max_size(budget)) or not model.build(budget):
            break
        budget.report("solving the integer program")
        core_colors, bound = model.relax(best.weight, budget) if relaxed else model.solve(allowance, budget)
        if core_colors is not None:
            best = best.combined(split.extend(core_colors))
        if bound <= best.weight:  # anything more can only be a numerical failure
            best = best.combined(Answer(best.colors, best.weight, bound))
    return best


class _CoreModel:
    """An anchor's hanging edges take the colours below its degree but for its holes, one to a core edge.

    A hole is a core edge's colour or, if that lies past the degree, one of the last colours below it.
    Costs are shifted and cut off to fit HiGHS, which only lowers them, so the bound stays true.
    """

    def __init__(self, split: Split, start: Array) -> None:
        self._split = split
        self._start = start
        self._degree = split.network.degree
        self._core_degree = np.bincount(split.core_ends.ravel())
        anchors = split.tree.anchor_vertices().tolist()
        self._bins = {v: split.cacti.passes.anchor_bins(anchor) for anchor, v in enumerate(anchors)}
        self._cap = len(split.weights)
        if split.network.is_simple:
            self._cap = min(self._cap, split.network.max_degree + 1)  # Mitchem, Morriss and Schmeichel
        dearest = split.weights[self._degree[split.core_ends].max() - 1]
        self._shift = max(0, int(dearest).bit_length() - COST_BITS)
        self._program = Program()
        self._candidates: list[Array] = []
        self._size = 0
        self._constant = split.base

    def list_candidates(self, max_size: float) -> bool:
        for (u, v), color in zip(self._split.core_ends.tolist(), self._start.tolist(), strict=True):
            rivals = int(self._core_degree[u] + self._core_degree[v]) - 1
            self._candidates.append(self._colors_worth_trying(u, v, rivals, color))
            self._size += rivals * len(self._candidates[-1])
            if self._size > max_size:
                return False
        return True

    def _colors_worth_trying(self, u: int, v: int, rivals: int, current: int) -> Array:
        """Between two bin borders an edge's cost only rises or only falls, so it can sit near a border."""
        degrees = int(self._degree[u]), int(self._degree[v])
        limit = min(self._cap, sum(degrees) - 1, max(degrees) + rivals)
        if limit <= 2 * rivals:
            return np.array([*range(limit), *[current] * (current >= limit)])
        borders = np.concatenate([[0, limit], *(self._bins[end] for end in (u, v) if end in self._bins)])
        near = (borders[:, None] + np.arange(-rivals, rivals)).ravel()
        return distinct(np.append(near[(near >= 0) & (near < limit)], current))

    def build(self, budget: Budget) -> bool:
        split, weights = self._split, self._split.weights
        sizes = np.array([len(colors) for colors in self._candidates])
        color, ends = np.concatenate(self._candidates), np.repeat(split.core_ends, sizes, axis=0)
        degree = self._degree[ends]
        is_hole = (split.anchor_of[ends] >= 0) & (color[:, None] < degree)
        costs = weights[color] + (is_hole * (weights[degree - 1] - weights[color, None])).sum(axis=1)
        least = np.minimum.reduceat(costs, np.cumsum(sizes) - sizes)
        self._constant += int(least.sum())
        costs = self._fitted(costs - np.repeat(least, sizes))
        self._choices = Choices(self._program, split.core_ends, self._candidates, costs)
        self._add_odd_sets()

        by_vertex = np.argsort(ends[is_hole], kind="stable")
        hole_choice, hole_vertex = np.nonzero(is_hole)[0][by_vertex], ends[is_hole][by_vertex]
        for v in self._bins:
            self._add_anchor(v, hole_choice[slice(*np.searchsorted(hole_vertex, [v, v + 1]))])
            if budget.expired() or self._program.variables > MAX_VARIABLES:
                return False
        self._size += self._program.variables - len(color)
        return True

    def _fitted(self, costs: Array) -> Array:
        fitted: Array = np.minimum(costs >> self._shift, _CEILING)
        return fitted

    def _add_odd_sets(self) -> None:
        """Among an odd number of vertices, each colour misses one. HiGHS is slow to see that in large sets.

        It matters where all would like the colour: in a connected set of those with at least some degree.
        """
        choices, program = self._choices, self._program
        core = self._split.network.part(self._split.core_edges)
        least = self._degree[self._split.core_ends].min(axis=1)
        for degree in distinct(least):
            inside = np.flatnonzero(least >= degree)
            pieces = Components(core.part(inside))
            is_new = np.bincount(pieces.of_edge, least[inside] == degree) > 0
            may_bind = is_new & (pieces.vertices % 2 == 1) & (pieces.edges >= pieces.vertices)
            piece_of = np.full(core.edges, -1)
            piece_of[inside] = np.where(may_bind[pieces.of_edge], pieces.of_edge, -1)
            chosen = (piece_of[choices.edge] >= 0) & (choices.color <= degree)
            cells = piece_of[choices.edge[chosen]] << 32 | choices.color[chosen]
            cells, row = np.unique(cells, return_inverse=True)
            rows = program.add_rows(np.full(len(cells), -np.inf), pieces.vertices[cells >> 32] // 2)
            program.put(rows[row], choices.variable[chosen])

    def _add_anchor(self, v: int, holes: Array) -> None:
        """`holes` are the choices that make a hole at v. A hole costs what it saves less than the top one."""
        program, choices = self._program, self._choices
        count = int(self._core_degree[v])
        weights = self._split.weights[: self._degree[v]]
        self._constant += int(weights.sum()) - count * int(weights[-1])
        spare_colors = np.arange(len(weights) - count, len(weights))
        spares = program.add_variables(self._fitted(weights[-1] - weights[spare_colors]), whole=False)
        contested, rows = choices.rows_at(v, spare_colors)
        program.put(rows, spares[contested])
        variables = np.append(choices.variable[holes], spares)
        program.put(program.add_rows(count, count), variables)
        problem = self._split.cacti.passes.anchor_problem(self._split.anchor_of[v])
        if problem is not None and problem.cell_count() <= MAX_CELLS:
            capacity, blocks = problem.export(self._shift, _CEILING)
            bin_rows = program.add_rows(capacity, capacity)
            bins = np.searchsorted(self._bins[v], np.append(choices.color[holes], spare_colors), "right") - 1
            program.put(bin_rows[bins], variables)
            add_blocks(program, blocks, bin_rows)

    def solve(self, allowance: Allowance, budget: Budget) -> tuple[Array | None, int]:
        """The best colours found for the core, and a bound on the whole graph."""
        choices = self._choices
        start = choices.variable, choices.color == self._start[choices.edge]
        return self._read(allowance.solve(self._program, self._size, budget, start))

    def relax(self, weight: int, budget: Budget) -> tuple[Array | None, int]:
        """Only a bound, which need not rise past this weight."""
        choices, enough = self._choices, (weight - self._constant) >> self._shift
        if self._program.variables > _RELAXED_VARIABLES:
            return None, 0
        listed = self._split.core_ends, choices.edge, choices.color, choices.variable
        return self._read(self._program.relax(listed, enough, budget))

    def _read(self, outcome: Outcome) -> tuple[Array | None, int]:
        return (
            None if outcome.values is None else self._choices.colors(outcome.values),
            0 if outcome.bound is None else self._constant + (outcome.bound << self._shift),
        )
