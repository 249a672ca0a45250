cimport cython

from .primitives cimport (
    Word, byte_at, count_ones, count_words, mixed, new_words, ones_from, packed, words
)

ctypedef Word* Pointer

cdef Py_ssize_t _CHANCE_BITS
cdef Word _EACH_BYTE


@cython.final
cdef class Markers:
    cdef readonly Py_ssize_t loci, width, length
    cdef Py_ssize_t _most_alleles, _bucket_bits
    cdef bytes _order, _places, _before, _bounds

    @cython.locals(
        alleles=bytes, out=Pointer, bounds=Pointer, at=Py_ssize_t, first=Py_ssize_t,
        plane=Py_ssize_t, below=Word, undecided=Word, differs=Word, draw=Word, allele=Word,
    )
    cdef bytes drawn(self, Py_ssize_t origin, Word key)
    @cython.locals(
        alleles=bytes, out=Pointer, first=Pointer, second=Pointer, at_cut=Pointer, places=Pointer,
        before=Pointer, length=Py_ssize_t, at=Py_ssize_t, locus=Py_ssize_t, taken=Word,
        bits=Py_ssize_t, loci=Py_ssize_t, width=Py_ssize_t, word=Py_ssize_t, changes=Word,
    )
    cdef bytes spliced(self, bytes one, bytes other, bytes cuts, Py_ssize_t count)
    @cython.locals(first=Pointer, second=Pointer, count=Word, at=Py_ssize_t, differs=Word)
    cdef Word differences(self, bytes one, bytes other) noexcept
    @cython.locals(
        held=Pointer, ends=Pointer, order=Pointer, places=Pointer, tract=Py_ssize_t, at=Py_ssize_t,
    )
    cpdef unpack(self, bytes alleles, bytes tracts, short[:] calls, signed char[:] origins)
    @cython.locals(
        changed=bytes, out=Pointer, held=Pointer, order=Pointer, at=Py_ssize_t, allele=Word,
    )
    cdef bytes replaced(self, bytes alleles, const short[:] calls)
    @cython.locals(
        found=bytes, counts=bytes, out=Pointer, copies=Pointer, total=Word, at=Py_ssize_t,
    )
    cdef bytes spectrum(self, list sets)
    cdef Word _allele(self, Pointer held, Py_ssize_t locus) noexcept
    @cython.locals(
        counts=bytes, alleles=bytes, out=Pointer, held=Pointer, loci=Py_ssize_t, most=Py_ssize_t,
        at=Py_ssize_t,
    )
    cdef bytes _count_bytes(self, list sets)
    @cython.locals(
        counts=bytes, sums=bytes, out=Pointer, lanes=Pointer, first=Pointer, second=Pointer,
        length=Py_ssize_t, number=Py_ssize_t, bit=Py_ssize_t, at=Py_ssize_t, byte=Py_ssize_t,
        each_byte=Word, lane=Word,
    )
    cdef bytes _count_bits(self, list sets)
