# cython: language_level=3, boundscheck=False, wraparound=False
"""The inner loops of `matching`: writing terms as numerals, and lining them up with an entry's.

A periodic sequence agrees with hundreds of entries at several shifts, and few of those are evidence
of anything. The tests have plain twins.
"""

from cpython.long cimport PyLong_AsLongLongAndOverflow

from streamgen.oeis import probing

cdef Py_ssize_t WINDOW = probing.WINDOW, MAX_DIFFERING = probing.MAX_DIFFERING
cdef Py_ssize_t LAST_ANCHOR = probing.LAST_ANCHOR
cdef tuple SMALL = tuple(map(str, range(1000)))


def numerals_of(values):
    """Write integers and fractions of any length in decimal."""
    cdef list numerals = []
    cdef long long small
    cdef int overflow
    mpq = None
    for value in values:
        if type(value) is int:
            small = PyLong_AsLongLongAndOverflow(value, &overflow)
            if not overflow:
                numerals.append(SMALL[small] if 0 <= small < len(SMALL) else f"{small}")
                continue
        if mpq is None:
            # GMP is slow to import, and most commands never get here.
            from gmpy2 import mpq
        numerals.append(str(mpq(value)))
    return numerals


def zeros_of(terms):
    """Write only which terms are 0. That is all that `views` and `terms_to_look_up` ask."""
    return ["1" if term else "0" for term in terms]


def nonzero_places(terms):
    """Index the nonzero terms past the first two, since the smallest n are often exceptions."""
    cdef Py_ssize_t place
    return [place for place in range(MAX_DIFFERING, len(terms)) if terms[place] != "0"]


cpdef Py_ssize_t first_nonzero(terms, Py_ssize_t place=0) except -1:
    """Index the first numeral from this place on that is not 0, or else the end."""
    while place < len(terms) and terms[place] == "0":
        place += 1
    return place


cpdef list anchor_places(terms):
    """Index the places where an entry may hold an anchor. Leading zeros may follow an a(0)."""
    cdef Py_ssize_t size = len(terms), start, zeros, place = 0
    cdef list places = []
    for start in (0, MAX_DIFFERING):
        zeros = first_nonzero(terms, start)
        if start and zeros == start:
            break
        if zeros < size:
            place = max(place, zeros - WINDOW + 1)
        while place <= min(zeros + LAST_ANCHOR, size - WINDOW):
            places.append(place)
            place += 1
    return places


def alignments(tuple seen, Py_ssize_t anchor, tuple theirs, int least_terms, int least_digits):
    """List the ways in which an entry agrees, and would be enough evidence if it did to its end.

    Each is the shift, the number of leading terms that include every difference, and the digits
    that agree so far, or 0 if those are not yet enough evidence.
    """
    cdef Py_ssize_t place, shift, first, end, start, at, digits
    cdef bint is_plain
    cdef list found = []
    for place in anchor_places(theirs):
        shift = place - anchor
        first, end = max(0, shift), min(len(theirs), len(seen) + shift)
        start = at = min(place, first + MAX_DIFFERING)
        while at < end and <str>theirs[at] == <str>seen[at - shift]:
            at += 1
        if at < end:
            continue
        while start > first and <str>theirs[start - 1] == <str>seen[start - 1 - shift]:
            start -= 1
        # All sequences that end in zeros, or in any constant, differ only in their first terms.
        is_plain = start == first and 0 <= shift <= 1
        if evidence(theirs, start, len(theirs), is_plain, least_terms) >= least_digits:
            digits = evidence(theirs, start, end, is_plain, least_terms)
            found.append((shift, start - first, digits if digits >= least_digits else 0))
    return found


cdef Py_ssize_t evidence(
    tuple terms, Py_ssize_t start, Py_ssize_t end, bint is_plain, int least_terms
) except -1:
    """Count the digits, or give 0 for too few terms or, unless `is_plain`, under three values."""
    cdef Py_ssize_t at, other = start, digits = 0
    cdef bint is_varied = is_plain
    if end - start < least_terms:
        return 0
    for at in range(start, end):
        digits += len(<str>terms[at])
        if not is_varied and <str>terms[at] != <str>terms[start]:
            if other == start:
                other = at
            is_varied = <str>terms[at] != <str>terms[other]
    return digits if is_varied else 0
