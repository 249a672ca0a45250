cimport cython
from cpython.array cimport array as Words
from libc.math cimport exp

from .primitives cimport Word, doubles, mixed, new_words, ones_from, words

ctypedef Word* Pointer
ctypedef double* Doubles

cdef Word _LABEL, _LENGTH
cdef Py_ssize_t _BLOCK, _CHROMOSOMES
cdef Words _STARTS, _MORGANS, _UNCROSSED


@cython.final
cdef class Cutter:
    cdef Words cuts, _tracts

    @cython.locals(
        cuts=Pointer, starts=Pointer, morgans=Doubles, uncrossed=Doubles, count=Py_ssize_t,
        chromosome=Py_ssize_t, number=Py_ssize_t, start=Word, span=Word, draw=Word, one=Word,
        other=Word, highest=int, mean=double, chance=double, left=double,
    )
    cdef Py_ssize_t cut(self, Py_ssize_t sex, double rate, Word at_starts, Word key) noexcept
    @cython.locals(cuts=Pointer, out=Pointer, at=Py_ssize_t)
    cdef Words alternating(self, Py_ssize_t origin, Word copy, Py_ssize_t count)
    @cython.locals(
        out=Pointer, cuts=Pointer, source=Pointer, spare=Pointer, label=Word, before=Word,
        start=Word, stop=Word, at=Py_ssize_t, spare_at=Py_ssize_t, last=Py_ssize_t,
        size=Py_ssize_t, cut=Py_ssize_t, step=Py_ssize_t,
    )
    cdef Words spliced(self, Words one, Words other, Py_ssize_t count)
    @cython.locals(tracts=Words, out=Pointer, made=Pointer, at=Py_ssize_t)
    cdef Words _kept(self, Py_ssize_t size)


@cython.locals(held=Pointer, dog=Word, start=Word, at=Py_ssize_t)
cdef double dog_share(Words tracts) noexcept
@cython.locals(
    one=Pointer, other=Pointer, label=Word, length=Word, at=Py_ssize_t, other_at=Py_ssize_t,
    start=Word, stop=Word, same=Word, end=Word, others_end=Word,
)
cdef double identical_share(Words first, Words second) noexcept
@cython.locals(bound=Word, passed=Py_ssize_t, step=Py_ssize_t)
cdef Py_ssize_t _reaching(Pointer tracts, Py_ssize_t at, Word place) noexcept
cdef void _insert(Pointer cuts, Py_ssize_t first, Py_ssize_t last, Word place) noexcept
