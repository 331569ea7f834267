# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The sum over cycle types of `cycle_types.py`, modulo primes. Its plain twin is "tables".

A state's key is the marks so far, and then a bit field for the count of each profile. Profiles that
no cycle to come can tell apart are replaced by the first of them. That has the shortest cycles, so
its field has room for them all.
"""

include "cycle_weights.pxi"

cdef enum:
    UNKNOWN = -1
    DEAD = -2  # It can no longer get its witnesses.
    IGNORED = -3  # It has them, and has no effect on any cycle to come.

ctypedef struct Group:
    size_t profile, count


@cython.final
cdef class Table:
    cdef States states

    def __cinit__(self, size_t width, size_t lanes):
        self.states.width, self.states.stride = width, width + lanes
        self.clear()

    def __dealloc__(self):
        free(self.states.data)
        free(self.states.slots)

    cdef inline int clear(self) except -1:
        self.states.count = 0
        if not resize(&self.states, 8):
            raise MemoryError
        return 0

    cdef inline word *number(self, word *key) except NULL:
        cdef word *found = number_of(&self.states, key)
        if not found:
            raise MemoryError
        return found

    cdef inline word *state(self, size_t index) noexcept:
        return self.states.data + index * self.states.stride


@cython.final
cdef class Sums(Weights):
    cdef size_t width
    cdef word *key
    cdef size_t *profile_at  # by the bit of a key
    cdef Group *groups
    cdef Group *waiting
    cdef Table partial, following
    # The cycles to come have from `shortest` to `longest` elements each, and `room` in all.
    cdef size_t shortest, longest, room
    cdef int *chosen

    def __init__(self, plan):
        Weights.__init__(self, plan)
        self.set_fields()

    cdef int set_fields(self) except -1:
        """Give a field to each profile that can stand for others. None crosses a word."""
        cdef size_t index, bits, k, at = 64
        cdef Profile *profile
        self.chosen = <int *>self.zeros(self.profiles * sizeof(int))
        self.profile_at = <size_t *>self.zeros((self.profiles * 32 + 128) * sizeof(size_t))
        self.look_ahead(1, self.reach, self.reach)
        for index in range(self.profiles):
            if self.choice(index) == <int>index:
                profile = self.profile + index
                bits = (<object>(self.reach // self.type[profile.type].length)).bit_length()
                if at % 64 + bits > 64:
                    at += 64 - at % 64
                profile.word_index, profile.shift = at // 64, at % 64
                profile.mask = ((<word>1 << bits) - 1) << profile.shift
                for k in range(bits):
                    self.profile_at[at + k] = index
                at += bits
        self.width = (at + 63) // 64
        self.key = <word *>self.zeros(self.width * sizeof(word))
        self.groups = <Group *>self.zeros(self.reach * sizeof(Group))
        self.waiting = <Group *>self.zeros(self.reach * sizeof(Group))
        self.partial, self.following = self.table(), self.table()
        return 0

    cdef inline Table table(self):
        return Table.__new__(Table, self.width, self.lanes)

    cdef void look_ahead(self, size_t shortest, size_t longest, size_t room) noexcept:
        self.shortest, self.longest, self.room = shortest, min(longest, room), room
        memset(self.chosen, UNKNOWN, self.profiles * sizeof(int))

    cdef inline int choice(self, size_t index) noexcept:
        if self.chosen[index] == UNKNOWN:
            self.chosen[index] = self.first_alike(index)
        return self.chosen[index]

    cdef int first_alike(self, size_t index) noexcept:
        cdef Profile *y = self.profile + index
        cdef size_t row = self.reach + 1, length, other
        cdef word gains = 0
        cdef bint matters = False
        for length in range(self.shortest, self.longest + 1):
            gains |= self.gains[index * row + length] | self.gains[y.later * row + length]
            if self.behaviours[index * row + length] or self.behaviours[y.later * row + length]:
                matters = True
        if nonzero_bytes(gains) != nonzero_bytes(y.lacking):
            return DEAD
        if not fits(y.lacking, min(self.room, <size_t>127) * (GUARDS >> 7)):
            return DEAD
        if not matters:
            return IGNORED
        for other in range(index):
            if self.profile[other].shape == y.shape and self.behave_alike(index, other):
                if self.behave_alike(y.later, self.profile[other].later):
                    return other
        return index

    cdef inline bint behave_alike(self, size_t one, size_t other) noexcept:
        cdef size_t row = self.reach + 1, length
        for length in range(self.shortest, self.longest + 1):
            if self.behaviours[one * row + length] != self.behaviours[other * row + length]:
                return False
        return True

    cdef inline bint put(self, size_t index, size_t count) noexcept:
        """Add so many of a profile to `key`, and tell whether it can still get its witnesses."""
        cdef int first = self.choice(index)
        if first >= 0:
            self.key[self.profile[first].word_index] += <word>count << self.profile[first].shift
        return first != DEAD

    cdef inline size_t unpack(self, word *key) noexcept:
        cdef size_t at, index, count = 0
        cdef word bits
        cdef Profile *y
        for at in range(1, self.width):
            bits = key[at]
            while bits:
                index = self.profile_at[64 * at + __builtin_ctzll(bits)]
                y = self.profile + index
                self.groups[count] = Group(index, (bits & y.mask) >> y.shift)
                bits, count = bits & ~y.mask, count + 1
        return count

    cdef inline void new_key(self, word head) noexcept:
        memset(self.key, 0, self.width * sizeof(word))
        self.key[0] = head

    cdef Table project(self, Table table, Table out, bint ends_layer):
        """Add a table to `out` as the cycles to come see it. Ending a layer changes the sign."""
        cdef size_t at, k, index
        cdef word *state
        cdef word *sign = self.minus_one if ends_layer else self.one
        for at in range(table.states.count):
            state = table.state(at)
            if is_zero(&self.moduli, state + self.width):
                continue
            self.new_key(state[0])
            for k in range(self.unpack(state)):
                index = self.groups[k].profile
                index = self.profile[index].later if ends_layer else index
                if not self.put(index, self.groups[k].count):
                    break
            else:
                add_product(&self.moduli, out.number(self.key), state + self.width, sign)
        return out

    cdef Table with_cycle(self, Table table, size_t length, word *factor):
        cdef Table out = self.table()
        cdef size_t at, k, groups
        cdef word *state
        cdef int marks
        for at in range(table.states.count):
            PyErr_CheckSignals()
            state = table.state(at)
            if is_zero(&self.moduli, state + self.width):
                continue
            groups = self.unpack(state)
            multiply(&self.moduli, self.scratch, state + self.width, factor)
            for k in range(self.first_start[length], self.first_start[length + 1]):
                marks = self.mark_sums[state[0] * self.marks + self.starts[k].marks]
                if marks >= 0:
                    multiply(&self.moduli, self.value, self.scratch, self.starts[k].value)
                    self.join(self.starts[k].profile, groups, marks, out)
        return out

    cdef int join(self, size_t x, size_t groups, size_t marks, Table out) except -1:
        """Join a cycle to `groups` in every way. Those that only multiply `value` go first."""
        cdef Ways *row = self.ways + self.profile[x].type * self.types
        cdef size_t g, k, count, fitting, waiting = 0
        cdef word lacking = self.profile[x].lacking
        cdef Profile *y
        cdef Way *way
        cdef word *state
        self.new_key(x)
        for g in range(groups):
            y, count, fitting = self.profile + self.groups[g].profile, self.groups[g].count, 0
            for k in range(row[y.type].count):
                way = row[y.type].each + k
                if fits(way.own_vector, lacking) and fits(way.other_vector, y.lacking):
                    fitting += 2 if way.own or way.other else 1
                    if fitting > 1:
                        break
            if fitting > 1:
                self.waiting[waiting] = self.groups[g]
                waiting += 1
            elif fitting and self.put(self.groups[g].profile, count):
                multiply_by_power(&self.moduli, self.value, row[y.type].each.value, count)
            else:
                return 0
        if not waiting:
            return self.finish(self.value, marks, out)
        self.partial.clear()
        self.copy(self.partial.number(self.key), self.value)
        for g in range(waiting):
            for k in range(self.waiting[g].count):
                self.meet(row, self.waiting[g].profile)
        for k in range(self.partial.states.count):
            state = self.partial.state(k)
            memcpy(self.key, state, self.width * sizeof(word))
            self.finish(state + self.width, marks, out)
        return 0

    cdef inline int meet(self, Ways *row, size_t y) except -1:
        """Join the new cycle to one more. A key of `partial` starts with the new one's profile."""
        cdef Ways *ways = row + self.profile[y].type
        cdef size_t at, k, i
        cdef word *state
        cdef word *total
        cdef Way *way
        self.following.clear()
        for k in range(ways.count):
            way = ways.each + k
            if not fits(way.other_vector, self.profile[y].lacking):
                continue
            if self.choice(y - way.other) == DEAD:
                continue
            for at in range(self.partial.states.count):
                state = self.partial.state(at)
                if fits(way.own_vector, self.profile[state[0]].lacking):
                    for i in range(self.width):
                        self.key[i] = state[i]
                    self.key[0] -= way.own
                    self.put(y - way.other, 1)
                    total = self.following.number(self.key)
                    add_product(&self.moduli, total, state + self.width, way.value)
        self.partial, self.following = self.following, self.partial
        return 0

    cdef inline int finish(self, word *value, size_t marks, Table out) except -1:
        if self.put(self.key[0], 1):
            self.key[0] = marks
            add_product(&self.moduli, out.number(self.key), value, self.one)
        return 0

    cdef int add_cycles(
        self, Table table, size_t n, size_t length, list out, size_t shortest, size_t longest
    ) except -1:
        """Join 1, 2, … cycles of one length to a table of size n, and add to `out` by size."""
        cdef size_t added = length
        while n + added <= self.reach and table.states.count:
            self.look_ahead(shortest, longest, self.reach - n - added)
            # The cycle could start anywhere, and be any one of those of its length.
            table = self.with_cycle(table, length, self.reciprocals + added * self.lanes)
            self.project(table, out[n + added], False)
            added += length
        return 0

    cdef list by_size(self):
        return [self.table() for _ in range(self.reach + 1)]

    cdef int fill_by_lengths(self, list tables, list lengths, bint short_first) except -1:
        """Add all the cycles of one length, then of the next, so that ever less is to come."""
        cdef size_t length, n, shortest, longest
        for length in lengths if short_first else reversed(lengths):
            shortest = length if short_first else 1
            longest = self.reach if short_first else length
            for n in reversed(range(self.reach - length + 1)):
                self.look_ahead(shortest, longest, self.reach - n)
                tables[n] = self.project(tables[n], self.table(), False)
                self.add_cycles(tables[n], n, length, tables, shortest, longest)
        return 0

    cdef int fill_by_layers(self, list tables, list lengths) except -1:
        """A layer takes its cycles in order of length, and may end after any of them."""
        cdef size_t n
        cdef Table growing
        by_last_length = [self.by_size() for _ in lengths]
        for n in range(self.reach + 1):
            self.look_ahead(1, self.reach, self.reach - n)
            for layers in by_last_length:
                self.project(layers[n], tables[n], True)
            growing = self.project(tables[n], self.table(), False)
            for length, layers in zip(lengths, by_last_length):
                self.add_cycles(growing, n, length, layers, 1, self.reach)
                self.look_ahead(1, self.reach, self.reach - n)
                self.project(layers[n], growing, False)
                layers[n] = None
        return 0

    def totals(self, bint short_first):
        """For n = 0, …, reach, give the residues of the count under each number of marks."""
        cdef list tables = self.by_size()
        cdef Table table = tables[0]
        cdef size_t at, lane
        lengths = sorted({self.type[at].length for at in range(self.types)})
        self.new_key(0)
        self.copy(table.number(self.key), self.one)
        if self.is_layered:
            self.fill_by_layers(tables, lengths)
        else:
            self.fill_by_lengths(tables, lengths, short_first)
        self.look_ahead(1, 0, 0)
        found = []
        for each in tables:
            table, by_marks = self.project(each, self.table(), False), {}
            for at in range(table.states.count):
                by_marks[table.state(at)[0]] = [
                    reduced_product(&self.moduli, lane, table.state(at)[self.width + lane], 1)
                    for lane in range(self.lanes)
                ]
            found.append(by_marks)
        return found
