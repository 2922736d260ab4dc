"""Weights are what the solvers minimise: ascending integers from 0, one for each colour.

They are int64 where no total can overflow that, and Python integers otherwise.
"""

import numpy as np

from costcolor._model.types import Array

# The kernels add in 128 bits, and keep the top ones for scaling and for "impossible".
KERNEL_BITS = 96
SMALL_KERNEL_BITS = 32


def packed(weights: Array, edges: int) -> Array:
    fits = not len(weights) or int(weights[-1]) * (edges + len(weights)) < 1 << 60
    return weights.astype(np.int64 if fits else object, copy=False)


def total(weights: Array, colors: Array) -> int:
    counts = np.bincount(colors)
    return int(weights[: len(counts)] @ counts.astype(weights.dtype, copy=False))


def cells(weights: Array) -> Array:
    """The weights as the kernels read them: 128-bit integers, in an array with cells of that size."""
    halves = np.zeros((len(weights), 2), np.uint64)
    low = 0 if np.little_endian else 1
    if weights.dtype == object:
        halves[:, low], halves[:, 1 - low] = weights & (1 << 64) - 1, weights >> 64
    else:
        halves[:, low] = weights
    return halves.view(np.complex128).ravel()


def fit_kernels(weights: Array, edges: int, bits: int = KERNEL_BITS) -> bool:
    return (int(weights[-1]) * edges).bit_length() <= bits


def narrowed(weights: Array, edges: int, max_degree: int) -> list[tuple[Array, int]]:
    """Stand-ins for weights too wide for the kernels, each with the bits that it has dropped.

    Scaled back, a stand-in rises no more from one colour to the next than the weights do. The first keeps
    the large steps exact. If it loses a small step altogether, a second keeps the small ones.
    """
    steps = np.diff(weights, prepend=0)
    ceiling = (1 << KERNEL_BITS) // (edges * len(weights))
    # Steps past the largest degree can nearly always be avoided, so they get less say.
    shift = max(0, (int(steps[:max_degree].max()) * edges // ceiling).bit_length())
    shifts = [shift, 0] if ((steps > 0) & (steps >> shift == 0)).any() else [shift]
    return [(packed(np.cumsum(np.minimum(steps >> bits, ceiling)), edges), bits) for bits in shifts]
