cimport cython

from ..._kinship.kernel cimport Kinship
from .animal cimport Animal
from .pack cimport Pack


@cython.locals(
    wolf=Animal, pups=long, admixed=long, ancestry=double, inbreeding=double, size=Py_ssize_t,
)
cpdef count_wolves(dict row, list wolves, Py_ssize_t dispersers, double admixed_up_to)


@cython.locals(pack=Pack, pairs=long, related=long, groups=long, members=long, total=double, relatedness=double)
cpdef count_packs(dict row, dict packs, Kinship kinship, double related_above)


@cython.locals(
    wolf=Animal, kind=Py_ssize_t, least_dog=double, dispersers=long,
    classes=list, admixed_packs=set,
)
cpdef list count_hybrids(list wolves, dict packs, long emigrants, double admixed_up_to)


cdef object _per(double total, Py_ssize_t count)
