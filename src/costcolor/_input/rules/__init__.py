"""Rules from tables: columns of the tasks, machines, limits, teams and wishes."""
