"""The order of joins, and the tables."""
