cimport cython
from cpython.array cimport array

from ..._kinship.matrix cimport doubles, integers
from ..population.animal cimport Animal


@cython.final
cdef class Places:
    cdef readonly object land
    cdef public object stream
    cdef public array held
    cdef public dict tallies, crossings
    cdef public list odds
    cdef list _known_near
    cdef array _capacity, _appeal, _region_of
    cdef int _regions

    cdef array near(self, int site)
    @cython.locals(
        near=array, sites=cython.p_int, capacity=cython.p_int, held=cython.p_int, free=long,
        at=Py_ssize_t,
    )
    cdef long vacancies_near(self, int site) except -1
    cdef long territories_near(self, int site) except -1
    @cython.locals(near=array, sites=cython.p_int, values=cython.p_int, total=long, at=Py_ssize_t)
    cdef long sum_near(self, int site, array by_site) except -1
    @cython.locals(by_site=array, counts=cython.p_int, wolf=Animal)
    cpdef array heads(self, wolves, long youngest)
    cpdef int free(self, int site) noexcept
    cpdef int hold(self, int site, int packs) except -1
    @cython.locals(
        near=array, sites=cython.p_int, appeal=cython.p_double, total=double, chosen=int,
        at=Py_ssize_t,
    )
    cdef int draw_vacancy(self, int site, rng) except -2
    @cython.locals(regions=cython.p_int)
    cdef int put(self, Animal wolf, int site) except -1
    @cython.locals(
        wolf=Animal, offsets=Py_ssize_t, drawn=Py_ssize_t, totals=cython.p_double,
        appeal=cython.p_double, east=cython.p_int, north=cython.p_int, columns=cython.p_int,
        rows=cython.p_int, site_at=cython.p_int, width=long, height=long, column=long, row=long,
        site=int, _=int,
    )
    cdef scatter(self, list wolves, moves, rng)
    @cython.locals(by_region=array)
    cdef int tally(self, column, int site, double amount) except -1


@cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
cdef Py_ssize_t _first_above(double *totals, Py_ssize_t count, double value) noexcept
