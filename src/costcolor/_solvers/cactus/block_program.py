"""A merge as an integer program: the last resort at a vertex, and a part of the general solver's model."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.kernel import MergeProblem
from costcolor._solvers.outside.linear import COST_BITS, Program

MAX_VARIABLES = 300_000
MAX_CELLS = 3_000_000  # of a merge problem, before its copies and useless modes are dropped
_UNCLAMPED = 1 << 62


@dataclass(frozen=True)
class BlockGroup:
    """Identical blocks. The program only counts how many take each mode, which breaks their symmetry."""

    blocks: list[int]
    modes: list[int]
    counts: Array  # the variable of each mode


def add_blocks(program: Program, blocks: list[Array], bin_rows: Array) -> list[BlockGroup]:
    """Seat blocks, given as prices by mode, side and bin, in the bins that `bin_rows` fill."""
    alike: dict[tuple[int, bytes], list[int]] = defaultdict(list)
    for b, prices in enumerate(blocks):
        alike[prices.shape[1], prices.tobytes()].append(b)
    groups = []
    for members in alike.values():
        modes = _useful_modes(blocks[members[0]])
        prices, copies = blocks[members[0]][modes], len(members)
        counts = program.add_variables(np.zeros(len(modes)), whole=True, upper=copies)
        program.put(program.add_rows(copies, copies), counts)
        arity = prices.shape[1]
        side_rows = program.add_rows(np.zeros(len(modes) * arity), 0)
        program.put(side_rows, np.repeat(counts, arity), -1)
        mode, side, bin_ = np.nonzero(np.isfinite(prices))
        # Once the modes are whole, the seats are a flow, which is whole by itself.
        seats = program.add_variables(prices[mode, side, bin_], whole=False, upper=copies)
        program.put(side_rows[mode * arity + side], seats)
        program.put(bin_rows[bin_], seats)
        groups.append(BlockGroup(members, modes, counts))
    return groups


def _useful_modes(prices: Array) -> list[int]:
    """A few modes that between them give every pair of bins its least price."""
    if len(prices) == 1:
        return [0]

    def table(mode: int) -> Array:
        ordered: Array = prices[mode, 0][:, None] + prices[mode, 1]
        return np.minimum(ordered, ordered.T)

    least = table(0)
    for mode in range(1, len(prices)):
        np.minimum(least, table(mode), out=least)
    serves = [table(mode) == least for mode in range(len(prices))]
    unserved = np.isfinite(least)
    chosen = []
    for mode in sorted(range(len(prices)), key=lambda mode: -np.count_nonzero(serves[mode] & unserved)):
        if (serves[mode] & unserved).any():
            chosen.append(mode)
            unserved &= ~serves[mode]
    return chosen or [0]


def choose_modes(
    budget: Budget, problem: MergeProblem, holes: list[int]
) -> tuple[list[int] | None, int | None]:
    """The best mode for each block, and a lower bound on the merge, as far as HiGHS finds them."""
    if problem.cell_count() > MAX_CELLS:
        return None, None
    shift = 0
    while True:
        capacity, blocks = problem.export(shift, _UNCLAMPED)
        peak = max(np.abs(prices[np.isfinite(prices)]).max(initial=0) for prices in blocks)
        if peak < 1 << COST_BITS:
            break
        shift += int(peak).bit_length() - COST_BITS
    np.subtract.at(capacity, holes, 1)
    program = Program()
    groups = add_blocks(program, blocks, program.add_rows(capacity, capacity))
    if program.variables > MAX_VARIABLES:
        return None, None
    outcome = program.solve(budget)
    bound = None if outcome.bound is None else outcome.bound << shift
    if outcome.values is None:
        return None, bound
    modes = [0] * len(blocks)
    for group in groups:
        taken = np.repeat(group.modes, np.rint(outcome.values[group.counts]).astype(int))
        for block, mode in zip(group.blocks, taken.tolist(), strict=True):
            modes[block] = mode
    return modes, bound
