cimport cython
from cpython.array cimport array

from ..._kinship.arrays cimport doubles
from .animal cimport Animal
from .number_buffer cimport NumberBuffer
from .pack cimport Pack


@cython.final
cdef class EventLog:
    cdef public object step
    cdef object _year, _step, _kind, _cause
    cdef list _labels, _past
    cdef NumberBuffer _numbers

    @cython.locals(code=Py_ssize_t, pack_id=cython.longlong)
    cdef int note(self, kind, cause, Animal wolf, Pack pack) except -1
    cdef start_year(self, year)
    @cython.locals(twin=EventLog)
    cdef EventLog fork(self)


@cython.locals(wanted=list, start=Py_ssize_t, code=Py_ssize_t, values=cython.p_double, found=list)
cdef list _read(list labels, array numbers, kind, cause)
