from cpython.array cimport array


cdef inline double *doubles(array values) noexcept:
    return values.data.as_doubles


cdef inline int *integers(array values) noexcept:
    return values.data.as_ints
