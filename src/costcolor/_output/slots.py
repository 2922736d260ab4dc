"""The colours that a result uses, as they are shown."""

from typing import NamedTuple

import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import number_text


class Slot(NamedTuple):
    name: str | None
    cost: str
    edges: int


def used_slots(result: Schedule) -> dict[int, Slot]:
    """By colour, in ascending order."""
    costs, counts = result._costs, np.bincount(result.colors)
    colors = np.flatnonzero(counts)
    rows = zip(colors.tolist(), costs.numerators[colors].tolist(), counts[colors].tolist(), strict=True)
    return {
        color: Slot(costs.names[color] if costs.names else None, number_text(costs.number(numerator)), edges)
        for color, numerator, edges in rows
    }
