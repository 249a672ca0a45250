cimport cython
from libc.math cimport log

from .markers cimport Markers, Pointer
from .primitives cimport Word, mixed, ones_from, uniform, words
from .tracts cimport Cutter, dog_share, identical_share

cdef Py_ssize_t _FEMALE, _MALE, _AVERAGE
cdef double _LEAST_SHARE


@cython.final
@cython.no_gc
cdef class Gamete:
    cdef readonly bytes tracts, alleles


@cython.final
@cython.no_gc
cdef class Genome:
    cdef readonly Gamete first, second
    cdef readonly Word key, heterozygous
    cdef readonly double ancestry, inbreeding


@cython.final
cdef class Meiosis:
    cdef readonly Markers markers
    cdef Cutter _cutter

    @cython.locals(usual=Py_ssize_t, share=double)
    cpdef Genome founder(self, double ancestry, Word copy, Word key)
    cpdef Genome child(self, Genome mother, Genome father, Word key, bint by_sex=*, bint of_kin=*)
    cpdef Genome with_alleles(self, Genome genome, first, second)
    @cython.locals(
        cuts=Pointer, count=Py_ssize_t, pieces=Py_ssize_t, at=Py_ssize_t, origin=Py_ssize_t,
        drawn=Py_ssize_t, rate=double, chances=Word, alleles=bytes, others=bytes,
    )
    cdef Gamete _founders_set(self, double share, Py_ssize_t usual, Word copy, Word key)
    @cython.locals(count=Py_ssize_t, one=Gamete, other=Gamete, alleles=bytes)
    cdef Gamete _gamete(self, Genome parent, Py_ssize_t sex, Word key)
    @cython.locals(genome=Genome)
    cdef Genome _genome(self, Gamete first, Gamete second, Word key, bint of_kin)


@cython.locals(gamete=Gamete)
cdef Gamete _new_gamete(bytes tracts, bytes alleles)
