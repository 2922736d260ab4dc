"""Small random timetables, and their optimum by trying everything. It shares no code with the package."""

import datetime
import itertools
from collections import Counter

from costcolor import Limit, Rules

HOUR = datetime.timedelta(hours=1)
CHOSEN = ["waiting", "gaps", "breaks", "moves", "swaps", "avoided"]


def random_timetable(rng, endless=False):
    """The arguments of `solve`, with the rules as a dict."""
    swaps = rng.random() < 0.25
    tasks, slots = rng.randint(2, 3 if swaps or endless else 4), rng.randint(3, 6)
    edges = [(rng.randrange(4), rng.randrange(4 + (rng.random() < 0.3))) for _ in range(tasks)]
    machines = sorted({end for edge in edges for end in edge})

    def some_slots():
        return sorted(rng.sample(range(slots), rng.randint(1, slots - 1)))

    def by_machine(value):
        return (
            value()
            if rng.random() < 0.5
            else {machine: value() for machine in machines if rng.random() < 0.6}
        )

    def length():
        return rng.randint(1, 3) * HOUR if dated and rng.random() < 0.5 else rng.randint(0, 2 - endless)

    def links():
        return [(*rng.sample(range(tasks), 2), length()) for _ in range(rng.randint(1, 2))]

    def limit():
        parts = {
            "tasks": rng.sample(range(tasks), 2),
            "machines": machines[:2],
            "slots": some_slots(),
            "per_day": True,
        }
        ends = rng.choice([{"at_least": 1}, {"at_most": rng.randint(0, 1)}, {"at_least": 1, "at_most": 2}])
        return Limit(**{name: part for name, part in parts.items() if rng.random() < 0.5}, **ends)

    dated = not endless and rng.random() < 0.6
    makers = {
        "capacity": lambda: by_machine(lambda: rng.randint(1, 2)),
        "rest": lambda: by_machine(length),
        "max_per_color": lambda: rng.randint(1, 2),
        "balanced": lambda: True,
        "unavailable": lambda: {rng.choice(machines): some_slots()[:2]},
        "avoid": lambda: {machine: some_slots() for machine in machines[:2]},
        "allowed": lambda: {rng.randrange(tasks): some_slots()},
        "fixed": lambda: {rng.randrange(tasks): rng.randrange(slots)},
        "uses": lambda: {task: [rng.choice([*machines, "hall"])] for task in range(2)},
        "max_per_day": lambda: by_machine(lambda: rng.randint(1, 2)),
        "max_days": lambda: by_machine(lambda: 1),
        "limits": lambda: [limit()],
        "rematch": length,
        "apart": links,
        "before": links,
        "max_streak": lambda: rng.randint(1, 2),
        "max_waiting": lambda: by_machine(lambda: rng.randint(0, 1)),
        "waiting_weight": lambda: by_machine(lambda: rng.randint(0, 3)),
        "distance": lambda: rng.randint(2, 3),
    }
    problem = {
        "graph": edges,
        "rules": {name: makers[name]() for name in rng.sample(sorted(makers), rng.randint(0, 4))},
        "swap_sides": swaps,
        "partial": rng.random() < 0.35,
        "fewest_colors": rng.random() < 0.3,
        "minimize": rng.sample(CHOSEN, rng.randint(1, 2)) if rng.random() < 0.7 else [],
        "previous": [rng.randrange(-1, slots) for _ in edges],
        "durations": [rng.randint(1, 2) if rng.random() < 0.25 else 1 for _ in edges],
        "weights": [rng.randint(0, 3) for _ in edges] if rng.random() < 0.3 else None,
        "places": rng.randint(1, 2) if rng.random() < 0.15 else None,
    }
    if problem["partial"] and rng.random() < 0.6:
        problem["priorities"] = [rng.randint(0, 3) for _ in edges]
    if not endless:
        row = [[rng.randint(-2, 6) for _ in range(slots)] for _ in edges]
        problem["costs"] = row if rng.random() < 0.2 else row[0]
    if dated:
        hours = itertools.accumulate([0, 1, *rng.choices([1, 1, 1, 2, 24], k=slots - 2)])
        problem["slots"] = [datetime.datetime(2027, 3, 6, 8) + hour * HOUR for hour in hours]
    return problem


def arguments(problem):
    return problem | {"rules": Rules(**problem["rules"])}


def goals(problem):
    return (
        ["unplaced"] * problem["partial"]
        + ["slots"] * problem["fewest_colors"]
        + problem["minimize"]
        + ["cost"]
    )


