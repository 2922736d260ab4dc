"""An early finish for long tasks: none waits while its machines are free (Coffman, Garey, Johnson and
LaPaugh 1985).
"""

import heapq
from itertools import pairwise

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.model.layout import grouped
from costcolor._solvers.rules.model.problem import Problem

_MAX_LOOKS = 30_000_000  # at a waiting task, in all


def dispatched(problem: Problem, budget: Budget) -> list[Array]:
    """A proposal, or none. It knows only the tasks' ends, and serves those with the most work left first."""
    ends, machines = problem.ends.astype(np.int64), problem.rules.named
    at, task, other = grouped(ends.ravel(), machines, np.arange(ends.size) // 2, ends[:, ::-1].ravel())
    if (np.diff(at) ** 2).sum() > _MAX_LOOKS:
        return []
    lengths, start = problem.lengths.tolist(), [-1] * problem.tasks
    waiting = [dict(zip(task[a:b].tolist(), other[a:b].tolist(), strict=True)) for a, b in pairwise(at)]
    work = [sum(map(lengths.__getitem__, own)) for own in waiting]
    rest, free_from = problem.rules.rest.tolist(), [0] * machines
    events = sorted((0, -work[machine], machine) for machine in range(machines))
    while events and not budget.expired():
        now, _, machine = heapq.heappop(events)
        ready = [
            (work[other], lengths[task], task)
            for task, other in waiting[machine].items()
            if free_from[other] <= now
        ]
        if ready and free_from[machine] <= now:
            _, length, chosen = max(ready)
            start[chosen] = now
            for end in {machine, waiting[machine][chosen]}:
                del waiting[end][chosen]
                work[end], free_from[end] = work[end] - length, now + length + rest[end]
                heapq.heappush(events, (free_from[end], -work[end], end))
    return [np.array(start)]
