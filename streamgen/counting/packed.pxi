# Truncated series with counts for coefficients, side by side in fields of one width.
# No count overflows its field, so adding two series is adding two long numbers.

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.string cimport memcpy, memset

cdef extern from "packed.h":
    ctypedef unsigned long long limb
    void add_limbs(limb *to, const limb *source, Py_ssize_t count) noexcept

cdef extern from "Python.h":
    object _PyLong_FromByteArray(const unsigned char *, size_t, int is_little, int is_signed)


@cython.final
cdef class Packed:
    """The coefficients of x^0, …, x^(length - 1), each in `width` limbs.

    Those before x^`first` are 0, and their memory is never touched.
    """

    cdef limb *limbs
    cdef Py_ssize_t length, width, first

    def __dealloc__(self):
        PyMem_Free(self.limbs)

    def coefficients(self):
        cdef Py_ssize_t at, used
        cdef limb *field
        cdef list found = [0] * self.length
        for at in range(self.first, self.length):
            field, used = self.limbs + at * self.width, self.width
            while used > 1 and not field[used - 1]:
                used -= 1
            if used == 1:
                found[at] = field[0]
            else:
                found[at] = _PyLong_FromByteArray(<unsigned char *>field, 8 * used, 1, 0)
        return found

    cdef void add(self, Packed other, Py_ssize_t shift) noexcept:
        """Add x^shift times another series."""
        cdef Py_ssize_t start = other.first + shift, width = self.width
        cdef Py_ssize_t shared = max(start, self.first)
        if start >= self.length:
            return
        if start < shared:
            memcpy(
                self.limbs + start * width,
                other.limbs + other.first * width,
                8 * (shared - start) * width,
            )
            self.first = start
        add_limbs(
            self.limbs + shared * width,
            other.limbs + (shared - shift) * width,
            (self.length - shared) * width,
        )

    cdef void divide(self, Py_ssize_t step) noexcept:
        """Divide by 1 - x^step."""
        if self.first + step < self.length:
            add_limbs(
                self.limbs + (self.first + step) * self.width,
                self.limbs + self.first * self.width,
                (self.length - self.first - step) * self.width,
            )


cdef Packed zero(Py_ssize_t length, Py_ssize_t width):
    cdef Packed series = Packed.__new__(Packed)
    series.length, series.width, series.first = length, width, length
    series.limbs = <limb *>PyMem_Malloc(8 * length * width)
    if not series.limbs:
        raise MemoryError
    return series


cpdef Packed one(Py_ssize_t length, Py_ssize_t width):
    cdef Packed series = zero(length, width)
    memset(series.limbs, 0, 8 * length * width)
    series.limbs[0], series.first = 1, 0
    return series


cdef Packed plus(Packed total, Packed series, Py_ssize_t shift):
    """Add x^shift times a series to a total, in place. In all three, None is 0."""
    if series is not None and series.first + shift < series.length:
        if total is None:
            total = zero(series.length, series.width)
        total.add(series, shift)
    return total


cdef Packed joined(Packed total, Packed spent):
    """The same without a shift, for a series that is not needed again."""
    return spent if total is None else plus(total, spent, 0)


def coefficients_of_sum(series, Py_ssize_t length):
    cdef Packed total = None
    for each in series:
        total = plus(total, each, 0)
    return [0] * length if total is None else total.coefficients()
