cimport cython
from libc.math cimport log

from .markers cimport Markers, Pointer
from .primitives cimport Word, mixed, ones_from, uniform, words
from .tracts cimport Cutter, dog_share, identical_share, index_of

cdef Py_ssize_t _FEMALE, _MALE, _AVERAGE
cdef double _LEAST_SHARE


@cython.final
@cython.no_gc
cdef class Genome:
    cdef readonly bytes first_tracts, second_tracts, first_alleles, second_alleles
    cdef readonly Word key, heterozygous
    cdef readonly double ancestry, inbreeding
    cdef readonly object litter
    cdef bytes _index


@cython.final
cdef class Meiosis:
    cdef readonly Markers markers
    cdef Cutter _first, _second

    @cython.locals(usual=Py_ssize_t, share=double)
    cpdef Genome founder(self, double ancestry, Word copy, Word key)
    cpdef Genome child(self, Genome mother, Genome father, Word key, bint by_sex=*, bint of_kin=*)
    @cython.locals(count=Py_ssize_t)
    cdef Genome outline(self, Genome mother, Genome father, Word key, bint by_sex, bint of_kin)
    cdef complete(self, Genome outline, Genome mother, Genome father)
    @cython.locals(made=Genome)
    cpdef Genome with_alleles(self, Genome genome, first, second)
    @cython.locals(
        cuts=Pointer, count=Py_ssize_t, pieces=Py_ssize_t, at=Py_ssize_t, origin=Py_ssize_t,
        drawn=Py_ssize_t, rate=double, chances=Word, alleles=bytes, others=bytes,
    )
    cdef bytes _founders_set(
        self, Cutter cutter, double share, Py_ssize_t usual, Word copy, Word key
    )
    cdef bytes _alleles(self, Cutter cutter, Genome parent, Py_ssize_t count)
    @cython.locals(made=Genome)
    cdef Genome _holding(self, bytes first, bytes second, Word key)
    @cython.locals(made=Genome)
    cdef Genome _genome(self, bytes first, bytes second, Word key, bint of_kin)
    cdef Genome _with_tracts(self, Genome genome)


@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t _cross_over(Cutter cutter, Genome parent, Py_ssize_t sex, Word key) except -1
