# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""`multiply_forms` and `build_graph` in one, for vocabularies whose rows fit in a word.

`packed.py` describes the forms that go in and the graphs that come out.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

ctypedef uint64_t word

# Its hexadecimal digit at place i is the number of ones in i.
cdef word ONES = 0x4332322132212110ULL

cdef enum:
    MOST_CLAUSES = 8
    MOST_KINDS = 16  # of the vocabulary's cells
    MOST_ROLES = 128
    MOST_CELLS = 64
    MOST_TAGS = 3
    TOO_LARGE = 1

cdef struct Role:
    # Allowed links, then the row and count of each need or 0, then tags: the order of sorting.
    word parts[6]
    int64_t weight

cdef struct Summand:
    int64_t coefficient
    int tags
    word targets[MOST_TAGS]
    int starts[MOST_KINDS + 1]
    Role roles[MOST_ROLES]

cdef struct Graph:
    int size, tags
    word needs[MOST_CELLS]
    int64_t weights[MOST_CELLS][1 << MOST_TAGS]
    word edges[MOST_CELLS][MOST_CELLS]

cdef struct Shape:
    int kinds, links


def build_graphs(list forms, int kinds, int links):
    """The reduced graphs of the product, each with its coefficient. None if too large, or a form is."""
    cdef Summand everything
    cdef int kind
    if len(forms) > MOST_CLAUSES or kinds > MOST_KINDS or links not in (1, 4) or None in forms:
        return None
    everything.coefficient, everything.tags = 1, 0
    memset(everything.roles, 0, kinds * sizeof(Role))
    for kind in range(kinds + 1):
        everything.starts[kind] = kind
        everything.roles[kind].parts[0] = ~<word>0 >> (64 - kinds * links)
        everything.roles[kind].weight = 1
    found = []
    return None if expand(&everything, forms, 0, Shape(kinds, links), found) else found


cdef int expand(const Summand* left, list forms, int done, Shape shape, list found) except -1:
    cdef Summand product
    cdef const word* right
    if not left.starts[shape.kinds]:
        return 0
    if done == len(forms):
        return add_graph(left, shape, found)
    cdef bytes form = forms[done]
    right = <const word*><const char*>form
    cdef const word* end = right + len(form) // 8
    while right < end:
        right = multiply(&product, left, right, shape.kinds)
        if not right or expand(&product, forms, done + 1, shape, found):
            return TOO_LARGE
    return 0


cdef const word* multiply(Summand* out, const Summand* left, const word* right, int kinds) noexcept:
    """Gives the end of the packed summand, or NULL."""
    cdef int kind, i, count = 0, kept, outcome
    cdef word j
    cdef Role role
    out.coefficient, out.tags = left.coefficient * <int64_t>right[0], left.tags + (right[1] > 0)
    if out.tags > MOST_TAGS:
        return NULL
    memcpy(out.targets, left.targets, 8 * left.tags)
    if right[1]:
        out.targets[left.tags] = right[1]
    right += 2
    for kind in range(kinds):
        out.starts[kind] = kept = count
        for j in range(right[0]):
            for i in range(left.starts[kind], left.starts[kind + 1]):
                outcome = join(&role, &left.roles[i], right + 1 + 5 * j, left.tags)
                if outcome < 0 or count == MOST_ROLES:
                    return NULL
                if outcome:
                    count = insert(out.roles, kept, count, &role)
        for i in range(out.starts[kind], count):
            if out.roles[i].weight:
                out.roles[kept] = out.roles[i]
                kept += 1
        count, right = kept, right + 1 + 5 * right[0]
    out.starts[kinds] = count
    return right


cdef inline int join(Role* out, const Role* left, const word* right, int shift) noexcept:
    """1 if both promises can be kept, 0 if not, and -1 if that takes more than two needs."""
    cdef word allowed = left.parts[0] & right[0], row, count
    cdef int need, at
    memset(out, 0, sizeof(Role))
    out.parts[0], out.parts[5] = allowed, left.parts[5] | right[3] << shift
    out.weight = left.weight * <int64_t>right[4]
    for need in range(3):
        row = left.parts[1 + 2 * need] if need < 2 else right[1]
        count = left.parts[2 + 2 * need] if need < 2 else right[2]
        if not count:
            continue
        row, at = row & allowed, 1
        while at < 5 and out.parts[at] and out.parts[at] != row:
            at += 2
        if not row or (at < 5 and out.parts[at] and out.parts[at + 1] != count):
            return 0
        if at == 5:
            return -1
        out.parts[at], out.parts[at + 1] = row, count
    return 1


