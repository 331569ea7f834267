# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""`multiply_sums` and `build_graph` in one, for vocabularies whose masks fit in a word.

`packed.py` describes the sums that go in and the graphs that come out.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

ctypedef uint64_t word

# Its hexadecimal digit at place i is the number of ones in i.
cdef word ONES = 0x4332322132212110ULL

cdef enum:
    MOST_CLAUSES = 8
    MOST_TYPES = 16  # of the vocabulary's cells
    MOST_STARS = 128
    MOST_CELLS = 64
    MOST_MARKS = 3
    TOO_LARGE = 1

cdef struct StarType:
    # In the order of sorting: allowed pairs, each degree's mask and count or 0, then marks.
    word parts[6]
    int64_t weight

cdef struct Summand:
    int64_t coefficient
    int marks
    word mark_counts[MOST_MARKS]
    int starts[MOST_TYPES + 1]
    StarType stars[MOST_STARS]

cdef struct Graph:
    int size, marks
    word degrees[MOST_CELLS]
    int64_t weights[MOST_CELLS][1 << MOST_MARKS]
    word edges[MOST_CELLS][MOST_CELLS]

cdef struct Shape:
    int cells, two_tables


def build_graphs(list sums, int cells, int two_tables):
    """List the product's reduced graphs with their coefficients, or give None if too large."""
    cdef Summand everything
    cdef int cell
    if len(sums) > MOST_CLAUSES or cells > MOST_TYPES or two_tables not in (1, 4) or None in sums:
        return None
    everything.coefficient, everything.marks = 1, 0
    memset(everything.stars, 0, cells * sizeof(StarType))
    for cell in range(cells + 1):
        everything.starts[cell] = cell
        everything.stars[cell].parts[0] = ~<word>0 >> (64 - cells * two_tables)
        everything.stars[cell].weight = 1
    found = []
    return None if expand(&everything, sums, 0, Shape(cells, two_tables), found) else found


cdef int expand(const Summand* left, list sums, int done, Shape shape, list found) except -1:
    cdef Summand product
    cdef const word* right
    if not left.starts[shape.cells]:
        return 0
    if done == len(sums):
        return add_graph(left, shape, found)
    cdef bytes packed_sum = sums[done]
    right = <const word*><const char*>packed_sum
    cdef const word* end = right + len(packed_sum) // 8
    while right < end:
        right = multiply(&product, left, right, shape.cells)
        if not right or expand(&product, sums, done + 1, shape, found):
            return TOO_LARGE
    return 0


cdef const word* multiply(Summand* out, const Summand* left, const word* right, int cells) noexcept:
    """Multiply two summands. Give the end of the packed one, or NULL if too large."""
    cdef int cell, i, count = 0, kept, outcome
    cdef word j
    cdef StarType star
    out.coefficient, out.marks = left.coefficient * <int64_t>right[0], left.marks + (right[1] > 0)
    if out.marks > MOST_MARKS:
        return NULL
    memcpy(out.mark_counts, left.mark_counts, 8 * left.marks)
    if right[1]:
        out.mark_counts[left.marks] = right[1]
    right += 2
    for cell in range(cells):
        out.starts[cell] = kept = count
        for j in range(right[0]):
            for i in range(left.starts[cell], left.starts[cell + 1]):
                outcome = join(&star, &left.stars[i], right + 1 + 5 * j, left.marks)
                if outcome < 0 or count == MOST_STARS:
                    return NULL
                if outcome:
                    count = insert(out.stars, kept, count, &star)
        for i in range(out.starts[cell], count):
            if out.stars[i].weight:
                out.stars[kept] = out.stars[i]
                kept += 1
        count, right = kept, right + 1 + 5 * right[0]
    out.starts[cells] = count
    return right


cdef inline int join(StarType* out, const StarType* left, const word* right, int shift) noexcept:
    """Intersect two star types. Give 1, or 0 if they conflict, or -1 past two requirements."""
    cdef word allowed = left.parts[0] & right[0], mask, count
    cdef int requirement, at
    memset(out, 0, sizeof(StarType))
    out.parts[0], out.parts[5] = allowed, left.parts[5] | right[3] << shift
    out.weight = left.weight * <int64_t>right[4]
    for requirement in range(3):
        mask = left.parts[1 + 2 * requirement] if requirement < 2 else right[1]
        count = left.parts[2 + 2 * requirement] if requirement < 2 else right[2]
        if not count:
            continue
        mask, at = mask & allowed, 1
        while at < 5 and out.parts[at] and out.parts[at] != mask:
            at += 2
        if not mask or (at < 5 and out.parts[at] and out.parts[at + 1] != count):
            return 0
        if at == 5:
            return -1
        out.parts[at], out.parts[at + 1] = mask, count
    return 1


