cimport cython
from libc.math cimport rint

from ..._core.stream cimport normal
from ..._kinship.kernel cimport Kinship, Lineage
from .copier cimport Copier
from .number_buffer cimport NumberBuffer
from .pack cimport Pack


@cython.final
cdef class PackRegistry:
    cdef readonly Kinship _kinship
    cdef readonly dict _packs
    cdef public object _size_stream
    cdef object _graph
    cdef dict _names
    cdef list _past_litters
    cdef NumberBuffer _litters
    cdef bytearray _sexes
    cdef double _size_mean, _size_sd, _size_min, _size_max
    cdef Py_ssize_t _next_pack_id

    cdef _use(self, habitat)
    @cython.locals(pack=Pack)
    cpdef Pack _open_pack(self, year, name=*)
    @cython.locals(pack=Pack)
    cdef _start_year(self)
    @cython.locals(limit=double)
    cdef _draw_size_limit(self, Pack pack)
    @cython.locals(first=Py_ssize_t, litters=NumberBuffer)
    cpdef Py_ssize_t _enter(
        self, list sexes, mother, father, birth_year, double ancestry, Lineage lineage, name=*
    ) except -1
    @cython.locals(twin=PackRegistry)
    cdef PackRegistry _fork(self, Copier copier)