cdef inline int insert(Role* roles, int start, int end, const Role* role) noexcept:
    """Into a sorted run, or onto its equal. Gives the new end."""
    cdef int at = start, part, i
    while at < end:
        part = 0
        while part < 6 and roles[at].parts[part] == role.parts[part]:
            part += 1
        if part == 6:
            roles[at].weight += role.weight
            return end
        if roles[at].parts[part] > role.parts[part]:
            break
        at += 1
    for i in range(end, at, -1):
        roles[i] = roles[i - 1]
    roles[at] = role[0]
    return end + 1


cdef inline word reverse(word links) noexcept:
    """Read four links, or one, from the other end."""
    return links & 9 | links >> 1 & 2 | links << 1 & 4


cdef int add_graph(const Summand* summand, Shape shape, list found) except -1:
    cdef Graph graph
    cdef word* parts[MOST_CELLS]
    cdef int shifts[MOST_CELLS]
    cdef int kind, i, j, size = 0, link
    cdef const Role* role
    cdef word links, mask = (1 << shape.links) - 1, edge, code, needy = 0
    for kind in range(shape.kinds):
        for i in range(summand.starts[kind], summand.starts[kind + 1]):
            role = &summand.roles[i]
            if i == summand.starts[kind] or memcmp(role.parts, parts[size - 1], 40):
                if size == MOST_CELLS:
                    return TOO_LARGE
                parts[size], shifts[size] = <word*>role.parts, kind * shape.links
                graph.needs[size] = role.parts[2] << 8 | role.parts[4]
                memset(graph.weights[size], 0, 8 << MOST_TAGS)
                needy |= role.parts[2]
                size += 1
            graph.weights[size - 1][role.parts[5]] = role.weight
    for i in range(size):
        for j in range(size):
            links = parts[i][0] >> shifts[j] & reverse(parts[j][0] >> shifts[i]) & mask
            edge = 0 if needy else ONES >> 4 * links & 15
            for link in range(shape.links if needy else 0):
                code = (
                    (parts[i][1] >> shifts[j] >> link & 1) << 2
                    | (parts[i][3] >> shifts[j] >> link & 1) << 3
                    | reverse(parts[j][1] >> shifts[i]) >> link & 1
                    | (reverse(parts[j][3] >> shifts[i]) >> link & 1) << 1
                )
                edge += (links >> link & 1) << 4 * code
            graph.edges[i][j] = edge
    graph.size, graph.tags = size, summand.tags
    while reduce(&graph):
        pass
    if graph.size:
        found.append((packed(&graph, summand.targets), summand.coefficient))
    return 0


cdef bint reduce(Graph* graph) noexcept:
    """One round of `reduce_graph`. Tells whether a cell was dropped, which calls for another."""
    cdef int firsts[MOST_CELLS]
    cdef int size = graph.size, merged = 0, kept = 0, i, j, first, tags
    cdef int64_t weighty
    for i in range(size):
        for j in range(merged):
            first = firsts[j]
            if graph.needs[first] == graph.needs[i] and is_same(graph.edges[first], graph.edges[i], size):
                for tags in range(1 << graph.tags):
                    graph.weights[first][tags] += graph.weights[i][tags]
                break
        else:
            firsts[merged] = i
            merged += 1
    for j in range(merged):
        first, weighty = firsts[j], 0
        for tags in range(1 << graph.tags):
            weighty |= graph.weights[first][tags]
        if weighty and not is_starved(graph, first):
            firsts[kept] = first
            kept += 1
    for i in range(kept if kept < size else 0):
        graph.needs[i] = graph.needs[firsts[i]]
        for tags in range(1 << graph.tags):
            graph.weights[i][tags] = graph.weights[firsts[i]][tags]
        for j in range(kept):
            graph.edges[i][j] = graph.edges[firsts[i]][firsts[j]]
    graph.size = kept
    return kept < merged


cdef inline bint is_same(const word* one, const word* other, int size) noexcept:
    cdef int i
    for i in range(size):
        if one[i] != other[i]:
            return False
    return True


cdef inline bint is_starved(const Graph* graph, int cell) noexcept:
    cdef word links = 0
    cdef int j
    if not graph.needs[cell]:
        return False
    for j in range(graph.size):
        links |= graph.edges[cell][j]
    return not links & 0xFFFF0000FFFF0000ULL or (graph.needs[cell] & 255 and not links >> 32)


cdef bytes packed(const Graph* graph, const word* targets):
    cdef int size = graph.size, tags = graph.tags, i
    cdef bytes result = PyBytes_FromStringAndSize(NULL, 8 * (2 + tags + size * (1 + (1 << tags) + size)))
    cdef word* out = <word*><char*>result
    out[0], out[1] = size, tags
    memcpy(out + 2, targets, 8 * tags)
    memcpy(out + 2 + tags, graph.needs, 8 * size)
    out += 2 + tags + size
    for i in range(size):
        memcpy(out + (i << tags), graph.weights[i], 8 << tags)
        memcpy(out + (size << tags) + i * size, graph.edges[i], 8 * size)
    return result
