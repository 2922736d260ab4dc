"""The cheapest edge colouring of a graph: exact on cacti, with a proven bound on any other graph."""

import importlib
from typing import TYPE_CHECKING

from costcolor._errors import (
    ColoringError,
    CostColorError,
    InfeasibleError,
    InputError,
    InputWarning,
    SearchLimitError,
)
from costcolor._model.graph import Graph
from costcolor._model.stored import _restore as _restore  # pickles call it by this name
from costcolor._result import Result
from costcolor._rules.public import Limit, Rules
from costcolor._solve import solve
from costcolor._verify import verify

if TYPE_CHECKING:
    from costcolor._input.graphs.read import read_graph
    from costcolor._input.prices.read import read_costs
    from costcolor._input.prices.slots import read_slots
    from costcolor._input.rules.read import read_problem

__version__ = "0.3.0"

__all__ = [
    "ColoringError",
    "CostColorError",
    "Graph",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Limit",
    "Result",
    "Rules",
    "SearchLimitError",
    "read_costs",
    "read_graph",
    "read_problem",
    "read_slots",
    "solve",
    "verify",
]

# The readers are loaded on first use, to keep the import quick.
_READERS = {
    "read_graph": "_input.graphs.read",
    "read_costs": "_input.prices.read",
    "read_slots": "_input.prices.slots",
    "read_problem": "_input.rules.read",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _READERS:
            raise AttributeError(f"module 'costcolor' has no attribute {name!r}")
        return getattr(importlib.import_module(f"costcolor.{_READERS[name]}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *_READERS]
