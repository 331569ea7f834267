# cython: language_level=3
"""How many terms fill a line, without writing them."""

from libc.stdint cimport uint64_t

from streamgen.logic.numerals import to_decimal


cdef Py_ssize_t digits(term) except -1:
    cdef uint64_t small
    cdef Py_ssize_t count = 1
    if not 0 <= term <= 0xFFFFFFFFFFFFFFFF:
        return len(to_decimal(term))
    small = term
    while small >= 10:
        small //= 10
        count += 1
    return count


def take(terms, Py_ssize_t characters, Py_ssize_t most, Py_ssize_t least):
    """Stop at `most` terms, or at `least` once they fill the characters, with a comma after each."""
    cdef list taken = []
    for term in terms:
        taken.append(term)
        if characters > 0:
            characters -= digits(term) + 1
        if len(taken) == most or (characters <= 0 and len(taken) >= least):
            break
    return taken
