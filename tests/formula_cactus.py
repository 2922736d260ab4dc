"""The cactus of docs/hardness.md, whose optimum meets its bound exactly if a formula is satisfiable."""

import itertools


class _Builder:
    """Colours count from 1. Shares are kept doubled, since an edge pays half at each end."""

    def __init__(self):
        self.edges = []
        self.twice_bound = 0
        self._vertices = itertools.count()

    def vertex(self, parent=None):
        v = next(self._vertices)
        self.edges += [(parent, v)] * (parent is not None)
        return v

    def star(self, parent, degree):
        centre = self.vertex(parent)
        for _ in range(degree - 1):
            self.vertex(centre)

    def choice(self, parent, colors):
        centre, last = self.vertex(parent), max(colors)
        for k in range(1, last):
            falls = min(abs(k + 1 - color) for color in colors) < min(abs(k - color) for color in colors)
            degree = k if falls else k + 1
            self.star(centre, degree)
            self.twice_bound += degree * (degree + 1)
        self.twice_bound += last

    def full(self, free):
        v, last = self.vertex(), max(free)
        self.twice_bound += last * (last + 1) // 2
        for color in sorted(set(range(1, last)) - set(free)):
            self.star(v, color)
            self.twice_bound += color * color
        return v


def formula_cactus(clauses):
    """Edges and bound. Literals are 1, -1, 2, ...; each variable is at most twice plain and once negated."""
    builder, variables = _Builder(), max(abs(literal) for clause in clauses for literal in clause)
    free = range(2, 8 * variables + 1, 2)
    hub, colors_of = builder.full(free), {}
    for variable in range(variables):
        p, q, r, s = free[4 * variable : 4 * variable + 4]
        colors_of[variable + 1], colors_of[-variable - 1] = [p, r], [q]
        sets = [(p, q), (p, q, r), (q, r, s), (r, s)]
        cycle = [builder.full(colors) for colors in sets]
        builder.edges += itertools.pairwise([hub, *cycle, hub])
        for place in (1, 2):
            builder.choice(cycle[place], sets[place])
    for clause in clauses:
        builder.choice(hub, [colors_of[literal].pop() for literal in clause])
    for _ in range(2 * variables - len(clauses)):
        builder.choice(hub, free)
    return builder.edges, builder.twice_bound / 2


def random_formula(rng, variables):
    """Every occurrence that is allowed, in clauses of one to three literals."""
    while True:
        literals = [sign * v for v in range(1, variables + 1) for sign in (1, 1, -1)]
        rng.shuffle(literals)
        clauses = []
        while literals:
            size = rng.choice([1, 2, 2, 3])
            clauses, literals = [*clauses, literals[:size]], literals[size:]
        if len(clauses) <= 2 * variables:
            return clauses


def is_satisfiable(clauses):
    """Some literal of the shortest clause must hold."""
    return not clauses or any(
        is_satisfiable([set(clause) - {-literal} for clause in clauses if literal not in clause])
        for literal in min(clauses, key=len)
    )
