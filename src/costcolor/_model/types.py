"""Type names shared across the package."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

Array: TypeAlias = np.ndarray[Any, Any]
Edge: TypeAlias = tuple[Hashable, Hashable]
Number: TypeAlias = "int | float | Decimal | Fraction"
