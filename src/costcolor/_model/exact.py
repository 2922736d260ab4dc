"""Exact arithmetic on users' numbers: integers over one denominator."""

import array
import math
import numbers
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.types import Array, Number

MAX_DIGITS = 2000
_FLOAT_DIGITS = 15  # any decimal this short survives the trip through a float
Kind = Literal["int", "float", "decimal", "fraction"]
_WIDEST_FIRST: tuple[Kind, ...] = ("float", "fraction", "decimal", "int")


class Unit(NamedTuple):
    """How a numerator becomes the user's kind of number."""

    denominator: int = 1
    kind: Kind = "int"

    def number(self, numerator: int) -> Number:
        return as_kind(numerator, self.denominator, self.kind)


def as_integers(values: list[Any], name: Callable[[int], str]) -> tuple[Array, int, Kind]:
    """The numerators, their denominator, and the kind of the numbers. `name` names a value that is wrong."""
    try:
        return np.array(array.array("q", values), np.int64), 1, "int"
    except (TypeError, OverflowError):
        return _short_decimals(values) or _ratios(values, name)


def widest(*kinds: Kind) -> Kind:
    return next(kind for kind in _WIDEST_FIRST if kind in kinds)


def as_kind(numerator: int, denominator: int, kind: Kind) -> Number:
    if kind == "int":
        return numerator
    if kind == "float":
        try:
            return numerator / denominator
        except OverflowError:
            raise InputError("the total cost is too large for a float") from None
    from decimal import Decimal
    from fractions import Fraction

    if kind == "fraction":
        return Fraction(numerator, denominator)
    places = 0
    while numerator * 10**places % denominator:
        places += 1
    return Decimal(f"{numerator * 10**places // denominator}e-{places}")


def ratio(numerator: int, denominator: int) -> float:
    """As a float, cut off where that would overflow."""
    return max(min(numerator, denominator << 200), -denominator << 200) / denominator


def magnitude(values: Array) -> int:
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


def product(first: Array, second: Array) -> Array:
    """In int64 where that leaves room for differences, and else in Python integers."""
    sizes = magnitude(first), magnitude(second)
    kind = np.int64 if max(*sizes, sizes[0] * sizes[1]) < 1 << 61 else object
    result: Array = first.astype(kind, copy=False) * second.astype(kind, copy=False)
    return result


def running_totals(values: Array) -> Array:
    """Along the last axis, from 0."""
    fits = magnitude(values) * values.shape[-1] < 1 << 61
    totals = np.zeros((*values.shape[:-1], values.shape[-1] + 1), np.int64 if fits else object)
    totals[..., 1:] = np.cumsum(values.astype(totals.dtype), axis=-1)
    return totals


def exact_sum(values: Array) -> int:
    return int(values.sum() if magnitude(values) * values.size < 1 << 62 else values.astype(object).sum())


def _short_decimals(values: list[Any]) -> tuple[Array, int, Kind] | None:
    """Floats such as 0.1 mean the decimal that was typed, so that 0.1 + 0.2 ties with 0.3."""
    if (
        not set(map(type, values)) <= {int, float, np.float64}
        or not max(map(abs, values)) < 10**_FLOAT_DIGITS
    ):
        return None
    floats = np.array(values, float)
    for places in range(_FLOAT_DIGITS + 1):
        scaled = np.rint(floats * 10.0**places)
        if (scaled / 10.0**places == floats).all() and np.abs(scaled).max() < 10**_FLOAT_DIGITS:
            return scaled.astype(np.int64), 10**places, "float"
    return None


def _ratios(values: list[Any], name: Callable[[int], str]) -> tuple[Array, int, Kind]:
    kinds, ratios = zip(*(_ratio(value, index, name) for index, value in enumerate(values)), strict=True)
    denominator = math.lcm(*{below for _, below in ratios})
    numerators = np.array([above * (denominator // below) for above, below in ratios], object)
    return numerators, denominator, widest(*set(kinds))


def _ratio(value: Any, index: int, name: Callable[[int], str]) -> tuple[Kind, tuple[int, int]]:
    from decimal import Decimal

    if isinstance(value, numbers.Integral):
        return "int", (int(value), 1)
    if isinstance(value, numbers.Rational):
        return "fraction", (int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        if max(abs(value.adjusted()), len(value.as_tuple().digits)) > MAX_DIGITS:
            raise InputError(f"{name(index)} has more than {MAX_DIGITS} digits")
        return "decimal", value.as_integer_ratio()
    if isinstance(value, numbers.Real) and math.isfinite(value):
        short = f"{float(value):.{_FLOAT_DIGITS}g}"
        return "float", (Decimal(short) if float(short) == value else float(value)).as_integer_ratio()
    raise InputError(f"{name(index)} is {brief(value)}; it must be a finite number")
