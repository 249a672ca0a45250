cimport cython

from .animal cimport Animal
from .registry cimport PackRegistry


cdef class Roster:
    cdef readonly object year, habitat, mating, _setup, _log, _tallies
    cdef readonly PackRegistry registry
    cdef readonly dict _wolves, _dispersers, _packs
    cdef object _kinship, _max_packs, _mature_age
    cdef double _max_relatedness

    @cython.locals(wolf=Animal, highest=long, wolves=dict)
    cpdef list aged(self, long youngest, oldest=*, in_pack=*)
    @cython.locals(wolf=Animal, age=long)
    cpdef list mature(self, wolves, sex=*)
    cpdef double relatedness(self, Animal one, Animal other) except? -1
