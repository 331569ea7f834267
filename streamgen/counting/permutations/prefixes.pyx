# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Avoiders of classical patterns, written from left to right. Prefixes with one future are merged.

With m values left to write, all that matters of a prefix is what it forbids of them. A *threat* is
the rest of a pattern, with an interval for each of its entries: the values left, numbered from 0,
must not hold that rest within those intervals. After 2 5 in a permutation of [6], the pattern 1324
leaves the threat 12, with its 1 among the values 3 and 4, and its 2 at the value 6.

A state is m with the threats that no other one implies. If f(state) is the number of ways to go on,
f is the sum over the next value, and a(n) is f of n values under the whole patterns. A state does
not know n, so all sizes share one table.
"""

from libc.stdlib cimport free, malloc, qsort
from libc.string cimport memcmp, memcpy, memset

from array import array
from functools import lru_cache
from itertools import combinations

ctypedef unsigned char byte

# Only interpreted code heeds signals, other threads, and the time limits that those impose.
_breathe = eval("lambda: None", {})

cdef enum:
    LONGEST = 15
    STATES_PER_BREATH = 256

cdef struct Threat:
    unsigned short rest
    # For each entry from the least up, its least value and then its greatest.
    byte bounds[2 * LONGEST]


class TooManyStatesError(Exception):
    pass


cdef int in_order(const void* one, const void* other) noexcept nogil:
    return memcmp(one, other, sizeof(Threat))


def _tail(pattern):
    return tuple([each - (each > pattern[0]) for each in pattern[1:]])


@lru_cache(1 << 16)
def _occurrences(small, large):
    """The values of each occurrence of one pattern in another, in order, one after another."""
    found = []
    for values in combinations(large, len(small)):
        ordered = sorted(values)
        if tuple([ordered[each] for each in small]) == values:
            found += ordered
    return found


cdef class Prefixes:
    """The patterns are permutations of 0, …, k - 1, with k from 2 to 15. A size is below 256."""

    cdef int[::1] lengths, firsts, tails, starts, occurrences
    cdef int rests, patterns
    cdef Py_ssize_t most
    cdef dict ways

    def __init__(self, basis, most_states):
        numbers = {pattern: number for number, pattern in enumerate(dict.fromkeys(basis))}
        if not all([2 <= len(pattern) <= LONGEST for pattern in numbers]):
            raise ValueError(f"a pattern has 2 to {LONGEST} entries")
        self.patterns = len(numbers)
        rests = list(numbers)
        for rest in rests:
            if len(rest) > 1 and numbers.setdefault(_tail(rest), len(rests)) == len(rests):
                rests.append(_tail(rest))
        starts, occurrences = [0], []
        for small in rests:
            for large in rests:
                occurrences += _occurrences(small, large)
                starts.append(len(occurrences))
        self.lengths = array("i", [len(rest) for rest in rests])
        self.firsts = array("i", [rest[0] for rest in rests])
        self.tails = array("i", [numbers.get(_tail(rest), 0) for rest in rests])
        self.starts, self.occurrences = array("i", starts), array("i", occurrences)
        self.rests, self.most, self.ways = len(rests), most_states, {}

    @property
    def states(self):
        return len(self.ways)

    def start(self, int n):
        state = bytearray([n])
        for rest in range(self.patterns):
            if (length := self.lengths[rest]) <= n:
                state += rest.to_bytes(2, "little")
                for entry in range(length):
                    state += bytes([entry, n - length + entry])
        return bytes(state)

    def count(self, int n):
        return self._count(self.start(n))

    cdef object _count(self, bytes state):
        if state[0] < 2:
            return 1
        total = self.ways.get(state)
        if total is not None:
            return total
        total = 0
        for following in self._moves(state, True):
            if following is not None:
                total += self._count(following)
        self.ways[state] = total
        if len(self.ways) % STATES_PER_BREATH == 0:
            _breathe()
            if len(self.ways) > self.most:
                raise TooManyStatesError
        return total

    def moves(self, bytes state):
        """For each value left, the state after it, or None if a pattern must then occur."""
        return self._moves(state, False)

    cdef list _moves(self, bytes state, bint may_stop):
        """If it `may_stop`, it gives no moves for a state that is known to lead nowhere.

        That is so if there is no way on even without the least, or the greatest, value left.
        """
        cdef const byte* packed = state
        cdef Py_ssize_t size = len(state), at = 1, room = size // 6 + 1
        cdef int count = 0, left = packed[0] - 1, value
        # The state's own threats, twice as many after a move, and those packed.
        cdef Threat* own = <Threat*>malloc(5 * room * sizeof(Threat) + 1)
        cdef Threat* new = own + room
        cdef byte* out = <byte*>(own + 3 * room)
        if not own:
            raise MemoryError
        try:
            memset(own, 0, room * sizeof(Threat))
            while at < size:
                own[count].rest = packed[at] | packed[at + 1] << 8
                memcpy(own[count].bounds, packed + at + 2, 2 * self.lengths[own[count].rest])
                at += 2 + 2 * self.lengths[own[count].rest]
                count += 1
            for value in range(0, left + 1, left) if may_stop else ():
                if self.ways.get(self._without(own, count, value, left, new, 0, out)) == 0:
                    return []
            return [self._after(own, count, value, left, new, out) for value in range(left + 1)]
        finally:
            free(own)

    cdef bytes _after(self, Threat* own, int count, int value, int left, Threat* new, byte* out):
        cdef int made = 0, at
        for at in range(count):
            if self._advance(own + at, value, new + made):
                if self.lengths[new[made].rest] == 1:
                    return None
                made += 1
        return self._without(own, count, value, left, new, made, out)

    cdef bytes _without(
        self, Threat* own, int count, int value, int left, Threat* new, int made, byte* out
    ):
        """Pack the state of the threats `made` so far, and of the old ones without a value."""
        cdef int kept = 0, size = 1, at, other, length
        for at in range(count):
            new[made] = own[at]
            made += self._take_out(new + made, value)
        for at in range(made):
            for other in range(made):
                # The places from `kept` up to `at` are vacant.
                if (other < kept or other > at) and self._implies(new + other, new + at):
                    break
            else:
                new[kept] = new[at]
                kept += 1
        qsort(new, kept, sizeof(Threat), in_order)
        out[0] = left
        for at in range(kept):
            length = 2 * self.lengths[new[at].rest]
            out[size], out[size + 1] = new[at].rest & 255, new[at].rest >> 8
            memcpy(out + size + 2, new[at].bounds, length)
            size += 2 + length
        return out[:size]

    cdef inline bint _advance(self, Threat* old, int value, Threat* new) noexcept:
        """Make what is left of a threat if the value is its first entry. False if nothing is."""
        cdef int first = self.firsts[old.rest], entry
        if not old.bounds[2 * first] <= value <= old.bounds[2 * first + 1]:
            return False
        memset(new, 0, sizeof(Threat))
        new.rest = self.tails[old.rest]
        for entry in range(first):
            new.bounds[2 * entry] = old.bounds[2 * entry]
            new.bounds[2 * entry + 1] = min(old.bounds[2 * entry + 1], value - first + entry)
        for entry in range(first, self.lengths[new.rest]):
            new.bounds[2 * entry] = max(old.bounds[2 * entry + 2] - 1, value + entry - first)
            new.bounds[2 * entry + 1] = old.bounds[2 * entry + 3] - 1
        return True

    cdef inline bint _take_out(self, Threat* threat, int value) noexcept:
        """Renumber the values, and keep both bounds rising strictly. False if no room is left."""
        cdef int length = self.lengths[threat.rest], least = -1, most = 256, entry
        for entry in range(length):
            least = max(least + 1, threat.bounds[2 * entry] - (threat.bounds[2 * entry] > value))
            threat.bounds[2 * entry] = least
        for entry in range(2 * length - 1, 0, -2):
            most = min(most - 1, threat.bounds[entry] - (threat.bounds[entry] >= value))
            if most < threat.bounds[entry - 1]:
                return False
            threat.bounds[entry] = most
        return True

    cdef inline bint _implies(self, Threat* wide, Threat* narrow) noexcept:
        """Whether whatever carries out the narrow threat also carries out the wide one."""
        cdef int pair = wide.rest * self.rests + narrow.rest, length = self.lengths[wide.rest]
        cdef int at = self.starts[pair], entry
        cdef byte* inner
        while at < self.starts[pair + 1]:
            for entry in range(length):
                inner = narrow.bounds + 2 * self.occurrences[at + entry]
                if inner[0] < wide.bounds[2 * entry] or inner[1] > wide.bounds[2 * entry + 1]:
                    break
            else:
                return True
            at += length
        return False
