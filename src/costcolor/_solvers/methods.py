"""Picks the solver for each part of a graph."""

from dataclasses import dataclass, replace

import numpy as np

from costcolor._model.network import Answer, Network
from costcolor._model.types import Array
from costcolor._model.weights import fit_kernels, narrowed, total
from costcolor._solvers.budget import Budget
from costcolor._solvers.cactus.kernel import BlockTree
from costcolor._solvers.cactus.solver import find_blocks, solve_cactus

_MOSTLY_CORE = 0.5  # then it does not pay to take the components that are cacti aside


@dataclass(frozen=True, eq=False)
class Job:
    network: Network
    tree: BlockTree
    core_colors: Array  # a proper colouring of the tree's core, to start from
    seed: int


def start_job(
    network: Network, tree: BlockTree, colors: int, fewest: bool, seed: int, budget: Budget
) -> tuple[Job, int]:
    """Colour the core within `colors` colours, or with the fewest. Also bound the colours needed."""
    # Whatever hangs from the core can be added with this many colours, and needs them.
    needed = max(network.max_degree, 3 * tree.has_odd_cycle)
    core_colors = np.empty(0, np.int32)
    if tree.size < network.edges:
        from costcolor._solvers.general.start import color_core

        core = network.part(tree.core_edges())
        core_colors, needed = color_core(core, needed, colors, fewest, seed, budget)
    return Job(network, tree, core_colors, seed), needed


def cheapest(job: Job, weights: Array, budget: Budget) -> Answer:
    if not fit_kernels(weights, job.network.edges):
        return _with_narrowed_weights(job, weights, budget)
    if not len(job.core_colors):
        return solve_cactus(job.tree, weights, budget)
    from costcolor._solvers.general.components import Components
    from costcolor._solvers.general.solver import solve_meshed

    if len(job.core_colors) > _MOSTLY_CORE * job.network.edges:
        return solve_meshed(job.network, job.tree, job.core_colors, weights, job.seed, budget)
    components = Components(job.network)
    meshed = np.zeros(components.count, bool)
    meshed[components.of_edge[job.tree.core_edges()]] = True
    if meshed.all():
        return solve_meshed(job.network, job.tree, job.core_colors, weights, job.seed, budget)
    cacti, others = (np.flatnonzero(meshed[components.of_edge] == kind) for kind in (False, True))
    exact = solve_cactus(find_blocks(job.network.part(cacti)), weights, budget.for_part().share(0.8))
    rest = job.network.part(others)
    searched = solve_meshed(rest, find_blocks(rest), job.core_colors, weights, job.seed, budget.for_part())
    colors = np.empty(job.network.edges, np.int32)
    colors[cacti], colors[others] = exact.colors, searched.colors
    return Answer(colors, exact.weight + searched.weight, exact.bound + searched.bound)


def _with_narrowed_weights(job: Job, weights: Array, budget: Budget) -> Answer:
    """Solve with stand-ins that the kernels can add, and bound what they leave out level by level."""
    from costcolor._solvers.general.bound import LevelBound

    budget = replace(budget.without_figures(), max_gap=0.0)  # the stand-ins have another scale
    levels = LevelBound(job.network, budget.share(0.2))
    stand_ins = narrowed(weights, job.network.edges, job.network.max_degree)
    best: Answer | None = None
    for tried, (stand_in, shift) in enumerate(stand_ins):
        rough = cheapest(job, stand_in, budget.share(1 / (len(stand_ins) - tried)))
        left_out = levels.total(weights - (stand_in.astype(object) << shift))
        answer = Answer(rough.colors, total(weights, rough.colors), (rough.bound << shift) + left_out)
        best = best.combined(answer) if best else answer
        if best.proven:
            break
    assert best
    return best
