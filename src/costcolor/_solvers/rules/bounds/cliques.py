"""Tasks that exclude each other though no one machine has them all, as when teams also referee."""

import numpy as np

from costcolor._model.types import Array
from costcolor._solvers.rules.model.grid import Grid

_MAX_TASKS = 2000  # the matrix of clashes has the square of this


def larger_cliques(grid: Grid) -> list[Array]:
    """Each machine's tasks, with others that clash with them all and with each other, if there are any."""
    exclusive = np.flatnonzero(grid.room.max(axis=1, initial=0) <= 1)
    is_entry = np.isin(grid.resource, exclusive)
    owner, resource = grid.owner[is_entry], grid.resource[is_entry]
    if grid.tasks > _MAX_TASKS or np.bincount(owner).max(initial=0) <= 2:
        return []
    groups = [owner[resource == one] for one in np.unique(resource)]
    clash = np.zeros((grid.tasks, grid.tasks), bool)
    for group in groups:
        clash[np.ix_(group, group)] = True
    np.fill_diagonal(clash, False)
    cliques = set()
    for group in groups:
        clique, others = group.tolist(), clash[group].all(axis=0)
        while others.any():
            clique.append(int(others.argmax()))
            others &= clash[clique[-1]]
        if len(clique) > len(group):
            cliques.add(tuple(sorted(clique)))
    return [np.array(clique) for clique in sorted(cliques)]
