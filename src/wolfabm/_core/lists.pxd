cdef extern from *:
    """
    #include <string.h>
    #if CYTHON_COMPILING_IN_CPYTHON && !defined(Py_GIL_DISABLED)
    static CYTHON_INLINE PyObject *lists_room_for(Py_ssize_t count) {
        PyListObject *list = (PyListObject *)PyList_New(0);
        /* PyList_New(count) would clear the memory. Without any, the list grows as usual. */
        if (list && count > 0 && (list->ob_item = PyMem_New(PyObject *, count)))
            list->allocated = count;
        return (PyObject *)list;
    }
    /* It writes the item in any case, since a branch on chance is often mispredicted. */
    static CYTHON_INLINE int lists_keep_if(PyObject *items, PyObject *item, int wanted) {
        PyListObject *list = (PyListObject *)items;
        Py_ssize_t size = Py_SIZE(items);
        if (size >= list->allocated) return wanted ? PyList_Append(items, item) : 0;
        list->ob_item[size] = item;
        Py_SET_SIZE(items, size + (wanted != 0));
        Py_SET_REFCNT(item, Py_REFCNT(item) + (wanted != 0));
        return 0;
    }
    static CYTHON_INLINE int lists_remove_at(PyObject *items, Py_ssize_t index) {
        PyObject **all = ((PyListObject *)items)->ob_item, *item = all[index];
        Py_ssize_t last = Py_SIZE(items) - 1;
        if (index < last) memmove(all + index, all + index + 1, (last - index) * sizeof(item));
        Py_SET_SIZE(items, last);
        Py_DECREF(item);
        return 0;
    }
    #else
    #define lists_room_for(count) PyList_New(0)
    #define lists_keep_if(items, item, wanted) ((wanted) ? PyList_Append(items, item) : 0)
    #define lists_remove_at(items, index) PySequence_DelItem(items, index)
    #endif
    #define lists_keep(items, item) lists_keep_if(items, item, 1)
    static CYTHON_INLINE void lists_swap(PyObject *items, Py_ssize_t one, Py_ssize_t other) {
        PyObject *item = PyList_GET_ITEM(items, one);
        PyList_SET_ITEM(items, one, PyList_GET_ITEM(items, other));
        PyList_SET_ITEM(items, other, item);
    }
    static CYTHON_INLINE int lists_drop(PyObject *items, PyObject *item) {
        for (Py_ssize_t index = PyList_GET_SIZE(items) - 1; index >= 0; index--)
            if (PyList_GET_ITEM(items, index) == item) return lists_remove_at(items, index);
        PyErr_SetString(PyExc_ValueError, "the item is not in the list");
        return -1;
    }
    """
    list room_for "lists_room_for" (Py_ssize_t count)
    int keep "lists_keep" (list items, object item) except -1
    int keep_if "lists_keep_if" (list items, object item, bint wanted) except -1
    int drop "lists_drop" (list items, object item) except -1
    void swap "lists_swap" (list items, Py_ssize_t one, Py_ssize_t other)
    list values_of "PyDict_Values" (dict index)
