# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""`keys.graph_key` for the graphs of `packed.py`. It writes the same text, so the keys are equal."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memchr

from hashlib import blake2b
from itertools import permutations

ctypedef uint64_t word

cdef enum:
    MOST_CELLS = 64
    MOST_TIES = 1 << 14

cdef struct Graph:
    int size, marks
    word* mark_counts
    word* degrees
    int64_t* weights
    word* edges

cdef struct Ranked:
    # The edges as small numbers: with degrees, as ranks among the sorted labels.
    int labels
    word label[MOST_CELLS * MOST_CELLS]
    short edges[MOST_CELLS][MOST_CELLS]
    short rows[MOST_CELLS][MOST_CELLS]

_blank = blake2b(digest_size=16).copy
cdef list ORDERS = [list(permutations(range(marks)))[1:] for marks in range(4)]
# The digests of graphs that needed nauty, by that of their text in the order of their colours.
cdef dict tied = {}


def packed_key(bytes graph, break_ties):
    cdef list variants = [graph]
    cdef Graph whole = view(graph)
    cdef int i
    for order in ORDERS[whole.marks]:
        variants.append(with_marks_in(graph, order))
    for i in range(whole.size):
        if whole.degrees[i] & 255:
            variants += [with_degrees_reversed(variant) for variant in variants]
            break
    if len(variants) == 1:
        return digest(whole, break_ties)
    return min([digest(view(variant), break_ties) for variant in variants])


def key_of_sum(list graphs, key_of):
    """`keys.plain_sentence_key`, from graphs with their coefficients and a way to get their keys."""
    cdef dict totals = {}
    cdef bytes key
    cdef int items = 0
    for graph, coefficient in graphs:
        key = key_of(graph)
        totals[key] = totals.get(key, 0) + coefficient
    memory = bytearray(2 + sum([4 * len(key) + 32 for key in totals]))
    cdef char* start = memory
    cdef char* out = put(start, "[")
    for key in sorted(totals):
        if totals[key]:
            out = put(put_bytes(put(out, "("), key), ", ")
            out, items = close(put_item(out, totals[key]), 2, "), "), items + 1
    out = close(out, items, "]")
    return hashed(start[: out - start])


def unpacked(bytes graph):
    """The fields of a `CellGraph`."""
    cdef Graph g = view(graph)
    cdef int i, j
    cdef bint with_degrees = has_degrees(g)
    weights = [tuple([g.weights[(i << g.marks) + j] for j in range(1 << g.marks)]) for i in range(g.size)]
    degrees = [
        (g.degrees[i] >> 8, g.degrees[i] & 255)[: (g.degrees[i] > 0) + (g.degrees[i] & 255 > 0)]
        if with_degrees else ()
        for i in range(g.size)
    ]
    edges = [
        tuple([polynomial(g.edges[j]) if with_degrees else g.edges[j]
               for j in range(i * g.size, (i + 1) * g.size)])
        for i in range(g.size)
    ]
    return tuple(weights), tuple(degrees), tuple(edges), tuple([g.mark_counts[i] for i in range(g.marks)])


cdef dict polynomials = {}


cdef tuple polynomial(word edge):
    cdef int code
    known = polynomials.get(edge)
    if known is None:
        known = polynomials[edge] = tuple(
            [((code >> 2, code & 3), edge >> 4 * code & 15) for code in range(16) if edge >> 4 * code & 15]
        )
    return known


cdef inline Graph view(bytes graph):
    cdef word* start = <word*><char*>graph
    cdef int size = start[0], marks = start[1]
    cdef word* degrees = start + 2 + marks
    return Graph(size, marks, start + 2, degrees, <int64_t*>degrees + size, degrees + size + (size << marks))


cdef inline bint has_degrees(Graph g) noexcept:
    cdef int i
    for i in range(g.size):
        if g.degrees[i]:
            return True
    return False


cdef bytes with_marks_in(bytes graph, tuple order):
    cdef bytes result = PyBytes_FromStringAndSize(graph, len(graph))
    cdef Graph old = view(graph), new = view(result)
    cdef int marks, mark, source, i
    for mark in range(old.marks):
        new.mark_counts[mark] = old.mark_counts[<int>order[mark]]
    for marks in range(1 << old.marks):
        source = 0
        for mark in range(old.marks):
            source |= (marks >> mark & 1) << <int>order[mark]
        for i in range(old.size):
            new.weights[(i << old.marks) + marks] = old.weights[(i << old.marks) + source]
    return result


