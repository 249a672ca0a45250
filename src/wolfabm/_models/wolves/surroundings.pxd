cimport cython
from cpython.array cimport array

from ..._core.stream cimport successes
from .places cimport Places
from .roster cimport Roster


cdef class Surroundings(Roster):
    @cython.locals(places=Places, heads=array, groups=dict, by_site=dict, group=list, site=int)
    cpdef dict crowding(self, wolves, long youngest)
    cpdef list vacancy_trials(self, wolves, rng, double factor=*)
    @cython.locals(places=Places, picked=list, site=int)
    cdef list _vacancy_trials(self, wolves, rng, double factor)
    @cython.locals(places=Places, reserved=dict, site=int)
    cpdef dict reserve(self, wolves, rng)
    cdef int _site_number(self, site) except -1
    cdef int _site(self, holder) except -1
