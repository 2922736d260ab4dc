"""What the solvers hand back."""

from dataclasses import dataclass

from costcolor._model.types import Array


@dataclass(frozen=True, eq=False)
class Plan:
    """Values and bounds are by goal, as numerators. A bound holds where no earlier goal is worse."""

    colors: Array
    values: dict[str, int]
    bounds: dict[str, int]
    min_colors: int = 0
    min_unplaced: int = 0
    swapped: Array | None = None
    place: Array | None = None  # by task, or -1

    @classmethod
    def of(
        cls,
        goals: tuple[str, ...],
        colors: Array,
        values: dict[str, int],
        bounds: dict[str, int],
        min_colors: int,
        min_unplaced: int = 0,
    ) -> "Plan":
        """From the values and bounds of these goals and perhaps others."""
        values, bounds = ({goal: each[goal] for goal in goals} for each in (values, bounds))
        return cls(colors, values, bounds, min_colors, min_unplaced)
