from ..._kinship.kernel cimport Lineage


cdef class Animal:
    cdef public object model, unique_id, name, has_bred, mother_id, father_id
    cdef public Lineage _lineage
    cdef public long age
    cdef public double ancestry
    cdef readonly object sex, pack, birth_year
    cdef readonly bint is_alive, is_breeder, is_fertile
    cdef readonly double inbreeding

    cdef _copy_from(self, Animal wolf)
