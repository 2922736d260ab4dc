"""Dates, times and lengths as people type them, and the calendar that slots' names make."""
