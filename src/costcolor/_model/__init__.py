"""The graph, costs and rules as arrays, and the answer."""
