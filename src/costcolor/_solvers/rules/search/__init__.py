"""Constructions and local searches. They propose schedules, and prove nothing."""
