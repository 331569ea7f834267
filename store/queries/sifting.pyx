# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loops of `signatures.py`, `by_terms.py` and `words/bitmaps.py`."""

from array import array

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

cdef enum:
    SIGNATURE = 32
    SMALL = 64
    MOST_MASKS = 128
    KEY = 9
    ENTRY = KEY + 9

cdef struct Signature:
    uint64_t bits[4]


cdef inline uint64_t number(const unsigned char* at, Py_ssize_t size) noexcept:
    cdef uint64_t value = 0
    cdef Py_ssize_t i
    for i in range(size):
        value = value << 8 | at[i]
    return value


cdef inline Py_ssize_t size_of(const unsigned char* at, Py_ssize_t left) noexcept:
    """The length of a packed integer, or 0 if something else is there."""
    cdef int tag = at[0], width
    if tag < 0x80 or tag >= 0xE0:
        return 1
    if 0xCC <= tag <= 0xD3:
        return 1 + (1 << (tag & 3))
    if 0xD4 <= tag <= 0xD8:
        return 2 + (1 << (tag - 0xD4))
    if 0xC7 <= tag <= 0xC9:
        width = 1 << (tag - 0xC7)
        return 2 + width + number(at + 1, width) if width < left else 0
    return 0


cdef inline void add_pair(Signature* to, uint64_t first, uint64_t second) noexcept:
    cdef uint64_t mixed = (second << 8 | first) * <uint64_t>0x9E3779B97F4A7C15ULL + 1
    mixed = (mixed ^ mixed >> 32) * <uint64_t>0xD6E8FEB86659FD93ULL
    to.bits[mixed >> 63] |= <uint64_t>1 << (mixed >> 57 & 63)
    to.bits[2 + (mixed >> 56 & 1)] |= <uint64_t>1 << (mixed >> 50 & 63)


cdef Signature of_terms(const unsigned char* at, const unsigned char* end, bint ends) noexcept:
    cdef Signature found
    cdef int before = SMALL
    cdef Py_ssize_t size
    memset(&found, 0, SIGNATURE)
    found.bits[0] = 1
    while at < end:
        size = size_of(at, end - at)
        if not 0 < size <= end - at:
            return found
        if before < SMALL:
            add_pair(&found, before, number(at, min(size, 7)))
        before = at[0]
        at += size
    if ends:
        add_pair(&found, min(before, SMALL), 0xC0)
    return found


def signature(bytes terms, bint ends):
    """The signature of some terms, packed one after another. It is never all zeros."""
    cdef const unsigned char* start = terms
    cdef Signature found = of_terms(start, start + len(terms), ends)
    return (<char*>&found)[:SIGNATURE]


cdef Signature of_record(const unsigned char* at, const unsigned char* end) noexcept:
    """A record is an array that starts with two strings of bytes. The second holds an array."""
    cdef Py_ssize_t size = 0, width
    cdef Signature anything
    at += 1
    for _ in range(2):
        at += size
        width = 1 << (at[0] - 0xC4) if at < end and 0xC4 <= at[0] <= 0xC6 else 0
        if not 0 < width < end - at or number(at + 1, width) >= <uint64_t>(end - at - width):
            # It passes for anything, so that it is decoded and its damage is reported.
            memset(&anything, 255, SIGNATURE)
            return anything
        size = number(at + 1, width)
        at += 1 + width
    width = 0 if not size else 3 if at[0] == 0xDC else 5 if at[0] == 0xDD else 1
    return of_terms(at + min(width, size), at + size, True)


def sign(bytearray signatures, list entries):
    """Note the signatures of these keys and records, as far as there is room."""
    cdef bytes key, record
    cdef const unsigned char* start
    cdef Py_ssize_t place
    cdef Signature found
    for key, record in entries:
        place = SIGNATURE * number(key, min(len(key), 4))
        if place + SIGNATURE <= len(signatures):
            start = record
            found = of_record(start, start + len(record))
            memcpy(<char*>signatures + place, &found, SIGNATURE)


