"""A grid as the kernels read it."""

from typing import Any

import cython

if not cython.compiled:
    from costcolor._solvers.compiled.native import Floats, Int, Ints, Long


@cython.final
@cython.cclass
class Rows:
    """Tables by task and slot, or by resource and slot, are flat. See `Grid` for what they mean."""

    tasks: Int
    slots: Int
    resources: Int
    cost: Floats
    start: Ints
    resource: Ints
    room: Ints
    span: Ints

    def __init__(self, grid: Any) -> None:
        self.tasks, self.slots = grid.cost.shape
        self.resources = len(grid.span)
        self.cost = grid.cost.reshape(-1)
        self.start, self.resource = grid.start, grid.resource
        self.room, self.span = grid.room.reshape(-1), grid.span

    @cython.cfunc
    @cython.nogil
    def cell(self, owner: Long, slot: Long) -> Long:
        return owner * self.slots + slot

    @cython.cfunc
    @cython.nogil
    def first_window(self, resource: Int, slot: Int) -> Int:
        """Of those that have the slot."""
        return max(slot - self.span[resource] + 1, 0)

    @cython.cfunc
    @cython.nogil
    def last_window(self, resource: Int, slot: Int) -> Int:
        return min(slot, self.slots - self.span[resource])
