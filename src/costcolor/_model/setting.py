"""All that one call is about, but for its rules."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from costcolor._model.costs import Costs
from costcolor._model.demands import Demands
from costcolor._model.edges import EdgeList
from costcolor._model.goals import Aims
from costcolor._model.timetable import Timetable
from costcolor._model.types import Array


@dataclass(frozen=True, eq=False)
class Setting:
    edge_list: EdgeList
    costs: Costs
    durations: Array | None = None  # by task, if some take several slots
    aims: Aims = field(default_factory=Aims)
    helpers: Sequence[Any] = ()  # the labels of the machines that are no vertices
    places: Sequence[str] = ()
    in_time: bool = False  # whether slots are counted up to the last one used, rather than those in use

    @property
    def tasks(self) -> int:
        return len(self.edge_list.ends)

    @property
    def machines(self) -> int:
        return len(self.edge_list.labels) + len(self.helpers)

    @cached_property
    def lengths(self) -> Array:
        return np.ones(self.tasks, np.int64) if self.durations is None else self.durations

    def label(self, machine: int) -> Any:
        labels = self.edge_list.labels
        return labels[machine] if machine < len(labels) else self.helpers[machine - len(labels)]

    def timetable(self, demands: Demands, colors: Array, swapped: Array | None) -> Timetable:
        start = self.costs.moments(colors).astype(np.int64)
        swapped = np.zeros(self.tasks, bool) if swapped is None else swapped
        return Timetable(self.edge_list.ends, demands, self.costs.calendar, start, self.lengths, swapped)
