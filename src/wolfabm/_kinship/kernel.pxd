cimport cython
from cpython.array cimport array

from .arrays cimport doubles, integers
from .matrix cimport Matrix, ParentRow, between


cdef Py_ssize_t MAX_PATHS


@cython.final
@cython.no_gc
cdef class Lineage:
    cdef ParentRow mother, father
    cdef bint has_row
    cdef readonly double inbreeding


@cython.final
cdef class Kinship:
    cdef readonly Lineage founder
    cdef Matrix _matrix
    cdef Py_ssize_t _parents, _searches
    cdef list _year_starts
    cdef bint _waits

    cdef Py_ssize_t count_rows(self)
    @cython.locals(row=ParentRow)
    cpdef Lineage as_parent(self, Lineage animal)
    cpdef Lineage offspring(self, Lineage mother, Lineage father)
    cpdef double relatedness(self, Lineage one, Lineage other) except? -1
    @cython.locals(animal=Lineage, due=list, row=ParentRow, before=Py_ssize_t)
    cpdef start_year(self, living)
    cdef _find_due(self, ParentRow row, Py_ssize_t before, list due)
    @cython.locals(twin=Kinship)
    cpdef Kinship fork(self, dict twins)
    @cython.locals(twin=Lineage)
    cpdef Lineage fork_lineage(self, Lineage animal, dict twins)
    cpdef finish_fork(self, copies)
    @cython.locals(animal=Lineage, shares=dict, total=double)
    cpdef double total_relatedness(self, animals) except? -1


@cython.locals(lineage=Lineage)
cdef Lineage _new_lineage(ParentRow mother, ParentRow father, bint has_row, double inbreeding)
cdef Py_ssize_t _paths(ParentRow row) noexcept
@cython.locals(waiting=list, row=ParentRow, parent=ParentRow, total=double, share=double)
cdef double _pass_up(dict shares) except? -1
@cython.locals(
    rows=list, row=ParentRow, slot_array=array, weight_array=array, slots=cython.p_int,
    weights=cython.p_double, values=cython.p_double, newer=Py_ssize_t, older=Py_ssize_t,
    across=double,
)
cdef double _add_settled(double total, dict shares) except? -1
cpdef Py_ssize_t _serial_of(ParentRow row)
cpdef Py_ssize_t _birth_of(ParentRow row)
