cdef extern from *:
    """
    #include <stdint.h>
    #include <string.h>
    typedef struct { PyObject_HEAD int index; uint32_t words[624]; } Twister;

    static CYTHON_INLINE uint32_t twister_tempered(uint32_t y) {
        y ^= y >> 11;
        y ^= (y << 7) & 0x9d2c5680U;
        y ^= (y << 15) & 0xefc60000U;
        return y ^ (y >> 18);
    }
    /* The next random(), or -1 if Python must first renew the words. */
    static CYTHON_INLINE double twister_next(PyObject *rng) {
        Twister *t = (Twister *)rng;
        if (t->index > 622) return -1;
        t->index += 2;
        return ((twister_tempered(t->words[t->index - 2]) >> 5) * 67108864.0
            + (twister_tempered(t->words[t->index - 1]) >> 6)) / 9007199254740992.0;
    }
    static CYTHON_INLINE void twister_copy(PyObject *to, PyObject *source) {
        ((Twister *)to)->index = ((Twister *)source)->index;
        memcpy(((Twister *)to)->words, ((Twister *)source)->words, 624 * sizeof(uint32_t));
    }
    #define twister_set(rng, place, word) (((Twister *)(rng))->words[place] = (word))
    #define twister_rewind(rng) (((Twister *)(rng))->index = 624)
    """
    ctypedef struct Twister:
        pass
    double twister_next(object rng)
    void twister_copy(object to, object source)
    void twister_set(object rng, int place, unsigned int word)
    void twister_rewind(object rng)

cimport cython

cdef unsigned long long _GAMMA, _FIRST, _SECOND, _32_BITS, _64_BITS
cdef bint _known_layout
cdef object _plain_kind

@cython.locals(share=double)
cdef double draw(rng) except? -1
cpdef copy_of(rng)
cpdef unseeded(kind)
@cython.locals(place=int, mixed=cython.ulonglong, words=list)
cpdef fill(rng, unsigned long long key)
cdef unsigned long long _splitmix(unsigned long long value) noexcept
