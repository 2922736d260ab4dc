"""Random small problems with rules, and their answers by trying every schedule."""

import itertools
from collections import Counter

from costcolor import Rules


def random_problem(rng, tasks=5, slots=4):
    machines, tasks, slots = rng.randint(2, 6), rng.randint(1, tasks), rng.randint(1, slots)
    edges = [(rng.randrange(machines), rng.randrange(machines)) for _ in range(tasks)]
    present = sorted({v for edge in edges for v in edge})

    def some(items, value):
        return {item: value() for item in items if rng.random() < 0.4}

    def subset(most):
        return rng.sample(range(slots), rng.randint(0, most))

    def prices():
        return [None if rng.random() < 0.04 else rng.randint(low, 9) for _ in range(slots)]

    low = rng.choice([-5, 0, 7])
    offers = {
        "max_per_color": rng.choice([rng.randint(1, 3), [rng.randint(0, 3) for _ in range(slots)]]),
        "capacity": rng.choice([2, some(present, lambda: rng.choice([0, 2, 2, 2, 3, 3, 3]))]),
        "rest": rng.choice([1, some(present, lambda: rng.randint(1, 5))]),
        "unavailable": some(present, lambda: subset(1 + slots // 3)),
        "allowed": some(range(tasks), lambda: sorted({*subset(slots), rng.randrange(slots)})),
        "fixed": some(range(tasks), lambda: rng.randrange(slots)),
        "uses": some(range(tasks), lambda: rng.sample([*present, "hall"], rng.randint(1, 2))),
        "balanced": True,
    }
    share = rng.choice([0.15, 0.3, 0.5])
    return {
        "edges": edges,
        "costs": [prices() for _ in edges] if rng.random() < 0.3 else prices(),
        "weights": [rng.randint(0, 4) for _ in edges] if rng.random() < 0.3 else None,
        "rules": {name: rule for name, rule in offers.items() if rng.random() < share},
    }


def arguments(problem):
    return {"costs": problem["costs"], "weights": problem["weights"], "rules": Rules(**problem["rules"])}


def rows_of(problem):
    costs = problem["costs"]
    return costs if isinstance(costs[0], list) else [costs] * len(problem["edges"])


def cost_of(problem, colors):
    """The cost, or None if a rule is broken. A colour of -1 leaves a task out."""
    rules, rows = problem["rules"], rows_of(problem)
    placed = {task: color for task, color in enumerate(colors) if color >= 0}
    sizes, busy = Counter(placed.values()), Counter()
    for task, color in placed.items():
        busy.update((v, color) for v in {*problem["edges"][task], *rules.get("uses", {}).get(task, ())})
        if rows[task][color] is None or color not in rules.get("allowed", {}).get(task, [color]):
            return None
        if rules.get("fixed", {}).get(task, color) != color:
            return None

    def at(name, v, default):
        rule = rules.get(name, default)
        return rule.get(v, default) if isinstance(rule, dict) else rule

    for v, color in busy:
        load = sum(busy[v, color + later] for later in range(at("rest", v, 0) + 1))
        if load > at("capacity", v, 1) or color in rules.get("unavailable", {}).get(v, ()):
            return None
    limit = rules.get("max_per_color", len(colors))
    if any(size > (limit[color] if isinstance(limit, list) else limit) for color, size in sizes.items()):
        return None
    if rules.get("balanced") and sizes and max(sizes.values()) - min(sizes.values()) > 1:
        return None
    weights = problem["weights"] or [1] * len(colors)
    return sum(rows[task][color] * weights[task] for task, color in placed.items())


def schedules(problem, partial=False):
    """Every schedule that keeps the rules, with its cost."""
    slots = range(-partial, len(rows_of(problem)[0]))
    found = (
        (colors, cost_of(problem, colors))
        for colors in itertools.product(slots, repeat=len(problem["edges"]))
    )
    return [(colors, cost) for colors, cost in found if cost is not None]


def counts_to_finish(problem):
    rules = problem["rules"]
    rest = rules.get("rest")
    return bool(
        isinstance(problem["costs"][0], list)
        or isinstance(rules.get("max_per_color"), list)
        or any(rules.get(name) for name in ("allowed", "fixed"))
        or any(rules.get("unavailable", {}).values())
        or rest
    )
