# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""`elimination.series_by_cells` over polynomials in t with coefficients modulo 2^(64·words).

A state is one run of words: its number of elements, its value, then the weight of each cell left.
A state of m elements reaches at most `terms` of them, and only t^(degree·n) is read at n.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcmp, memcpy, memset

from math import comb

ctypedef uint64_t word

# Only interpreted code heeds signals, other threads, and the time limits that those impose.
_breathe = eval("lambda: None", {})

cdef extern from *:
    """
    typedef unsigned __int128 __attribute__((aligned(8), may_alias)) wide;
    #if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
    #error "the kernel needs a little-endian machine"
    #endif
    """
    ctypedef unsigned long long wide

cdef enum:
    LEAST_ROOM = 1 << 12


cdef struct Ring:
    Py_ssize_t words  # in a coefficient
    Py_ssize_t length  # coefficients in a polynomial
    Py_ssize_t size  # words in a polynomial


cdef inline void add_scaled(word* out, const word* a, word factor, Py_ssize_t words) noexcept:
    """out += a·factor, on coefficients."""
    cdef wide carry = 0
    cdef Py_ssize_t i
    for i in range(words):
        carry += <wide>a[i] * factor + out[i]
        out[i] = <word>carry
        carry >>= 64


cdef inline void add_shifted(
    Ring ring, word* out, const word* a, word factor, Py_ssize_t shift
) noexcept:
    """out += a·factor·t^shift."""
    cdef Py_ssize_t i
    out += shift * ring.words
    if ring.words == 2:
        for i in range(ring.length - shift):
            (<wide*>out)[i] += (<wide*>a)[i] * factor
    else:
        for i in range(ring.length - shift):
            add_scaled(out + i * ring.words, a + i * ring.words, factor, ring.words)


cdef inline void add_product(word* out, const word* a, const word* b, Py_ssize_t words) noexcept:
    """out += a·b, on coefficients."""
    cdef Py_ssize_t i
    if words == 2:
        (<wide*>out)[0] += (<wide*>a)[0] * (<wide*>b)[0]
    else:
        for i in range(words):
            if b[i]:
                add_scaled(out + i, a, b[i], words - i)


cdef inline bint is_zero(const word* a, Py_ssize_t size) noexcept:
    cdef Py_ssize_t i
    for i in range(size):
        if a[i]:
            return False
    return True


cdef inline void multiply(Ring ring, word* out, const word* a, const word* b) noexcept:
    cdef Py_ssize_t i, j, words = ring.words, first = 0
    memset(out, 0, 8 * ring.size)
    while first < ring.length and is_zero(a + first * words, words):
        first += 1
    for j in range(ring.length - first):
        if not is_zero(b + j * words, words):
            for i in range(first, ring.length - j):
                add_product(out + (i + j) * words, a + i * words, b + j * words, words)


cdef class Buffer:
    cdef word* data

    def __cinit__(self, Py_ssize_t size):
        self.data = <word*>calloc(size + 1, 8)
        if not self.data:
            raise MemoryError

    def __dealloc__(self):
        free(self.data)


cdef class States:
    """A hash table that adds the values of states with equal sizes and weights."""

    cdef Ring ring
    cdef word* data
    cdef uint32_t* slots
    cdef Py_ssize_t stride, count, capacity

    def __dealloc__(self):
        free(self.data)
        free(self.slots)

    cdef word* blank(self) except NULL:
        """Room for the next state, zeroed; `keep` files it."""
        if self.count == self.capacity:
            self.grow()
        cdef word* state = self.data + self.count * self.stride
        memset(state, 0, 8 * self.stride)
        return state

    cdef void keep(self) noexcept:
        cdef word* state = self.data + self.count * self.stride
        cdef uint32_t* slot = self.find(state)
        if slot[0]:
            add_shifted(self.ring, self.data + (slot[0] - 1) * self.stride + 1, state + 1, 1, 0)
        else:
            self.count += 1
            slot[0] = self.count

    cdef uint32_t* find(self, const word* state) noexcept:
        cdef Py_ssize_t i, start = 1 + self.ring.size
        cdef word code = state[0]
        cdef word* other
        for i in range(start, self.stride, self.ring.words):
            code = (code ^ code >> 29) * 0x9E3779B97F4A7C15ULL + state[i]
        code = (code ^ code >> 29) * 0x9E3779B97F4A7C15ULL >> 32
        while True:
            code &= 2 * self.capacity - 1
            if not self.slots[code]:
                return self.slots + code
            other = self.data + (self.slots[code] - 1) * self.stride
            if other[0] == state[0] and not memcmp(
                other + start, state + start, 8 * (self.stride - start)
            ):
                return self.slots + code
            code += 1

    cdef int grow(self) except -1:
        cdef Py_ssize_t i, capacity = 2 * self.capacity or 16
        cdef word* data = NULL
        if capacity < 1 << 30:
            data = <word*>realloc(self.data, 8 * capacity * self.stride)
        if not data:
            raise MemoryError
        self.data = data
        self.capacity = capacity
        free(self.slots)
        self.slots = <uint32_t*>calloc(2 * capacity, 4)
        if not self.slots:
            raise MemoryError
        for i in range(self.count):
            self.find(data + i * self.stride)[0] = i + 1
        return 0


