# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Every avoider of some classical patterns, grown depth first, and sorted by what is asked of it.

An avoider of size n + 1 is one of size n with its greatest entry put into an *active site*. The
sites are the bits of a word. A site that is barred stays so, and an occurrence that bars another
has the newest entry as its second greatest, so only those are sought. An involution instead grows
by a fixed point or a 2-cycle at its end.

Two avoiders are alike if they agree in all the *aspects* that were asked for. One of each kind is
kept, so a condition is tested once for the kind and not for each permutation.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memset

from array import array

ctypedef unsigned char byte
ctypedef uint64_t word

cdef extern from *:
    int __builtin_ctzll(word) nogil
    int __builtin_popcountll(word) nogil

# Only interpreted code heeds signals, other threads, and the time limits that those impose.
_breathe = eval("lambda: None", {})

cdef enum:
    LARGEST = 60
    LONGEST = 15
    MOST_BLOCKS = 64
    NODES_PER_BREATH = 4096
    # A plan is its number of entries, and then two neighbours for each entry and for the site.
    PLAN = 2 * LONGEST + 3

cdef struct Grown:
    int size
    byte values[LARGEST]
    # For each value, the places of the lower ones.
    word lower[LARGEST]


def _plan(pattern, bars_sites):
    """Say how to seek a pattern from its greatest entry down, without that one if it `bars_sites`.

    An entry lies between its nearest neighbours among those before it. 0 and 1 are the two ends.
    """
    places = sorted(range(len(pattern)), key=pattern.__getitem__, reverse=True)
    plan, chosen = [len(pattern) - bars_sites], [-1, len(pattern)]
    for place in places[bars_sites:] + places[:bars_sites]:
        plan.append(chosen.index(max([each for each in chosen if each < place])))
        plan.append(chosen.index(min([each for each in chosen if each > place])))
        chosen.append(place)
    return (plan + [0, 1] + [0] * PLAN)[:PLAN]


cdef word barred_by(Grown* p, const int* plan, int* chosen, int depth, int above) noexcept:
    """The sites that the occurrences bar which go on from so many chosen entries."""
    cdef int left = chosen[plan[2 * depth + 1]], right = chosen[plan[2 * depth + 2]], place
    cdef word between = (<word>1 << right) - (<word>1 << left + 1), barred = 0
    if depth == plan[0]:
        return between | <word>1 << right
    between &= p.lower[above]
    while between:
        chosen[depth + 2] = place = __builtin_ctzll(between)
        barred |= barred_by(p, plan, chosen, depth + 1, p.values[place])
        between &= between - 1
    return barred


cdef void insert_greatest(Grown* p, int site, Grown* child) noexcept:
    cdef word before = (<word>1 << site) - 1
    cdef int at
    child.size = p.size + 1
    for at in range(p.size):
        child.values[at + (at >= site)] = p.values[at]
        child.lower[at] = p.lower[at] & before | (p.lower[at] & ~before) << 1
    child.values[site] = p.size
    child.lower[p.size] = (<word>1 << child.size) - 1 - (<word>1 << site)


cdef void add_two_cycle(Grown* p, int site, Grown* child) noexcept:
    cdef int at
    child.size = p.size + 2
    for at in range(p.size):
        child.values[at + (at >= site)] = p.values[at] + (p.values[at] >= site)
    child.values[site], child.values[p.size + 1] = p.size + 1, site
    child.lower[0] = 0
    # An involution has each value at the place that is its image.
    for at in range(1, child.size):
        child.lower[at] = child.lower[at - 1] | <word>1 << child.values[at - 1]


cdef bint has_interval(byte* values, int n) noexcept:
    """Whether some 2 to n - 1 adjacent places hold adjacent values."""
    cdef int start, end, least, most
    for start in range(n - 1):
        least = most = values[start]
        for end in range(start + 1, n - (start == 0)):
            least, most = min(least, values[end]), max(most, values[end])
            if most - least == end - start:
                return True
    return False


