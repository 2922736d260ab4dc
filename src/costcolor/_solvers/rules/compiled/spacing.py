"""Few slots for tasks that exclude each other in groups, as those within a distance do."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from costcolor._solvers.compiled.adjacency import Adjacency
    from costcolor._solvers.compiled.arrays import new_ints, new_longs
    from costcolor._solvers.compiled.native import Flag, Ints, Long, Longs
    from costcolor._solvers.compiled.pulse import Pulse


def space_forest(ends: Ints, vertices: Long) -> Any:
    """A strong colouring with the fewest colours: a vertex's edges down take the first that its parent
    lacks.
    """
    graph = Adjacency(ends, vertices)
    color: Longs = np.full(graph.edges, -1)
    queue, is_reached = new_longs(vertices), new_longs(vertices)
    used_at, spare = new_longs(graph.edges + 1), new_longs(graph.edges + 1)
    head: Long = 0
    tail: Long = 0
    listed: Long
    candidate: Long
    with cython.nogil:
        for root in range(vertices):
            if is_reached[root]:
                continue
            is_reached[root], queue[tail], tail = True, root, tail + 1
            for entry in range(graph.start[root], graph.start[root + 1]):
                color[graph.half[entry] // 2] = entry - graph.start[root]
            while head < tail:
                parent, head = queue[head], head + 1
                for entry in range(graph.start[parent], graph.start[parent + 1]):
                    used_at[color[graph.half[entry] // 2]] = head
                listed = candidate = 0
                for entry in range(graph.start[parent], graph.start[parent + 1]):
                    child, taken = graph.neighbour[entry], cython.cast(Long, 0)
                    if is_reached[child]:
                        continue
                    is_reached[child], queue[tail], tail = True, child, tail + 1
                    for below in range(graph.start[child], graph.start[child + 1]):
                        if color[graph.half[below] // 2] < 0:
                            while listed <= taken:
                                spare[listed] = candidate
                                listed, candidate = listed + (used_at[candidate] != head), candidate + 1
                            color[graph.half[below] // 2], taken = spare[taken], taken + 1
    return np.asarray(color)


@cython.final
@cython.cclass
class Saturation:
    """DSATUR with backtracking: next is always a task that has the fewest slots left."""

    tasks: Long
    colors: Long
    group_at: Longs
    group: Longs
    member_at: Longs
    member: Longs
    color: Longs
    blocks: Ints  # by task and colour: how many of its groups have that
    level: Longs  # by task: how many colours are blocked
    after: Longs  # rings of the waiting tasks at each level, whose heads come after the tasks
    before: Longs
    top: Long

    def __init__(self, groups: Any, order: Longs, colors: Long) -> None:
        """Among equals, the first in `order` starts, and later the one whose level has risen first."""
        self.group_at, self.group, self.member_at, self.member = groups
        self.tasks, self.colors = order.shape[0], colors
        self.color, self.level = np.full(self.tasks, -1), new_longs(self.tasks)
        self.blocks = new_ints(self.tasks * colors)
        self.after, self.before = np.arange(self.tasks + colors + 1), np.arange(self.tasks + colors + 1)
        for at in range(self.tasks):
            self.join(order[at])

    def run(self, setbacks: Long, pulse: Pulse) -> Any:
        """The colours, or None if none were found with so many steps back."""
        path, used = new_longs(self.tasks + 1), new_longs(self.tasks + 1)
        depth: Long = 0
        first: Long = 0
        with cython.nogil:
            while 0 <= depth < self.tasks and setbacks >= 0 and not pulse.spend(100):
                if not first:
                    while self.after[self.tasks + self.top] == self.tasks + self.top:
                        self.top -= 1
                    path[depth] = self.after[self.tasks + self.top]
                task, stop = path[depth], min(used[depth] + 1, self.colors)
                while first < stop and self.blocks[task * self.colors + first]:
                    first += 1
                if first < stop:
                    self.paint(task, first, True)
                    used[depth + 1], depth, first = max(used[depth], first + 1), depth + 1, 0
                    continue
                depth, setbacks = depth - 1, setbacks - 1
                if depth >= 0:
                    first = self.color[path[depth]] + 1
                    self.paint(path[depth], first - 1, False)
        pulse.reraise()
        return np.asarray(self.color) if depth == self.tasks else None

    @cython.cfunc
    @cython.nogil
    def join(self, task: Long) -> cython.void:
        head = self.tasks + self.level[task]
        last = self.before[head]
        self.after[last], self.before[task], self.after[task], self.before[head] = task, last, head, task
        self.top = max(self.top, self.level[task])

    @cython.cfunc
    @cython.nogil
    def leave(self, task: Long) -> cython.void:
        self.after[self.before[task]], self.before[self.after[task]] = self.after[task], self.before[task]

    @cython.cfunc
    @cython.nogil
    def paint(self, task: Long, color: Long, adding: Flag) -> cython.void:
        if adding:
            self.leave(task)
            self.color[task] = color
        change = 1 if adding else -1
        for entry in range(self.group_at[task], self.group_at[task + 1]):
            for at in range(self.member_at[self.group[entry]], self.member_at[self.group[entry] + 1]):
                other = self.member[at]
                if self.color[other] < 0:
                    self.blocks[other * self.colors + color] += change
                    if self.blocks[other * self.colors + color] == adding:
                        self.leave(other)
                        self.level[other] += change
                        self.join(other)
        if not adding:
            self.color[task] = -1
            self.join(task)
