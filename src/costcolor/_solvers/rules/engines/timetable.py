"""Any mix of rules and goals. For each goal in turn, a search and a prover work until they meet."""

import math
import time
from functools import cached_property, partial

import numpy as np

from costcolor._model.goals import GONE
from costcolor._model.plan import Plan
from costcolor._model.schedule import relative_gap
from costcolor._solvers.budget import ENDLESS, Budget, Standing
from costcolor._solvers.rules.bounds import rents
from costcolor._solvers.rules.bounds.breaks import fewest_breaks
from costcolor._solvers.rules.bounds.goals import (
    evident_bound,
    evident_misfits,
    fewest_placed,
    least_left_out,
)
from costcolor._solvers.rules.engines.grid_solver import Attempt
from costcolor._solvers.rules.engines.record import Caps, Record
from costcolor._solvers.rules.model.grid import Impossible
from costcolor._solvers.rules.model.layout import Layout
from costcolor._solvers.rules.model.problem import Problem
from costcolor._solvers.rules.model.starts import start_spans
from costcolor._solvers.rules.proofs.stages import places_all, prove
from costcolor._solvers.rules.search.dispatch import dispatched
from costcolor._solvers.rules.search.drafts import Drafts
from costcolor._solvers.rules.search.patterns import mirrored_seasons
from costcolor._solvers.rules.search.spacing import Spacing
from costcolor._solvers.rules.search.timetables import Annealer, Round
from costcolor._solvers.rules.search.waits import can_mend_waits, mend_waits
from costcolor._solvers.threads import together

_TIMELINE_GOALS = {"waiting", "gaps", "breaks"}
_FIRST_MOVES_PER_TASK, _FIRST_WORK, _ROUND_GROWTH = 300, 0.1, 3
# Without a time limit, for all goals together. A unit of the prover's work takes a second or two.
_MOVES_PER_TASK, _MOVES, _LEAST_MOVES_PER_TASK, _WORK = 20_000, 2_000_000, 400, 1.0
_FEASIBILITY = 5  # times that work, while there is no timetable at all
_FEW_STARTS = 8000
_MENDED_MOVES_PER_TASK = 750  # in a shorter round the planner gets further
_STALLED_MOVES = 400_000  # in two rounds or more without any gain
_GOAL_SHARE = 0.75  # of what is left, for a goal that is not the last
_PROMISING = 0.75  # a draft's value, as a share of the best timetable's


def best_timetable(problem: Problem, attempt: Attempt, budget: Budget) -> Plan | None:
    """With slots for colours. None if no timetable was found, and `Impossible` if there is none."""
    return _Solver(problem, attempt).solve(budget)


