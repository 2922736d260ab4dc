"""Prices, search and exact methods over choices and rows."""
