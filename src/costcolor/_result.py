"""What `solve` returns."""

from typing import TYPE_CHECKING, Any

from costcolor._model.costs import Costs
from costcolor._model.edges import EdgeList
from costcolor._model.rules import RuleSet
from costcolor._model.schedule import Schedule
from costcolor._model.stored import REBUILDERS, stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result(Schedule):
    """A proper colouring, and how good it is.

    Attributes:
        colors: One index into the costs for each edge.
        cost: The total, as the same kind of number as the costs.
        lower_bound: No colouring costs less. With `fewest_colors`, none with at most `num_colors` colours.
        gap: The distance between the two, as a fraction of the one that is further from 0.
        status: "optimal" exactly when `lower_bound == cost`, else "feasible".
        num_colors: How many colours are used.
        min_colors: No colouring uses fewer. Where slots differ by more than price, none finishes sooner.
        min_unplaced: No schedule leaves out fewer edges. With `partial`, the status is "optimal" only if
            this is met too, and `lower_bound` holds for the schedules that place as many edges as this one.
    """

    __module__ = "costcolor"

    def plot(self) -> "Figure":
        """Draw the graph beside a timeline of its vertices. This needs the `plot` extra."""
        from costcolor._output.plot import draw

        return draw(self)

    def __repr__(self) -> str:
        return (
            f"<costcolor.Result: {self.status}, cost {self.cost}, lower bound {self.lower_bound}, "
            f"{len(self.colors):,} edges in {self.num_colors:,} colours>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        parts = {"_edge_list": self._edge_list.state(), "_costs": vars(self._costs)}
        parts["_rules"] = vars(self._rules) if self._rules else {}
        return stored("Result", vars(self) | parts)


def _rebuilt(state: dict[str, Any]) -> Result:
    result = Result.__new__(Result)
    parts = {"_edge_list": EdgeList.from_state(state["_edge_list"]), "_costs": Costs(**state["_costs"])}
    vars(result).update(state | parts, _rules=RuleSet(**state["_rules"]) if state["_rules"] else None)
    return result


REBUILDERS["Result"] = _rebuilt
