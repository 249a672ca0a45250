cimport cython
from cpython.array cimport array

from ..._kinship.matrix cimport doubles


@cython.final
@cython.no_gc
cdef class Ledger:
    cdef array _numbers
    cdef Py_ssize_t _used, _room

    cdef int put(self, double number) except -1
    cdef array written(self)
    cdef clear(self)
    @cython.locals(twin=Ledger)
    cdef Ledger fork(self)
