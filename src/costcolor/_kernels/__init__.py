"""Sources of the two compiled extensions.

Each solver's `_kernel.pyx` includes its files into one C unit, so that calls between them are inlined.
The imports under `if not cython.compiled` are for ruff and mypy: nothing here runs as Python.
"""
