cimport cython
from libc.math cimport cos, exp, log, sqrt

cdef unsigned long long _GAMMA, _FIRST, _SECOND, _32_BITS, _64_BITS
cdef int _WORDS


@cython.locals(key=cython.ulonglong, mixed=cython.ulonglong, words=list)
cpdef fork_stream(name, kind=*)


@cython.locals(share=double, angle=double)
cdef double normal(rng, double mean, double sd) except? -1


cdef Py_ssize_t _below(rng, Py_ssize_t count) except -1


@cython.locals(last=Py_ssize_t, other=Py_ssize_t)
cdef _shuffle(rng, items)


cdef list successes(rng, items, double chance)


@cython.locals(count=long, chance=double, left=double)
cdef object _poisson(rng, double mean)


@cython.locals(index=Py_ssize_t, times=list)
cdef list _first_in_race(rng, list items, list weights, Py_ssize_t count)
