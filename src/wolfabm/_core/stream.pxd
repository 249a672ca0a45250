cimport cython
from cpython.array cimport array, clone
from libc.math cimport cos, exp, log, sqrt

from .._kinship.arrays cimport doubles
from .lists cimport keep, keep_if, room_for
from .twister cimport draw


@cython.locals(share=double, angle=double)
cdef double normal(rng, double mean, double sd) except? -1


cdef array _NO_TIMES


cdef list _listed(items)


cdef Py_ssize_t _below(rng, Py_ssize_t count) except -1


@cython.locals(last=Py_ssize_t, other=Py_ssize_t)
cdef _shuffle(rng, items)


@cython.locals(given=list, found=list)
cdef list successes(rng, items, double chance)


@cython.locals(count=long, chance=double, left=double)
cdef object _poisson(rng, double mean)


@cython.locals(
    index=Py_ssize_t, place=Py_ssize_t, weight=double, share=double, time=double, drawn=list,
    fastest=array, times=cython.p_double,
)
cdef list _first_in_race(rng, list items, list weights, Py_ssize_t count)
