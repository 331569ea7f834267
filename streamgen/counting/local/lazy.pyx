# cython: language_level=3
"""The inner loops of `series.py`: lazy series whose coefficients are dictionaries of numbers."""

cimport cython


@cython.final
cdef class Series:
    """Each coefficient is made when it is first wanted, and may use those before it."""

    cdef object make
    cdef list rows
    cdef dict columns  # The same numbers by their counts, and then by size.

    def __init__(self, make):
        self.make, self.rows, self.columns = make, [], {}

    def __getitem__(self, Py_ssize_t n):
        return self.row(n)

    cdef dict row(self, Py_ssize_t n):
        cdef Py_ssize_t size
        cdef dict row
        while len(self.rows) <= n:
            size = len(self.rows)
            row = gathered(self.make(size))
            for counts in row:
                if counts not in self.columns:
                    self.columns[counts] = [0] * size
            for counts, column in self.columns.items():
                (<list>column).append(row.get(counts, 0))
            self.rows.append(row)
        return self.rows[n]


cpdef dict gathered(terms, divisor=None):
    """Add up the numbers that have the same counts, and divide them. None is no counts."""
    cdef dict row = {}
    for counts, number in terms:
        if number and counts is not None:
            old = row.get(counts)
            row[counts] = number if old is None else old + number
    if divisor is not None:
        return {counts: number // divisor for counts, number in row.items() if number}
    for number in row.values():
        if not number:
            return {counts: number for counts, number in row.items() if number}
    return row


def convolved(Series a, Series b, Py_ssize_t n, Py_ssize_t last, add, list factors):
    """Give the terms of Σ factors[k] · a[k] · b[n - k] for k = 1..last, where counts `add`.

    Without `factors`, they are 1.
    """
    cdef list found = [], left, right
    cdef Py_ssize_t k
    a.row(last), b.row(n - 1)
    for one, left in a.columns.items():
        if factors is not None:
            left = [left[k] and left[k] * factors[k] for k in range(last + 1)]
        for other, right in b.columns.items():
            counts = add(one, other)
            if counts is None:
                continue
            total = 0
            for k in range(1, last + 1):
                if left[k] and right[n - k]:
                    total = total + left[k] * right[n - k]
            found.append((counts, total))
    return found
