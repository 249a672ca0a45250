cimport cython


cdef set _FIXED


@cython.final
cdef class Copier:
    cdef readonly dict twins, memo
    cdef Py_ssize_t _twins_in_memo

    cpdef copy(self, value)
    @cython.locals(twin=dict)
    cpdef dict entries(self, dict values)
    @cython.locals(entries=dict, items=list)
    cdef _copy_anew(self, value, kind, key)


cdef bint _is_fixed(value) except -1