cdef States new_states(Ring ring, Py_ssize_t cells):
    cdef States states = States()
    states.ring = ring
    states.stride = 1 + (1 + cells) * ring.size
    return states


cdef Buffer _BINOMIALS = Buffer(64 * 64)
for _n in range(64):
    for _k in range(_n + 1):
        _BINOMIALS.data[64 * <int>_n + <int>_k] = comb(_n, _k)


cdef int remove_cells(
    list held, list steps, Py_ssize_t terms, Py_ssize_t degree, word* totals, Py_ssize_t room
) except -1:
    """Take the states out of `held`, so that they are freed in time, and through all the steps."""
    cdef States states = held.pop()
    for level in range(len(steps)):
        states = remove_cell(states, steps[level:], terms, degree, totals, room)
    return 0


cdef States remove_cell(
    States states, list steps, Py_ssize_t terms, Py_ssize_t degree, word* totals, Py_ssize_t room
):
    """Fill the first step's cell in every way; add what cannot grow further to `totals`.

    States that outgrow their share of `room` words are finished at once: the sum is linear in them,
    and only the chance to merge with later ones is lost.
    """
    step = steps[0]
    cdef Ring ring = states.ring
    cdef Py_ssize_t size = ring.size, words = ring.words, taps = 2 * degree + 1
    cdef Py_ssize_t pivot = step.pivot, left = step.left, cells = len(step.row)
    cdef Py_ssize_t index, i, j, k, m, n
    cdef Buffer edge_buffer = Buffer(cells * taps), into_buffer = Buffer(cells)
    cdef Buffer scratch = Buffer(2 * (1 + cells) * size + 2 * size)
    cdef word* edges = edge_buffer.data
    cdef word* into = into_buffer.data
    cdef word* now = scratch.data
    cdef word* after = now + (1 + cells) * size
    cdef word* scaled = after + (1 + cells) * size
    cdef word* summed = scaled + size
    cdef word* state
    cdef word ways
    cdef States following = new_states(ring, left)
    cdef Py_ssize_t spare = room - states.count * states.stride
    cdef Py_ssize_t most = max(spare // 3, LEAST_ROOM) // following.stride
    for j, (label, target) in enumerate(zip(step.row, step.into)):
        into[j] = max(target, 0)
        for i in range(taps):
            edges[j * taps + i] = label & 0xFFFFFFFFFFFFFFFF
            label >>= 64 * words

    for index in range(states.count):
        if not index & 63:
            _breathe()
        if following.count > most:
            held, following = [following], new_states(ring, left)
            remove_cells(held, steps[1:], terms, degree, totals, spare)
        state = states.data + index * states.stride
        m = state[0]
        memcpy(now, state + 1, 8 * (1 + cells) * size)
        for k in range(terms - m + 1):
            n = m + k
            if is_zero(now, size):
                break
            ways = _BINOMIALS.data[64 * n + k]
            if not left or n >= terms - 1:
                add_scaled(totals + n * words, now + degree * n * words, ways, words)
            if left and n == terms - 1:
                # Most states end here, and one more element needs only the sum of the weights.
                memset(scaled, 0, 16 * size)
                add_shifted(ring, scaled, now, ways, 0)
                for j in range(cells):
                    if j != pivot:
                        add_shifted(ring, summed, now + (1 + j) * size, terms, 0)
                for i in range(ring.length):
                    add_product(
                        totals + terms * words, scaled + i * words, summed + size - (i + 1) * words, words
                    )
            elif left and n < terms:
                state = following.blank()
                state[0] = n
                add_shifted(ring, state + 1, now, ways, 0)
                for j in range(cells):
                    if j != pivot:
                        add_shifted(ring, state + 1 + (1 + into[j]) * size, now + (1 + j) * size, 1, 0)
                following.keep()
            if n == terms:
                break
            multiply(ring, after, now, now + (1 + pivot) * size)
            if n < terms - 1:
                memset(after + size, 0, 8 * cells * size)
                for j in range(cells):
                    for i in range(min(taps, ring.length)):
                        if edges[j * taps + i]:
                            add_shifted(
                                ring, after + (1 + j) * size, now + (1 + j) * size, edges[j * taps + i], i
                            )
            now, after = after, now
    return following


def eliminate(
    list steps, list starts, Py_ssize_t terms, Py_ssize_t degree, Py_ssize_t words, Py_ssize_t room
):
    """For n = 1..terms, the coefficient of t^(degree·n) in the series that the steps sum.

    The tables of states take about `room` bytes at most.
    """
    cdef Ring ring = Ring(words, degree * terms + 1, words * (degree * terms + 1))
    cdef Buffer totals = Buffer((terms + 1) * words)
    cdef States states = new_states(ring, len(steps[0].row) if steps else 0)
    cdef word* state
    cdef bytes packed
    for size, packed in starts:
        if not 0 <= size <= terms < 64 or len(packed) != 8 * (states.stride - 1):
            raise ValueError("a start does not fit the steps or the number of terms")
        state = states.blank()
        state[0] = size
        memcpy(state + 1, <char*>packed, len(packed))
        states.keep()
    remove_cells([states], steps, terms, degree, totals.data, room // 8)
    packed = (<char*>totals.data)[: 8 * words * (terms + 1)]
    return [
        int.from_bytes(packed[8 * words * n : 8 * words * (n + 1)], "little")
        for n in range(1, terms + 1)
    ]