class _Solver:
    def __init__(self, problem: Problem, attempt: Attempt) -> None:
        self._problem, self._attempt, self._goals = problem, attempt, problem.aims.goals
        self._spans, self._record = start_spans(problem), Record(problem)
        self._bounded: list[tuple[str, Caps]] = []
        self._mender_leads = False  # once it has beaten the planner, it gets both threads

    def solve(self, budget: Budget) -> Plan | None:
        record, effort = self._record, self._attempt.effort
        if (
            not self._problem.aims.partial
            and (tasks := evident_misfits(self._problem, self._spans)) is not None
        ):
            raise Impossible(tasks)
        budget.report("searching for a schedule")
        self._draft(budget)
        self._improve(None, effort, budget)
        if record.best is None:
            return None
        for at, goal in enumerate(self._goals):
            if not self._is_settled(goal, budget):
                is_last = all(self._is_settled(later, budget) for later in self._goals[at + 1 :])
                share = budget.share(0.97 if is_last else _GOAL_SHARE)
                self._prepare(goal, share)
                self._improve(goal, effort * (1 if is_last else _GOAL_SHARE), share)
                effort *= 1 if self._is_settled(goal, budget) else 1 - _GOAL_SHARE
        if record.values.get("waiting", 0) + record.values.get("gaps", 0) > 1:
            moves = int(self._attempt.effort * min(_FIRST_MOVES_PER_TASK * self._problem.tasks, _MOVES // 20))
            self._annealers[0].cool(
                Round(record.best, record.best, "pain", self._horizon(), moves), record.offer, budget
            )
        for goal in self._goals:
            if budget.timed:  # with the time that later goals did not need
                self._improve(goal, effort, budget)
            self._bound_at_once(goal)
        return record.plan()

    @cached_property
    def _layout(self) -> Layout:
        return Layout(self._problem, self._spans)

    @cached_property
    def _annealers(self) -> list[Annealer]:
        layout, seed = self._layout, 2 * self._attempt.seed % (1 << 62)
        return [Annealer(self._problem, self._spans, layout, seed + stream) for stream in range(2)]

    @cached_property
    def _drafts(self) -> Drafts:
        return Drafts(self._problem, self._spans, self._annealers[0], self._attempt.seed)

    def _draft(self, budget: Budget) -> None:
        problem, record, aims, chosen = self._problem, self._record, self._problem.aims, None
        proposals = [np.where(aims.previous.start < GONE, aims.previous.start, -1)] if aims.previous else []
        if problem.rules.distance > 1 and problem.durations is None:
            spacing = Spacing(problem)
            proposals += [found for found in [spacing.find(budget.share(0.6))] if found is not None]
            if not aims.partial and spacing.bound > problem.slots:
                raise Impossible(np.arange(problem.tasks))
            if places_all(problem, {"unplaced": 0}):
                record.add_bound("slots", spacing.bound, {"unplaced": 0})
        if problem.durations is not None and "slots" in self._goals:
            proposals += dispatched(problem, self._attempt.seed, budget.share(0.3))
        if aims.partial:
            least, chosen = least_left_out(problem, self._spans, budget.share(0.15))
            record.add_bound("unplaced", least, {})
        for found in self._drafts.build(proposals, chosen, budget.share(0.15)):
            record.offer(found)
            if "breaks" in self._goals and record.values["breaks"] <= fewest_breaks(
                problem, problem.value("slots", *found)
            ):
                break

    def _prepare(self, goal: str, budget: Budget) -> None:
        """The methods that serve one goal only."""
        problem, record, caps = self._problem, self._record, self._record.caps(goal)
        if goal == "breaks" == self._goals[0]:
            share = budget.share(0.7).until(partial(self._is_settled, goal, budget))
            for found in mirrored_seasons(problem, self._spans, self._attempt.seed, share):
                record.offer(found)
        if goal == "swaps" and record.best:  # the search for earlier goals turns sides freely
            for found in self._drafts.build([record.best[0]], None, budget):
                record.offer(found)
        problem = problem.first(caps.get("slots", problem.slots))
        if (
            goal == "cost"
            and places_all(problem, caps)
            and problem.tasks * problem.slots <= rents.MAX_CELLS
            and not budget.expired()
        ):
            budget.report("computing the lower bound")
            guide = rents.Rents(problem, start_spans(problem)).find(budget.share(0.1 if caps else 0.5))
            record.add_bound(goal, guide.bound, caps)
            for annealer in () if caps else self._annealers:
                annealer.follow(guide)
            for found in () if caps else self._drafts.build([], None, budget):
                record.offer(found)

    def _bound_at_once(self, goal: str) -> int:
        if (goal, caps := self._record.caps(goal)) not in self._bounded:
            problem = self._problem.first(caps.get("slots", self._problem.slots))
            spans = self._spans if problem.slots == self._problem.slots else start_spans(problem)
            self._record.add_bound(
                goal, evident_bound(problem, spans, goal, fewest_placed(problem, caps)), caps
            )
            self._bounded.append((goal, caps))
        bound = self._record.bound(goal)
        return self._bound_at_once(goal) if bound is None else bound  # another thread has changed the caps

    def _is_settled(self, goal: str | None, budget: Budget) -> bool:
        if goal is None:
            return self._record.best is not None
        bound, value = self._bound_at_once(goal), self._record.values[goal]
        return value <= bound or (goal == "cost" and relative_gap(value, bound) <= budget.max_gap)

    def _horizon(self) -> int:
        """For the search. Endless slots are cut well after the best timetable's end."""
        problem, best = self._problem, self._record.best
        if best is None or not (problem.is_ascending or "slots" in self._goals):
            return problem.slots
        finish = problem.value("slots", *best)
        if "slots" in self._goals and not self._record.values.get("unplaced"):
            return finish
        return (
            min(max(2 * finish, problem.rules.named_slots()) + 2, problem.slots)
            if problem.is_ascending
            else problem.slots
        )

    def _improve(self, goal: str | None, effort: float, budget: Budget) -> None:
        budget = budget.until(partial(self._is_settled, goal, budget))
        moves = _FIRST_MOVES_PER_TASK * self._problem.tasks
        if budget.timed and budget.threads > 1:
            self._search(0, goal, moves, budget.share(0.5 if goal == "slots" else 1))
            later = _ROUND_GROWTH * moves
            together(
                budget,
                [partial(self._search_on, 0, goal, later), partial(self._prove_then_search, goal, later)],
            )
        else:
            self._take_turns(goal, moves, effort, budget)

    def _take_turns(self, goal: str | None, moves: int, effort: float, budget: Budget) -> None:
        """In rounds that grow, so that an easy answer comes early.

        Without a limit, they end once they stall.
        """
        tasks, work, stalled = self._problem.tasks, _FIRST_WORK, list[int]()
        moves_left = max(min(_MOVES_PER_TASK * tasks, _MOVES), _LEAST_MOVES_PER_TASK * tasks)
        moves_left = int(effort * moves_left / self._layout.heaviness)
        work_left = effort * _WORK * (1 if goal else _FEASIBILITY)
        if self._needs_timelines(goal) and np.diff(self._spans[:, 1:]).sum() > _FEW_STARTS:
            work_left = 0  # loading the model would take longer than its turn
        if budget.timed:
            moves_left, work_left = ENDLESS, math.inf
        while moves_left > 0 and not budget.expired():
            started, before = time.monotonic(), self._record.values.get(goal or "")
            moves = moves_left if moves_left < 2 * moves else moves
            mended = self._mend(0, goal, moves // 2, budget.share(0.5))
            self._search(0, goal, moves // 2 if mended else moves, budget)
            stalled = (
                [*stalled, moves] if goal and not budget.timed and self._record.values[goal] == before else []
            )
            moves_left = (
                0
                if len(stalled) > 1 and sum(stalled) * self._layout.heaviness > _STALLED_MOVES
                else moves_left - moves
            )
            work = min(work, work_left) if moves_left else work_left
            if work > 0 and not self._prove(goal, work, budget.share(0.5)):
                work = work_left = 0
            work_left, work, moves = (
                work_left - work,
                _ROUND_GROWTH * work,
                _next_round(moves, started, budget),
            )

    def _needs_timelines(self, goal: str | None) -> bool:
        """The prover bounds sums well, but is seldom a match for the search on timelines."""
        return goal is not None and not _TIMELINE_GOALS.isdisjoint([*self._record.caps(goal), goal])

    def _search_on(self, stream: int, goal: str | None, moves: int, budget: Budget) -> None:
        while not budget.expired():
            started = time.monotonic()
            if not ((stream or self._mender_leads) and self._mend(stream, goal, moves, budget)):
                self._search(stream, goal, moves, budget)
            moves = _next_round(moves, started, budget)

    def _prove_then_search(self, goal: str | None, moves: int, budget: Budget) -> None:
        self._prove(goal, math.inf, budget.share(0.2 if self._needs_timelines(goal) else 1))
        self._search_on(1, goal, moves, budget)

    def _mend(self, stream: int, goal: str | None, moves: int, budget: Budget) -> bool:
        """Whether the mender can take this goal, and the round is long enough for it."""
        record = self._record
        if goal not in ("waiting", "gaps") or moves < _MENDED_MOVES_PER_TASK * self._problem.tasks:
            return False
        caps, problem, best = record.caps(goal), self._problem.first(self._horizon()), record.best
        holds_nothing = caps.keys() <= {"unplaced", "slots"} and places_all(problem, caps)
        if not (best and holds_nothing and can_mend_waits(problem)):
            return False
        seed = self._attempt.seed + moves + stream
        found = mend_waits(problem, goal, best[0], self._bound_at_once(goal), moves, seed, budget)
        if found is not None:
            self._mender_leads |= problem.value(goal, found, best[1]) < record.values[goal]
            record.offer((found, best[1]))
        return True

    def _search(self, stream: int, goal: str | None, moves: int, budget: Budget) -> None:
        if budget.expired():
            return
        annealer, record, draft, horizon = (
            self._annealers[stream],
            self._record,
            self._drafts.nearest,
            self._horizon(),
        )
        start = record.best or annealer.last or draft
        # A draft that only needs repair may be far better than what a search has reached from elsewhere.
        if draft and goal in ("breaks", "cost") and (annealer.rounds % 3 < 2 or stream):
            start = draft if self._problem.value(goal, *draft) < _PROMISING * record.values[goal] else start
        if goal:
            budget.report(Standing(goal, value := record.values[goal], bound := self._bound_at_once(goal)))
        if goal == "slots":
            horizon = max(value - max((value - bound) // 8 * stream, 1), 0)
            budget = budget.until(lambda: record.values["slots"] < value)
        if start:
            annealer.cool(
                Round(start, record.best, goal or self._goals[0], horizon, moves), record.offer, budget
            )

    def _prove(self, goal: str | None, work: float, budget: Budget) -> bool:
        """Whether the prover can take this goal."""
        if budget.expired():
            return True
        stage, known = self._record.stage(goal)
        proof = prove(self._problem, stage, known, work, self._attempt.seed, budget)
        if proof and proof.none_exists and known is None:
            raise Impossible(np.arange(self._problem.tasks))
        if proof and proof.found:
            self._record.offer(proof.found)
        if proof and goal and proof.bound is not None and stage.most is not None:
            self._record.add_bound(goal, min(proof.bound, stage.most), stage.caps)
        return proof is not None


def _next_round(moves: int, started: float, budget: Budget) -> int:
    """A last round that is cut short would be wasted, so the one before it takes its time."""
    rounds_left = budget.remaining() / max(time.monotonic() - started, 1e-4)
    return min(
        int(moves * (_ROUND_GROWTH if rounds_left > 2 * _ROUND_GROWTH else max(rounds_left, 0.1))), 1 << 40
    )
