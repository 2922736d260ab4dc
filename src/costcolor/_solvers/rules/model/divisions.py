"""Finds the round robins in a problem, whatever its labels and order."""

from dataclasses import dataclass

import numpy as np

from costcolor._model.network import link_codes, renumbered
from costcolor._model.spans import turns
from costcolor._model.types import Array
from costcolor._solvers.general.kernel import label_components
from costcolor._solvers.rules.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Division:
    """Teams of which each pair meets once in each leg."""

    tasks: Array
    ends: Array  # with the teams numbered from 0
    teams: Array
    legs: int

    @property
    def rounds(self) -> int:
        """Of one leg."""
        return len(self.teams) - 1 + len(self.teams) % 2


def divisions(problem: Problem) -> list[Division]:
    """The components of the graph that are round robins, of one leg or two."""
    component = label_components(problem.ends.ravel(), problem.rules.named)[: problem.rules.named][
        problem.ends[:, 0]
    ]
    order, found = np.argsort(component, kind="stable"), []
    for tasks in np.split(order, np.flatnonzero(np.diff(component[order])) + 1):
        teams, ends = renumbered(problem.ends[tasks])
        meetings = np.unique(link_codes(ends), return_counts=True)[1]
        is_complete = 2 * len(meetings) == len(teams) * (len(teams) - 1) and (ends[:, 0] != ends[:, 1]).all()
        if is_complete and len(teams) > 2 and not np.ptp(meetings) and meetings[0] <= 2:
            found.append(Division(tasks, ends, teams, int(meetings[0])))
    return found


def is_mirrored(division: Division, problem: Problem) -> bool:
    """If it is played in the fewest rounds: whether the second leg must repeat the first, with sides
    swapped.
    """
    return (
        division.legs == 2
        and takes_turns(division, problem)
        and _return_gap(division, problem) >= division.rounds - 1
    )


def has_halves(division: Division, problem: Problem) -> bool:
    """Whether each team must play all its first games against the others before any second one."""
    teams, own = len(division.teams), np.full(problem.tasks, -1)
    own[division.tasks] = np.arange(len(division.tasks))
    leg, links = turns(link_codes(division.ends)), own[np.unique(problem.rules.orders[:, :2], axis=0)]
    first, second = links[(links >= 0).all(axis=1) & (leg[links[:, 0]] < leg[links[:, 1]])].T
    shared = np.count_nonzero(division.ends[first, :, None] == division.ends[second, None, :])
    return bool(shared == teams * (teams - 1) ** 2)


def takes_turns(division: Division, problem: Problem) -> bool:
    return problem.aims.swap_sides or len(np.unique(division.ends, axis=0)) == len(division.ends)


def _return_gap(division: Division, problem: Problem) -> int:
    """The free slots that every pair has between its two games, at least."""
    rules, pair = problem.rules, np.full(problem.tasks, -1)
    pair[division.tasks] = np.unique(link_codes(division.ends), return_inverse=True)[1]
    task, machine = rules.uses[pair[rules.uses[:, 0]] >= 0].T
    codes, sizes = np.unique(machine << 32 | pair[task], return_counts=True)
    both = codes[(sizes == 2) & (rules.capacity[codes >> 32] == 1)]
    gap = np.zeros(len(division.tasks) // 2, np.int64)
    np.maximum.at(gap, both & 0xFFFFFFFF, rules.rest[both >> 32])
    return int(gap.min())
