"""What the compiled kernels share.

Every folder named `compiled` holds Cython sources. A solver's `kernel.pyx` includes them into one C unit,
so that calls between them are inlined. Their imports are for ruff and mypy: nothing here runs as Python.
"""
