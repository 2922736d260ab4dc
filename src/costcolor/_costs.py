"""The names that pickles of format version 1 look up here."""

from costcolor._model.costs import Costs, NamedCosts

__all__ = ["Costs", "NamedCosts"]
