"""Reads prices from tables and from JSON."""
