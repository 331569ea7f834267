# The weights of single cycles and of the pairs between two, which cycle_sums.pyx adds up.
#
# A *type* is a star type with a cycle length. It has a run of *profiles*, one for each vector of
# witnesses that may still be lacking, numbered in mixed radix: taking witnesses away is subtracting
# their number. Types are in order of length.

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

ctypedef uint64_t word

cdef extern from "cycle_sums.h":
    ctypedef struct Moduli:
        size_t count
        word *primes
        word *inverses

    ctypedef struct States:
        word *data
        uint32_t *slots
        size_t width, stride, count, capacity

    word reduced_product(Moduli *m, size_t lane, word a, word b)
    void multiply(Moduli *m, word *out, word *a, word *b)
    void add_product(Moduli *m, word *out, word *a, word *b)
    void multiply_by_power(Moduli *m, word *out, word *a, size_t exponent)
    bint is_zero(Moduli *m, word *a)
    bint resize(States *states, size_t capacity)
    word *number_of(States *states, word *key)
    int __builtin_ctzll(word bits)

cdef word GUARDS = 0x8080808080808080  # A vector of witnesses has a byte for each requirement.

ctypedef struct Type:
    size_t star, length, first, size
    word degrees

ctypedef struct Profile:
    size_t type
    size_t later  # What it is once its layer is complete.
    word lacking
    word shape  # The bytes of `lacking` that are not 0.
    size_t word_index, shift
    word mask

ctypedef struct Way:
    # The witnesses that each of two cycles gets, as numbers and as vectors.
    size_t own, other
    word own_vector, other_vector
    word *value

ctypedef struct Ways:
    size_t count
    Way *each

ctypedef struct Start:
    # One cycle by itself, with the pairs within it.
    size_t profile, marks
    word *value


cdef inline bint fits(word vector, word most) noexcept:
    return ((most | GUARDS) - vector) & GUARDS == GUARDS


cdef inline word nonzero_bytes(word vector) noexcept:
    return ((vector | GUARDS) - (GUARDS >> 7)) & GUARDS


cdef inline word squeezed(word vector, word pattern) noexcept:
    """Keep the bytes of a vector at which the pattern is not 0."""
    cdef word kept = 0
    while pattern:
        if pattern & 255:
            kept = kept << 8 | vector & 255
        vector, pattern = vector >> 8, pattern >> 8
    return kept


cdef inline Py_ssize_t witness_number(word unit, size_t times, word degrees) noexcept:
    """Number `times` the unit vector in mixed radix, or give -1 if that exceeds the degrees."""
    cdef size_t number = 0, place = 1
    while degrees:
        if (unit & 255) * times > degrees & 255:
            return -1
        number += place * (unit & 255) * times
        place *= (degrees & 255) + 1
        unit, degrees = unit >> 8, degrees >> 8
    return number


cdef word packed(counts) except? 1:
    return int.from_bytes(bytes(counts), "little")


@cython.final
cdef class Effect:
    cdef word own, other
    cdef size_t own_phase, other_phase
    cdef word *weight  # NULL for 1
    cdef word *number


