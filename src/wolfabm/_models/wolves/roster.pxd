cimport cython

from ..._core.stream cimport successes
from ..._kinship.kernel cimport Kinship
from .animal cimport Animal
from .census cimport count_packs, count_wolves
from .living cimport Living
from .log cimport EventLog
from .pack cimport Pack
from .places cimport Places
from .registry cimport PackRegistry


cdef class Roster:
    cdef readonly object year, habitat, mating, parental_care, _model, _setup, _pool, _extinct_below
    cdef public object state, _hooks
    cdef readonly PackRegistry registry
    cdef readonly Places _places
    cdef readonly object _regional, genes, _heredity
    cdef readonly list _regional_history
    cdef readonly EventLog _log
    cdef readonly Living _wolves
    cdef readonly dict _dispersers, _packs
    cdef Kinship _kinship
    cdef Py_ssize_t _max_packs
    cdef long _mature_age
    cdef bint _tells_births, _weighs_mates, _asks_odds, _is_linked, _avoids_close_kin
    cdef bint _asks_survival, _asks_litters, _asks_settlement, _tells_emigrants
    cdef double _max_relatedness, _admixed_up_to, _related_above, _odds, _assortment

    @cython.locals(wolf=Animal, highest=double, wolves=list, found=list)
    cpdef list aged(self, long youngest, oldest=*, in_pack=*)
    @cython.locals(wolf=Animal)
    cpdef list mature(self, wolves, sex=*)
    cpdef double relatedness(self, Animal one, Animal other) except? -1
    cpdef bint too_related(self, Animal one, Animal other) except -1
    @cython.locals(factors=list, chances=list, index=Py_ssize_t)
    cpdef list death_trials(self, wolves, double chance, rng)
    cpdef double litter_factor(self, mother) except? -1
    cdef Py_ssize_t _vacancies(self) except -1
    cdef dict _count_into(self, dict row)
    cpdef _use(self, setup)
    cdef object _pool_of(self, kind, candidates, weigh)
    cpdef _plan_hooks(self)
    cpdef _take_genes(self, genes)


cdef bint _are_close_kin(Animal one, Animal other) except -1
cdef double _with_odds(double chance, double factor) noexcept
