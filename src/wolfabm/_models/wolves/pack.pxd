cimport cython

from ..._core.lists cimport keep_if, room_for
from ..._kinship.kernel cimport Lineage
from .animal cimport Animal, wolf_at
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
    @cython.locals(wolf=Animal, found=list, index=Py_ssize_t)
    cdef list _subordinates(self)
    @cython.locals(index=Py_ssize_t, oldest=long)
    cdef long _oldest_age(self)
