cimport cython
from cpython.array cimport array

from ..._core.stream cimport successes
from ..._kinship.kernel cimport Kinship, Lineage
from .animal cimport Animal
from .census cimport count_packs, count_wolves
from .copier cimport Copier
from .fates cimport Fates
from .living_wolves cimport Living
from .event_log cimport EventLog
from .pack cimport Pack
from ..space.places cimport Places
from .registry cimport PackRegistry


@cython.final
cdef class Population:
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
    cdef readonly object _tallies
    cdef readonly dict _blank_row
    cdef readonly long _deaths, _births, _admixed_emigrants
    cdef readonly Fates _fates
    cdef list _dead_mothers
    cdef bint _has_lost_wolves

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

    @cython.locals(places=Places, heads=array, groups=dict, by_site=dict, group=list, site=int)
    cpdef dict crowding(self, wolves, long youngest)
    cpdef list vacancy_trials(self, wolves, rng, double factor=*)
    @cython.locals(places=Places, picked=list, site=int)
    cdef list _vacancy_trials(self, wolves, rng, double factor)
    @cython.locals(places=Places, reserved=dict, site=int)
    cpdef dict reserve(self, wolves, rng)
    cdef int _site_number(self, site) except -1
    cdef int _site(self, holder) except -1

    @cython.locals(wolf=Animal)
    cpdef _start_year(self)
    @cython.locals(row=dict)
    cpdef dict _close_year(self)
    @cython.locals(
        pups=list, pup=Animal, first_id=Py_ssize_t, index=Py_ssize_t, lineage=Lineage,
        is_pair=bint, dam=object, sire=object, ancestry=double,
    )
    cdef list _add_litter(self, Pack pack, Animal mother, Animal father, list sexes)
    @cython.locals(lineage=Lineage, wolf=Animal)
    cdef Animal _new_founder(self, sex, long age, double ancestry, born, has_bred)
    @cython.locals(wolf=Animal)
    cdef Animal _new_wolf(
        self, long long wolf_id, sex, long age, double ancestry, birth_year, has_bred, Lineage lineage
    )
    cdef _remove(self, Animal wolf, kind, cause, ending)
    cdef _move(self, Animal wolf, Pack pack)
    @cython.locals(pack=Pack)
    cdef _leave(self, Animal wolf, ending)
    cdef _count(self, column, int site)
    @cython.locals(wolf=Animal)
    cpdef _put_pack(self, Pack pack, int site)
    cpdef _put_wolf(self, Animal wolf, int site)
    cdef _end(self, Pack pack, ending, cause)
    cdef _check_alive(self, Animal wolf)
    cdef _check_resident(self, Animal wolf)
    cdef _check_exists(self, Pack pack)
    @cython.locals(most_parents=Py_ssize_t, most_wolves=Py_ssize_t)
    cdef _check_room(self, Py_ssize_t newcomers)
    @cython.locals(
        twin=Population, wolf=Animal, copy=Animal, original=Pack, pack=Pack, twins=dict, kind=type,
        lineage=Lineage, its_twin=Lineage,
    )
    cpdef Population _fork(self, model, Copier copier)
    @cython.locals(pack=Pack)
    cpdef _discard(self)
    @cython.locals(wolf=Animal, pack=Pack, own=dict)
    cpdef _fork_states(self, Population original, Copier copier)

    @cython.locals(sexes=list, pups=list, by_outsider=bint, index=Py_ssize_t)
    cdef list _bear(
        self, Pack pack, Py_ssize_t size, rng, double female_share, Animal mother, Animal father
    )
    @cython.locals(wolf=Animal)
    cpdef grow_older(self)
    @cython.locals(founder=Animal, pack=Pack, founders=list, number=int)
    cdef Pack _found(self, Animal wolf, Animal mate, cause, site)
    @cython.locals(wolf=Animal, movers=list)
    cpdef scatter(self, wolves, kernel, max_km, rng)
    cpdef move(self, Animal wolf, site)
    cdef _check_disperser(self, Animal wolf)
    cpdef dissolve(self, Pack pack, cause=*)
    cpdef emigrate(self, Animal wolf, cause=*)
    cpdef kill(self, Animal wolf, cause=*)
    @cython.locals(pup=Animal)
    cpdef _take_stock(self, rng)
    @cython.locals(wolf=Animal, victims=list)
    cpdef kill_all(self, wolves, cause=*)
    cpdef disperse(self, Animal wolf, cause=*)
    cpdef join(self, Animal wolf, Pack pack, cause=*)
    @cython.locals(pack=Pack)
    cpdef promote(self, Animal wolf, cause=*)
    @cython.locals(pack=Pack)
    cpdef depose(self, Animal wolf, cause=*)
    cpdef sterilise(self, Animal wolf, cause=*)
    @cython.locals(pack=Pack)
    cpdef conceive(self, Animal female, sire_ancestry, cause=*)


cdef bint _are_close_kin(Animal one, Animal other) except -1
cdef double _with_odds(double chance, double factor) noexcept
