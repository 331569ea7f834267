# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""A sortable buffer of the keys and values that a commit will write, outside Python's heap.

A commit spends most of its time on cache misses. As objects, a hundred thousand pairs would be
strewn over memory; and written in order of key, they visit each page of a table once.
"""

from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

cdef struct Entry:
    uint64_t lead  # The key's first eight bytes, which decide most comparisons.
    size_t start, place
    uint32_t key, value  # Their lengths.


cdef inline bint precedes(Entry* one, Entry* other, char* text) noexcept nogil:
    if one.lead != other.lead:
        return one.lead < other.lead
    cdef int order = memcmp(text + one.start, text + other.start, min(one.key, other.key))
    return order < 0 if order else one.key < other.key


cdef void merge_sort(Entry* entries, Entry* spare, size_t count, char* text) noexcept nogil:
    cdef size_t half = count // 2, left = 0, right = half, out = 0
    if not half:
        return
    merge_sort(entries, spare, half, text)
    merge_sort(entries + half, spare, count - half, text)
    memcpy(spare, entries, half * sizeof(Entry))
    while left < half:
        if right < count and precedes(entries + right, spare + left, text):
            entries[out] = entries[right]
            right += 1
        else:
            entries[out] = spare[left]
            left += 1
        out += 1


cdef void* enlarged(void* memory, size_t size) except NULL:
    memory = PyMem_Realloc(memory, size)
    if not memory:
        raise MemoryError
    return memory


cdef class PairBuffer:
    """A list of (key, value), for one thread."""

    cdef Entry* entries
    cdef char* text
    cdef size_t count, room, used, text_room

    def __init__(self, pairs=()):
        for key, value in pairs:
            self.add(key, value)

    def __dealloc__(self):
        PyMem_Free(self.entries)
        PyMem_Free(self.text)

    def __len__(self):
        return self.count

    def __iter__(self):
        cdef size_t i
        for i in range(self.count):
            yield self.pair(i)

    cpdef add(self, bytes key, bytes value):
        if self.count == self.room:
            self.entries = <Entry*>enlarged(self.entries, (2 * self.room + 8) * sizeof(Entry))
            self.room = 2 * self.room + 8
        self.write(self.count, key, value)
        self.count += 1

    def replace(self, size_t place, bytes key, bytes value):
        if place >= self.count:
            raise IndexError("the buffer has no such place")
        self.write(place, key, value)

    def sort(self):
        """Sort by key, keeping pairs with equal keys in their order."""
        cdef Entry* spare = <Entry*>enlarged(NULL, (self.count // 2 + 1) * sizeof(Entry))
        with nogil:
            merge_sort(self.entries, spare, self.count, self.text)
        PyMem_Free(spare)

    def put_new(self, cursor):
        """Sort, and put each pair whose key is new and not empty.

        For a key that is taken, yield (index before sorting, key, value), with the cursor there.
        """
        cdef size_t i
        self.sort()
        put = cursor.put
        for i in range(self.count):
            key, value = self.pair(i)
            # By position, which is faster: dupdata=True, overwrite=False.
            if key and not put(key, value, True, False):
                yield self.entries[i].place, key, value

    cdef tuple pair(self, size_t i):
        cdef Entry entry = self.entries[i]
        cdef char* key = self.text + entry.start
        return key[: entry.key], key[entry.key : entry.key + entry.value]

    cdef void write(self, size_t place, bytes key, bytes value) except *:
        cdef size_t i, size = len(key), end = self.used + size + len(value)
        cdef uint64_t lead = 0
        cdef unsigned char* letters = key
        if end >= self.text_room:
            self.text = <char*>enlarged(self.text, 2 * end + 1)
            self.text_room = 2 * end + 1
        for i in range(8):
            lead = lead << 8 | (letters[i] if i < size else 0)
        self.entries[place] = Entry(lead, self.used, place, size, len(value))
        memcpy(self.text + self.used, letters, size)
        memcpy(self.text + self.used + size, <char*>value, len(value))
        self.used = end
