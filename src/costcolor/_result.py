"""What `solve` returns."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from costcolor._model.schedule import Schedule
from costcolor._model.states import schedule_parts, schedule_state
from costcolor._model.stored import REBUILDERS, stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result(Schedule):
    """A proper colouring, and how good it is.

    Attributes:
        colors: One index into the costs for each edge: that of its first slot.
        cost: The total, as the same kind of number as the costs.
        measures: The value of each goal, from the most important to "cost".
        bounds: For each goal, a value that no schedule goes below if it is no worse in any earlier goal.
        lower_bound: That of the cost.
        gap: The distance between the cost and its bound, as a fraction of the one that is further from 0.
        status: "optimal" exactly when every goal meets its bound, else "feasible".
        num_colors: How many colours are used.
        min_colors: No colouring uses fewer. Where slots differ by more than price, none finishes sooner.
        min_unplaced: No schedule leaves out fewer edges.
    """

    __module__ = "costcolor"

    def write(self, file: "str | os.PathLike[str]") -> None:
        """Save as .csv, .json, .xlsx, .html, .ics, .graphml, .dot, .svg or .png, by the name's suffix."""
        from costcolor._output.formats import write

        write(self._with_table(), os.fsdecode(file))

    def write_calendars(self, folder: "str | os.PathLike[str]") -> None:
        """Save an .ics file for each machine."""
        from costcolor._output.calendars import write_calendars

        write_calendars(self._with_table(), os.fsdecode(folder))

    def to_frame(self) -> Any:
        """A pandas frame with the input's columns, then ours. `start` and `end` are datetimes."""
        from costcolor._output.frame import to_frame

        return to_frame(self)

    def plot(self) -> "Figure":
        """Draw the graph beside a timeline of its vertices. This needs the `plot` extra."""
        from costcolor._output.plot import draw

        return draw(self)

    def _with_table(self) -> Schedule:
        if self._setting.edge_list.frame is None:
            return self
        from costcolor._input.objects.frames import with_table

        setting = replace(self._setting, edge_list=with_table(self._setting.edge_list))
        return Schedule(setting, self._demands, self._plan)

    def __repr__(self) -> str:
        return (
            f"<costcolor.Result: {self.status}, cost {self.cost}, lower bound {self.lower_bound}, "
            f"{len(self.colors):,} edges in {self.num_colors:,} colours>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("Result", schedule_state(self._with_table()))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Format version 1 stored the attributes as they were."""
        vars(self).update(vars(_rebuilt(state)))


def _rebuilt(state: dict[str, Any]) -> Result:
    setting, demands, plan = schedule_parts(state)
    if "plan" not in state and setting.costs.names:  # it is older than calendars
        from costcolor._input.times.calendars import with_calendar

        setting = replace(setting, costs=with_calendar(setting.costs))
    result = Result(setting, demands, plan)
    vars(result).update({name: value for name, value in state.get("public", state).items() if name[0] != "_"})
    return result


REBUILDERS["Result"] = _rebuilt
