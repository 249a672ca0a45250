cimport cython
from cpython.array cimport array

from ..._kinship.arrays cimport doubles


@cython.final
@cython.no_gc
cdef class NumberBuffer:
    cdef array _numbers
    cdef Py_ssize_t _used, _room

    @cython.locals(numbers=cython.p_double, used=Py_ssize_t)
    cdef int put_four(self, double first, double second, double third, double fourth) except -1
    cdef _grow(self)
    cdef array written(self)
    cdef clear(self)
    @cython.locals(twin=NumberBuffer)
    cdef NumberBuffer fork(self)
