"""Keeps a merge small at a vertex with very many blocks."""

import cython

if not cython.compiled:
    from costcolor._solvers.cactus.compiled.problem import MergeProblem
    from costcolor._solvers.compiled.arrays import new_costs, new_ints
    from costcolor._solvers.compiled.native import FORBIDDEN, NEVER, Cost, Costs, Flag, Int, Ints, Long


@cython.final
@cython.cclass
class Thinner:
    """Screens the blocks whose home is one run of uncontested colours.

    At most `rivals` of them sit anywhere else. So a block can stay at home, and out of the merge, if for
    each choice of bins that many others have no more regret than it has.
    """

    problem: MergeProblem
    home: Int
    rivals: Int
    bar: Costs  # by choice: `rivals` kept blocks have a regret of at most this
    next_bar: Costs  # the worst regret among the blocks kept since the bar was set
    beaten: Ints  # how many those are

    def __init__(self, problem: MergeProblem) -> None:
        self.problem = problem
        self.grow(16)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1)
    def start(self, home: Int, rivals: Int) -> Int:
        self.home = home
        self.rivals = rivals
        choices: Long = cython.cast(Long, home + 1) * (home + 2)
        if choices > self.bar.shape[0]:
            self.grow(choices)
        for choice in range(choices):
            self.bar[choice] = NEVER
            self.beaten[choice] = 0
        return 0

    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(-1)
    def grow(self, size: Long) -> Int:
        self.bar = new_costs(size)
        self.next_bar = new_costs(size)
        self.beaten = new_ints(size)
        return 0

    @cython.cfunc
    @cython.nogil
    def needs(self, b: Int) -> Flag:
        """Whether block b must stay in the merge. Bins past its home cost it the same as its home."""
        needed: Flag = False
        stride: Long = self.home + 2
        for x in range(self.home + 1):
            if self.problem.arity[b] == 1:
                needed |= self.offer(x * stride + stride - 1, self.problem.regret(b, x, x))
                continue
            for y in range(x, self.home + 1):
                regret: Cost = min(self.problem.regret(b, x, y), self.problem.regret(b, y, x))
                needed |= self.offer(x * stride + y, regret)
        return needed

    @cython.cfunc
    @cython.nogil
    def offer(self, choice: Long, regret: Cost) -> Flag:
        if regret >= min(self.bar[choice], FORBIDDEN):
            return False
        if self.beaten[choice] == 0 or regret > self.next_bar[choice]:
            self.next_bar[choice] = regret
        self.beaten[choice] += 1
        if self.beaten[choice] == self.rivals:
            self.bar[choice] = self.next_bar[choice]
            self.beaten[choice] = 0
        return True
