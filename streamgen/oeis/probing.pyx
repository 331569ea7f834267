# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loops of the lookup: setting and probing a `sieve`, and screening an index's lines.

The sieve takes all terms modulo the prime 2^61 - 1. Equal terms have equal residues, so an entry
that agrees is never missed. A residue of 0 need not be a term of 0, though, and zeros decide where
the anchor lies and which views there are. Wherever that leaves a doubt, the sequence passes.
"""

from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport uint64_t

cdef extern from *:
    ctypedef unsigned long long wide "unsigned __int128"
    void prefetch "__builtin_prefetch"(const void* address)

cpdef enum:
    # How a transform is undone. A recipe is one of these, DEPTH factors, DEPTH addends, and the
    # number of its first terms in which it makes of terms below 2^50 a numerator below the prime.
    TERMWISE, SUMS, DIFFERENCES, EULER, INVERSE_EULER, EXP, LOG

cpdef enum:
    DEPTH = 128  # How many of a sequence's terms are looked at.
    # The rules of anchors, which `matching` explains. They are here since arrays are sized by them.
    WINDOW = 3
    RUN = 24
    MAX_DIFFERING = 2
    ANCHOR = 3
    LAST_ANCHOR = 7  # How far into an entry, past its leading zeros, an anchor is looked for.

cdef enum:
    GLANCE = 13  # So many terms settle most probes. One that passes is made again with more.
    # A run has a key for each of these lengths: the bits of this number.
    LEVELS = 1 << WINDOW | 1 << 5 | 1 << 7 | 1 << 10 | 1 << 13 | 1 << 17 | 1 << RUN
    END_KEYS = 3  # No later level corrects a false hit on an entry's end, so it has several keys.
    SMALL_BITS = 50
    AHEAD = 8  # The lines of an index are far apart, so they are asked for this early.

cdef uint64_t P = (<uint64_t>1 << 61) - 1
PRIME = P

cdef struct Bits:
    uint64_t* words
    size_t count

cdef struct Terms:
    uint64_t residues[DEPTH]
    int known  # How many residues there are.
    Py_ssize_t total
    # A residue of 0 before this index is a term of 0.
    int exact


cdef inline uint64_t plus(uint64_t a, uint64_t b) noexcept:
    return a + b - P if a + b >= P else a + b


cdef inline uint64_t minus(uint64_t a, uint64_t b) noexcept:
    return a - b if a >= b else a + P - b


cdef inline uint64_t times(uint64_t a, uint64_t b) noexcept:
    cdef wide product = <wide>a * b
    return plus(<uint64_t>product & P, <uint64_t>(product >> 61))


cdef uint64_t INVERSE[DEPTH + 1]
cdef uint64_t BINOMIAL[DEPTH][DEPTH]


cdef fill_tables():
    cdef int n, k
    for n in range(DEPTH):
        INVERSE[n + 1] = pow(<object>(n + 1), -1, PRIME)
        BINOMIAL[n][0] = 1
        for k in range(1, n + 1):
            BINOMIAL[n][k] = plus(BINOMIAL[n - 1][k - 1], BINOMIAL[n - 1][k])


fill_tables()


cdef inline uint64_t mixed(uint64_t key, uint64_t value) noexcept:
    key = ((key ^ value) + 1) * 0x9E3779B97F4A7C15ULL
    key = (key ^ key >> 32) * 0xD6E8FEB86659FD93ULL
    return key ^ key >> 32


cdef inline uint64_t* word_of(Bits bits, uint64_t key) noexcept:
    return bits.words + <size_t>(<wide>key * bits.count >> 64)


cdef inline uint64_t mask_of(uint64_t key) noexcept:
    cdef uint64_t one = 1
    return one << (key & 63) | one << (key >> 6 & 63) | one << (key >> 12 & 63)


cdef inline void put(Bits bits, uint64_t key) noexcept:
    word_of(bits, key)[0] |= mask_of(key)


cdef inline bint has(Bits bits, uint64_t key) noexcept:
    return word_of(bits, key)[0] & mask_of(key) == mask_of(key)


cdef inline bint has_end(Bits bits, uint64_t key) noexcept:
    cdef int salt
    for salt in range(END_KEYS):
        if not has(bits, mixed(key, P + salt)):
            return False
    return True


def enter(uint64_t[::1] words, bytes line, places):
    """Set the bits for the runs that start at these places in a line of terms with commas."""
    cdef Bits bits = Bits(&words[0], words.shape[0])
    cdef uint64_t residues[RUN + 1]
    cdef uint64_t key
    cdef const char* text = line
    cdef Py_ssize_t place, size = len(line), start = 0, passed = 0, end
    cdef int length, count, salt
    for place in places:
        while passed < place and start < size:
            passed += text[start] == b","
            start += 1
        count, end = 0, start
        while count <= RUN and end <= size:
            end = read_numeral(text, end, size, &residues[count]) + 1
            count += 1
        key = 0
        for length in range(1, min(count, RUN) + 1):
            key = mixed(key, residues[length - 1])
            if LEVELS >> length & 1:
                put(bits, key)
        if count < RUN:
            for salt in range(END_KEYS):
                put(bits, mixed(key, P + salt))


cdef inline Py_ssize_t read_numeral(
    const char* text, Py_ssize_t at, Py_ssize_t size, uint64_t* residue
) noexcept:
    """Read up to the next comma, and return its index."""
    cdef uint64_t value = 0
    cdef bint is_negative = text[at] == b"-"
    at += is_negative
    while at < size and text[at] != b",":
        value = value * 10 if value < P >> 4 else times(value, 10)
        value = plus(value, text[at] & 15)
        at += 1
    residue[0] = minus(0, value) if is_negative else value
    return at


cdef bint passes_run(Bits bits, const uint64_t* run, int step, int count) noexcept:
    """Tell whether an entry may have these residues, as far as it goes."""
    cdef uint64_t key = 0
    cdef int length
    for length in range(1, min(count, RUN) + 1):
        key = mixed(key, run[(length - 1) * step])
        if LEVELS >> length & 1 and not has(bits, key):
            return False
        if length >= WINDOW and has_end(bits, key):
            return True
    return True


cdef bint passes_view(Bits bits, Terms* b, int start, int step) noexcept:
    cdef int known = (b.known - start + step - 1) // step, zeros = 0
    cdef Py_ssize_t total = (b.total - start + step - 1) // step
    while zeros < known and not b.residues[start + zeros * step]:
        zeros += 1
    if zeros == known or zeros + MAX_DIFFERING > ANCHOR and start + (zeros - 1) * step >= b.exact:
        return True
    cdef int anchor = max(0, min(max(ANCHOR, zeros + MAX_DIFFERING), total - WINDOW))
    if anchor >= known:
        return True
    return passes_run(bits, &b.residues[start + anchor * step], step, known - anchor)


cdef bint passes_views(Bits bits, Terms* b) noexcept:
    """Probe all terms, and every d-th if the others may be 0. The true d divides ours."""
    cdef int first = 0, common = 0, place, other, step
    if b.known < MAX_DIFFERING + 2 or passes_view(bits, b, 0, 1):
        return True
    if b.residues[MAX_DIFFERING] and b.residues[MAX_DIFFERING + 1]:
        return False
    for place in range(MAX_DIFFERING, b.known):
        if b.residues[place]:
            first = first or place
            other = place - first
            while other:
                common, other = other, common % other
    for step in range(2, common + 1):
        if common % step == 0 and passes_view(bits, b, first % step, step):
            return True
    return not common


cdef void undo(const uint64_t* recipe, Terms* terms, int count, Terms* result) noexcept:
    """Apply a recipe to so many terms. The formulas are those of `convolutions`."""
    cdef const uint64_t* a = terms.residues
    cdef uint64_t* b = result.residues
    cdef uint64_t s[DEPTH]
    cdef uint64_t kind = recipe[0], total
    cdef int n, k
    result.known, result.total, result.exact = count, terms.total, terms.exact
    result.exact = min(result.exact, <int>recipe[1 + 2 * DEPTH])
    if kind == TERMWISE:
        for n in range(count):
            b[n] = plus(times(a[n], recipe[1 + n]), recipe[1 + DEPTH + n])
        return
    if kind == SUMS:
        for n in range(count):
            b[n] = plus(a[n], b[n - 1] if n else recipe[1 + DEPTH])
        return
    if kind == DIFFERENCES:
        for n in range(count):
            b[n] = minus(a[n], a[n - 1] if n else 0)
        return
    # Of a convolution's zeros, only those with which both sequences start are certain.
    result.exact = 0
    while result.exact < min(count, terms.exact) and not a[result.exact]:
        result.exact += 1
    if kind == EXP or kind == LOG:
        for n in range(count):
            total = 0
            for k in range(n):
                s[0] = times(a[k], b[n - 1 - k]) if kind == EXP else times(b[k], a[n - 1 - k])
                total = plus(total, times(BINOMIAL[n][k], s[0]))
            b[n] = plus(a[n], total) if kind == EXP else minus(a[n], total)
    elif kind == EULER:
        for n in range(count):
            s[n] = 0
        for n in range(count):
            add_to_multiples(s, n + 1, count, times(n + 1, a[n]))
            b[n] = times(plus(s[n], convolved(s, b, n)), INVERSE[n + 1])
    else:
        for n in range(count):
            b[n] = s[n] = minus(times(n + 1, a[n]), convolved(s, a, n))
        for n in range(count):
            total = b[n]
            add_to_multiples(b, n + 1, count, minus(0, total))
            b[n] = times(total, INVERSE[n + 1])


cdef inline uint64_t convolved(const uint64_t* s, const uint64_t* sets, int n) noexcept:
    cdef uint64_t total = 0
    cdef int k
    for k in range(n):
        total = plus(total, times(s[k], sets[n - 1 - k]))
    return total


cdef inline void add_to_multiples(uint64_t* values, int d, int count, uint64_t addend) noexcept:
    cdef int n = d
    while n <= count:
        values[n - 1] = plus(values[n - 1], addend)
        n += d


cdef bint passes_undone(Bits bits, const uint64_t* recipe, Terms* terms) noexcept:
    cdef Terms b
    cdef int count = GLANCE
    while True:
        undo(recipe, terms, min(count, terms.known), &b)
        if not passes_views(bits, &b):
            return False
        if count >= terms.known:
            return True
        count *= 3


cdef bint read_terms(object values, Terms* terms) except -1:
    """Take the residues of the first terms, unless one of them is no `int`."""
    cdef long long value, small = <long long>1 << SMALL_BITS
    cdef int overflow, n = 0
    terms.total, terms.exact = len(values), DEPTH
    for term in values:
        if n == DEPTH:
            break
        if not isinstance(term, int):
            return False
        value = PyLong_AsLongLongAndOverflow(term, &overflow)
        if overflow or not -small < value < small:
            terms.residues[n], terms.exact = term % PRIME, min(terms.exact, n)
        else:
            terms.residues[n] = value if value >= 0 else <long long>P + value
        n += 1
    terms.known = n
    return True


cdef class Prober:
    """Answers "no" only where no entry agrees. It holds on to its words until it is closed."""

    cdef const uint64_t[::1] words
    cdef Bits bits

    def __init__(self, const uint64_t[::1] words):
        self.words, self.bits = words, Bits(<uint64_t*>&words[0], words.shape[0])

    def close(self):
        self.words, self.bits = None, Bits(NULL, 0)

    def may_have_run(self, run):
        """Tell whether an entry may have these terms from one of its places for an anchor."""
        cdef Terms terms
        if not self.bits.count or not read_terms(run, &terms):
            return True
        return passes_run(self.bits, terms.residues, 1, terms.known)

    def may_have(self, values):
        """Tell whether an entry may agree with a view of the terms, from its anchor on."""
        cdef Terms terms
        if not self.bits.count or not read_terms(values, &terms):
            return True
        return passes_views(self.bits, &terms)

    def passing(self, values, list recipes):
        """List the indexes of the recipes that make of the terms something that it `may_have`."""
        cdef Terms terms
        cdef bytes recipe
        cdef const uint64_t* steps
        cdef list found = []
        if not self.bits.count or not read_terms(values, &terms):
            return list(range(len(recipes)))
        for place, recipe in enumerate(recipes):
            if len(recipe) != 8 * (2 + 2 * DEPTH):
                raise ValueError("not a recipe")
            steps = <const uint64_t*><const char*>recipe
            if passes_undone(self.bits, steps, &terms):
                found.append(place)
        return found


def spans(const uint64_t[::1] words, keys):
    """List where the sorted words with each of these upper halves start and end."""
    cdef uint64_t key
    cdef Py_ssize_t start, end
    cdef list found = []
    for key in keys:
        start = end = first_with(words, key)
        while end < words.shape[0] and words[end] >> 32 == key:
            end += 1
        if start < end:
            found.append((start, end))
    return found


cdef Py_ssize_t first_with(const uint64_t[::1] words, uint64_t key) noexcept:
    cdef Py_ssize_t low = 0, high = words.shape[0], middle
    while low < high:
        middle = (low + high) // 2
        if words[middle] >> 32 < key:
            low = middle + 1
        else:
            high = middle
    return low


def agreeing(
    const unsigned char[::1] data,
    const uint64_t[::1] starts,
    const uint64_t[::1] words,
    bytes run,
    int least,
):
    """List the entries of these words of an index that may agree with a run, as far as both go.

    The run is terms with commas, and starts at one of the entry's places for an anchor. An entry
    with under `least` digits is left out.
    """
    cdef const char* text = <const char*>&data[0]
    cdef const char* end = text + data.shape[0]
    cdef const char* line
    cdef Py_ssize_t i
    cdef list found = []
    for i in range(words.shape[0]):
        if i + AHEAD < words.shape[0]:
            prefetch(text + start_of(starts, words[i + AHEAD], data.shape[0]))
        line = text + start_of(starts, words[i], data.shape[0])
        if agrees(line, end, run, len(run)) and has_digits(line, end, least):
            found.append(words[i] & 0xFFFFFFFFULL)
    return found


cdef inline size_t start_of(const uint64_t[::1] starts, uint64_t word, size_t size) noexcept:
    """Find the line of a word's entry. In a damaged index that may be the end of the data."""
    cdef uint64_t number = word & 0xFFFFFFFFULL
    return min(starts[number], size) if number < <size_t>starts.shape[0] else size


cdef bint has_digits(const char* line, const char* end, int least) noexcept:
    while line < end and line[0] != b"\n" and least > 0:
        least -= line[0] != b","
        line += 1
    return least <= 0


cdef bint agrees(const char* line, const char* end, const char* run, Py_ssize_t size) noexcept:
    """Try each place up to LAST_ANCHOR past the zeros that follow the first MAX_DIFFERING terms."""
    cdef int place = 0, last = MAX_DIFFERING + LAST_ANCHOR
    cdef Py_ssize_t same, most
    while place <= last and line < end:
        same, most = 0, min(size, end - line - 1)
        while same < most and line[same] == run[same]:
            same += 1
        if line[same] == b"\n":
            if same and (same == size or run[same] == b","):
                return True
        elif same == size and line[same] == b",":
            return True
        if place == last - LAST_ANCHOR and line[0] == b"0":
            last += 1
        while line[0] != b",":
            if line[0] == b"\n" or line + 1 == end:
                return False
            line += 1
        line += 1
        place += 1
    return False
