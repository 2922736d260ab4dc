"""The solver for schedules with rules, weights or a table of costs."""
