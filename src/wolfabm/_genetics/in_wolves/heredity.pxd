cimport cython

from ..markers cimport Markers, Pointer
from ..meiosis cimport Genome, Meiosis
from ..primitives cimport Word, mixed, words
from ..._wolves.population.animal cimport Animal


@cython.final
@cython.no_gc
cdef class Litter:
    cdef readonly Genome mother, father
    cdef readonly Word key


@cython.final
cdef class Heredity:
    cdef readonly Meiosis meiosis
    cdef readonly object owner
    cdef readonly Py_ssize_t made

    cpdef new_key(self)
    @cython.locals(litter=Litter)
    cpdef Litter litter(self, Animal mother, Animal father)
    @cython.locals(litter=Litter, genome=Genome)
    cpdef Genome genome(self, Animal animal)
    @cython.locals(litter=Litter, genome=Genome, key=Word, of_kin=bint)
    cdef Genome _outline(self, Animal animal)
    @cython.locals(
        ancestry=double, inbreeding=double, heterozygous=Word, sets=list, genome=Genome,
        spectrum=bytes, alleles=Pointer, total=Py_ssize_t, loci=Py_ssize_t, squares=double,
        richness=double, missed=double, copies=Py_ssize_t, size=double, expected=double,
        observed=double, index=Py_ssize_t,
    )
    cpdef tuple census(self, list animals, Py_ssize_t sample)
