"""The names of native.pxi, for mypy."""

from typing import Any, Protocol, TypeAlias, TypeVar

_T = TypeVar("_T")

class _Array(Protocol[_T]):
    @property
    def shape(self) -> tuple[int, ...]: ...
    def __array__(self) -> Any: ...
    def __getitem__(self, index: int, /) -> _T: ...
    def __setitem__(self, index: int, value: _T, /) -> None: ...

Int: TypeAlias = int  # 32 bits
Long: TypeAlias = int  # 64 bits
Word: TypeAlias = int  # 64 bits, unsigned
Cost: TypeAlias = int  # 128 bits, or 64 in a kernel built for that
Real: TypeAlias = float  # 64 bits
Flag: TypeAlias = bool
Ints: TypeAlias = _Array[Int]
Longs: TypeAlias = _Array[Long]
Words: TypeAlias = _Array[Word]
Bytes: TypeAlias = _Array[int]
Floats: TypeAlias = _Array[float]
Costs: TypeAlias = _Array[Cost]

COST_CELL: str
NEVER: Cost  # the cost of an impossible choice; up to seven of them can be added
FORBIDDEN: Cost  # a sum at least this large has a NEVER in it

def as_costs(array: Any) -> Costs: ...
def prefetch(cell: Int) -> None: ...
def lowest_bit(word: Word) -> Int: ...
def leading_zeros(word: Word) -> Int: ...
def exp(x: float) -> float: ...
def log(x: float) -> float: ...

INFINITY: float
