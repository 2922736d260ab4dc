"""The names that pickles of format version 1 look up here."""

from costcolor._model.edges import EdgeList, SourceTable
from costcolor._model.graph import Graph

__all__ = ["EdgeList", "Graph", "SourceTable"]
