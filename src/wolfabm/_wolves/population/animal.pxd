from ..._kinship.kernel cimport Lineage


cdef class Animal:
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
