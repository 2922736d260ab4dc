"""One parser for each format of graph file. Each has `parse(source)`, but for the tables."""
