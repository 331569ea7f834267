# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Complete deterministic automata, as tables of C ints.

A state's row says whether it accepts, and then where each letter leads. State 0 is the start.
There are at most 64 letters. What
is returned is minimal and numbered breadth first, so equal languages give equal bytes.
"""

from array import array

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcmp, memset

cdef bytes IDENTITY = bytes(range(64))


cdef class _Memory:
    """Zeroed, and freed with its owner."""

    cdef void *start

    def __cinit__(self, size_t size):
        self.start = calloc(size + 1, 1)
        if self.start == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.start)


def tallied(const int[:] table, int letters, bytes passes, const int[:] following):
    """Run a table of `machines.explored` beside a counter, which has these two for each value."""
    cdef int width = letters + 1, values = len(passes), found = 1, state = 0, letter, count, pair
    cdef size_t size = len(table) // (2 * letters + 1) * values
    cdef const int *after = &following[0]
    cdef const int *row
    cdef _Memory memory = _Memory(size * (width + 2) * sizeof(int))
    cdef int *numbers = <int *>memory.start
    cdef int *pairs = numbers + size
    cdef int *cells = pairs + size
    numbers[0] = 1
    while state < found:
        row, count = &table[pairs[state] // values * (2 * letters + 1)], pairs[state] % values
        cells[state * width] = passes[_advanced(count, row[0], after)]
        for letter in range(1, width):
            pair = row[2 * letter - 1] * values + _advanced(count, row[2 * letter], after)
            cells[state * width + letter] = _number(pair, numbers, pairs, &found)
        state += 1
    return _minimal(cells, found, letters)


def mirrored(bytes automaton, int letters):
    """Of the reversed words. A state is the set of those that accept what has been read."""
    cdef int width = letters + 1, state, letter
    cdef int states = len(automaton) // (width * sizeof(int))
    cdef const int *cells = <const int *><const char *>automaton
    cdef _Memory memory = _Memory(states)
    cdef char *scratch = <char *>memory.start
    cdef const char *accepting
    for state in range(states):
        scratch[state] = cells[state * width]
    sets = [scratch[:states]]
    numbers, table = {sets[0]: 0}, array("i")
    for members in sets:
        accepting = members
        table.append(accepting[0])
        for letter in range(1, width):
            for state in range(states):
                scratch[state] = accepting[cells[state * width + letter]]
            following = scratch[:states]
            if numbers.setdefault(following, len(sets)) == len(sets):
                sets.append(following)
            table.append(numbers[following])
    # This is minimal as it stands, as Brzozowski showed.
    return table.tobytes()


def intersection(bytes one, bytes other, int letters):
    cdef int width = letters + 1, found = 1, state = 0, letter
    cdef size_t ones = len(one) // (width * sizeof(int)), pair
    cdef size_t others = len(other) // (width * sizeof(int))
    cdef const int *a = <const int *><const char *>one
    cdef const int *b = <const int *><const char *>other
    cdef const int *left
    cdef const int *right
    cdef _Memory memory = _Memory(ones * others * (width + 2) * sizeof(int))
    cdef int *numbers = <int *>memory.start
    cdef int *pairs = numbers + ones * others
    cdef int *cells = pairs + ones * others
    numbers[0] = 1
    while state < found:
        left, right = a + pairs[state] // others * width, b + pairs[state] % others * width
        cells[state * width] = left[0] & right[0]
        for letter in range(1, width):
            pair = left[letter] * others + right[letter]
            cells[state * width + letter] = _number(pair, numbers, pairs, &found)
        state += 1
    return _minimal(cells, found, letters)


def least_renaming(bytes automaton, int letters, renamings):
    """The least table among those with the letters read in these orders."""
    cdef const int *cells = <const int *><const char *>automaton
    cdef int states = len(automaton) // ((letters + 1) * sizeof(int))
    cdef size_t size = len(automaton)
    cdef _Memory memory = _Memory(2 * size + 2 * states * sizeof(int))
    cdef char *least = <char *>memory.start
    cdef char *table = least + size
    cdef int *scratch = <int *>(table + size)
    cdef bint is_first = True
    cdef bytes order
    for order in renamings:
        if _walk(cells, states, letters, order, scratch, <int *>table, NULL if is_first else least):
            least, table, is_first = table, least, False
    return least[:size]


def word_counts(bytes automaton, weights, least, most, int terms):
    """Yield the numbers of words of length 1, 2, …, `terms`.

    Only those count whose letters' weights have a sum from `least` to `most`, which may be None.
    """
    cdef int letters = len(weights), width = letters + 1, n, state, letter, lightest = min(weights)
    cdef int states = len(automaton) // (width * sizeof(int)), spread = max(weights) - lightest
    cdef long at, low, high, size, fields = 1, before, limbs = 1
    cdef int[64] shifts
    cdef const int *cells = <const int *><const char *>automaton
    # How many words of the length reached each state accepts, by their sum less the least possible.
    # Each number has `limbs` 64-bit words, with room in the last for a sum over all the letters.
    cdef _Memory old = _Memory(states * sizeof(uint64_t)), new
    cdef uint64_t *source
    cdef uint64_t *target
    cdef uint64_t tops = 0
    for letter in range(letters):
        shifts[letter] = weights[letter] - lightest
    for state in range(states):
        (<uint64_t *>old.start)[state] = cells[state * width]
    for n in range(1, terms + 1):
        size, fields = fields, fields + spread
        before, limbs, tops = limbs, limbs + (tops >> 58 > 0), 0
        new = _Memory(((states * fields + 1) * limbs + 1) * sizeof(uint64_t))
        for state in range(states):
            for letter in range(letters):
                source = <uint64_t *>old.start + cells[state * width + 1 + letter] * size * before
                target = <uint64_t *>new.start + (state * fields + shifts[letter]) * limbs
                # The first loop is the second for one limb, which the C compiler can vectorise.
                if limbs == 1:
                    for at in range(size):
                        tops |= _add(target + at, 1, source + at, 1)
                else:
                    for at in range(size):
                        tops |= _add(target + at * limbs, limbs, source + at * before, before)
        old, target = new, <uint64_t *>new.start + states * fields * limbs
        low = max(<long>least - n * lightest, 0)
        high = fields if most is None else min(<long>most - n * lightest + 1, fields)
        for at in range(low, high):
            _add(target, limbs + 1, <uint64_t *>old.start + at * limbs, limbs)
        if limbs == 1 and not target[1]:
            yield target[0]
        else:
            yield int.from_bytes((<char *>target)[: (limbs + 1) * sizeof(uint64_t)], "little")


cdef inline uint64_t _add(uint64_t *total, long limbs, const uint64_t *more, long fewer) noexcept:
    """Add a number that has as many limbs or one fewer, and give the last limb of the sum."""
    cdef uint64_t carry = 0
    cdef long i
    for i in range(limbs - 1):
        total[i] += more[i] + carry
        carry = total[i] <= more[i] if carry else total[i] < more[i]
    total[limbs - 1] += carry + (more[limbs - 1] if fewer == limbs else 0)
    return total[limbs - 1]


cdef inline int _number(size_t met, int *numbers, int *queue, int *found) noexcept:
    """Number things as they are first met, and queue them. `numbers` has 1 more, and 0 for none."""
    if not numbers[met]:
        queue[found[0]] = met
        found[0] += 1
        numbers[met] = found[0]
    return numbers[met] - 1


cdef inline int _advanced(int count, int more, const int *after) noexcept:
    for _ in range(more):
        count = after[count]
    return count


cdef bytes _minimal(const int *cells, int states, int letters):
    """Moore's algorithm: split the classes by where the letters lead, until none splits."""
    cdef int width = letters + 1, slots = 4, count = 0, before = -1, state, letter
    cdef uint64_t digest
    cdef size_t slot
    while slots < 2 * states:
        slots *= 2
    cdef _Memory memory = _Memory(((2 + width) * <size_t>states + slots) * sizeof(int))
    cdef int *old = <int *>memory.start
    cdef int *new = old + states
    cdef int *merged = new + states
    # Open addressing: 1 more than the first state of a new class.
    cdef int *firsts = merged + states * width
    for state in range(states):
        old[state] = cells[state * width]
    while count != before:
        before, count = count, 0
        memset(firsts, 0, slots * sizeof(int))
        for state in range(states):
            digest = old[state]
            for letter in range(1, width):
                digest = digest * 0x9E3779B97F4A7C15ULL + old[cells[state * width + letter]]
            slot = digest * 0x9E3779B97F4A7C15ULL >> 32 & (slots - 1)
            while firsts[slot] and not _alike(cells, old, width, state, firsts[slot] - 1):
                slot = (slot + 1) & (slots - 1)
            if firsts[slot]:
                new[state] = new[firsts[slot] - 1]
            else:
                firsts[slot], new[state] = state + 1, count
                count += 1
        old, new = new, old
    for state in range(states):
        merged[old[state] * width] = cells[state * width]
        for letter in range(1, width):
            merged[old[state] * width + letter] = old[cells[state * width + letter]]
    return _numbered(merged, count, letters)