cdef bytes with_degrees_reversed(bytes graph):
    cdef bytes result = PyBytes_FromStringAndSize(graph, len(graph))
    cdef Graph old = view(graph), new = view(result)
    cdef int i, j, code, turned
    cdef word edge
    for i in range(old.size):
        if old.degrees[i] & 255:
            new.degrees[i] = old.degrees[i] >> 8 | (old.degrees[i] & 255) << 8
        for j in range(old.size):
            edge = 0
            for code in range(16):
                turned = mirror(code >> 2, old.degrees[i]) << 2 | mirror(code & 3, old.degrees[j])
                edge += (old.edges[i * old.size + j] >> 4 * code & 15) << 4 * turned
            new.edges[i * old.size + j] = edge
    return result


cdef inline int mirror(int bits, word degrees) noexcept:
    return bits >> 1 | bits << 1 & 2 if degrees & 255 else bits


cdef inline bint precedes(word one, word other) noexcept:
    """As Python compares two different `EdgePolynomial`s."""
    while one & 15 == other & 15:
        one, other = one >> 4, other >> 4
    if not one or not other:
        return not one
    return one & 15 < other & 15 if one & 15 and other & 15 else one & 15


cdef void rank(Graph g, Ranked* out) noexcept:
    cdef int i, j, at
    cdef word edge
    out.labels = 0
    for i in range(g.size * g.size if has_degrees(g) else 0):
        edge, at = g.edges[i], 0
        while at < out.labels and out.label[at] != edge:
            at += 1
        if at == out.labels:
            while at and precedes(edge, out.label[at - 1]):
                out.label[at] = out.label[at - 1]
                at -= 1
            out.label[at] = edge
            out.labels += 1
    for i in range(g.size):
        for j in range(g.size):
            edge = g.edges[i * g.size + j]
            if out.labels:
                at = 0
                while out.label[at] != edge:
                    at += 1
                edge = at
            out.edges[i][j], at = edge, j
            while at and out.rows[i][at - 1] > <short>edge:
                out.rows[i][at] = out.rows[i][at - 1]
                at -= 1
            out.rows[i][at] = edge


cdef inline int64_t compare(Graph g, const Ranked* ranked, int a, int b) noexcept:
    """Compare the colours of two cells."""
    cdef int i
    for i in range(1 << g.marks):
        if g.weights[(a << g.marks) + i] != g.weights[(b << g.marks) + i]:
            return g.weights[(a << g.marks) + i] - g.weights[(b << g.marks) + i]
    if g.degrees[a] != g.degrees[b]:
        return <int64_t>g.degrees[a] - <int64_t>g.degrees[b]
    if ranked.edges[a][a] != ranked.edges[b][b]:
        return ranked.edges[a][a] - ranked.edges[b][b]
    for i in range(g.size):
        if ranked.rows[a][i] != ranked.rows[b][i]:
            return ranked.rows[a][i] - ranked.rows[b][i]
    return 0


cdef inline bint can_swap(int size, const Ranked* ranked, int a, int b) noexcept:
    """Whether two cells of one colour give the same text in either order."""
    cdef int i
    for i in range(size):
        if i != a and i != b and ranked.edges[a][i] != ranked.edges[b][i]:
            return False
    return ranked.edges[a][b] == ranked.edges[b][a]


cdef bytes digest(Graph g, break_ties):
    cdef Ranked ranked
    cdef int order[MOST_CELLS]
    cdef int i, at
    cdef bint is_tied = False
    rank(g, &ranked)
    for i in range(g.size):
        at = i
        while at and compare(g, &ranked, order[at - 1], i) > 0:
            order[at] = order[at - 1]
            at -= 1
        order[at] = i
    for i in range(1, g.size):
        if not compare(g, &ranked, order[i - 1], order[i]):
            is_tied |= not can_swap(g.size, &ranked, order[i - 1], order[i])
    cdef bytes text = written(g, &ranked, order)
    if not is_tied:
        return hashed(text)
    # With degrees, nauty sees only one direction of some edges, so its answer depends on their order.
    name = hashed(text + (<char*>order)[: sizeof(int) * g.size] if ranked.labels else text)
    known = tied.get(name)
    if known is None:
        classes = []
        for i in range(g.size):
            if not i or compare(g, &ranked, order[i - 1], order[i]):
                classes.append(set())
            classes[len(classes) - 1].add(order[i])
        edges = [[ranked.edges[i][at] for at in range(g.size)] for i in range(g.size)]
        for i, at in enumerate(break_ties(edges, classes)):
            order[i] = at
        if len(tied) == MOST_TIES:
            tied.clear()
        known = tied[name] = hashed(written(g, &ranked, order))
    return known


