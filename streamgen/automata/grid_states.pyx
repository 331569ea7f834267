# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, infer_types=True
"""The states of an automaton that reads a grid cell by cell: finding, merging and counting them.

The automaton has a table of C ints for each column. A row of it belongs to one state, and says for
each value which state of the next column follows, or -1 if the grid can no longer be accepted. The
last column leads back to the first, whose state 0 is the start, and whose states may accept.
States are numbered in the order of the least words that reach them.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport SIZE_MAX, uint16_t, uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcmp, memcpy, memset

cdef enum:
    LIMB = 56  # The bits in a digit of a count. So 256 digits add up within 64 bits.


@cython.final
cdef class _Buffer:
    cdef char *start
    cdef size_t room

    cdef int reserve(self, size_t size) except -1:
        if size < self.room:
            return 0
        cdef char *moved = <char *>realloc(self.start, size + size // 2 + 256)
        if moved == NULL:
            raise MemoryError
        self.start, self.room = moved, size + size // 2 + 256
        return 0

    cdef int clear(self, size_t size) except -1:
        self.reserve(size)
        memset(self.start, 0, size)
        return 0

    def __dealloc__(self):
        free(self.start)


@cython.final
cdef class _Numbering:
    """Numbers records of some 64-bit words each, in the order in which they are first seen."""

    cdef _Buffer records, slots
    cdef size_t words, mask
    cdef int count

    def __cinit__(self, size_t words):
        self.words, self.records, self.slots, self.mask = words, _Buffer(), _Buffer(), 127
        self.slots.clear(128 * sizeof(int))

    cdef inline uint64_t *record(self, int number) noexcept:
        return <uint64_t *>self.records.start + number * self.words

    cdef inline int *_slot(self, const uint64_t *record) noexcept:
        """A slot holds 1 more than a number, or 0 if it is free."""
        cdef int *slots = <int *>self.slots.start
        cdef uint64_t place = 0, word
        for at in range(self.words):
            memcpy(&word, record + at, 8)
            place = (place ^ word) * 0x9E3779B97F4A7C15ULL
            place ^= place >> 32
        place &= self.mask
        while slots[place] and memcmp(self.record(slots[place] - 1), record, 8 * self.words):
            place = place + 1 & self.mask
        return slots + place

    cdef int number(self, const uint64_t *record) except -1:
        cdef int *slot = self._slot(record)
        if slot[0]:
            return slot[0] - 1
        self.records.reserve(8 * self.words * (self.count + 1))
        memcpy(self.record(self.count), record, 8 * self.words)
        self.count += 1
        slot[0] = self.count
        if 2 * <size_t>self.count > self.mask:
            self.mask = 4 * self.mask + 3
            self.slots.clear((self.mask + 1) * sizeof(int))
            for each in range(self.count):
                self._slot(self.record(each))[0] = each + 1
        return self.count - 1


cdef struct Register:
    const int *table  # For each node and letter, the next node and the faults that are found.
    int tally  # The register that counts those faults, or -1 if there must be none.
    int source  # The register whose node it takes over for the next row, or -1 to start anew.
    int start


@cython.final
cdef class _Registers:
    """A state is the node of each register. A tally is a register that reads 0 for each fault."""

    cdef _Buffer memory
    cdef Register *each
    cdef int count, outside

    def __cinit__(self, list registers, int values):
        self.memory, self.count, self.outside = _Buffer(), len(registers), values
        self.memory.reserve(self.count * sizeof(Register))
        self.each = <Register *>self.memory.start
        for at, (table, tally, source, start, _) in enumerate(registers):
            self.each[at] = Register(<const int *><const char *>table, tally, source, start)

    cdef inline bint read(self, uint16_t *state, int at, int letter) noexcept:
        """Let a register read a letter. Tell whether the grid may still be accepted."""
        cdef const int *entry = self.each[at].table + 2 * (state[at] * (self.outside + 1) + letter)
        state[at] = entry[0]
        if not entry[1]:
            return True
        return self.each[at].tally >= 0 and self.read(state, self.each[at].tally, 0)

    cdef bint ends_well(self, uint16_t *state) noexcept:
        """Let all read what is outside the grid until they rest. The tallies come last."""
        for at in range(self.count):
            if not self.read(state, at, self.outside):
                return False
            while state[at]:
                if not self.read(state, at, self.outside):
                    return False
        return True


def explored(list registers, list readers, int values, long most):
    """Find the states that can be reached, or give None if there are over `most`.

    A register is its table, tally, source, start and first node. For each column, `readers` has
    the registers that read there, in order: 2r for r to read the cell, and 2r + 1 for the outside.
    """
    cdef _Registers bank = _Registers(registers, values)
    cdef int width = len(readers), column = 0, value, at, reads, done
    cdef size_t words = bank.count // 4 + 1
    cdef list found = [_Numbering(words) for _ in readers], tables = [_Buffer() for _ in readers]
    cdef list finished = [0] * width
    cdef _Buffer scratch = _Buffer(), table
    cdef _Numbering here = found[0], there
    cdef const int *reading
    cdef int *row
    scratch.clear(16 * words)
    cdef uint16_t *state = <uint16_t *>scratch.start
    cdef uint16_t *moved = state + 4 * words
    for at in range(bank.count):
        state[at] = registers[at][4]
    here.number(<uint64_t *>state)
    while finished[column] < here.count:
        there, table, done = found[(column + 1) % width], tables[column], finished[column]
        reading, reads = <const int *><const char *>readers[column], len(readers[column]) // 4
        while done < here.count:
            most -= 1
            if most < 0:
                return None
            if not most & 4095:
                PyErr_CheckSignals()
            table.reserve(sizeof(int) * values * (done + 1))
            row = <int *>table.start + values * done
            for value in range(values):
                memcpy(state, here.record(done), 8 * words)
                row[value] = -1
                for at in range(reads):
                    if not bank.read(state, reading[at] >> 1, values if reading[at] & 1 else value):
                        break
                else:
                    if column == width - 1:
                        _next_row(bank, state, moved)
                    row[value] = there.number(<uint64_t *>(moved if column == width - 1 else state))
            done += 1
        finished[column], column, here = done, (column + 1) % width, there
    here = found[0]
    accepts = [bank.ends_well(<uint16_t *>here.record(at)) for at in range(here.count)]
    sizes = [sizeof(int) * values * count for count in finished]
    return [_bytes(tables[at], sizes[at]) for at in range(width)], bytes(accepts)


cdef inline void _next_row(_Registers bank, const uint16_t *state, uint16_t *moved) noexcept:
    for at in range(bank.count):
        moved[at] = bank.each[at].start if bank.each[at].source < 0 else state[bank.each[at].source]


cdef bytes _bytes(_Buffer buffer, size_t size):
    return PyBytes_FromStringAndSize(buffer.start, size)


def leading_to(bytes table, bytes wanted, int values):
    """Flag the states of a column from which some value leads to a flagged one of the next."""
    cdef const int *targets = <const int *><const char *>table
    cdef const char *flags = wanted
    cdef bytearray found = bytearray(len(table) // (sizeof(int) * values))
    cdef char *each = found
    cdef size_t at
    for at in range(len(table) // sizeof(int)):
        if targets[at] >= 0 and flags[targets[at]]:
            each[at // values] = 1
    return bytes(found)


def merged(list tables, bytes accepts, int values, bint ignores_values, bytes weights=None):
    """Merge the states that have the same future, by Moore's algorithm, and drop the dead ones.

    If it `ignores_values`, the future is only how many values of each weight lead to each class.
    That merges more, and keeps the counts but not the grids. Invariant: a dead state has class -1,
    and each sweep from the last column to the first refines the classes of the first.
    """
    cdef int width = len(tables), column, state, value, states, at, held
    cdef size_t words = values // 2 + 1
    cdef list labels = [_Buffer() for _ in tables], found = [None] * width
    cdef _Buffer scratch = _Buffer(), before = _Buffer(), own
    cdef _Numbering kinds
    cdef const int *targets
    cdef const int *following
    cdef const char *accepting = accepts
    cdef int *signature
    cdef bint is_alive, has_changed = True
    # A signature is sorted among values that are alike. Each has the last such before it, or -1.
    cdef _Buffer links = _Buffer()
    links.reserve(sizeof(int) * values)
    cdef int *alike = <int *>links.start
    weights = weights or bytes(values)
    for value in range(values):
        alike[value] = weights.rfind(weights[value], 0, value) if ignores_values else -1
    scratch.clear(8 * words)
    signature, own = <int *>scratch.start, labels[0]
    own.reserve(sizeof(int) * len(accepts))
    before.reserve(sizeof(int) * len(accepts))
    for state in range(len(accepts)):
        (<int *>own.start)[state] = accepting[state] - 1
    while has_changed:
        PyErr_CheckSignals()
        memcpy(before.start, own.start, sizeof(int) * len(accepts))
        following = <int *>before.start
        for column in reversed(range(width)):
            targets, own = <const int *><const char *>tables[column], labels[column]
            states = len(tables[column]) // (sizeof(int) * values)
            own.reserve(sizeof(int) * states)
            found[column] = kinds = _Numbering(words)
            for state in range(states):
                is_alive = signature[values] = not column and accepting[state]
                for value in range(values):
                    held = -1 if targets[value] < 0 else following[targets[value]]
                    is_alive, at = is_alive or held >= 0, value
                    while alike[at] >= 0 and signature[alike[at]] > held:
                        signature[at] = signature[alike[at]]
                        at = alike[at]
                    signature[at] = held
                (<int *>own.start)[state] = kinds.number(<uint64_t *>signature) if is_alive else -1
                targets += values
            following = <int *>own.start
        has_changed = memcmp(before.start, own.start, sizeof(int) * len(accepts)) != 0
    flags = bytes([(<int *>kinds.record(at))[values] for at in range(kinds.count)])
    return [_rows(each, values) for each in found], flags


cdef bytes _rows(_Numbering kinds, int values):
    cdef _Buffer rows = _Buffer()
    cdef size_t size = sizeof(int) * values
    rows.reserve(size * kinds.count)
    for at in range(kinds.count):
        memcpy(rows.start + size * at, kinds.record(at), size)
    return _bytes(rows, size * kinds.count)


def counts(list tables, bytes accepts, int values):
    """Yield the numbers of accepted grids with 1, 2, … rows, for ever. There must be a state."""
    return (row[0] for row in by_weight(tables, accepts, values, bytes(values), SIZE_MAX))


def by_weight(list tables, bytes accepts, int values, bytes weights, size_t room):
    """Yield, for 1, 2, … rows, the numbers of accepted grids whose cells weigh 0, 1, … in all.

    It ends once the numbers of one column would take more bytes than there is `room` for.

    Invariant: `ways` has, for each state of a column and each of `fields` weights, the number of
    ways to fill the cells that have been added, in `digits` digits. Its top digits may overflow,
    and then all are widened.
    """
    cdef _Buffer ways = _Buffer(), spare = _Buffer()
    cdef size_t digits = 1, fields = 1, heaviest = max(weights), states = len(accepts), at, field
    cdef bint has_overflowed
    cdef object total
    ways.reserve(8 * states)
    for at in range(states):
        (<uint64_t *>ways.start)[at] = accepts[at]
    while True:
        for table in reversed(tables):
            states = len(table) // (sizeof(int) * values)
            if 8 * digits * states * (fields + heaviest) > room:
                return
            spare.clear(8 * digits * states * (fields + heaviest))
            if heaviest:
                has_overflowed = _add_cell(
                    table, states, values, weights, heaviest, fields, digits, ways, spare
                )
            else:
                # With these constants, the compiler makes a loop for plain counts that is faster.
                has_overflowed = _add_cell(table, states, values, NULL, 0, 1, digits, ways, spare)
            fields += heaviest
            if has_overflowed:
                ways.clear(8 * (digits + 1) * states * fields)
                _widen(states * fields, digits, <uint64_t *>spare.start, <uint64_t *>ways.start)
                digits += 1
            else:
                ways, spare = spare, ways
            PyErr_CheckSignals()
        row = []
        for field in range(fields):
            total = 0
            for at in reversed(range(digits)):
                total = total << LIMB | (<uint64_t *>ways.start)[field * digits + at]
            row.append(total)
        yield row


cdef inline bint _add_cell(
    const char *table, size_t states, int values, const unsigned char *weights, size_t heaviest,
    size_t fields, size_t digits, _Buffer ways, _Buffer sums
) noexcept:
    """Each sum has `heaviest` more fields. Tell whether a top digit has overflowed."""
    cdef const int *targets = <const int *>table
    cdef uint64_t *total = <uint64_t *>sums.start
    cdef uint64_t *shifted
    cdef const uint64_t *term
    cdef uint64_t tops = 0
    cdef size_t size = fields * digits, state, field
    for state in range(states):
        for value in range(values):
            if targets[value] >= 0:
                term = <uint64_t *>ways.start + size * targets[value]
                shifted = total + digits * weights[value] if heaviest else total
                for at in range(size):
                    shifted[at] += term[at]
        for field in range(fields + heaviest):
            for at in range(digits - 1):
                total[at + 1] += total[at] >> LIMB
                total[at] &= (1ULL << LIMB) - 1
            tops |= total[digits - 1]
            total += digits
        targets += values
    return tops >> LIMB != 0


cdef void _widen(size_t numbers, size_t digits, const uint64_t *old, uint64_t *new) noexcept:
    for _ in range(numbers):
        memcpy(new, old, 8 * digits)
        new[digits] = new[digits - 1] >> LIMB
        new[digits - 1] &= (1ULL << LIMB) - 1
        old, new = old + digits, new + digits + 1
