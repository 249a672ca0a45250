cimport cython
from libc.math cimport exp

from .primitives cimport (
    Word, copy_words, count_words, doubles, mixed, new_words, ones_from, packed, shorts, words
)

ctypedef Word* Pointer
ctypedef unsigned short* Shorts

cdef Word _LABEL, _LENGTH
cdef Py_ssize_t _BLOCK, _CHROMOSOMES, _INDEX_BITS
cdef bytes _STARTS, _MORGANS, _LEAST_DRAWS


@cython.final
cdef class Cutter:
    cdef bytes cuts, tracts
    cdef Py_ssize_t size

    @cython.locals(
        cuts=Pointer, starts=Pointer, least=Pointer, first=Py_ssize_t, count=Py_ssize_t,
        chromosome=Py_ssize_t, has_two=Word, start=Word, span=Word, draw=Word, one=Word,
        other=Word, highest=Word, row=Py_ssize_t, unusual=Word, chromosomes=Py_ssize_t, mean=double,
    )
    cdef Py_ssize_t cut(self, Py_ssize_t sex, double rate, Word at_starts, Word key) noexcept
    @cython.locals(cuts=Pointer, out=Pointer, at=Py_ssize_t)
    cdef alternating(self, Py_ssize_t origin, Word copy, Py_ssize_t count)
    @cython.locals(
        out=Pointer, cuts=Pointer, source=Pointer, spare=Pointer, label=Word, before=Word,
        start=Word, stop=Word, at=Py_ssize_t, last=Py_ssize_t, size=Py_ssize_t, cut=Py_ssize_t,
        passed=Shorts, bits=Py_ssize_t,
    )
    cdef spliced(self, bytes one, bytes other, bytes index, Py_ssize_t count)
    @cython.locals(tracts=bytes, out=Pointer, at=Py_ssize_t)
    cdef bytes kept(self)


@cython.locals(
    entries=Py_ssize_t, bits=Py_ssize_t, index=bytes, out=Shorts, held=Pointer, passed=Word,
    at=Py_ssize_t, side=Py_ssize_t, tracts=bytes,
)
cdef bytes index_of(bytes one, bytes other)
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
@cython.locals(number=Py_ssize_t, share=double, chance=double, place=Word, at=Py_ssize_t)
cdef Py_ssize_t _cut_often(
    Pointer cuts, Py_ssize_t first, double mean, Word draw, Word start, Word span
) noexcept
