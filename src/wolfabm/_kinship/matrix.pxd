cimport cython
from cpython.array cimport array

from .arrays cimport doubles, integers

cdef class Matrix


@cython.final
@cython.no_gc
cdef class ParentRow:
    cdef ParentRow mother, father
    cdef array values
    cdef Matrix matrix
    cdef double inbreeding
    cdef Py_ssize_t born, serial, slot, width, seen
    cdef bint is_shared


@cython.final
@cython.no_gc
cdef class Matrix:
    cdef ParentRow nobody
    cdef array _log
    cdef list _spares
    cdef Py_ssize_t _additions, _width

    cdef Py_ssize_t rows(self)
    @cython.locals(older=ParentRow, newer=ParentRow, values=cython.p_double, log=cython.p_int, end=Py_ssize_t)
    cdef settle(self, ParentRow row)
    @cython.locals(twin=Matrix)
    cdef Matrix fork(self, dict twins)
    @cython.locals(twin=ParentRow)
    cdef ParentRow fork_row(self, ParentRow row, dict twins)
    @cython.locals(taken=bytearray, slot=Py_ssize_t, row=ParentRow)
    cdef free_all_but(self, copies)
    cdef _make_room(self, ParentRow row)
    @cython.locals(log=cython.p_int, entry=Py_ssize_t)
    cdef void _replay(self, double *values, Py_ssize_t start, Py_ssize_t stop)


cdef double between(ParentRow one, ParentRow other) noexcept
@cython.locals(source=cython.p_double, slot=Py_ssize_t)
cdef void _set_to_half(double *values, Py_ssize_t width, ParentRow row)
@cython.locals(source=cython.p_double, slot=Py_ssize_t)
cdef void _add_half(double *values, ParentRow row)
@cython.locals(unit=Py_ssize_t)
cdef Py_ssize_t _rounded_up(Py_ssize_t count)
