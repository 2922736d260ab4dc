"""Drives the kernel's passes until the colouring meets its bound."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from costcolor._model.network import Answer, Network
from costcolor._model.types import Array
from costcolor._model.weights import SMALL_KERNEL_BITS, cells, fit_kernels
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus import kernel, kernel64
from costcolor._solvers.cactus.kernel import BlockTree, CactusPasses
from costcolor._solvers.threads import together

# After this many rounds of making single merges exact, it is cheaper to make them all exact.
_SELECTIVE_ROUNDS = 30


class Effort(NamedTuple):
    """When a merge passes from one method to the next."""

    quick_states: int = 256
    exact_states: int = 1024  # with more, flows and branching get there sooner
    quick_nodes: int = 30
    exact_nodes: int = 1000
    max_cells: int = 1 << 27  # 2 GB. A larger merge is skipped, which leaves a gap but a true bound.


EFFORT = Effort()
WORK_BETWEEN_CHECKS = 1 << 21
EDGES_PER_THREAD = 20_000
_MAX_SHARES = 16
_LEAST_SHARED = 0.6  # a long chain or cycle has no subtrees to speak of


def find_blocks(network: Network) -> BlockTree:
    return kernel.find_blocks(network.ends.ravel(), network.degree, kernel.Pulse(lambda: False))


def _choose_modes(*arguments: Any) -> Any:
    from costcolor._solvers.cactus.block_program import choose_modes  # rarely needed, so kept out of start-up

    return choose_modes(*arguments)


class HangingCacti:
    """The cheapest colouring of all that hangs in a block tree, for any colouring of its core."""

    def __init__(self, tree: BlockTree, weights: Array, budget: Budget) -> None:
        self._budget = budget
        is_small = fit_kernels(weights, tree.size + 1, SMALL_KERNEL_BITS)
        self._kernel = kernel64 if is_small else kernel
        self._cells = weights.astype(np.intp) if is_small else cells(weights)
        self._tree = self._kernel.tree_of(*tree.parts())
        self._pulse, self.passes = self._new_passes(budget)
        self._helpers: dict[kernel.Helper, CactusPasses] = {}  # for the shares from 2 on
        self.consistent = True  # a stop while tightening leaves tables that disagree, and so no bound
        self.revision = 0  # grows whenever the tables get tighter
        self._fill_shares()
        self.passes.fill_tables(0)

    def _new_passes(self, budget: Budget) -> tuple[kernel.Pulse, CactusPasses]:
        pulse = self._kernel.Pulse(budget.expired, WORK_BETWEEN_CHECKS)
        return pulse, self._kernel.CactusPasses(
            self._tree, self._cells, pulse, EFFORT, partial(_choose_modes, budget)
        )

    def _fill_shares(self) -> None:
        """Threads take whole subtrees. No table depends on how those are shared out."""
        count = min(self._budget.threads, self._tree.size // EDGES_PER_THREAD, _MAX_SHARES)
        if count < 2 or np.count_nonzero(shares := self._tree.shares(count)) < _LEAST_SHARED * len(shares):
            return
        for share in range(2, count + 1):
            passes = self._new_passes(self._budget)[1]
            self._helpers[self._kernel.Helper(self.passes, passes, shares, share)] = passes
        self._on_each_share(self._kernel.CactusPasses.fill_tables)
        for helper in self._helpers:
            helper.hand_in_tables()

    def _on_each_share(self, method: Callable[[CactusPasses, int], None]) -> None:
        def work(passes: CactusPasses, share: int, budget: Budget) -> None:
            passes.heed(budget.expired, partial(_choose_modes, budget))
            method(passes, share)

        team = enumerate([self.passes, *self._helpers.values()], 1)
        together(self._budget, [partial(work, passes, share) for share, passes in team])
        self.passes.heed(self._budget.expired, partial(_choose_modes, self._budget))

    def _trace(self, core_colors: Array) -> None:
        self.passes.trace(core_colors, True)
        if self._helpers:
            for helper in self._helpers:
                helper.borrow_tables()
            self._on_each_share(self._kernel.CactusPasses.trace_share)
            while self._helpers:
                self._helpers.popitem()[0].hand_in_slack()
        self.passes.end_first_trace()

    def color(self, core_colors: Array) -> Answer:
        """Colours by position in the tree. `core_colors` lists the core's colours at each anchor in turn."""
        self._trace(core_colors)
        best = self._latest()
        rounds = 0
        while not self._budget.satisfied(best) and not self._budget.expired():
            self._budget.report("closing the gap at hard vertices")
            rounds += 1
            changed = self.passes.tighten(rounds > _SELECTIVE_ROUNDS) or self.passes.tighten(True)
            self.consistent = not self._pulse.stopped
            if not changed or not self.consistent:
                break
            self.revision += 1
            self.passes.trace(core_colors, False)
            best = best.combined(self._latest())
        return best

    def make_exact(self) -> None:
        """Tighten every table, rather than only those that a colouring shows to be loose."""
        self.revision += self.passes.tighten(True)
        self.consistent = not self._pulse.stopped

    @property
    def proven(self) -> bool:
        """Whether the latest colouring is the cheapest for its core."""
        return self.consistent and self.passes.total_slack == 0

    def _latest(self) -> Answer:
        colors = self.passes.colors().copy()
        weight = self.passes.weight()
        return Answer(colors, weight, weight - self.passes.total_slack if self.consistent else 0)


def solve_cactus(tree: BlockTree, weights: Array, budget: Budget) -> Answer:
    """The optimum of a graph with no core, unless the budget runs out."""
    answer = HangingCacti(tree, weights, budget).color(np.empty(0, np.int32))
    return Answer(tree.by_edge(answer.colors), answer.weight, answer.bound)
