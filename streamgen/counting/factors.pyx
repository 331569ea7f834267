# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loops of `products`: a series for each state, times the factors of the sizes."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

include "packed.pxi"
include "large_parts.pxi"


def times_factor(dict series, automaton, sorts, Py_ssize_t size, int marks, dict known=None):
    """Read one size. The given series are used up. `known` has moves that need no asking for."""
    cdef dict found = {}
    cdef list moves
    cdef Packed before, term
    cdef Py_ssize_t room, times, period
    for state, before in series.items():
        room = (before.length - 1 - before.first) // size
        moves = None if known is None else known.get((state, sorts, 0))
        if moves is None:
            moves = automaton.moves(state, sorts, room)
        if marks == 1 and is_cyclic(moves):
            before.divide((len(moves) - 1) * size)
            for times, _, after in moves[1 : min(len(moves) - 1, room + 1)]:
                found[after] = plus(found.get(after), before, times * size)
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


cdef bint is_cyclic(list moves) except -1:
    """Whether all multiplicities are allowed, and repeat from 0 on with some period p.

    Then one division by 1 - x^(p size) serves them all. The moves are those of 0, …, p.
    """
    cdef Py_ssize_t period = len(moves) - 1
    if period < 1 or moves[0][0] != 0 or moves[1][1] != period:
        return False
    return moves[period] == (period, period, moves[0][2])


cdef Packed weighted(Packed total, Packed series, Py_ssize_t shift, int marks):
    for _ in range(marks):
        total = plus(total, series, shift)
    return total
