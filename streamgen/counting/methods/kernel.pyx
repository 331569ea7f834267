# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""`elimination.series_by_cells` over polynomials in t with coefficients modulo 2^(64·words).

A state of m elements reaches at most `terms` of them, and only t^(degree·n) is read at n. This
module holds the memory and the order of work; kernel.h has the arithmetic and the layout of a state.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy

from functools import cache
from math import comb

ctypedef uint64_t word

# Only interpreted code heeds signals, other threads, and the time limits that those impose.
_breathe = eval("lambda: None", {})

cdef extern from "kernel.h":
    ctypedef struct Ring:
        size_t words, narrow, tall, length, taps

    ctypedef struct Pass:
        Ring ring
        size_t terms, degree
        word* binomials
        word* totals
        word* scratch

    ctypedef struct Step:
        size_t cells, pivot, left
        word* into
        word* row
        word* rest

    ctypedef struct Table:
        word* data
        uint32_t* slots
        size_t stride, count, capacity

    void keep(Ring, Table*, size_t elements)
    void refile(Table*)
    size_t fill_states(const Pass*, const Step*, const Table*, size_t start, size_t end, Table*)
    void place(Ring, word* out, const word* start, size_t cell, const word* row, size_t cells)

cdef enum:
    LEAST_ROOM = 1 << 12
    WORDS_PER_BREATH = 1 << 13


cdef inline word* words_of(bytearray memory):
    return <word*><char*>memory


cdef class States:
    """A hash table that adds the values of states with equal sizes and weights."""

    cdef Table table

    def __dealloc__(self):
        free(self.table.data)
        free(self.table.slots)

    cdef int reserve(self, size_t more) except -1:
        cdef size_t capacity = self.table.capacity or 16
        cdef word* data = NULL
        if self.table.count + more < self.table.capacity:
            return 0
        while capacity <= self.table.count + more:
            capacity *= 2
        if capacity < 1 << 30:
            data = <word*>realloc(self.table.data, 8 * capacity * self.table.stride)
        if not data:
            raise MemoryError
        self.table.data, self.table.capacity = data, capacity
        free(self.table.slots)
        self.table.slots = <uint32_t*>calloc(2 * capacity, 4)
        if not self.table.slots:
            raise MemoryError
        refile(&self.table)
        return 0


cdef States new_states(Ring ring, size_t cells):
    cdef States states = States.__new__(States)
    states.table.stride = 1 + ring.length * (ring.words + cells * ring.narrow)
    return states


cdef int remove_cells(const Pass* run, list held, const Step* step, Py_ssize_t room) except -1:
    """Take the states out of `held`, so that they are freed in time, and through all the steps."""
    cdef States states = held.pop()
    while states.table.count:
        states = remove_cell(run, states, step, room)
        step += 1
    return 0