cdef inline bytes hashed(bytes text):
    state = _blank()
    state.update(text)
    return state.digest()


cdef inline char* put(char* out, const char* text) noexcept:
    while text[0]:
        out[0] = text[0]
        out, text = out + 1, text + 1
    return out


cdef inline char* put_item(char* out, int64_t number) noexcept:
    """Write a number, with the comma and the space after it."""
    cdef int64_t place = 1
    if number < 0:
        out, number = put(out, "-"), -number
    while number >= 10 * place:
        place *= 10
    while place > 1:
        out[0] = 48 + number // place
        out, number, place = out + 1, number % place, place // 10
    out[0] = 48 + number
    return put(out + 1, ", ")


cdef char* put_bytes(char* out, bytes value) noexcept:
    """Write what `repr` gives."""
    cdef const char* digits = "0123456789abcdef"
    cdef const char* text = value
    cdef bint has_apostrophe = memchr(text, c"'", len(value)) != NULL
    cdef unsigned char byte, quote = c'"' if has_apostrophe and not memchr(text, c'"', len(value)) else c"'"
    out[0], out[1] = c"b", quote
    out += 2
    for byte in value:
        if byte == quote or byte == c"\\":
            out[0], out[1] = c"\\", byte
            out += 2
        elif 32 <= byte < 127:
            out[0] = byte
            out += 1
        elif byte in b"\t\n\r":
            out = put(out, "\\t" if byte == c"\t" else "\\n" if byte == c"\n" else "\\r")
        else:
            out[0], out[1], out[2], out[3] = c"\\", c"x", digits[byte >> 4], digits[byte & 15]
            out += 4
    out[0] = quote
    return out + 1


cdef inline char* close(char* out, int items, const char* ending) noexcept:
    """Drop the last comma, unless it is that of a tuple of one."""
    return put(out - (1 if items == 1 and ending[0] == c")" else 2 if items else 0), ending)


cdef bytes written(Graph g, const Ranked* ranked, const int* order):
    cdef char* start = <char*>malloc(128 + g.size * (200 + 4 * g.size) + 64 * ranked.labels)
    cdef char* out
    cdef int i, j, items
    cdef word degrees, edge
    if not start:
        raise MemoryError
    out = put(start, "([")
    for i in range(g.size):
        out = put(out, "((")
        for j in range(1 << g.marks):
            out = put_item(out, g.weights[(order[i] << g.marks) + j])
        out, degrees = close(out, 1 << g.marks, "), ("), g.degrees[order[i]]
        if degrees:
            out = put_item(out, degrees >> 8)
        if degrees & 255:
            out = put_item(out, degrees & 255)
        out = close(out, (degrees > 0) + (degrees & 255 > 0), ")), ")
    out = close(out, g.size, "], [")
    for i in range(g.size):
        for j in range(i, g.size):
            out = put_item(out, ranked.edges[order[i]][order[j]])
    out = close(out, g.size, "], [")
    for i in range(ranked.labels):
        out, items, edge = put(out, "("), 0, ranked.label[i]
        for j in range(16):
            if edge >> 4 * j & 15:
                out = close(put_item(put_item(put(out, "(("), j >> 2), j & 3), 2, "), ")
                out, items = close(put_item(out, edge >> 4 * j & 15), 2, "), "), items + 1
        out = close(out, items, "), ")
    out = close(out, ranked.labels, "], (")
    for i in range(g.marks):
        out = put_item(out, g.mark_counts[i])
    out = close(out, g.marks, "))")
    try:
        return start[: out - start]
    finally:
        free(start)
