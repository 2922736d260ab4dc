"""Construction, local search and the lower bound for any graph."""
