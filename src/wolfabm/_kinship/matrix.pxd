cimport cython
from cpython.array cimport array

from .arrays cimport doubles, integers

cdef class Matrix


@cython.final
@cython.no_gc
cdef class Row:
    cdef Row mother, father
    cdef array values
    cdef Matrix matrix
    cdef double inbreeding
    cdef Py_ssize_t born, serial, slot, width, seen
    cdef bint is_shared


@cython.final
@cython.no_gc
cdef class Matrix:
    cdef Row nobody
    cdef array _log
    cdef list _spares
    cdef Py_ssize_t _additions, _width

    cdef Py_ssize_t rows(self)
    @cython.locals(older=Row, newer=Row, values=cython.p_double, log=cython.p_int, end=Py_ssize_t)
    cdef settle(self, Row row)
    @cython.locals(twin=Matrix)
    cdef Matrix fork(self, dict twins)
    @cython.locals(twin=Row)
    cdef Row fork_row(self, Row row, dict twins)
    @cython.locals(taken=bytearray, slot=Py_ssize_t, row=Row)
    cdef free_all_but(self, copies)
    cdef _make_room(self, Row row)
    @cython.locals(log=cython.p_int, entry=Py_ssize_t)
    cdef void _replay(self, double *values, Py_ssize_t start, Py_ssize_t stop)


cdef double between(Row one, Row other) noexcept
@cython.locals(source=cython.p_double, slot=Py_ssize_t)
cdef void _set_to_half(double *values, Py_ssize_t width, Row row)
@cython.locals(source=cython.p_double, slot=Py_ssize_t)
cdef void _add_half(double *values, Row row)
@cython.locals(unit=Py_ssize_t)
cdef Py_ssize_t _rounded_up(Py_ssize_t count)
