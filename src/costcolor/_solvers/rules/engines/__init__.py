"""What to try in which order, for each kind of problem."""