class Judge:
    def __init__(self, problem, slots=None):
        self.problem, self.rules, self.edges = problem, problem["rules"], problem["graph"]
        costs = problem.get("costs") or list(range(1, slots + 1))
        self.rows = costs if isinstance(costs[0], list) else [costs] * len(self.edges)
        self.slots, self.times = len(self.rows[0]), problem.get("slots")
        self.day = [time.date() for time in self.times] if self.times else [0] * self.slots
        self.needs = [
            {*edge, *self.rules.get("uses", {}).get(task, ())} for task, edge in enumerate(self.edges)
        ]
        self.machines = set().union(*self.needs)

    def own(self, rule, machine, usual):
        value = self.rules.get(rule, usual)
        return value.get(machine, usual) if isinstance(value, dict) else value

    def free_from(self, span, pause):
        if isinstance(pause, int):
            return span.stop + pause
        return sum(time < self.times[span[-1]] + HOUR + pause for time in self.times)

    def starts(self, task):
        """Those that the task may have by itself."""
        for start in range(self.slots - self.problem["durations"][task] + 1):
            span = range(start, start + self.problem["durations"][task])
            away = {
                slot
                for machine in self.needs[task]
                for slot in self.rules.get("unavailable", {}).get(machine, ())
            }
            if (
                away.isdisjoint(span)
                and set(span) <= set(self.rules.get("allowed", {}).get(task, span))
                and start == self.rules.get("fixed", {}).get(task, start)
                and (not self.times or self.times[span[-1]] - self.times[start] == (len(span) - 1) * HOUR)
            ):
                yield start
        yield from [-1] * self.problem["partial"]

    def pairs_fit(self, spans):
        def follows(first, second, pause):
            return (
                first not in spans
                or second not in spans
                or self.free_from(spans[first], pause) <= spans[second].start
            )

        parted = list(self.rules.get("apart", ()))
        for first, second in itertools.combinations(spans, 2):
            near = own = set(self.edges[first])
            if "rematch" in self.rules and own == set(self.edges[second]):
                parted.append((first, second, self.rules["rematch"]))
            for _ in range(self.rules.get("distance", 1) - 1):
                near = near.union(*(edge for edge in self.edges if near & set(edge)))
            if near & set(self.edges[second]) and not own & set(self.edges[second]):
                parted.append((first, second, 0))
        return all(follows(*link) for link in self.rules.get("before", ())) and all(
            follows(a, b, pause) or follows(b, a, pause) for a, b, pause in parted
        )

    def counts_fit(self, colors):
        limits = list(self.rules.get("limits", ()))
        limits += [
            Limit(machines=[m], per_day=True, at_most=self.own("max_per_day", m, 99)) for m in self.machines
        ]
        for limit in limits:
            slots = range(self.slots) if limit.slots is None else limit.slots
            parts = [[s for s in slots if self.day[s] == d] for d in {self.day[s] for s in slots}]
            for machine, part in itertools.product(
                limit.machines or [None], parts if limit.per_day else [slots]
            ):
                tasks = [
                    t
                    for t in limit.tasks or range(len(colors))
                    if machine is None or machine in self.needs[t]
                ]
                if (
                    not limit.at_least
                    <= sum(colors[t] in part for t in tasks)
                    <= (99 if limit.at_most is None else limit.at_most)
                ):
                    return False
        return True

    def values(self, colors, swapped):
        """Of the goals in their order, or None if a rule is broken."""
        problem = self.problem
        spans = {t: range(c, c + problem["durations"][t]) for t, c in enumerate(colors) if c >= 0}
        loads = Counter(itertools.chain(*spans.values())).values()
        most = min(self.rules.get("max_per_color", 99), problem["places"] or 99)
        if max(loads, default=0) > most or (
            self.rules.get("balanced") and loads and max(loads) > min(loads) + 1
        ):
            return None
        found = Counter()
        for machine in self.machines:
            own = sorted((t for t in spans if machine in self.needs[t]), key=colors.__getitem__)
            rest, weight = self.own("rest", machine, 0), self.own("waiting_weight", machine, 1)
            held = Counter(s for t in own for s in range(colors[t], self.free_from(spans[t], rest)))
            busy = sorted({slot for t in own for slot in spans[t]})
            days = [list(slots) for _, slots in itertools.groupby(busy, self.day.__getitem__)]
            waits = [[b - a - 1 for a, b in itertools.pairwise(slots) if b > a + 1] for slots in days]
            games = [self.edges[t][:: -1 if swapped[t] else 1] for t in own if machine in self.edges[t]]
            games = [
                (home == machine, away if home == machine else home) for home, away in games if home != away
            ]
            runs = [len(list(run)) for _, run in itertools.groupby(games, lambda game: game[0])]
            leads = [
                sum(2 * home - 1 for home, rival in games if other in (None, rival))
                for other in [None, *self.machines]
            ]
            if (
                max(held.values(), default=0) > self.own("capacity", machine, 1)
                or len(days) > self.own("max_days", machine, 99)
                or max(map(sum, waits), default=0) > self.own("max_waiting", machine, 99)
                or max(runs, default=0) > self.rules.get("max_streak", 99)
                or (problem["swap_sides"] and max(map(abs, leads)) > 1)
            ):
                return None
            found.update(waiting=weight * sum(map(sum, waits)), gaps=weight * sum(map(len, waits)))
            found.update(breaks=sum(runs) - len(runs))
            found.update(
                avoided=sum(
                    not set(spans[t]).isdisjoint(self.rules.get("avoid", {}).get(machine, ())) for t in own
                )
            )
        if not self.pairs_fit(spans) or not self.counts_fit(colors):
            return None
        ones = [1] * len(colors)
        found["unplaced"] = sum(
            lost for lost, c in zip(problem.get("priorities", ones), colors, strict=True) if c < 0
        )
        found["slots"] = max((span.stop for span in spans.values()), default=0)
        found["moves"] = sum(0 <= old != new for old, new in zip(problem["previous"], colors, strict=True))
        found["swaps"] = sum(swapped[t] for t in spans if problem["previous"][t] >= 0)
        found["cost"] = sum(
            self.rows[t][s] * (problem["weights"] or ones)[t] for t in spans for s in spans[t]
        )
        return [found[goal] for goal in goals(problem)]

    def all_values(self):
        tasks = len(self.edges)
        sides = list(itertools.product([False, True][: 1 + self.problem["swap_sides"]], repeat=tasks))
        timetables = itertools.product(itertools.product(*map(self.starts, range(tasks))), sides)
        return [values for timetable in timetables if (values := self.values(*timetable))]
