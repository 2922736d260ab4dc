"""The exact solver for cacti."""
