# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loops of `products`: a series for each state, times the factors of the sizes."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

include "packed.pxi"
include "large_parts.pxi"


def times_factor(dict series, automaton, sorts, Py_ssize_t size, int marks):
    """Read one size. The given series are used up."""
    cdef dict found = {}
    cdef list moves
    cdef Packed before, term
    cdef Py_ssize_t room, times, period
    for state, before in series.items():
        room = (before.length - 1 - before.first) // size
        moves = automaton.moves(state, sorts, room)
        if marks == 1 and is_free(moves):
            before.divide(size)
        else:
            for times, period, after in moves:
                if times > room:
                    break
                if times and period:
                    term = weighted(None, before, times * size, marks)
                    term.divide(period * size)
                    found[after] = joined(found.get(after), term)
                elif times:
                    found[after] = weighted(found.get(after), before, times * size, marks)
        if moves and not moves[0][0]:
            after = moves[0][2]
            found[after] = joined(found.get(after), before)
    return found


cdef bint is_free(list moves) except -1:
    """Whether all multiplicities lead to one state, so that the factor is 1/(1 - x^size)."""
    return len(moves) == 2 and moves[0][0] == 0 and moves[1] == (1, 1, moves[0][2])


cdef Packed weighted(Packed total, Packed series, Py_ssize_t shift, int marks):
    for _ in range(marks):
        total = plus(total, series, shift)
    return total