cdef inline int insert(StarType* stars, int start, int end, const StarType* star) noexcept:
    """Insert a star type into a sorted run, or add it to its equal, and give the new end."""
    cdef int at = start, part, i
    while at < end:
        part = 0
        while part < 6 and stars[at].parts[part] == star.parts[part]:
            part += 1
        if part == 6:
            stars[at].weight += star.weight
            return end
        if stars[at].parts[part] > star.parts[part]:
            break
        at += 1
    for i in range(end, at, -1):
        stars[i] = stars[i - 1]
    stars[at] = star[0]
    return end + 1


cdef inline word reverse(word two_tables) noexcept:
    """Swap x and y in a set of up to four 2-tables."""
    return two_tables & 9 | two_tables >> 1 & 2 | two_tables << 1 & 4


cdef int add_graph(const Summand* summand, Shape shape, list found) except -1:
    cdef Graph graph
    cdef word* parts[MOST_CELLS]
    cdef int shifts[MOST_CELLS]
    cdef int cell, i, j, size = 0, two_table
    cdef const StarType* star
    cdef word two_tables, every = (1 << shape.two_tables) - 1, edge, code, any_degree = 0
    for cell in range(shape.cells):
        for i in range(summand.starts[cell], summand.starts[cell + 1]):
            star = &summand.stars[i]
            if i == summand.starts[cell] or memcmp(star.parts, parts[size - 1], 40):
                if size == MOST_CELLS:
                    return TOO_LARGE
                parts[size], shifts[size] = <word*>star.parts, cell * shape.two_tables
                graph.degrees[size] = star.parts[2] << 8 | star.parts[4]
                memset(graph.weights[size], 0, 8 << MOST_MARKS)
                any_degree |= star.parts[2]
                size += 1
            graph.weights[size - 1][star.parts[5]] = star.weight
    for i in range(size):
        for j in range(size):
            two_tables = parts[i][0] >> shifts[j] & reverse(parts[j][0] >> shifts[i]) & every
            edge = 0 if any_degree else ONES >> 4 * two_tables & 15
            for two_table in range(shape.two_tables if any_degree else 0):
                code = (
                    (parts[i][1] >> shifts[j] >> two_table & 1) << 2
                    | (parts[i][3] >> shifts[j] >> two_table & 1) << 3
                    | reverse(parts[j][1] >> shifts[i]) >> two_table & 1
                    | (reverse(parts[j][3] >> shifts[i]) >> two_table & 1) << 1
                )
                edge += (two_tables >> two_table & 1) << 4 * code
            graph.edges[i][j] = edge
    graph.size, graph.marks = size, summand.marks
    while reduce(&graph):
        pass
    if graph.size:
        found.append((packed(&graph, summand.mark_counts), summand.coefficient))
    return 0


cdef bint reduce(Graph* graph) noexcept:
    """One round of `reduce_graph`. Tells whether a cell was dropped, which calls for another."""
    cdef int firsts[MOST_CELLS]
    cdef int size = graph.size, merged = 0, kept = 0, i, j, first, marks
    cdef int64_t weighty
    for i in range(size):
        for j in range(merged):
            first = firsts[j]
            if graph.degrees[first] == graph.degrees[i] and not memcmp(graph.edges[first], graph.edges[i], 8 * size):
                for marks in range(1 << graph.marks):
                    graph.weights[first][marks] += graph.weights[i][marks]
                break
        else:
            firsts[merged] = i
            merged += 1
    for j in range(merged):
        first, weighty = firsts[j], 0
        for marks in range(1 << graph.marks):
            weighty |= graph.weights[first][marks]
        if weighty and not lacks_witness(graph, first):
            firsts[kept] = first
            kept += 1
    for i in range(kept if kept < size else 0):
        graph.degrees[i] = graph.degrees[firsts[i]]
        for marks in range(1 << graph.marks):
            graph.weights[i][marks] = graph.weights[firsts[i]][marks]
        for j in range(kept):
            graph.edges[i][j] = graph.edges[firsts[i]][firsts[j]]
    graph.size = kept
    return kept < merged


cdef inline bint lacks_witness(const Graph* graph, int cell) noexcept:
    cdef word two_tables = 0
    cdef int j
    if not graph.degrees[cell]:
        return False
    for j in range(graph.size):
        two_tables |= graph.edges[cell][j]
    return not two_tables & 0xFFFF0000FFFF0000ULL or (graph.degrees[cell] & 255 and not two_tables >> 32)


cdef bytes packed(const Graph* graph, const word* mark_counts):
    cdef int size = graph.size, marks = graph.marks, i
    cdef bytes result = PyBytes_FromStringAndSize(NULL, 8 * (2 + marks + size * (1 + (1 << marks) + size)))
    cdef word* out = <word*><char*>result
    out[0], out[1] = size, marks
    memcpy(out + 2, mark_counts, 8 * marks)
    memcpy(out + 2 + marks, graph.degrees, 8 * size)
    out += 2 + marks + size
    for i in range(size):
        memcpy(out + (i << marks), graph.weights[i], 8 << marks)
        memcpy(out + (size << marks) + i * size, graph.edges[i], 8 * size)
    return result
