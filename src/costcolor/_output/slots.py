"""The colours that a result uses, and what its edges pay, as they are shown."""

import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from costcolor._model.schedule import Schedule
from costcolor._model.text import number_text
from costcolor._model.types import Array

_T = TypeVar("_T")


class Slot(NamedTuple):
    name: str | None
    cost: str  # its price, or where edges pay differently, their total
    edges: int


def pay_differently(result: Schedule) -> bool:
    """Whether two tasks that start in one slot may."""
    return result._setting.costs.differ_by_edge or result._setting.durations is not None


def used_slots(result: Schedule) -> dict[int, Slot]:
    """By colour, in time order."""
    colors = np.flatnonzero(np.bincount(result.colors + 1)[1:])
    return described(result, colors[np.argsort(result._setting.costs.moments(colors))])


def described(result: Schedule, colors: Array) -> dict[int, Slot]:
    costs, size = result._setting.costs, int(colors.max(initial=0)) + 2
    counts = np.bincount(result.colors + 1, minlength=size)[1:]
    if pay_differently(result):
        totals = np.zeros(max(size, len(counts) + 1), object)
        np.add.at(
            totals, result.colors, costs.of_edges(result.colors, result._setting.durations).astype(object)
        )
    numerators = totals[colors] if pay_differently(result) else costs.prices(colors)
    return {
        color: Slot(costs.names[color] if costs.names else None, number_text(costs.number(numerator)), edges)
        for color, numerator, edges in zip(
            colors.tolist(), numerators.tolist(), counts[colors].tolist(), strict=True
        )
    }


def by_edge(result: Schedule, form: Callable[[int, str | None, str], _T]) -> Iterator[_T]:
    """`form` gets an edge's colour, its slot's name and its own cost. One left out has -1, None and 0."""
    costs = result._setting.costs

    def written(color: int, numerator: int) -> _T:
        name = costs.names[color] if costs.names and color >= 0 else None
        return form(color, name, number_text(costs.number(numerator)))

    colors, numerators = (
        result.colors.tolist(),
        costs.of_edges(result.colors, result._setting.durations).tolist(),
    )
    if pay_differently(result):
        return map(functools.cache(written), colors, numerators)
    alike = {
        color: written(color, numerator)
        for color, numerator in dict(zip(colors, numerators, strict=True)).items()
    }
    return map(alike.__getitem__, colors)
