cimport cython

from ..._core.lists cimport keep, swap
from .animal cimport Animal, wolf_at

cdef extern from *:
    """
    #if CYTHON_COMPILING_IN_CPYTHON && !defined(Py_GIL_DISABLED)
    /* Whether nothing but the list refers to the item, even weakly, and it has no attributes. */
    static CYTHON_INLINE int is_forgotten(PyObject *items, Py_ssize_t index, PyTypeObject *kind) {
        PyObject *item = PyList_GET_ITEM(items, index), **own;
        if (Py_REFCNT(item) != 1 || Py_TYPE(item) != kind || kind->tp_finalize) return 0;
        if (*(PyObject **)((char *)item + kind->tp_weaklistoffset)) return 0;
        own = _PyObject_GetDictPtr(item);
        return own && (!*own || (Py_REFCNT(*own) == 1 && !PyDict_GET_SIZE(*own)));
    }
    #else
    #define is_forgotten(items, index, kind) 0
    #endif
    static CYTHON_INLINE PyObject *take_last(PyObject *items) {
        Py_SET_SIZE(items, Py_SIZE(items) - 1);
    #ifdef __GNUC__
        if (Py_SIZE(items) > 4) {
            char *soon = (char *)PyList_GET_ITEM(items, Py_SIZE(items) - 4);
            __builtin_prefetch(soon), __builtin_prefetch(soon + 64), __builtin_prefetch(soon + 128);
        }
    #endif
        return ((PyListObject *)items)->ob_item[Py_SIZE(items)];
    }
    #define make_young(item) (PyObject_GC_UnTrack(item), PyObject_GC_Track(item))
    """
    void make_young(Animal wolf)
    bint is_forgotten(list items, Py_ssize_t index, type kind)
    Animal take_last(list items)

cdef Py_ssize_t _MOST_SPARES
cdef type _wolf_class
cdef list _spares


@cython.final
cdef class Living:
    cdef list _wolves
    cdef Py_ssize_t size

    cdef add(self, Animal wolf)
    cpdef list all(self)
    @cython.locals(wolf=Animal, wolves=list, kept=Py_ssize_t, index=Py_ssize_t)
    cdef _sweep(self)
    @cython.locals(wolf=Animal, low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cdef Animal find(self, double wolf_id)


@cython.locals(is_spare=bint, wolf=Animal)
cdef set_aside(list wolves, Py_ssize_t kept)
cdef Animal blank_wolf()
@cython.locals(wolf=Animal)
cdef Animal young_blank_wolf()
