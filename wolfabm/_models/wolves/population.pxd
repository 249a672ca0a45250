cimport cython

from .animal cimport Animal
from .pack cimport Pack
from .roster cimport Roster


@cython.final
cdef class Population(Roster):
    cdef readonly object _model, _column_names
    cdef public object _step
    cdef list _events
    cdef long _deaths

    @cython.locals(mother=Animal, father=Animal, sexes=list)
    cpdef list bear(self, Pack pack, Py_ssize_t size, rng, double female_share=*)
    @cython.locals(wolf=Animal)
    cpdef grow_older(self)
    cpdef kill(self, Animal wolf, cause=*)
    cpdef disperse(self, Animal wolf, cause=*)
    cpdef join(self, Animal wolf, Pack pack, cause=*)
    @cython.locals(pack=Pack)
    cpdef promote(self, Animal wolf, cause=*)
    @cython.locals(pack=Pack)
    cpdef depose(self, Animal wolf, cause=*)
    cpdef sterilise(self, Animal wolf, cause=*)
    @cython.locals(pack=Pack)
    cpdef conceive(self, Animal female, sire_ancestry, cause=*)

    @cython.locals(pups=list, parent=Animal, pup=Animal, first_id=Py_ssize_t, index=Py_ssize_t)
    cdef list _add_litter(self, Pack pack, Animal mother, Animal father, list sexes)
    @cython.locals(wolf=Animal)
    cpdef Animal _new_wolf(
        self, wolf_id, sex, long age, double ancestry, birth_year, has_bred, lineage
    )
    cdef _remove(self, Animal wolf, kind, cause, ending)
    cpdef _move(self, Animal wolf, Pack pack)
    @cython.locals(pack=Pack)
    cdef _leave(self, Animal wolf, ending)
    cdef _end(self, Pack pack, ending, cause)
    @cython.locals(log=list)
    cpdef _note(self, kind, cause, Animal wolf, Pack pack)
    cdef _check_alive(self, Animal wolf)
    cdef _check_room(self, Py_ssize_t newcomers)
