cimport cython

from ..._core.stream cimport successes
from ..._core.twister cimport draw
from ..._kinship.kernel cimport Kinship
from .animal cimport Animal
from .log cimport EventLog
from .registry cimport PackRegistry


cdef class Roster:
    cdef readonly object year, habitat, mating, _model, _setup, _census
    cdef public object state, _hooks
    cdef readonly PackRegistry registry
    cdef readonly EventLog _log
    cdef readonly dict _wolves, _dispersers, _packs
    cdef Kinship _kinship
    cdef Py_ssize_t _max_packs
    cdef long _mature_age
    cdef double _max_relatedness, _odds

    @cython.locals(wolf=Animal, highest=long, wolves=dict, anywhere=bint)
    cpdef list aged(self, long youngest, oldest=*, in_pack=*)
    @cython.locals(wolf=Animal)
    cpdef list mature(self, wolves, sex=*)
    cpdef double relatedness(self, Animal one, Animal other) except? -1
    cpdef bint too_related(self, Animal one, Animal other) except -1
    @cython.locals(factors=list, index=Py_ssize_t)
    cpdef list death_trials(self, wolves, double chance, rng)
    cpdef _use(self, setup)
    cdef bint _weighs_mates(self) except -1


cdef double _with_odds(double chance, double factor) noexcept