cdef class Census:
    """The avoiders of size n, from 1 to 60. A pattern is a permutation of 0, …, k - 1."""

    cdef int[::1] plans, blocks, classes
    cdef int n, nodes
    cdef bint cycles, descents, inversions, components, successions, intervals, displacements
    cdef readonly dict kinds
    """For each kind, a list of how many there are and of the first."""

    def __init__(self, basis, int n, bint are_involutions, aspects, blocks, classes):
        """The `blocks` are consecutive patterns. `classes` has one for each p(i) - i from -n on."""
        cdef Grown empty
        if not (0 < n <= LARGEST and len(blocks) <= MOST_BLOCKS and len(classes) == 2 * n):
            raise ValueError("the census is past a limit")
        if not all([2 <= len(each) <= LONGEST for each in [*basis, *blocks]]):
            raise ValueError(f"a pattern has 2 to {LONGEST} entries")
        plans = [_plan(pattern, not are_involutions) for pattern in basis]
        self.plans = array("i", [each for plan in plans for each in plan])
        self.blocks, self.classes = array("i", self._rising(blocks)), array("i", classes)
        self.cycles, self.descents = "cycles" in aspects, "descents" in aspects
        self.inversions, self.components = "inversions" in aspects, "components" in aspects
        self.successions, self.intervals = "successions" in aspects, "intervals" in aspects
        self.displacements = "displacements" in aspects
        self.n, self.kinds, empty.size = n, {}, 0
        if are_involutions:
            self._grow_involutions(&empty)
        else:
            self._grow(&empty, 1)

    cdef list _rising(self, blocks):
        """Give each block as its length, and then its places from the least value up."""
        flat = []
        for block in blocks:
            flat += [len(block), *sorted(range(len(block)), key=block.__getitem__)]
        return flat

    cdef word _barred(self, Grown* p, int greatest) noexcept:
        """The sites barred by the occurrences that use the greatest entry, which is at a place."""
        cdef int chosen[LONGEST + 2]
        cdef word barred = 0
        cdef int plan
        chosen[0], chosen[1], chosen[2] = -1, p.size, greatest
        for plan in range(self.plans.shape[0] // PLAN):
            barred |= barred_by(p, &self.plans[plan * PLAN], chosen, 1, p.size - 1)
        return barred

    cdef int _grow(self, Grown* p, word active) except -1:
        cdef Grown child
        cdef word sites = active, inherited
        cdef int site
        while sites:
            site = __builtin_ctzll(sites)
            sites &= sites - 1
            insert_greatest(p, site, &child)
            if not self._visit(&child):
                inherited = active & (<word>2 << site) - 1 | active >> site << site + 1
                self._grow(&child, inherited & ~self._barred(&child, site))
        return 0

    cdef int _grow_involutions(self, Grown* p) except -1:
        """With each pattern the basis has its inverse, so the last entry needs no search."""
        cdef Grown child
        cdef int site
        insert_greatest(p, p.size, &child)
        if not self._barred(&child, p.size) and not self._visit(&child):
            self._grow_involutions(&child)
        for site in range(p.size + 1 if p.size + 2 <= self.n else 0):
            add_two_cycle(p, site, &child)
            if not self._barred(&child, site) and not self._visit(&child):
                self._grow_involutions(&child)
        return 0

    cdef int _visit(self, Grown* p) except -1:
        """Enter it if it has the size n, and tell whether it has."""
        self.nodes = (self.nodes + 1) % NODES_PER_BREATH
        if not self.nodes:
            _breathe()
        if p.size < self.n:
            return False
        key = self._aspects(p.values)
        kind = self.kinds.get(key)
        if kind is None:
            self.kinds[key] = [1, <bytes>p.values[:p.size]]
        else:
            (<list>kind)[0] += 1
        return True

    cdef bytes _aspects(self, byte* values):
        cdef byte key[4 * LARGEST + MOST_BLOCKS + 8]
        cdef int n = self.n, size = 6, at, place, length, total = 0
        cdef word seen = 0
        memset(key, 0, sizeof(key))
        if self.inversions or self.components or self.successions:
            for at in range(n):
                total += self.inversions * __builtin_popcountll(seen >> values[at])
                seen |= <word>1 << values[at]
                key[2] += self.components and seen + 1 == <word>2 << at
                key[3] += self.successions and at and values[at] == values[at - 1] + 1
                key[4] += self.successions and at and values[at] == values[at - 1] - 1
            key[0], key[1] = total & 255, total >> 8
        key[5] = self.intervals and has_interval(values, n)
        if self.descents:
            for at in range(n - 1):
                key[size + at] = values[at] > values[at + 1]
            size += n
        if self.cycles:
            seen = 0
            for at in range(n):
                place, length = at, 0
                while not seen >> place & 1:
                    seen |= <word>1 << place
                    place, length = values[place], length + 1
                key[size + length] += length > 0
            size += n + 1
        if self.displacements:
            for at in range(n):
                key[size + self.classes[values[at] - at + n]] += 1
            size += 2 * n
        place = 0
        while place < self.blocks.shape[0]:
            key[size] = self._occurrences(values, &self.blocks[place + 1], self.blocks[place])
            size, place = size + 1, place + 1 + self.blocks[place]
        return key[:size]

    cdef int _occurrences(self, byte* values, int* rising, int length) noexcept:
        cdef int found = 0, start, entry
        for start in range(self.n - length + 1):
            for entry in range(length - 1):
                if values[start + rising[entry]] > values[start + rising[entry + 1]]:
                    break
            else:
                found += 1
        return found
