cimport cython

from ..._kinship.kernel cimport Kinship, Lineage
from ..population.animal cimport Animal
from ..population.pack cimport Pack
from ..population.population cimport Population


@cython.locals(kinship=Kinship, lineage=Lineage, wolf=Animal)
cpdef populate(Population pop, start, double inbreeding, rng)
cdef list _ancestries(start, rng)
cdef _of(parent, list ancestries)
@cython.locals(wolf=Animal, age=long, born=long)
cdef Animal _make_wolf(Population pop, animal, double ancestry, Lineage lineage, rng)
cdef _id(position)
@cython.locals(pack=Pack)
cdef _place(Population pop, Animal wolf, animal, dict packs)
