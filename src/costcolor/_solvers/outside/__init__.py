"""Programs for the outside solvers, HiGHS and CP-SAT, and the one way to run them."""
