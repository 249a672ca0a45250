cimport cython

from .animal cimport Animal
from .books cimport Books
from .pack cimport Pack


@cython.final
cdef class Population(Books):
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
