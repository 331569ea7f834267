# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loops of `terms.py`. A prepared posting is its key of 9 bytes and its two residues."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memcpy, memmove, memset

cdef enum:
    KEY = 9
    HEAD = 5
    RESIDUES = 4
    FEW = 12
    PREPARED = KEY + RESIDUES
    ENTRY = KEY + HEAD + RESIDUES


cdef inline void write(char* out, uint64_t value, int size) noexcept:
    cdef int i
    for i in range(size):
        out[i] = <char>(value >> 8 * (size - 1 - i))


def prepared(terms, Py_ssize_t early, modulus, key_modulus):
    """The first `early` terms are filed under their n, and the others under 0, each once."""
    cdef char posting[PREPARED]
    cdef list residues = [1, *[term % modulus for term in terms], 1]
    cdef dict postings = {}
    cdef Py_ssize_t n
    for n, term in enumerate(terms, 1):
        posting[0] = n if n <= early else 0
        write(posting + 1, term % key_modulus, 8)
        write(posting + KEY, residues[n - 1], 2)
        write(posting + KEY + 2, residues[n + 1], 2)
        postings[posting[:PREPARED]] = None
    return b"".join(postings)


def keys(int n, values, key_modulus):
    cdef char key[KEY]
    cdef dict found = {}
    key[0] = n
    for value in values:
        write(key + 1, value % key_modulus, 8)
        found[value] = key[:KEY]
    return found


cdef void sort(unsigned char* entries, unsigned char* spare, Py_ssize_t count, int at) noexcept nogil:
    """By radix, from the byte `at` on, since all before it are equal."""
    cdef Py_ssize_t ends[256]
    cdef Py_ssize_t i, j, start = 0
    while at < ENTRY and count > FEW:
        memset(ends, 0, sizeof(ends))
        for i in range(count):
            ends[entries[ENTRY * i + at]] += 1
        if ends[entries[at]] < count:
            break
        at += 1
    if at == ENTRY:
        return
    if count <= FEW:
        for i in range(1, count):
            j = i
            memcpy(spare, entries + ENTRY * i, ENTRY)
            while j and memcmp(entries + ENTRY * (j - 1), spare, ENTRY) > 0:
                j -= 1
            memmove(entries + ENTRY * (j + 1), entries + ENTRY * j, ENTRY * (i - j))
            memcpy(entries + ENTRY * j, spare, ENTRY)
        return
    for i in range(256):
        ends[i], start = start, start + ends[i]
    for i in range(count):
        j = entries[ENTRY * i + at]
        memcpy(spare + ENTRY * ends[j], entries + ENTRY * i, ENTRY)
        ends[j] += 1
    memcpy(entries, spare, ENTRY * count)
    start = 0
    for i in range(256):
        if ends[i] - start > 1:
            sort(entries + ENTRY * start, spare, ends[i] - start, at + 1)
        start = ends[i]


cdef class Entries:
    """The keys and values for some (prepared postings, head), in the index's own order."""

    cdef char* entries
    cdef Py_ssize_t count, done

    def __cinit__(self, sequences, unsigned char mark):
        cdef bytes postings, head
        cdef Py_ssize_t at, size = sum([len(each[0]) for each in sequences])
        cdef char* out = <char*>PyMem_Malloc(2 * size // PREPARED * ENTRY + 1)
        if not out:
            raise MemoryError
        self.entries = out
        for postings, head in sequences:
            if len(head) != HEAD or len(postings) % PREPARED:
                raise ValueError("these are not prepared postings with a head")
            for at in range(0, len(postings), PREPARED):
                memcpy(out, <char*>postings + at, KEY)
                memcpy(out + KEY, <char*>head, HEAD)
                memcpy(out + KEY + HEAD, <char*>postings + at + KEY, RESIDUES)
                out[0] |= mark
                out += ENTRY
        self.count = size // PREPARED
        with nogil:
            sort(<unsigned char*>self.entries, <unsigned char*>out, self.count, 0)

    def __dealloc__(self):
        PyMem_Free(self.entries)

    def __iter__(self):
        return self

    def __next__(self):
        if self.done == self.count:
            raise StopIteration
        cdef char* entry = self.entries + ENTRY * self.done
        self.done += 1
        return entry[:KEY], entry[KEY:ENTRY]
