cimport cython

from .primitives cimport Word, mixed, packed, uniform, words

ctypedef Word* Pointer


@cython.final
cdef class Amplifier:
    cdef Py_ssize_t _times
    cdef double _success, _dropout, _false_allele
    cdef bytes _seen, _found

    @cython.locals(
        locus=Py_ssize_t, first=Py_ssize_t, second=Py_ssize_t, kept=Py_ssize_t, found=Pointer,
        firsts=int, seconds=int, one=Py_ssize_t, other=Py_ssize_t,
    )
    cpdef retype(self, short[:, :] calls, signed char[:, :] origins, const short[:] sizes, Word key)
    @cython.locals(
        seen=Pointer, found=Pointer, kept=Py_ssize_t, needed=Word, allele=Py_ssize_t,
        draw=Py_ssize_t, one=Py_ssize_t, other=Py_ssize_t, chance=double, step=Py_ssize_t,
    )
    cdef Py_ssize_t _consensus(
        self, Py_ssize_t first, Py_ssize_t second, Py_ssize_t alleles, Word key
    ) noexcept
