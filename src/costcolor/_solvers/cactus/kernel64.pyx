# distutils: define_macros=COSTS_IN_64_BITS=1
# The same kernel for small costs, on which it is a quarter faster.
include "kernel.pyx"
