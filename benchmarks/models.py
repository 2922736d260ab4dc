"""The plain integer programs that a user would write for HiGHS or CP-SAT."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from benchmarks.inputs import schedules


class Model(NamedTuple):
    """A 0/1 variable for each choice of a colour for an edge. The first rows give each edge one colour."""

    edges: int
    color: np.ndarray
    cost: np.ndarray
    entries: np.ndarray  # pairs of a variable and a row, by variable
    room: np.ndarray  # by row


def plain_model(ends: np.ndarray, costs: list[Any], **options: Any) -> Model:
    return _with_rules(ends, costs, **options) if options else _without_rules(ends, costs)


def is_simple(ends: np.ndarray) -> bool:
    return len(np.unique(np.sort(ends, axis=1), axis=0)) == len(ends)


def _without_rules(ends: np.ndarray, costs: list[int]) -> Model:
    """Edge uv chooses among its cheapest min(Δ + 1, d(u) + d(v) - 1) colours."""
    degree = np.bincount(ends.ravel())
    limits = np.minimum(degree[ends].sum(axis=1) - 1, degree.max() + 1 if is_simple(ends) else len(costs))
    edge = np.repeat(np.arange(len(ends)), limits)
    rank = np.arange(len(edge)) - np.repeat(np.cumsum(limits) - limits, limits)
    color = np.argsort(costs, kind="stable")[rank]
    slot = np.unique((ends[edge] * len(costs) + rank[:, None]).ravel(), return_inverse=True)[1]
    rows = np.column_stack([edge, len(ends) + slot.reshape(-1, 2)]).ravel()
    entries = np.column_stack([np.arange(len(rows)) // 3, rows])
    return Model(len(ends), color, np.array(costs)[color], entries, np.ones(rows.max() + 1, int))


def _with_rules(ends: np.ndarray, costs: list[Any], rules: Any, weights: list[int] | None = None) -> Model:
    given = {name: value for name, value in vars(rules).items() if value is not None}
    problem = {"edges": ends.tolist(), "costs": costs, "rules": given}
    problem |= {"weights": weights} if weights else {}
    slots = np.shape(costs)[-1]
    limits = np.broadcast_to(given.get("max_per_color", len(ends)), slots)
    rows: dict[Any, list[int]] = {edge: [] for edge in range(len(ends))}
    rows = defaultdict(list, rows)
    choices = []
    for edge in range(len(ends)):
        machines = schedules.machines(problem, edge)
        offered = set(given.get("allowed", {}).get(edge, range(slots)))
        if edge in given.get("fixed", {}):
            offered &= {given["fixed"][edge]}
        for slot in sorted(offered.difference(*(given.get("unavailable", {}).get(v, ()) for v in machines))):
            windows = [
                (v, slot - back, schedules.rule_at(problem, "capacity", v))
                for v in machines
                for back in range(min(schedules.rule_at(problem, "rest", v), slot) + 1)
            ]
            for row in [edge, *windows, *[(slot, limits[slot])] * ("max_per_color" in given)]:
                rows[row].append(len(choices))
            choices.append((slot, schedules.cost_of(problem, edge, slot)))
    entries = np.array(
        sorted((member, row) for row, members in enumerate(rows.values()) for member in members)
    )
    room = np.array([row[-1] if isinstance(row, tuple) else 1 for row in rows])
    return Model(len(ends), *np.array(choices).T, entries, room)
