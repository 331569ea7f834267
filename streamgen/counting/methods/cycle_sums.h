/* The numbers and the tables of cycle_sums.pyx.

A number is its residues modulo some primes below 2^62, one word each, in Montgomery's form: x is
held as x·2^64. A table is a run of states, each a key and then a number, with a hash index. */

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint64_t word;

typedef struct {
    size_t count;
    word *primes;
    word *inverses; /* -1 / p modulo 2^64 */
} Moduli;

typedef struct {
    word *data;
    uint32_t *slots; /* twice the capacity; 0 is free, and i + 1 is state i */
    size_t width;    /* words in a key */
    size_t stride, count, capacity, allocated;
} States;

static inline word reduced_product(const Moduli *m, size_t i, word a, word b) {
    unsigned __int128 t = (unsigned __int128)a * b;
    word p = m->primes[i], r = (t + (unsigned __int128)((word)t * m->inverses[i]) * p) >> 64;
    return r >= p ? r - p : r;
}

/* out = a·b */
static inline void multiply(const Moduli *m, word *out, const word *a, const word *b) {
    for (size_t i = 0, count = m->count; i < count; i++) out[i] = reduced_product(m, i, a[i], b[i]);
}

/* out += a·b */
static inline void add_product(const Moduli *m, word *out, const word *a, const word *b) {
    for (size_t i = 0, count = m->count; i < count; i++) {
        word sum = out[i] + reduced_product(m, i, a[i], b[i]);
        out[i] = sum >= m->primes[i] ? sum - m->primes[i] : sum;
    }
}

/* out *= a^exponent */
static inline void multiply_by_power(const Moduli *m, word *out, const word *a, size_t exponent) {
    for (size_t i = 0, count = m->count; i < count; i++) {
        word result = out[i], square = a[i];
        for (size_t left = exponent; left; left >>= 1) {
            if (left & 1) result = reduced_product(m, i, result, square);
            if (left > 1) square = reduced_product(m, i, square, square);
        }
        out[i] = result;
    }
}

static inline int is_zero(const Moduli *m, const word *a) {
    for (size_t i = 0; i < m->count; i++)
        if (a[i]) return 0;
    return 1;
}

/* The slot that has this key, or the free one where it belongs. */
static inline uint32_t *slot_of(const States *t, const word *key) {
    word hash = 0;
    for (size_t i = 0; i < t->width; i++) {
        hash = (hash ^ key[i]) * 0x9E3779B97F4A7C15u;
        hash ^= hash >> 32;
    }
    for (size_t mask = 2 * t->capacity - 1, at = hash * 0x9E3779B97F4A7C15u >> 32;; at++) {
        uint32_t *slot = t->slots + (at & mask);
        if (!*slot) return slot;
        const word *other = t->data + (*slot - 1) * t->stride;
        size_t same = 0;
        while (same < t->width && other[same] == key[same]) same++;
        if (same == t->width) return slot;
    }
}

/* Index the states anew for this capacity, a power of two. Gives 0 if there is no memory. */
static int resize(States *t, size_t capacity) {
    if (capacity > t->allocated) {
        word *data = capacity >> 31 ? NULL : realloc(t->data, capacity * t->stride * sizeof(word));
        if (!data) return 0;
        t->data = data;
        uint32_t *slots = realloc(t->slots, 2 * capacity * sizeof(uint32_t));
        if (!slots) return 0;
        t->slots = slots;
        t->allocated = capacity;
    }
    t->capacity = capacity;
    memset(t->slots, 0, 2 * capacity * sizeof(uint32_t));
    for (size_t i = 0; i < t->count; i++) *slot_of(t, t->data + i * t->stride) = i + 1;
    return 1;
}

/* The number under a key, which starts as 0. Gives NULL if there is no memory. */
static inline word *number_of(States *t, const word *key) {
    if (t->count == t->capacity && !resize(t, 2 * t->capacity)) return NULL;
    uint32_t *slot = slot_of(t, key);
    if (!*slot) {
        word *state = t->data + t->count * t->stride;
        for (size_t i = 0; i < t->stride; i++) state[i] = i < t->width ? key[i] : 0;
        *slot = ++t->count;
    }
    return t->data + (*slot - 1) * t->stride + t->width;
}
