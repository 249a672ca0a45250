cimport cython

from .animal cimport Animal
from .pack cimport Pack
from .population cimport Population


cpdef dict take_census(Population pop, was_extinct)


@cython.locals(wolf=Animal, pups=long, admixed=long, ancestry=double, inbreeding=double)
cdef dict _count_wolves(Population pop, double admixed_up_to)


@cython.locals(pack=Pack, pairs=long, related=long, total=double, relatedness=double)
cdef dict _count_pairs(Population pop, double related_above)
