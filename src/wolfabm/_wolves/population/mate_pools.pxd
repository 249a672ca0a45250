cimport cython



cdef class MatePool:
    cdef list _candidates
    cdef object _too_related, _weigh

    @cython.locals(moved=dict, last=Py_ssize_t, drawn=Py_ssize_t, share=double)
    cdef object _draw(self, chooser, Py_ssize_t start, Py_ssize_t stop, rng)
    cdef object _draw_weighted(self, chooser, Py_ssize_t start, Py_ssize_t stop, rng)
    @cython.locals(taken=list, share=double)
    cpdef list take_any(self, Py_ssize_t count, rng, near=*)
    cdef object _pop(self, Py_ssize_t index)


cdef class AssortativeMatePool(MatePool):
    cdef list _ancestries

    cdef object _pop(self, Py_ssize_t index)
    @cython.locals(own=double, below=double, above=double, reach=double, ancestries=list)
    cdef object _nearest(self, chooser, rng)