cdef States remove_cell(const Pass* run, States states, const Step* step, Py_ssize_t room):
    """Fill the step's cell in every way; add what cannot grow further to the totals.

    States that outgrow their part of `room` words are finished at once: the sum is linear in them,
    and only the chance to merge with later ones is lost.
    """
    cdef States following = new_states(run.ring, step.left)
    cdef size_t done = 0, count = states.table.count
    cdef size_t stint = 1 + WORDS_PER_BREATH // states.table.stride
    cdef Py_ssize_t spare = room - <Py_ssize_t>(count * states.table.stride)
    cdef size_t most = max(spare // 3, LEAST_ROOM) // following.table.stride
    while done < count:
        if count > 16:
            _breathe()
        if following.table.count > most:
            held, following = [following], new_states(run.ring, step.left)
            remove_cells(run, held, step + 1, spare)
        following.reserve(run.terms + (min(count, most) if step.left and not done else 0))
        done = fill_states(run, step, &states.table, done, min(done + stint, count), &following.table)
    return following


cdef int write_edge(Ring ring, word* out, label) except -1:
    cdef size_t tap
    if ring.length == 1:
        out[0] = label
        return 0
    cdef bytes digits = _digits(label, ring.taps, ring.words)
    for tap in range(ring.taps):
        memcpy(out + tap, <char*>digits + 8 * tap * ring.words, 8)
    return 0


cdef int write_polynomial(Ring ring, word* out, size_t words, polynomial) except -1:
    """With so many words for each coefficient. `out` is zeroed."""
    cdef size_t i, length = min(ring.length, <size_t>polynomial.bit_length() // (64 * ring.words) + 1)
    if words == 1 == ring.length:
        out[0] = <int64_t>polynomial
        return 0
    cdef bytes digits = _digits(polynomial, length, ring.words)
    for i in range(length):
        memcpy(out + i * words, <char*>digits + 8 * i * ring.words, 8 * words)
    return 0


cdef bytes _digits(polynomial, length, words):
    """Each coefficient in two's complement: with half added, none borrows from the next."""
    mask, halves = _masks(length, words)
    return (((polynomial + halves) & mask) ^ halves).to_bytes(8 * words * length, "little")


@cache
def _masks(length, words):
    width = 64 * words
    mask = (1 << width * length) - 1
    return mask, mask // ((1 << width) - 1) << width - 1


@cache
def _pascal(terms, tall):
    rows = (comb(n, k) for n in range(terms + 1) for k in range(n + 1))
    return b"".join([binomial.to_bytes(8 * tall, "little") for binomial in rows])


cdef bytearray read_steps(Ring ring, list steps, Step* out):
    """The buffer holds what the steps point to."""
    cdef size_t level, i, j, size = 0, cells
    cdef Step* step
    cdef word* edges
    for _, row, _, left in steps:
        size += len(row) * (1 + ring.taps) + <size_t>left * <size_t>left * (ring.length == 1)
    buffer = bytearray(8 * size)
    cdef word* unused = words_of(buffer)
    for level, (pivot, row, into, left) in enumerate(steps):
        step, cells = out + level, len(row)
        step.cells, step.pivot, step.left = cells, pivot, left
        step.into, step.row, step.rest = unused, unused + cells, unused + cells * (1 + ring.taps)
        unused = step.rest + step.left * step.left * (ring.length == 1)
        for j in range(cells):
            step.into[j] = max(<Py_ssize_t>into[j], 0)
            write_edge(ring, step.row + j * ring.taps, row[j])
    for level in range(len(steps) - 1 if ring.length == 1 else 0, 0, -1):
        step, edges = out + level, out[level - 1].rest
        for i in range(step.cells):
            for j in range(step.cells):
                if i == step.pivot or j == step.pivot:
                    edges[i * step.cells + j] = step.row[i + j - step.pivot]
                else:
                    edges[i * step.cells + j] = step.rest[step.into[i] * step.left + step.into[j]]
    return buffer


cdef States read_starts(Ring ring, edges, weights, dict choices):
    """A state for each way to place the marked elements."""
    cdef size_t cells = len(edges), whole = ring.length * ring.words, size = ring.length * ring.narrow
    cdef size_t stride = whole + 2 * cells * size, j, cell
    buffer = bytearray(8 * (3 * stride + cells * cells * ring.taps))
    cdef word* blank = words_of(buffer)
    cdef word* now = blank + stride
    cdef word* after = now + stride
    cdef word* rows = after + stride
    cdef word* state
    cdef States states = new_states(ring, cells)
    for j in range(cells):
        blank[whole + j * size] = 1
        write_polynomial(ring, blank + whole + (cells + j) * size, ring.narrow, weights[j][0])
    for cell in {each for chosen in choices for each in chosen}:
        row = edges[cell]
        for j in range(cells):
            write_edge(ring, rows + (cell * cells + j) * ring.taps, row[j])
    for chosen, value in choices.items():
        if states.table.count & 63 == 63:
            _breathe()
        memcpy(now, blank, 8 * stride)
        write_polynomial(ring, now, ring.words, value)
        for cell in chosen:
            place(ring, after, now, cell, rows + cell * cells * ring.taps, cells)
            now, after = after, now
        states.reserve(1)
        state = states.table.data + states.table.count * states.table.stride
        memcpy(state + 1, now, 8 * whole)
        memcpy(state + 1 + whole, now + whole + cells * size, 8 * cells * size)
        keep(ring, &states.table, len(chosen))
    return states


def eliminate(
    list steps, edges, weights, dict choices, size_t terms, size_t degree, widths, Py_ssize_t room
):
    """For n = 1..terms, the coefficient of t^(degree·n) in the series that the steps sum.

    `widths` has the words in a coefficient of a value and of a weight. A polynomial comes as an
    integer with digits of the first. The tables of states take about `room` bytes at most.
    """
    cdef size_t words = widths[0], narrow = widths[1], length = degree * terms + 1, n
    if not (steps and 0 < terms < 256 and 0 < narrow <= words > 1):
        raise ValueError("the kernel takes some cells, 1 to 255 terms, and values of two words or more")
    if max(map(len, choices), default=0) > terms:
        raise ValueError("a start has more elements than there are terms")
    cdef Ring ring = Ring(words, narrow, terms // 64 + 1, length, min(2 * degree + 1, length))
    cdef bytes binomials = _pascal(terms, ring.tall)
    totals, plan = bytearray(8 * (terms + 1) * words), bytearray(len(steps) * sizeof(Step))
    scratch = bytearray(32 * length * (words + len(edges) * narrow))
    cdef Pass run = Pass(ring, terms, degree, <word*><char*>binomials, words_of(totals), words_of(scratch))
    held = read_steps(ring, steps, <Step*>words_of(plan))
    remove_cells(&run, [read_starts(ring, edges, weights, choices)], <Step*>words_of(plan), room // 8)
    return [
        run.totals[n * words]
        if words == 2 and not run.totals[n * words + 1]
        else int.from_bytes(totals[8 * words * n : 8 * words * (n + 1)], "little")
        for n in range(1, terms + 1)
    ]
