cimport cython

from ..._kinship.kernel cimport Lineage
from .animal cimport Animal
from .copier cimport Copier
from .fates cimport Fates
from .living cimport Living
from .pack cimport Pack
from .surroundings cimport Surroundings


cdef class Books(Surroundings):
    cdef readonly object _tallies
    cdef readonly dict _blank_row
    cdef readonly long _deaths, _births, _admixed_emigrants
    cdef readonly Fates _fates
    cdef list _dead_mothers
    cdef bint _has_lost_wolves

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
        twin=Books, wolf=Animal, copy=Animal, original=Pack, pack=Pack, twins=dict, kind=type,
        lineage=Lineage, its_twin=Lineage,
    )
    cpdef Books _fork(self, model, Copier copier)
    @cython.locals(pack=Pack)
    cpdef _discard(self)
    @cython.locals(wolf=Animal, pack=Pack, own=dict)
    cpdef _fork_states(self, Books original, Copier copier)
