# What pure-Python mode cannot say. native.pyi describes the same names to mypy.

from libc.math cimport INFINITY, exp, log

cdef extern from *:
    """
    #ifndef __SIZEOF_INT128__
    #error "costcolor needs 128-bit integers: build it with GCC or Clang on a 64-bit machine"
    #endif
    #ifdef COSTS_IN_64_BITS
    typedef long long cost_t;
    #else
    typedef __int128 cost_t;
    #endif
    /* Without the asm, GCC drops a call to a function that only prefetches. */
    #define PREFETCH(cell) do { __builtin_prefetch(&(cell)); __asm__ volatile (""); } while (0)
    #define NEVER (((cost_t) 1) << (8 * sizeof(cost_t) - 4))
    #define FORBIDDEN (((cost_t) 1) << (8 * sizeof(cost_t) - 5))
    """
    ctypedef long long Cost "cost_t"
    const Cost NEVER
    const Cost FORBIDDEN
    void prefetch "PREFETCH" (int) noexcept nogil
    int lowest_bit "__builtin_ctzll" (size_t) noexcept nogil
    int leading_zeros "__builtin_clzll" (size_t) noexcept nogil

ctypedef int Int
ctypedef Py_ssize_t Long
ctypedef size_t Word
ctypedef double Real
ctypedef bint Flag
ctypedef Int[::1] Ints
ctypedef Long[::1] Longs
ctypedef Word[::1] Words
ctypedef unsigned char[::1] Bytes
ctypedef double[::1] Floats
ctypedef Cost[::1] Costs

# NumPy has no 128-bit integer, so costs live in arrays of another type with the same cell size.
COST_CELL = "complex128" if sizeof(Cost) == 16 else "intp"
ctypedef double complex[::1] _Cells
ctypedef Costs (*_CostViewer)(object) except *


cdef inline _Cells _view_cells(object array) except *:
    return array


cdef inline Longs _view_longs(object array) except *:
    return array


cdef inline Costs as_costs(object array) except *:
    if sizeof(Cost) == 8:
        return (<_CostViewer> _view_longs)(array)
    return (<_CostViewer> _view_cells)(array)
