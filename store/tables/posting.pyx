# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loops of `terms.py`. A prepared posting is its key of 9 bytes and its two residues."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memcmp, memcpy

cdef enum:
    KEY = 9
    HEAD = 5
    RESIDUES = 4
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


cdef int compare(const void* one, const void* other) noexcept nogil:
    return memcmp(one, other, ENTRY)


cdef class Entries:
    """The keys and values for some (prepared postings, head), in the index's own order."""

    cdef char* entries
    cdef Py_ssize_t count, done

    def __cinit__(self, list sequences):
        cdef bytes postings, head
        cdef Py_ssize_t at, size = sum([len(each[0]) for each in sequences])
        cdef char* out = <char*>PyMem_Malloc(size // PREPARED * ENTRY + 1)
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
                out += ENTRY
        self.count = size // PREPARED
        qsort(self.entries, self.count, ENTRY, compare)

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
