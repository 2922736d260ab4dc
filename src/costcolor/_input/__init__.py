"""Readers of files, and adapters of foreign objects."""
