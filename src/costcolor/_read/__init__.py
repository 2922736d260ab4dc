"""Readers of graphs, costs and colourings."""

from costcolor._read.costs import read_costs as read_costs
from costcolor._read.graph import read_graph as read_graph
