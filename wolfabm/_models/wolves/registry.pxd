cimport cython

from .pack cimport Pack


@cython.final
cdef class PackRegistry:
    cdef readonly object _kinship
    cdef readonly dict _packs
    cdef object _habitat, _size_stream, _graph
    cdef list _litters
    cdef Py_ssize_t _next_id, _next_pack_id, _litters_in_graph

    @cython.locals(pack=Pack, limit=long, lowest=long)
    cpdef _start_year(self, packs)
    cpdef Py_ssize_t _enter(
        self, list sexes, mother, father, birth_year, ancestry, lineage, name=*
    ) except -1
