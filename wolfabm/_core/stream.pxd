cimport cython
from libc.math cimport cos, exp, log, sqrt


cdef double _normal(double mean, double sd, double share, double angle)


@cython.locals(found=list, share=double)
cdef list _successes(items, double chance, random)


@cython.locals(count=long, chance=double, left=double)
cdef long _invert_poisson(double mean, double chance_of_none, double share)


@cython.locals(index=Py_ssize_t, place=Py_ssize_t, weight=double, share=double, time=double)
cdef list _first_in_race(list items, list weights, Py_ssize_t count, random)
