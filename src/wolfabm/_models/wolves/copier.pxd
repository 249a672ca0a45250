cimport cython

from ..._core.twister cimport copy_of

cdef extern from "Python.h":
    object _get_slot "PyObject_GenericGetAttr" (object owner, object name)
    int _set_slot "PyObject_GenericSetAttr" (object owner, object name, object value) except -1
    object _address "PyLong_FromVoidPtr" (object thing)

cdef set _FIXED
cdef object _by_identity, _allocate, _copy_pydantic


@cython.final
cdef class Copier:
    cdef readonly dict twins, memo
    cdef Py_ssize_t _twins_in_memo

    cpdef copy(self, value)
    @cython.locals(twin=dict)
    cpdef dict entries(self, dict values)
    @cython.locals(entries=dict, items=list)
    cdef _copy_anew(self, value, kind, key)
    cdef _copy_table(self, table, key)


cdef bint _is_fixed(value) except -1
