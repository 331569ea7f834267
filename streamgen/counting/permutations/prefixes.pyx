# cython: language_level=3, auto_pickle=False, boundscheck=False, wraparound=False, cdivision=True
"""Avoiders of classical patterns, written from left to right. Prefixes with one future are merged.

With m values left to write, all that matters of a prefix is what it forbids of them. A *threat* is
the rest of a pattern, with an interval for each of its entries: the values left, numbered from 0,
must not hold that rest within those intervals. After 2 5 in a permutation of [6], the pattern 1324
leaves the threat 12, with its 1 among the values 3 and 4, and its 2 at the value 6.

A state is m with the threats that no other one implies. If f(state) is the number of ways to go on,
f is the sum over the next value, and a(n) is f of n values under the whole patterns. A state does
not know n, so all sizes share one table.

There are far fewer threats than states. So the threats on m values are numbered, a state is a set
of numbers, and a threat remembers what each value makes of it and which others imply it. For m ≤ 7
it also has a *mask*, with a bit set for each of the m! ways to go on that carries it out. There f
is m! less the number of bits in the union of the masks, and no value is tried.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcmp, memcpy, memset

from array import array
from functools import lru_cache
from itertools import combinations

ctypedef unsigned char byte

cdef extern from *:
    int __builtin_ctzll(uint64_t) nogil

# Only interpreted code heeds signals, other threads, and the time limits that those impose.
_breathe = eval("lambda: None", {})

cdef enum:
    LONGEST = 15
    LARGEST = 255
    MOVES_PER_BREATH = 4096
    # A threat remembers its moves on up to so many values, and of so many words of other threats
    # whether they imply it. It then takes about as much memory as so many states.
    MOST_REMEMBERED = 32
    ROW = 8
    STATES_PER_THREAT = 4
    MOST_MASKED = 7
    MASK_WORDS = 210
    # In place of a number: not in a table, not yet worked out, and a threat with no room left.
    ABSENT = -2
    UNKNOWN = -1
    GONE = -2

cdef int[8] FACTORIALS = [1, 1, 2, 6, 24, 120, 720, 5040]
# The ways to go on are in lexicographic order, and a word of a mask has 24 of them.
cdef int[8] WORDS = [1, 1, 1, 1, 1, 5, 30, MASK_WORDS]
# A count from here on is kept in a list, and stands in the table as this plus its place there.
cdef int64_t LARGE = <int64_t>1 << 62

cdef struct Shape:
    uint32_t rest
    byte left
    # For each entry from the least up, its least value and then its greatest. Both rise strictly.
    byte bounds[2 * LONGEST + 1]

cdef struct Move:
    # What becomes of a threat if the next value is its first entry, and if it is not.
    int advanced, passed

cdef struct Threat:
    Shape shape
    # So many values from the first fatal one on leave only one entry of it, which must then follow.
    int first_fatal, fatal
    Move* moves
    uint32_t* mask
    uint64_t compared[ROW]
    uint64_t implied_by[ROW]

# The threats on some number m of values, with room for one state of them.
cdef struct Level:
    Threat* threats
    int count, room
    # The threats of the state as bits before it is pruned, and which words of those are not 0.
    uint64_t* gathered
    int* occupied
    # The state is m, and then the numbers of its threats in order.
    uint32_t* state
    int size


class TooManyStatesError(Exception):
    pass


cdef void* resized(void* old, size_t size) except NULL:
    cdef void* new = realloc(old, size)
    if not new:
        raise MemoryError
    return new


cdef void* zeroed(size_t size) except NULL:
    cdef void* new = calloc(size, 1)
    if not new:
        raise MemoryError
    return new


@cython.final
cdef class _Table:
    """A map from strings of words to numbers from 0 on, by linear probing."""

    # An entry is two words of its value, the size of its key, and the key.
    cdef uint32_t* entries
    # A slot is 0, or the key's hash above the place where the key starts.
    cdef uint64_t* slots
    cdef size_t count, last_slot, used, room

    def __cinit__(self):
        self.slots, self.last_slot = <uint64_t*>zeroed(256 * sizeof(uint64_t)), 255

    def __dealloc__(self):
        free(self.entries)
        free(self.slots)

    cdef inline uint64_t _hash(self, const uint32_t* key, size_t size) noexcept:
        cdef uint64_t mixed = 0
        cdef size_t at
        for at in range(size):
            mixed = (mixed + key[at] + 1) * 0x9E3779B97F4A7C15ULL
        return (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9ULL >> 32

    cdef int64_t get(self, const uint32_t* key, size_t size) noexcept:
        cdef uint64_t hashed = self._hash(key, size), at = hashed & self.last_slot
        cdef uint32_t* entry
        cdef int64_t value
        while self.slots[at]:
            if self.slots[at] >> 32 == hashed:
                entry = self.entries + <uint32_t>self.slots[at] - 3
                if entry[2] == size and not memcmp(entry + 3, key, size * sizeof(uint32_t)):
                    memcpy(&value, entry, sizeof(value))
                    return value
            at = at + 1 & self.last_slot
        return ABSENT

    cdef int add(self, const uint32_t* key, size_t size, int64_t value) except -1:
        cdef size_t start = self.used + 3
        if start + size > self.room:
            if start >> 32:
                raise MemoryError
            self.entries = <uint32_t*>resized(self.entries, 2 * (start + size) * sizeof(uint32_t))
            self.room = min(2 * (start + size), <size_t>0xFFFFFFFFU)
        if 3 * self.count > 2 * self.last_slot:
            self._double()
        memcpy(self.entries + self.used, &value, sizeof(value))
        self.entries[start - 1] = size
        memcpy(self.entries + start, key, size * sizeof(uint32_t))
        self._place(self._hash(key, size) << 32 | start)
        self.used, self.count = start + size, self.count + 1
        return 0

    cdef inline void _place(self, uint64_t slot) noexcept:
        cdef size_t at = slot >> 32 & self.last_slot
        while self.slots[at]:
            at = at + 1 & self.last_slot
        self.slots[at] = slot

    cdef int _double(self) except -1:
        cdef uint64_t* old = self.slots
        cdef size_t size = self.last_slot + 1, at
        self.slots = <uint64_t*>zeroed(2 * size * sizeof(uint64_t))
        self.last_slot += size
        for at in range(size):
            if old[at]:
                self._place(old[at])
        free(old)
        return 0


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


cdef inline int count_bits(uint32_t word) noexcept:
    """Unlike the builtin, this is vectorized where the processor is not known to count bits."""
    word -= word >> 1 & 0x55555555U
    word = (word & 0x33333333U) + (word >> 2 & 0x33333333U)
    word = word + (word >> 4) & 0x0F0F0F0FU
    return word + (word >> 8) + (word >> 16) + (word >> 24) & 0xFFU


cdef inline void unite(uint32_t* united, const uint32_t* mask, int words, int shift) noexcept:
    cdef int at
    for at in range(words):
        united[at] |= mask[at] << shift


cdef inline bint is_fatal(Threat* threat, int value) noexcept:
    return <unsigned>(value - threat.first_fatal) < <unsigned>threat.fatal


cdef inline void gather(Level* level, int number) noexcept:
    if number >= 0:
        level.gathered[number >> 6] |= <uint64_t>1 << (number & 63)


cdef int widen(Level* level) except -1:
    cdef int words = level.room // 64, room = max(64, 2 * level.room)
    level.threats = <Threat*>resized(level.threats, room * sizeof(Threat))
    level.gathered = <uint64_t*>resized(level.gathered, room // 8)
    level.occupied = <int*>resized(level.occupied, room // 64 * sizeof(int))
    level.state = <uint32_t*>resized(level.state, (room + 1) * sizeof(uint32_t))
    memset(level.gathered + words, 0, (room - level.room) // 8)
    level.room = room
    return 0


@cython.final
cdef class _Threats:
    """The threats of a basis, and the moves between states.

    Work on the state of one level changes only lower levels, so a pointer to a threat lasts.
    """

    cdef int[::1] lengths, firsts, tails, starts, occurrences
    cdef int rests, patterns
    cdef Level levels[LARGEST + 1]
    cdef _Table numbers

    def __init__(self, basis):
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
                if len(small) <= len(large):
                    occurrences += _occurrences(small, large)
                starts.append(len(occurrences))
        self.lengths = array("i", [len(rest) for rest in rests])
        self.firsts = array("i", [rest[0] for rest in rests])
        self.tails = array("i", [numbers.get(_tail(rest), 0) for rest in rests])
        self.starts, self.occurrences = array("i", starts), array("i", occurrences)
        self.rests, self.numbers = len(rests), _Table()

    def __dealloc__(self):
        cdef Level* level
        cdef int left, number
        for left in range(LARGEST + 1):
            level = self.levels + left
            for number in range(level.count):
                free(level.threats[number].moves)
                free(level.threats[number].mask)
            free(level.threats)
            free(level.gathered)
            free(level.occupied)
            free(level.state)

    cdef Level* start(self, int n) except NULL:
        """Make the state of n values under the whole patterns."""
        cdef Shape shape
        cdef int left, rest, entry
        if not 0 <= n <= LARGEST:
            raise ValueError(f"a size is at most {LARGEST}")
        for left in range(n + 1):
            if not self.levels[left].room:
                widen(self.levels + left)
        memset(self.levels[n].gathered, 0, self.levels[n].room // 8)
        for rest in range(self.patterns):
            if self.lengths[rest] <= n:
                memset(&shape, 0, sizeof(Shape))
                shape.rest, shape.left = rest, n
                for entry in range(self.lengths[rest]):
                    shape.bounds[2 * entry] = entry
                    shape.bounds[2 * entry + 1] = n - self.lengths[rest] + entry
                gather(self.levels + n, self._number(&shape))
        self._prune(self.levels + n, n)
        return self.levels + n

    cdef int step(self, Level* level, int value, bint is_written) except -1:
        """Make the next level's state, where a value is written or else just dropped.

        Tell whether there is one. There is none if a pattern must then occur.
        """
        cdef Level* after = level - 1
        cdef Move move
        cdef int at
        for at in range(1, level.size if is_written else 0):
            if is_fatal(level.threats + level.state[at], value):
                return False
        memset(after.gathered, 0, after.room // 8)
        for at in range(1, level.size):
            self._move(level.threats + level.state[at], value, &move)
            if is_written:
                gather(after, move.advanced)
            gather(after, move.passed)
        self._prune(after, level.state[0] - 1)
        return True

    cdef int count_by_masks(self, Level* level) except -1:
        cdef int left = level.state[0], barred = 0, at
        cdef uint32_t united[MASK_WORDS]
        memset(united, 0, sizeof(united))
        for at in range(1, level.size):
            unite(united, self._mask(level.threats + level.state[at]), WORDS[left], 0)
        for at in range(WORDS[left]):
            barred += count_bits(united[at])
        return FACTORIALS[left] - barred

    cdef const uint32_t* _mask(self, Threat* threat) except NULL:
        """A way to go on carries out a threat with its first value, or without it."""
        if threat.mask:
            return threat.mask
        cdef int left = threat.shape.left, ways = FACTORIALS[left - 1], words = WORDS[left - 1]
        cdef int value, word, shift, at, number
        cdef uint32_t mask[MASK_WORDS]
        cdef Move move
        memset(mask, 0, WORDS[left] * sizeof(uint32_t))
        for value in range(left):
            word, shift = value * ways // 24, value * ways % 24
            self._new_move(&threat.shape, value, &move)
            for at in range(words if is_fatal(threat, value) else 0):
                mask[word + at] |= (1 << min(ways, 24)) - 1 << shift
            for number in move.advanced, move.passed:
                if number >= 0:
                    after = self._mask(self.levels[left - 1].threats + number)
                    unite(mask + word, after, words, shift)
        threat.mask = <uint32_t*>resized(NULL, WORDS[left] * sizeof(uint32_t))
        return <uint32_t*>memcpy(threat.mask, mask, WORDS[left] * sizeof(uint32_t))

    cdef inline int _move(self, Threat* threat, int value, Move* move) except -1:
        if not threat.moves:
            if threat.shape.left > MOST_REMEMBERED:
                return self._new_move(&threat.shape, value, move)
            threat.moves = <Move*>resized(NULL, threat.shape.left * sizeof(Move))
            memset(threat.moves, UNKNOWN, threat.shape.left * sizeof(Move))
        if threat.moves[value].passed == UNKNOWN:
            self._new_move(&threat.shape, value, threat.moves + value)
        move[0] = threat.moves[value]
        return 0

    cdef int _new_move(self, Shape* old, int value, Move* move) except -1:
        move.advanced, move.passed = self._advance(old, value), self._pass(old, value)
        return 0

    cdef int _advance(self, Shape* old, int value) except -1:
        """What is left if the value is the first entry. A single entry is fatal, and no threat."""
        cdef int first = self.firsts[old.rest], entry
        cdef Shape new
        if self.lengths[old.rest] == 2:
            return GONE
        if not old.bounds[2 * first] <= value <= old.bounds[2 * first + 1]:
            return GONE
        memset(&new, 0, sizeof(Shape))
        new.rest, new.left = self.tails[old.rest], old.left - 1
        for entry in range(first):
            new.bounds[2 * entry] = old.bounds[2 * entry]
            new.bounds[2 * entry + 1] = min(old.bounds[2 * entry + 1], value - first + entry)
        for entry in range(first, self.lengths[new.rest]):
            new.bounds[2 * entry] = max(old.bounds[2 * entry + 2] - 1, value + entry - first)
            new.bounds[2 * entry + 1] = old.bounds[2 * entry + 3] - 1
        return self._number(&new)

    cdef int _pass(self, Shape* old, int value) except -1:
        """Renumber the values without this one, and keep both bounds rising strictly."""
        cdef int length = self.lengths[old.rest], least = -1, most = LARGEST + 1, entry
        cdef Shape new = old[0]
        new.left -= 1
        for entry in range(length):
            least = max(least + 1, new.bounds[2 * entry] - (new.bounds[2 * entry] > value))
            new.bounds[2 * entry] = least
        for entry in range(2 * length - 1, 0, -2):
            most = min(most - 1, new.bounds[entry] - (new.bounds[entry] >= value))
            if most < new.bounds[entry - 1]:
                return GONE
            new.bounds[entry] = most
        return self._number(&new)

    cdef int _number(self, Shape* shape) except -1:
        cdef Level* level = self.levels + shape.left
        cdef uint32_t key[LONGEST]
        # These words reach to the last bound.
        cdef int size = 2 + self.lengths[shape.rest] // 2
        memcpy(key, shape, sizeof(Shape))
        cdef int number = self.numbers.get(key, size)
        if number != ABSENT:
            return number
        if level.count == level.room:
            widen(level)
        self.numbers.add(key, size, level.count)
        cdef Threat* threat = <Threat*>memset(level.threats + level.count, 0, sizeof(Threat))
        threat.shape = shape[0]
        if self.lengths[shape.rest] == 2:
            threat.first_fatal = shape.bounds[2 * self.firsts[shape.rest]]
            threat.fatal = shape.bounds[2 * self.firsts[shape.rest] + 1] + 1 - threat.first_fatal
        level.count += 1
        return level.count - 1

    cdef void _prune(self, Level* level, int left) noexcept:
        """Make the state of those gathered threats that no other one implies."""
        cdef int words = 0, size = 1, word, at, number
        cdef uint64_t bits
        for word in range((level.count + 63) // 64):
            level.occupied[words] = word
            words += level.gathered[word] != 0
        for at in range(words):
            bits = level.gathered[level.occupied[at]]
            while bits:
                level.state[size] = number = 64 * level.occupied[at] + __builtin_ctzll(bits)
                size += not self._is_implied(level, level.threats + number, words)
                bits &= bits - 1
        level.state[0], level.size = left, size

    cdef inline bint _is_implied(self, Level* level, Threat* narrow, int words) noexcept:
        cdef uint64_t others, new, found = 0
        cdef int at, word
        for at in range(words):
            word = level.occupied[at]
            others = level.gathered[word]
            if word < ROW:
                if new := others & ~narrow.compared[word]:
                    narrow.compared[word] |= new
                    narrow.implied_by[word] |= self._implying(level, word, new, narrow)
                found |= others & narrow.implied_by[word]
            elif not found:
                found = self._implying(level, word, others, narrow)
        return found != 0

    cdef uint64_t _implying(self, Level* level, int word, uint64_t bits, Threat* narrow) noexcept:
        """Of the threats in some bits of a word, those that imply the narrow one and are not it."""
        cdef uint64_t found = 0
        cdef Threat* wide
        while bits:
            wide = level.threats + 64 * word + __builtin_ctzll(bits)
            if wide != narrow and self._implies(&wide.shape, &narrow.shape):
                found |= bits & -bits
            bits &= bits - 1
        return found

    cdef inline bint _implies(self, Shape* wide, Shape* narrow) noexcept:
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


cdef bytes packed(Level* level):
    return (<char*>level.state)[:level.size * sizeof(uint32_t)]


@cython.final
cdef class Prefixes:
    """The patterns are permutations of 0, …, k - 1, with k from 2 to 15. A size is below 256."""

    cdef _Threats threats
    cdef _Table ways
    cdef list large
    cdef size_t most, tried
    cdef bint has_dead_ends

    def __init__(self, basis, most_states):
        self.threats, self.ways, self.large, self.most = _Threats(basis), _Table(), [], most_states

    @property
    def states(self):
        return self.ways.count

    def start(self, int n):
        """The state of the empty prefix. It means nothing to another instance."""
        return packed(self.threats.start(n))

    def moves(self, bytes state):
        """For each value left, the state after it, or None if a pattern must then occur."""
        cdef uint32_t left, value
        memcpy(&left, <const char*>state, sizeof(left))
        cdef Level* level = self.threats.levels + left
        memcpy(level.state, <const char*>state, len(state))
        level.size = len(state) // sizeof(uint32_t)
        return [
            packed(level - 1) if self.threats.step(level, value, True) else None
            for value in range(left)
        ]

    def count(self, int n):
        cdef int64_t ways = self._count(self.threats.start(n))
        return ways if ways < LARGE else self.large[ways - LARGE]

    cdef int64_t _count(self, Level* level) except -1:
        cdef int64_t ways = self.ways.get(level.state, level.size)
        if ways == ABSENT:
            if level.state[0] <= MOST_MASKED:
                ways = self.threats.count_by_masks(level)
            elif self.has_dead_ends and self._is_dead(level):
                ways = 0
            else:
                ways = self._sum_over_values(level)
            self.ways.add(level.state, level.size, ways)
            self.has_dead_ends |= ways == 0
        return ways

    cdef int _is_dead(self, Level* level) except -1:
        """Whether it is known that there is no way on even without the least or greatest value."""
        cdef Level* after = level - 1
        cdef int value
        for value in 0, level.state[0] - 1:
            self.threats.step(level, value, False)
            if self.ways.get(after.state, after.size) == 0:
                return True
        return False

    cdef int64_t _sum_over_values(self, Level* level) except -1:
        cdef int64_t total = 0, ways
        cdef int value
        cdef object spilled = 0
        for value in range(level.state[0]):
            self.tried += 1
            if self.tried % MOVES_PER_BREATH == 0:
                _breathe()
                if self.ways.count + STATES_PER_THREAT * self.threats.numbers.count > self.most:
                    raise TooManyStatesError
            ways = self._count(level - 1) if self.threats.step(level, value, True) else 0
            if ways >= LARGE:
                spilled += self.large[ways - LARGE]
            elif total + ways >= LARGE:
                spilled += ways
            else:
                total += ways
        if not spilled:
            return total
        self.large.append(spilled + total)
        return LARGE + len(self.large) - 1
