from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize, PyBytes_GET_SIZE
from libc.string cimport memcpy

ctypedef unsigned long long Word

cdef extern from "Python.h":
    bint PY_LITTLE_ENDIAN


cdef inline Word mixed(Word key, Word number) noexcept:
    cdef Word value = key + (number + 1) * 0x9E3779B97F4A7C15ULL
    value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9ULL
    value = (value ^ (value >> 27)) * 0x94D049BB133111EBULL
    return value ^ (value >> 31)


cdef inline double uniform(Word key, Word number) noexcept:
    return <long long>(mixed(key, number) >> 11) * (1.0 / 9007199254740992.0)


cdef inline Word ones_from(Word bit) noexcept:
    return 0xFFFFFFFFFFFFFFFFULL << bit


cdef inline Word count_ones(Word word) noexcept:
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56


cdef inline bytes new_words(Py_ssize_t count):
    return PyBytes_FromStringAndSize(NULL, 8 * count)


cdef inline bytes packed(values):
    return values.tobytes()


cdef inline Py_ssize_t count_words(bytes values) noexcept:
    return PyBytes_GET_SIZE(values) >> 3


cdef inline Word* words(bytes values) noexcept:
    return <Word*>PyBytes_AS_STRING(values)


cdef inline unsigned short* shorts(bytes values) noexcept:
    return <unsigned short*>PyBytes_AS_STRING(values)


cdef inline unsigned char byte_at(Word* values, Py_ssize_t at) noexcept:
    return (<unsigned char*>values)[at if PY_LITTLE_ENDIAN else at ^ 7]


cdef inline void copy_words(
    Word* out, Py_ssize_t to, Word* source, Py_ssize_t at, Py_ssize_t count
) noexcept:
    memcpy(out + to, source + at, 8 * count)


cdef inline double* doubles(bytes values) noexcept:
    return <double*>PyBytes_AS_STRING(values)
