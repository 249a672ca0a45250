cimport cython

from .animal cimport Animal


@cython.final
cdef class Living:
    cdef list _wolves
    cdef Py_ssize_t size

    cdef add(self, Animal wolf)
    @cython.locals(wolf=Animal)
    cpdef list all(self)
    @cython.locals(wolf=Animal, low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cdef Animal find(self, double wolf_id)
