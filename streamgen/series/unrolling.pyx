# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The terms of a recurrence whose coefficients fit in a machine word.

A term is a row of 60-bit limbs, each of them two of Python's digits. The division by the leading
coefficient is exact, so it can start at the lowest limb, with the divisor's inverse modulo 2^60
(Jebelean). Then a term takes one pass, which multiplies, adds and divides.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.longintrepr cimport PyLong_SHIFT, _PyLong_New, digit, py_long
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport int64_t, uint64_t

cdef extern from *:
    ctypedef long long wide "__int128"

cdef enum:
    HALF = 30
    BITS = 60

cdef int64_t MASK = (<int64_t>1 << BITS) - 1
WORD = MASK + 1

if PyLong_SHIFT != HALF:
    raise ImportError("this needs a Python whose integers have digits of 30 bits")

cdef struct Term:
    int64_t *limbs  # Those of its absolute value. All past `used` are 0.
    Py_ssize_t used
    int64_t sign
    int64_t factor  # Its coefficient for the n at hand, times its sign.


@cython.final
cdef class Unrolling:
    """Gives a(n) for n = `first`, `first` + `step`, …, where the sum of p[i](n) a(n - i step) is 0.

    `polynomials` has the coefficients of each p[i], and `earlier` the terms for i = 1, 2, ….
    At every n that is reached, all the monomials' absolute values must add up to less than `WORD`.
    """

    cdef Term *terms  # By i. The first is the place for the next term.
    cdef int64_t *coefficients
    cdef int64_t *limbs
    cdef Py_ssize_t count, span, room
    cdef int64_t n, step

    def __cinit__(self, list polynomials, list earlier, int64_t first, int64_t step):
        cdef Py_ssize_t i, at
        self.count, self.span = len(polynomials), max([len(each) for each in polynomials])
        self.n, self.step = first, step
        self.terms = <Term *>zeros(self.count, sizeof(Term))
        self.coefficients = <int64_t *>zeros(self.count * self.span, 8)
        for i in range(self.count):
            for at, c in enumerate(polynomials[i]):
                self.coefficients[i * self.span + at] = c
        self.widen(max([0] + [each.bit_length() for each in earlier]) // BITS + 32)
        for i in range(1, self.count):
            rest, self.terms[i].sign = abs(earlier[i - 1]), -1 if earlier[i - 1] < 0 else 1
            while rest:
                self.terms[i].limbs[self.terms[i].used] = rest & MASK
                self.terms[i].used += 1
                rest >>= BITS

    def __dealloc__(self):
        PyMem_Free(self.terms)
        PyMem_Free(self.coefficients)
        PyMem_Free(self.limbs)

    def __iter__(self):
        return self

    def __next__(self):
        cdef Term *terms = self.terms
        cdef Py_ssize_t i, length = 0
        PyErr_CheckSignals()
        for i in range(1, self.count):
            terms[i].factor = self.value(i) * terms[i].sign
            length = max(length, terms[i].used)
        # The sum is under 2^60 times the largest term, and one more limb shows its sign.
        length += 2
        if length > self.room:
            self.widen(2 * length)
        solve(terms, self.count, length, -self.value(0))
        cdef Term new = terms[0], spare = terms[self.count - 1]
        for i in range(self.count - 1, 0, -1):
            terms[i] = terms[i - 1]
        terms[0] = spare
        self.n += self.step
        return number(new)

    cdef int64_t value(self, Py_ssize_t i) noexcept:
        cdef int64_t found = 0
        cdef Py_ssize_t at
        for at in range(self.span - 1, -1, -1):
            found = found * self.n + self.coefficients[i * self.span + at]
        return found

    cdef int widen(self, Py_ssize_t room) except -1:
        cdef int64_t *limbs = <int64_t *>zeros(self.count * room, 8)
        cdef Py_ssize_t i, at
        for i in range(self.count):
            for at in range(self.terms[i].used):
                limbs[i * room + at] = self.terms[i].limbs[at]
            self.terms[i].limbs = limbs + i * room
        PyMem_Free(self.limbs)
        self.limbs, self.room = limbs, room
        return 0


cdef void *zeros(size_t count, size_t size) except NULL:
    cdef void *memory = PyMem_Calloc(count, size)
    if not memory:
        raise MemoryError
    return memory


cdef int solve(Term *terms, Py_ssize_t count, Py_ssize_t length, int64_t divisor) except -1:
    """Make the first term the weighted sum of the others over the divisor, in `length` limbs."""
    cdef int64_t *out = terms[0].limbs
    cdef int64_t low
    cdef int twos = 0
    cdef Py_ssize_t i, at
    cdef wide carry = 0, total
    if not divisor:
        raise ZeroDivisionError
    while not divisor & 1:
        divisor, twos = divisor >> 1, twos + 1
    # An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits.
    cdef uint64_t inverse = divisor
    for i in range(5):
        inverse *= 2 - <uint64_t>divisor * inverse
    for at in range(length):
        total = 0
        for i in range(1, count):
            total += <wide>terms[i].factor * terms[i].limbs[at]
        carry += total
        low = (<uint64_t>carry * inverse) & MASK
        out[at], carry = low, (carry - <wide>low * divisor) >> BITS
    terms[0].sign = -1 if out[length - 1] else 1
    if out[length - 1]:
        low = 0
        for at in range(length):
            low -= out[at]
            out[at], low = low & MASK, low >> BITS
    if twos:
        for at in range(length - 1):
            out[at] = out[at] >> twos | (<uint64_t>out[at + 1] << BITS - twos) & MASK
    for at in range(length, terms[0].used):
        out[at] = 0
    while length and not out[length - 1]:
        length -= 1
    terms[0].used = length
    return 0


cdef object number(Term term):
    if term.used < 2:
        return term.sign * term.limbs[0]
    cdef Py_ssize_t at, last = term.used - 1
    cdef int64_t top = term.limbs[last], half = (1 << HALF) - 1
    cdef py_long found = _PyLong_New(2 * last + 1 + (top > half))
    cdef digit *digits = found.ob_digit
    for at in range(last):
        digits[2 * at], digits[2 * at + 1] = term.limbs[at] & half, term.limbs[at] >> HALF
    digits[2 * last] = top & half
    if top > half:
        digits[2 * last + 1] = top >> HALF
    return found if term.sign > 0 else -found
