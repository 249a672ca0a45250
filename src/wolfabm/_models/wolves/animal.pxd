from ..._kinship.kernel cimport Lineage


cdef class Animal:
    # What every pass over the wolves reads comes first, to share a cache line with the header.
    cdef public long age
    cdef readonly object pack
    cdef readonly bint is_alive, is_breeder, is_fertile, _is_female
    cdef readonly int _site, _cohort
    cdef public long long unique_id
    cdef readonly object sex, birth_year
    cdef public object model, name, has_bred, mother_id, father_id
    cdef public Lineage _lineage
    cdef public object _genome
    cdef public double ancestry
    cdef readonly double inbreeding

    cdef _copy_from(self, Animal wolf)


cdef extern from *:
    """
    /* For the model's own lists, which hold only wolves: it checks neither type nor bounds. */
    static CYTHON_INLINE PyObject *wolf_at(PyObject *wolves, Py_ssize_t index) {
    #ifdef __GNUC__
        if (index + 12 < PyList_GET_SIZE(wolves))
            __builtin_prefetch((char *)PyList_GET_ITEM(wolves, index + 12) + 24);
    #endif
        return Py_NewRef(PyList_GET_ITEM(wolves, index));
    }
    """
    Animal wolf_at(list wolves, Py_ssize_t index)
