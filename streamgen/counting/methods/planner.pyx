# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The order in which to remove cells, which changes the work a hundredfold and never the count.

Two cells at distance d, whose rows differ in d places, are 4^-d of the way to merging. Each
step removes the cell that leaves the greatest sum of that over all pairs.
"""

from cpython.exc cimport PyErr_CheckSignals

cdef enum:
    # Pairs this much further apart than the nearest, or past this many, hardly change the choice.
    MOST_EXCESS = 6
    MOST_PAIRS = 4096


def plan_steps(edges):
    """List (pivot, its row, the next index of each cell or -1 for the pivot, cells left)."""
    cdef Py_ssize_t size = len(edges), count = size, left, i, j, c, pivot
    memory = bytearray((2 * size * size + 3 * size) * sizeof(int))
    cdef int* labels = <int*><char*>memory
    cdef int* distance = labels + size * size
    cdef int* cells = distance + size * size
    cdef int* gains = cells + size
    cdef int* kept = gains + size
    cdef dict numbers = {}
    cdef list steps = [], into
    for i, row in enumerate(edges):
        cells[i] = i
        for j in range(size):
            labels[i * size + j] = numbers.setdefault(row[j], len(numbers))
    for c in range(size):
        add_column(labels, distance, cells, size, count, c, 1)
    while count:
        PyErr_CheckSignals()
        pivot = best_pivot(labels, distance, cells, gains, size, count)
        whole = edges[cells[pivot]]
        row = [whole[cells[j]] for j in range(count)]
        add_column(labels, distance, cells, size, count, cells[pivot], -1)
        into, left = [], 0
        for i in range(count):
            j = 0
            while j < left and distance[cells[i] * size + kept[j]]:
                j += 1
            if i != pivot and j == left:
                kept[left] = cells[i]
                left += 1
            into.append(-1 if i == pivot else j)
        # A merged cell's column repeats that of its equal, so dropping it merges no more.
        j = 0
        for i in range(count):
            if j < left and cells[i] == kept[j]:
                j += 1
            elif i != pivot:
                add_column(labels, distance, kept, size, left, cells[i], -1)
        for i in range(left):
            cells[i] = kept[i]
        count = left
        steps.append((pivot, row, into, left))
    return steps


cdef void add_column(
    int* labels, int* distance, int* cells, Py_ssize_t size, Py_ssize_t count, int column, int sign
) noexcept:
    """Count a column into the distances, or out. Each pair's is under its later cell."""
    cdef Py_ssize_t i, j
    cdef int* entries = labels + column * size
    for i in range(count):
        for j in range(i):
            distance[cells[i] * size + cells[j]] += sign * (entries[cells[i]] != entries[cells[j]])


cdef Py_ssize_t best_pivot(
    int* labels, int* distance, int* cells, int* gains, Py_ssize_t size, Py_ssize_t count
) noexcept:
    cdef Py_ssize_t i, j, c, best = 0, pairs = 0
    cdef int nearest = size, excess, closeness
    for i in range(count):
        gains[i] = 0
        for j in range(i):
            nearest = min(nearest, distance[cells[i] * size + cells[j]])
    for i in range(count):
        for j in range(i):
            excess = distance[cells[i] * size + cells[j]] - nearest
            if excess <= MOST_EXCESS and pairs < MOST_PAIRS:
                pairs += 1
                closeness = 1 << 2 * (MOST_EXCESS - excess)
                for c in range(count):
                    if c == i or c == j:
                        gains[c] -= closeness
                    elif labels[cells[i] * size + cells[c]] != labels[cells[j] * size + cells[c]]:
                        gains[c] += 3 * closeness
    for c in range(count):
        if gains[c] > gains[best]:
            best = c
    return best
