"""An early finish for long tasks: none waits while its machines are free.

That is within a small factor of the optimum (Coffman, Garey, Johnson and LaPaugh 1985).
"""

import heapq
import random
from itertools import pairwise

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.model.layout import grouped
from costcolor._solvers.rules.model.problem import Problem

_MAX_LOOKS = 30_000_000  # at a waiting task, in one try
_LOOKS = 5_000_000  # in all further tries


def dispatched(problem: Problem, seed: int, budget: Budget) -> list[Array]:
    """A proposal, or none. It knows only the tasks' ends, and serves those with the most work left first."""
    ends, lengths = problem.ends.astype(np.int64), problem.lengths
    at, task, other = grouped(
        ends.ravel(), problem.rules.named, np.arange(ends.size) // 2, ends[:, ::-1].ravel()
    )
    if (looks := int((np.diff(at) ** 2).sum())) > _MAX_LOOKS:
        return []
    partners = [dict(zip(task[a:b].tolist(), other[a:b].tolist(), strict=True)) for a, b in pairwise(at)]
    busiest, rng = np.bincount(ends.ravel(), lengths.repeat(2)).max(), random.Random(seed)
    best = _dispatch(problem, partners, [0.0] * problem.tasks, budget)
    # Chance helps only if nothing but the ends stands in the way.
    for _ in range(min(_LOOKS // looks, problem.tasks) if problem.rules.within(()) else 0):
        if (best + lengths).max() <= busiest or budget.expired():
            break
        start = _dispatch(problem, partners, [rng.random() * length for length in lengths.tolist()], budget)
        best = start if start.min() >= 0 and (start + lengths).max() < (best + lengths).max() else best
    return [best]


def _dispatch(problem: Problem, partners: list[dict[int, int]], favour: list[float], budget: Budget) -> Array:
    lengths, start, waiting = problem.lengths.tolist(), [-1] * problem.tasks, list(map(dict, partners))
    work = [sum(map(lengths.__getitem__, own)) for own in waiting]
    rest, free_from = problem.rules.rest.tolist(), [0] * len(waiting)
    events = sorted((0, -load, machine) for machine, load in enumerate(work))
    while events and not budget.expired():
        now, _, machine = heapq.heappop(events)
        ready = [
            (work[other] + favour[task], lengths[task], task)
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
    return np.array(start)