cdef inline bint _alike(const int *cells, const int *classes, int width, int a, int b) noexcept:
    cdef int letter
    for letter in range(1, width):
        if classes[cells[a * width + letter]] != classes[cells[b * width + letter]]:
            return False
    return classes[a] == classes[b]


cdef bytes _numbered(const int *cells, int states, int letters):
    cdef _Memory memory = _Memory((3 + letters) * <size_t>states * sizeof(int))
    cdef int *table = <int *>memory.start + 2 * states
    cdef int found = _walk(cells, states, letters, IDENTITY, <int *>memory.start, table, NULL)
    return PyBytes_FromStringAndSize(<char *>table, found * (letters + 1) * sizeof(int))


cdef int _walk(
    const int *cells, int states, int letters, const unsigned char *order,
    int *scratch, int *table, const char *rival
) noexcept:
    """Write the table breadth first, and give its states. Give 0 once it is above a `rival`."""
    cdef int width = letters + 1, found = 1, state = 0, letter, to, comparison
    cdef int *numbers = scratch
    cdef int *queue = scratch + states
    cdef size_t row = width * sizeof(int)
    memset(scratch, 0, 2 * states * sizeof(int))
    numbers[0] = 1
    while state < found:
        table[state * width] = cells[queue[state] * width]
        for letter in range(letters):
            to = cells[queue[state] * width + 1 + order[letter]]
            table[state * width + 1 + letter] = _number(to, numbers, queue, &found)
        comparison = memcmp(table + state * width, rival + state * row, row) if rival else 0
        if comparison > 0:
            return 0
        if comparison:
            rival = NULL
        state += 1
    return found
