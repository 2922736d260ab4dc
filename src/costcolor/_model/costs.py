"""The user's costs as exact integers over one denominator, and totals back in the user's kind of number."""

import array
import math
import numbers
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from costcolor._errors import InputError, brief
from costcolor._model.stored import REBUILDERS, stored
from costcolor._model.types import Array, Number

MAX_DIGITS = 2000
_FLOAT_DIGITS = 15  # any decimal this short survives the trip through a float
_Kind = Literal["int", "float", "decimal", "fraction"]


class NamedCosts(list[Number]):
    """A list of costs. `names` holds each slot's name, or is None."""

    def __init__(self, costs: Iterable[Number], names: list[str] | None = None) -> None:
        super().__init__(costs)
        self.names = names

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("cost list", {"costs": list(self), "names": self.names})


REBUILDERS["cost list"] = lambda state: NamedCosts(**state)


@dataclass(frozen=True, eq=False)
class Costs:
    numerators: Array  # int64 or Python integers
    denominator: int = 1
    kind: _Kind = "int"
    names: list[str] | None = None

    @classmethod
    def of(cls, costs: Any) -> "Costs":
        names = costs.names if isinstance(costs, NamedCosts) else None
        if isinstance(costs, Mapping):
            names, costs = [str(name) for name in costs], list(costs.values())
        if isinstance(costs, np.ndarray) and costs.ndim == 1 and costs.dtype.kind == "i":
            return cls(costs.astype(np.int64))
        values = costs.tolist() if hasattr(costs, "tolist") else costs
        if not isinstance(values, Iterable) or isinstance(values, str | bytes | Set):
            raise InputError(f"costs must be a list of numbers, not {brief(costs)}")
        values = values if isinstance(values, list) else list(values)
        try:
            return cls(np.array(array.array("q", values), np.int64), names=names)
        except (TypeError, OverflowError):
            return cls(*_short_decimals(values) or _ratios(values), names)

    def number(self, numerator: int) -> Number:
        if self.kind == "int":
            return numerator
        if self.kind == "float":
            try:
                return numerator / self.denominator
            except OverflowError:
                raise InputError("the total cost is too large for a float") from None
        from decimal import Decimal
        from fractions import Fraction

        if self.kind == "fraction":
            return Fraction(numerator, self.denominator)
        places = 0
        while numerator * 10**places % self.denominator:
            places += 1
        return Decimal(f"{numerator * 10**places // self.denominator}e-{places}")


def _short_decimals(values: list[Any]) -> tuple[Array, int, _Kind] | None:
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


def _ratios(values: list[Any]) -> tuple[Array, int, _Kind]:
    kinds, ratios = zip(*(_ratio(value, index) for index, value in enumerate(values)), strict=True)
    denominator = math.lcm(*{below for _, below in ratios})
    numerators = np.array([above * (denominator // below) for above, below in ratios], object)
    widest: tuple[_Kind, ...] = ("float", "fraction", "decimal", "int")
    return numerators, denominator, next(kind for kind in widest if kind in kinds)


def _ratio(value: Any, index: int) -> tuple[_Kind, tuple[int, int]]:
    from decimal import Decimal

    if isinstance(value, numbers.Integral):
        return "int", (int(value), 1)
    if isinstance(value, numbers.Rational):
        return "fraction", (int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        if max(abs(value.adjusted()), len(value.as_tuple().digits)) > MAX_DIGITS:
            raise InputError(f"costs[{index}] has more than {MAX_DIGITS} digits")
        return "decimal", value.as_integer_ratio()
    if isinstance(value, numbers.Real) and math.isfinite(value):
        short = f"{float(value):.{_FLOAT_DIGITS}g}"
        return "float", (Decimal(short) if float(short) == value else float(value)).as_integer_ratio()
    raise InputError(f"costs[{index}] is {brief(value)}; a cost must be a finite number")
