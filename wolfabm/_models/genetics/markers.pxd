cimport cython
from cpython.array cimport array as Words

from .primitives cimport Word, count_ones, mixed, new_words, ones_from, words

ctypedef Word* Pointer

cdef Py_ssize_t _BUCKET_BITS, _CHANCE_BITS
cdef Word _EACH_BYTE


@cython.final
cdef class Markers:
    cdef readonly Py_ssize_t loci, width, length
    cdef Py_ssize_t _most_alleles
    cdef Words _order, _places, _before, _bounds

    @cython.locals(
        alleles=Words, out=Pointer, bounds=Pointer, at=Py_ssize_t, first=Py_ssize_t,
        plane=Py_ssize_t, below=Word, undecided=Word, differs=Word, draw=Word, allele=Word,
    )
    cdef Words drawn(self, Py_ssize_t origin, Word key)
    @cython.locals(
        alleles=Words, out=Pointer, first=Pointer, second=Pointer, at_cut=Pointer, places=Pointer,
        before=Pointer, length=Py_ssize_t, at=Py_ssize_t, locus=Py_ssize_t, taken=Word,
    )
    cdef Words spliced(self, Words one, Words other, Words cuts, Py_ssize_t count)
    @cython.locals(first=Pointer, second=Pointer, count=Word, at=Py_ssize_t, differs=Word)
    cdef Word differences(self, Words one, Words other) noexcept
    @cython.locals(
        held=Pointer, ends=Pointer, order=Pointer, places=Pointer, tract=Py_ssize_t, at=Py_ssize_t,
    )
    cpdef unpack(self, Words alleles, Words tracts, short[:] calls, signed char[:] origins)
    @cython.locals(
        changed=Words, out=Pointer, held=Pointer, order=Pointer, at=Py_ssize_t, allele=Word,
    )
    cdef Words replaced(self, Words alleles, const short[:] calls)
    @cython.locals(
        found=Words, counts=Words, out=Pointer, copies=Pointer, total=Word, at=Py_ssize_t,
    )
    cdef Words spectrum(self, list sets)
    cdef Word _allele(self, Pointer held, Py_ssize_t locus) noexcept
    @cython.locals(
        counts=Words, alleles=Words, out=Pointer, held=Pointer, loci=Py_ssize_t, most=Py_ssize_t,
        at=Py_ssize_t,
    )
    cdef Words _count_bytes(self, list sets)
    @cython.locals(
        counts=Words, sums=Words, out=Pointer, lanes=Pointer, first=Pointer, second=Pointer,
        length=Py_ssize_t, number=Py_ssize_t, bit=Py_ssize_t, at=Py_ssize_t, byte=Py_ssize_t,
        each_byte=Word, lane=Word,
    )
    cdef Words _count_bits(self, list sets)
