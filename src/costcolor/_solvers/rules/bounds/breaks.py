"""The fewest breaks that a round robin can have (de Werra 1981)."""

from costcolor._solvers.rules.model.divisions import divisions, has_halves, is_mirrored
from costcolor._solvers.rules.model.problem import Problem


def fewest_breaks(problem: Problem, finish: int) -> int:
    """If every game is placed within so many slots.

    Where every team plays in every slot, no two have the same sides throughout, so at most two have no break.
    That holds for each half of a season that has two. In a mirrored one, a team with a break in the
    first leg has three in all.
    """
    rules, total = problem.rules, 0
    for division in divisions(problem) if problem.durations is None else ():
        teams, rounds = len(division.teams), division.rounds
        if teams % 2 or (rules.capacity[division.teams] != 1).any() or finish != division.legs * rounds:
            continue
        total += (teams - 2) * (3 if is_mirrored(division, problem) else 1 + has_halves(division, problem))
    return total
