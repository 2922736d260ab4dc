"""From the Python objects that `solve` and `verify` are given to the model."""
