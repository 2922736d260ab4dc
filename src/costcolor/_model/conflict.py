"""Why no schedule exists."""

from dataclasses import dataclass
from typing import NamedTuple

from costcolor._model.types import Array


class Clause(NamedTuple):
    """What one kind of rule says of one machine, task or entry."""

    kind: str
    owner: int = 0


class Crowding(NamedTuple):
    """More tasks need a machine than it has room for."""

    machine: int  # or -1 for the limit on each slot
    slots: int  # that those tasks may take
    room: int


@dataclass(eq=False)
class Conflict(Exception):
    """These tasks cannot all be placed under these rules."""

    tasks: Array
    rules: list[Clause]
    slots: int
    crowding: Crowding | None = None
