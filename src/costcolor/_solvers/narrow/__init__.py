"""The exact solver for graphs of small degree and small treewidth."""
