"""Schedules that are given to us: to verify, or as the one to stay close to."""
