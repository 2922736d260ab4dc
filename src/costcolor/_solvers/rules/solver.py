"""Picks the method for a problem with rules."""

from dataclasses import replace

import numpy as np

from costcolor._errors import SearchLimitError
from costcolor._model.plan import Plan
from costcolor._model.types import Array
from costcolor._rules.kinds.places import Places
from costcolor._rules.rule_set import RuleSet
from costcolor._solvers.budget import Budget
from costcolor._solvers.rules.bounds.goals import evident_bound, soonest_finish
from costcolor._solvers.rules.engines.classic import best_on_grids
from costcolor._solvers.rules.engines.forests import spaced_forest
from costcolor._solvers.rules.engines.grid_solver import Attempt
from costcolor._solvers.rules.engines.places import assign_places
from costcolor._solvers.rules.engines.timetable import best_timetable
from costcolor._solvers.rules.explanations.conflicts import find_conflict
from costcolor._solvers.rules.model.grid import Impossible
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import start_spans

# With a longer rest and no more tasks, intervals serve better than a row for each window.
_LONG_REST, _FEW_TASKS = 24, 50


def solve_with_rules(rule_set: RuleSet, max_colors: int | None, seed: int, budget: Budget) -> Plan:
    """Raises `Conflict` if it is proven that there is no schedule."""
    setting, rules = rule_set.setting, rule_set.demands
    if plan := spaced_forest(setting, rules, max_colors):
        return plan
    problem = Problem.of(setting, rules, max_colors)
    try:
        plan = _best(problem, setting.in_time, seed, budget)
    except Impossible as impossible:
        raise find_conflict(rule_set, problem, impossible.tasks, seed, budget) from None
    if plan and (places := rule_set.find(Places)):
        plan = _with_places(plan, problem, rule_set, places.closed, seed, budget)
    if plan is None:
        raise SearchLimitError(
            "found no schedule that keeps every rule, but one may exist. Allow more time or more slots"
            + ", or place as many tasks as fit with partial=True (--partial)" * (not setting.aims.partial)
        )
    return replace(plan, colors=np.append(problem.color, -1)[plan.colors])


def _is_best_on_grids(problem: Problem) -> bool:
    rules = problem.rules
    only_rounds_count = (
        "slots" in problem.aims.goals or not problem.slots or problem.prices.min() == problem.prices.max()
    )
    suits_intervals = rules.rest.max() > _LONG_REST and problem.tasks <= _FEW_TASKS
    return problem.suits_grid and not (rules.distance > 1 and only_rounds_count) and not suits_intervals


def _best(problem: Problem, in_time: bool, seed: int, budget: Budget) -> Plan | None:
    rules, goals = problem.rules, problem.aims.goals
    if _is_best_on_grids(problem):
        plan = best_on_grids(problem, in_time, Attempt(seed), budget.share(0.8) if rules.balanced else budget)
        # Quotas can miss a balanced schedule that the other search finds.
        if plan or not rules.balanced or ("slots" in goals and not in_time):
            return plan
    plan = best_timetable(problem, Attempt(seed), budget)
    if plan is None:
        return None
    left_out = int(np.count_nonzero(plan.colors < 0))
    needed = plan.bounds.get(
        "slots", 0 if problem.aims.partial else soonest_finish(problem, start_spans(problem))
    )
    priorities = problem.aims.priorities
    if priorities is None:
        return replace(plan, min_colors=needed, min_unplaced=plan.bounds.get("unplaced", 0))
    lost = np.cumsum([0, *np.sort(priorities)[::-1].tolist()], dtype=object)
    return replace(
        plan,
        min_colors=needed,
        min_unplaced=min(int((lost < plan.bounds.get("unplaced", 0)).sum()), left_out),
    )


def _with_places(
    plan: Plan, problem: Problem, rule_set: RuleSet, closed: Array, seed: int, budget: Budget
) -> Plan | None:
    def placed(found: Plan) -> Plan | None:
        colors = np.append(problem.color, -1)[found.colors]
        timetable = rule_set.setting.timetable(rule_set.demands, colors, found.swapped)
        place = assign_places(timetable, len(rule_set.setting.places), closed, problem.aims.previous, budget)
        return None if place is None else replace(found, place=place)

    if whole := placed(plan):
        return whole
    # With no task across a time at which a place opens or closes, counting the places is enough. That
    # problem is narrower, so only its schedule is taken.
    try:
        narrow = best_timetable(replace(problem, cuts=np.unique(closed[:, 1:])), Attempt(seed), budget)
    except Impossible:
        return None
    if narrow is None:
        return None
    bounds, holds = {}, True
    for goal, value in narrow.values.items():
        weakest = evident_bound(
            problem, start_spans(problem), goal, problem.tasks * (not problem.aims.partial)
        )
        bounds[goal], holds = plan.bounds[goal] if holds else weakest, holds and value <= plan.values[goal]
    return placed(
        replace(plan, colors=narrow.colors, swapped=narrow.swapped, values=narrow.values, bounds=bounds)
    )