cdef class Weights:
    cdef list memory, primes
    cdef Moduli moduli
    cdef size_t lanes, reach, turn, marks, types, profiles
    cdef bint is_layered
    cdef word *one
    cdef word *minus_one
    cdef word *reciprocals
    cdef word *roots
    cdef word *scratch
    cdef word *value
    cdef int *mark_sums
    cdef Type *type
    cdef Profile *profile
    cdef Ways *ways  # by the type of a new cycle, and then of an earlier one
    cdef Start *starts
    cdef size_t *first_start  # by length
    cdef int *behaviours  # by profile and length; 0 is to have no effect
    cdef word *gains  # likewise: where it can get witnesses

    def __init__(self, plan):
        self.memory, self.reach, self.is_layered = [], plan.reach, plan.is_layered
        self.set_numbers(plan)
        self.set_types(plan)
        self.set_ways(plan)
        self.set_behaviours()

    cdef void *zeros(self, size_t size) except NULL:
        cdef bytearray block = bytearray(size + 1)
        self.memory.append(block)
        return <char *>block

    cdef word *numbers(self, size_t count) except NULL:
        return <word *>self.zeros(count * self.lanes * sizeof(word))

    cdef word *converted(self, list values) except NULL:
        cdef word *out = self.numbers(len(values))
        cdef size_t at = 0
        for value in values:
            value = value << 64
            for prime in self.primes:
                out[at] = value % prime
                at += 1
        return out

    @cython.final
    cdef inline void copy(self, word *out, word *number) noexcept:
        memcpy(out, number, self.lanes * sizeof(word))

    cdef int set_numbers(self, plan) except -1:
        cdef size_t lane, k, at = 0
        cdef word p
        self.primes, self.turn, self.marks = list(plan.primes), len(plan.roots), len(plan.mark_sums)
        self.moduli.count = self.lanes = len(self.primes)
        self.moduli.primes, self.moduli.inverses = self.numbers(1), self.numbers(1)
        self.one, self.minus_one = self.converted([1]), self.converted([-1])
        self.roots, self.value = self.converted(plan.roots), self.numbers(1)
        self.reciprocals = self.numbers(self.reach + 1)
        self.copy(self.reciprocals + self.lanes, self.one)
        cdef word *square = self.converted([<object>1 << 64])
        for lane in range(self.lanes):
            p = self.moduli.primes[lane] = self.primes[lane]
            self.moduli.inverses[lane] = pow(-self.primes[lane], -1, <object>1 << 64)
            for k in range(2, self.reach + 1):
                # 1 / k = -(p // k) / (p % k)
                self.reciprocals[k * self.lanes + lane] = reduced_product(
                    &self.moduli,
                    lane,
                    reduced_product(&self.moduli, lane, p - p // k, square[lane]),
                    self.reciprocals[p % k * self.lanes + lane],
                )
        self.mark_sums = <int *>self.zeros(self.marks * self.marks * sizeof(int))
        for row in plan.mark_sums:
            for total in row:
                self.mark_sums[at] = total
                at += 1
        return 0

    cdef list effects(self, given):
        cdef Effect effect
        found = []
        for own, other, own_phase, other_phase, weight, number in given:
            effect = Effect.__new__(Effect)
            effect.own, effect.other = packed(own), packed(other)
            effect.own_phase, effect.other_phase = own_phase, other_phase
            effect.weight = NULL if weight == 1 else self.converted([int(weight)])
            effect.number = self.converted([number])
            found.append(effect)
        return found

    cdef int set_types(self, plan) except -1:
        """Weigh each cycle by itself. One that weighs nothing gets no type."""
        cdef size_t stars = len(plan.stars), sides = 1 + self.is_layered
        cdef size_t length, star, at, size, starts = 0, largest = 1, most = 0, marked = 0
        cdef Type *new
        sizes = [each.size for each in plan.stars]
        for each, size in zip(plan.stars, sizes):
            largest, most = max(largest, size), most + size * len(each.weights)
            marked += size * sum(map(len, each.weights))
        self.type = <Type *>self.zeros(stars * sides * self.reach * sizeof(Type))
        self.profile = <Profile *>self.zeros(most * sides * sizeof(Profile))
        self.starts = <Start *>self.zeros(marked * sizeof(Start))
        self.first_start = <size_t *>self.zeros((self.reach + 2) * sizeof(size_t))
        self.scratch = self.numbers(2 * largest * largest + 1)
        within = [(self.effects(each.within), self.effects(each.across)) for each in plan.stars]
        for length in range(1, self.reach + 1):
            for star in range(stars):
                each, size, at = plan.stars[star], sizes[star], starts
                if not each.weights[length - 1]:
                    continue
                new = self.type + self.types
                new[0] = Type(star, length, self.profiles, size, packed(each.degrees))
                self.set_profiles(self.types, size * (sides - 1))
                self.weigh_cycle(new, within[star][0], within[star][1])
                for marks, weight in each.weights[length - 1].items():
                    starts = self.add_starts(new, marks, self.converted([weight]), starts)
                if starts == at:
                    continue
                if self.is_layered:
                    new[1] = Type(star + stars, length, self.profiles + size, size, new.degrees)
                    self.set_profiles(self.types + 1, 0)
                self.types, self.profiles = self.types + sides, self.profiles + sides * size
            self.first_start[length + 1] = starts
        return 0

    cdef void set_profiles(self, size_t index, size_t to_later) noexcept:
        cdef Type *type = self.type + index
        cdef Profile *profile
        cdef size_t number, rest, shift
        cdef word radix
        for number in range(type.size):
            profile, rest, shift = self.profile + type.first + number, number, 0
            profile.type, profile.later, profile.lacking = index, type.first + number + to_later, 0
            while rest:
                radix = (type.degrees >> shift & 255) + 1
                profile.lacking |= rest % radix << shift
                rest, shift = rest // radix, shift + 8
            profile.shape = squeezed(profile.lacking, profile.lacking)

    cdef Py_ssize_t add_starts(self, Type *type, size_t marks, word *weight, size_t end) except -1:
        cdef size_t got
        cdef word *inner
        for got in range(type.size):
            inner = self.scratch + got * self.lanes
            if not is_zero(&self.moduli, inner):
                self.starts[end] = Start(type.first + type.size - 1 - got, marks, self.numbers(1))
                multiply(&self.moduli, self.starts[end].value, weight, inner)
                end += 1
        return end

    cdef int weigh_cycle(self, Type *type, list within, list across) except -1:
        """An element is at both ends of an orbit's pairs, unless they go right across the cycle."""
        self.start_product(type.size)
        self.times_orbits(type, NULL, within, (type.length - 1) // 2, 1, 1, type.length)
        self.times_orbits(type, NULL, across, 1 - type.length % 2, 1, 0, type.length // 2)
        return 0

    cdef void start_product(self, size_t size) noexcept:
        memset(self.scratch, 0, size * self.lanes * sizeof(word))
        self.copy(self.scratch, self.one)

    cdef int times_orbits(
        self, Type *a, Type *b, list effects, size_t orbits, size_t own, size_t other, size_t pairs
    ) except -1:
        """Multiply `scratch`, which has a number for the witnesses of a and of b, by some orbits.

        Each has so many pairs, of which an element of a is in `own`, and one of b in `other`.
        Without b, both ends are in a.
        """
        cdef size_t lanes = self.lanes, columns = b.size if b else 1, size = a.size * columns
        cdef size_t i, j, exponent = 1
        cdef word *total = self.scratch
        cdef word *grown = total + size * lanes
        cdef Py_ssize_t near, far
        cdef word near_vector, far_vector
        cdef Effect effect
        if size == 1 and orbits:
            self.copy(grown + lanes, total)
            self.copy(total, self.one)
            orbits, exponent = 1, orbits
        elif not orbits:
            return 0
        for _ in range(orbits):
            memset(grown, 0, size * lanes * sizeof(word))
            for effect in effects:
                if b:
                    near = witness_number(effect.own, own, a.degrees)
                    far = witness_number(effect.other, other, b.degrees)
                else:
                    near, far = witness_number(effect.own + other * effect.other, 1, a.degrees), 0
                if near < 0 or far < 0:
                    continue
                i = (own * effect.own_phase + other * effect.other_phase) % self.turn
                multiply(&self.moduli, self.value, effect.number, self.roots + i * lanes)
                if effect.weight:
                    multiply_by_power(&self.moduli, self.value, effect.weight, pairs)
                near_vector = a.degrees - self.profile[a.first + near].lacking
                far_vector = b.degrees - self.profile[b.first + far].lacking if b else 0
                for i in range(a.size - near):
                    if not fits(self.profile[a.first + i].lacking, near_vector):
                        continue
                    for j in range(columns - far):
                        if not b or fits(self.profile[b.first + j].lacking, far_vector):
                            add_product(
                                &self.moduli,
                                grown + ((i + near) * columns + j + far) * lanes,
                                total + (i * columns + j) * lanes,
                                self.value,
                            )
            memcpy(total, grown, size * lanes * sizeof(word))
        if size == 1:
            self.copy(total, grown + lanes)
            multiply_by_power(&self.moduli, total, grown, exponent)
        return 0

    cdef int set_ways(self, plan) except -1:
        """Cycles of lengths a and b have gcd(a, b) orbits of pairs between them."""
        cdef size_t one, other, common, rest, own
        cdef Type *a
        cdef Type *b
        cdef list between = [[self.effects(e) for e in each.between] for each in plan.stars]
        self.ways = <Ways *>self.zeros(self.types * self.types * sizeof(Ways))
        for one in range(self.types):
            PyErr_CheckSignals()
            a = self.type + one
            for other in range(self.types if a.star < <size_t>len(between) else 0):
                b = self.type + other
                common, rest = a.length, b.length
                while rest:
                    common, rest = rest, common % rest
                own, effects = b.length // common, (<list>between[a.star])[b.star]
                self.start_product(a.size * b.size)
                self.times_orbits(a, b, effects, common, own, a.length // common, a.length * own)
                self.keep_ways(self.ways + one * self.types + other, a, b)
        return 0

    cdef int keep_ways(self, Ways *ways, Type *a, Type *b) except -1:
        cdef size_t at, count = 0
        cdef Way *way
        for at in range(a.size * b.size):
            count += not is_zero(&self.moduli, self.scratch + at * self.lanes)
        ways.each = <Way *>self.zeros(count * (sizeof(Way) + self.lanes * sizeof(word)))
        for at in range(a.size * b.size):
            if not is_zero(&self.moduli, self.scratch + at * self.lanes):
                way = ways.each + ways.count
                way.own, way.other = at // b.size, at % b.size
                way.own_vector = self.profile[a.first + way.own].lacking
                way.other_vector = self.profile[b.first + way.other].lacking
                way.value = <word *>(ways.each + count) + ways.count * self.lanes
                self.copy(way.value, self.scratch + at * self.lanes)
                ways.count += 1
        return 0

    cdef int set_behaviours(self) except -1:
        """Number what each profile and the new cycles of each length do to each other."""
        cdef size_t index, first = 0, end, one, k, at, place, fitting, most = 0
        cdef size_t record = 3 + self.lanes, step = 1 + self.is_layered
        cdef bint has_effect
        cdef Profile *y
        cdef Way *way
        cdef Ways *ways
        for index in range(self.types * self.types):
            most = max(most, self.ways[index].count)
        cdef word *listed = <word *>self.zeros(most * self.types * record * sizeof(word))
        self.behaviours = <int *>self.zeros(self.profiles * (self.reach + 1) * sizeof(int))
        self.gains = <word *>self.zeros(self.profiles * (self.reach + 1) * sizeof(word))
        while first < self.types:
            PyErr_CheckSignals()
            end, names = first, {}
            while end < self.types and self.type[end].length == self.type[first].length:
                end += 1
            for index in range(self.profiles):
                y, at, has_effect = self.profile + index, 0, False
                place, one = index * (self.reach + 1) + self.type[first].length, first
                while one < end:
                    ways, fitting = self.ways + one * self.types + y.type, 0
                    for k in range(ways.count):
                        way = ways.each + k
                        if fits(way.other_vector, y.lacking):
                            listed[at], listed[at + 1] = one, way.own
                            listed[at + 2] = squeezed(way.other_vector, y.lacking)
                            self.copy(listed + at + 3, way.value)
                            self.gains[place] |= way.other_vector
                            at, fitting = at + record, fitting + 1
                            if way.own or way.other or not self.is_one(way.value):
                                has_effect = True
                    has_effect, one = has_effect or fitting != 1, one + step
                if has_effect:
                    name = (<char *>listed)[: at * sizeof(word)]
                    self.behaviours[place] = names.setdefault(name, len(names) + 1)
            first = end
        return 0

    @cython.final
    cdef inline bint is_one(self, word *number) noexcept:
        return not memcmp(number, self.one, self.lanes * sizeof(word))