cdef inline bint covers(const Signature* own, const Signature* mask) noexcept:
    cdef uint64_t missing = 0
    cdef int i
    for i in range(4):
        missing |= mask.bits[i] & ~own.bits[i]
    return not missing


def covering(bytearray signatures, bytes masks, const uint32_t[::1] ordinals):
    """Keep the ordinals whose signature has all the bits of some mask, or is not known.

    None stands for all the ordinals from 1 on for which there is room.
    """
    cdef Py_ssize_t i, at, ordinal, room = len(signatures) // SIGNATURE, size = len(masks)
    cdef Py_ssize_t count = max(room - 1, 0) if ordinals is None else ordinals.shape[0]
    cdef const Signature* known = <Signature*><char*>signatures
    cdef Signature sought[MOST_MASKS]
    cdef list found = []
    if size > MOST_MASKS * SIGNATURE:
        raise ValueError("there are too many masks")
    memcpy(sought, <char*>masks, size)
    for i in range(count):
        ordinal = i + 1 if ordinals is None else ordinals[i]
        if ordinal >= room or not known[ordinal].bits[0]:
            found.append(ordinal)
            continue
        for at in range(size // SIGNATURE):
            if covers(known + ordinal, sought + at):
                found.append(ordinal)
                break
    return array("I", found)


def mark(bytearray layers, const unsigned char[::1] entries, bytes before, tuple after):
    """For each key and posting with such residues, note its layer + 1 under its ordinal."""
    cdef Py_ssize_t i, ordinal, room = len(layers)
    cdef unsigned char* marks = layers
    cdef const unsigned char* posting
    cdef long left = int.from_bytes(before) if before else -1
    cdef long one = int.from_bytes(after[0]) if after else -1
    cdef long other = int.from_bytes(after[len(after) - 1]) if after else -1
    cdef long right
    for i in range(entries.shape[0] // ENTRY):
        posting = &entries[ENTRY * i + KEY]
        right = number(posting + 7, 2)
        if one < 0 or right == one or right == other:
            if left < 0 or left == <long>number(posting + 5, 2):
                ordinal = number(posting + 1, 4)
                if ordinal < room:
                    marks[ordinal] = posting[0] + 1


def by_layer(bytearray layers, int first, int stop):
    """List the ordinals that are marked with these layers, by layer and then ordinal."""
    cdef Py_ssize_t starts[256]
    cdef Py_ssize_t i, total = 0, room = len(layers)
    cdef const unsigned char* marks = layers
    memset(starts, 0, sizeof(starts))
    for i in range(room):
        if first < marks[i] <= stop:
            starts[marks[i]] += 1
    for i in range(256):
        starts[i], total = total, total + starts[i]
    found = array("I", bytes(4 * total))
    cdef uint32_t[::1] out = found
    for i in range(room):
        if first < marks[i] <= stop:
            out[starts[marks[i]]] = i
            starts[marks[i]] += 1
    return found


def note_places(
    uint16_t[::1] places, bytes labels, int first, list digits, const uint32_t[::1] ordinals
):
    """For each set bit of `labels`, lower the place of its ordinal to `first` plus its length.

    The lengths are in `digits`, a bitmap for each binary digit. A place of 0 stands for none.
    """
    cdef Py_ssize_t byte, label, digit, count = len(digits), size = len(labels)
    cdef const unsigned char* bits = labels
    cdef const unsigned char* planes[16]
    cdef uint32_t ordinal
    cdef int place, bit
    cdef bytes plane
    if count > 16 or any([len(each) < size for each in digits]):
        raise ValueError("these are not the digits of the labels")
    for digit in range(count):
        plane = digits[digit]
        planes[digit] = plane
    for byte in range(size):
        for bit in range(8 if bits[byte] else 0):
            label = 8 * byte + bit
            if bits[byte] >> bit & 1 and label < ordinals.shape[0]:
                place, ordinal = first, ordinals[label]
                for digit in range(count):
                    place += (planes[digit][byte] >> bit & 1) << digit
                if ordinal < places.shape[0] and not 0 < places[ordinal] <= place:
                    places[ordinal] = place
