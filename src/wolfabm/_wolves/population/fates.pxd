cimport cython

from .animal cimport Animal

cdef int _NEWBORN, _PUP, _OLDER, _LIVING, _LITTERS, _BIRTHS, _WOLVES, _WIDTH, _BOTH_SEXES


@cython.final
cdef class Fates:
    cdef readonly dict of_whole
    cdef readonly list of_regions
    cdef list _counts, _region_of, _extinct_regions
    cdef Py_ssize_t _regions
    cdef bint _is_extinct

    cdef note_death(self, Animal wolf)
    @cython.locals(pup=Animal, start=Py_ssize_t)
    cdef note_litter(self, list pups)
    @cython.locals(wolf=Animal, sexes=list, sex=int, anywhere=int, region=Py_ssize_t)
    cdef look_for_extinction(self, list wolves)
    @cython.locals(wolf=Animal, counts=list, start=Py_ssize_t, region=Py_ssize_t)
    cpdef close_year(self, list wolves, Py_ssize_t extinct_below)
    @cython.locals(twin=Fates)
    cdef Fates fork(self)
    cdef Py_ssize_t _part(self, Animal wolf) except -1


@cython.locals(cohort=Py_ssize_t)
cdef dict _columns(list counts, bint is_extinct)
