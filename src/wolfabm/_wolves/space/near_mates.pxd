cimport cython
from cpython.array cimport array

from ..._kinship.matrix cimport integers
from ..population.animal cimport Animal
from .places cimport Places


@cython.final
cdef class NearPool:
    cdef Places _places
    cdef object _make_pool
    cdef array _last
    cdef list _wolves, _before

    @cython.locals(last=cython.p_int)
    cpdef put_back(self, Animal wolf)
    @cython.locals(
        near=array, found=list, sites=cython.p_int, last=cython.p_int, at=Py_ssize_t,
        position=Py_ssize_t,
    )
    cdef list _around(self, int site)
    @cython.locals(position=Py_ssize_t)
    cdef _remove(self, Animal wolf)


cdef int _site(place) except -2
