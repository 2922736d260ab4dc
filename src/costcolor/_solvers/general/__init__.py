"""The solver for graphs that are not cacti."""
