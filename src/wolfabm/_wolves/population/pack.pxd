cimport cython

from ..._kinship.kernel cimport Lineage
from .animal cimport Animal
from .copier cimport Copier


@cython.final
cdef class Pack:
    cdef readonly long long id
    cdef readonly object name, founded_year
    cdef readonly Animal breeding_female, breeding_male
    cdef public long size_limit
    cdef readonly int _site
    cdef public tuple _deposed
    cdef list _members
    cdef readonly object _outside_sire_ancestry
    cdef Lineage _pair_lineage
    cdef dict _state

    @cython.locals(twin=Pack, wolf=Animal)
    cdef Pack _fork(self, Copier copier)
    cpdef _seat(self, Animal wolf)
    cdef _unseat(self, Animal wolf)
    @cython.locals(wolf=Animal)
    cdef list _subordinates(self)
    @cython.locals(wolf=Animal, oldest=long)
    cdef long _oldest_age(self)
