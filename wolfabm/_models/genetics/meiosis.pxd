cimport cython
from cpython.array cimport array as Words
from libc.math cimport log

from .markers cimport Markers, Pointer
from .primitives cimport Word, doubles, mixed, new_words, ones_from, uniform, words

ctypedef double* Doubles

cdef Word _LABEL, _LENGTH
cdef Py_ssize_t _MOST_CUTS, _CHROMOSOMES, _AVERAGE
cdef Words _STARTS, _MORGANS


@cython.final
@cython.no_gc
cdef class Gamete:
    cdef readonly Words tracts, alleles


@cython.final
@cython.no_gc
cdef class Genome:
    cdef readonly Gamete first, second
    cdef readonly Word key, heterozygous
    cdef readonly double ancestry, inbreeding


@cython.final
cdef class Meiosis:
    cdef readonly Markers markers
    cdef Words _cuts, _tracts

    cpdef Genome founder(self, double ancestry, Word copy, Word key)
    cpdef Genome child(self, Genome mother, Genome father, Word key, bint by_sex=*)
    cpdef Genome with_alleles(self, Genome genome, first, second)
    @cython.locals(
        cuts=Pointer, out=Pointer, count=Py_ssize_t, pieces=Py_ssize_t, at=Py_ssize_t,
        origin=Py_ssize_t, drawn=Py_ssize_t, rate=double, chances=Word, tracts=Words,
        alleles=Words, others=Words,
    )
    cdef Gamete _founders_set(self, double share, Py_ssize_t usual, Word copy, Word key)
    @cython.locals(count=Py_ssize_t, one=Gamete, other=Gamete, alleles=Words)
    cdef Gamete _gamete(self, Genome parent, Py_ssize_t sex, Word key)
    @cython.locals(
        cuts=Pointer, starts=Pointer, morgans=Doubles, count=Py_ssize_t, draws=Word, ahead=double,
        chromosome=Py_ssize_t, start=Word, length=double, span=cython.longlong,
        along=cython.longlong,
    )
    cdef Py_ssize_t _cut(self, Py_ssize_t sex, double rate, Word at_starts, Word key) noexcept
    @cython.locals(
        out=Pointer, cuts=Pointer, source=Pointer, spare=Pointer, kept=Pointer, label=Word,
        at=Py_ssize_t, spare_at=Py_ssize_t, size=Py_ssize_t, cut=Py_ssize_t, start=Word, stop=Word,
        tracts=Words,
    )
    cdef Words _spliced(self, Words one, Words other, Py_ssize_t count)
    @cython.locals(
        genome=Genome, one=Pointer, other=Pointer, label=Word, length=Word, at=Py_ssize_t,
        other_at=Py_ssize_t, start=Word, stop=Word, dog=Word, same=Word, own=Word, others=Word,
    )
    cdef Genome _genome(self, Gamete first, Gamete second, Word key)


@cython.locals(gamete=Gamete)
cdef Gamete _new_gamete(Words tracts, Words alleles)
