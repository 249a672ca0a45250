cimport cython
from libc.math cimport exp

from .primitives cimport (
    Word, copy_words, count_words, doubles, mixed, new_words, ones_from, packed, words
)

ctypedef Word* Pointer

cdef Word _LABEL, _LENGTH
cdef Py_ssize_t _BLOCK, _CHROMOSOMES, _INDEX_BITS
cdef bytes _STARTS, _MORGANS, _LEAST_DRAWS


@cython.final
cdef class Cutter:
    cdef bytes cuts, tracts
    cdef Py_ssize_t size

    @cython.locals(
        cuts=Pointer, starts=Pointer, least=Pointer, first=Py_ssize_t, count=Py_ssize_t,
        chromosome=Py_ssize_t, number=Py_ssize_t, start=Word, span=Word, draw=Word, one=Word,
        other=Word, highest=Word, row=Py_ssize_t, is_usual=bint, later=Py_ssize_t, place=Word,
    )
    cdef Py_ssize_t cut(self, Py_ssize_t sex, double rate, Word at_starts, Word key) noexcept
    @cython.locals(cuts=Pointer, out=Pointer, at=Py_ssize_t)
    cdef alternating(self, Py_ssize_t origin, Word copy, Py_ssize_t count)
    @cython.locals(
        out=Pointer, cuts=Pointer, source=Pointer, spare=Pointer, label=Word, before=Word,
        start=Word, stop=Word, at=Py_ssize_t, last=Py_ssize_t, size=Py_ssize_t, cut=Py_ssize_t,
        index=Pointer, spare_index=Pointer, bits=Py_ssize_t,
    )
    cdef spliced(
        self, bytes one, bytes ones_index, bytes other, bytes others_index, Py_ssize_t count
    )
    @cython.locals(tracts=bytes, out=Pointer, at=Py_ssize_t)
    cdef bytes kept(self)


@cython.locals(
    stretches=Py_ssize_t, bits=Py_ssize_t, index=bytes, out=Pointer, held=Pointer, passed=Word,
    at=Py_ssize_t,
)
cdef bytes index_of(bytes tracts)
@cython.locals(held=Pointer, dog=Word, at=Py_ssize_t)
cdef double dog_share(Cutter made) noexcept
@cython.locals(
    one=Pointer, other=Pointer, label=Word, at=Py_ssize_t, other_at=Py_ssize_t, back=Py_ssize_t,
    other_back=Py_ssize_t, top=Word, bottom=Word, begin=Word, others_begin=Word,
    start=Word, stop=Word, same=Word, end=Word, others_end=Word,
)
cdef double identical_share(Cutter first, Cutter second) noexcept
@cython.locals(bound=Word, passed=Py_ssize_t)
cdef inline Py_ssize_t _reaching(Pointer tracts, Py_ssize_t at, Word place) noexcept
@cython.locals(number=Py_ssize_t, chance=double)
cdef Py_ssize_t _poisson(double mean, double share) noexcept
cdef void _insert(Pointer cuts, Py_ssize_t first, Py_ssize_t last, Word place) noexcept
