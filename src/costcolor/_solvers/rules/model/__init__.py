"""A problem with rules, and the tables that the methods read."""
