# The factors of all large sizes at once, where the sizes are treated periodically.
#
# A partition of n has at most n/s parts of size s or more. So those are counted by their number k,
# which takes about √n steps where the product over their sizes takes n. Without conditions this is
# Euler's identity: the product of 1/(1 - x^j) over j >= s is the sum of x^(sk)/((1 - x)…(1 - x^k)).
#
# Let W(s, q, k) count the ways to read the sizes down to s, with k parts and ending in the state q,
# where a part p weighs x^(p - s). If the multiplicity m of s leads from q to r, then
# W(s, r, k + m) has the term x^k W(s + 1, q, k). W is periodic in s, so for each k the terms with
# m = 0 make a finite linear system. W(s, q, k) is kept times x^(tk), for the least large size t,
# which drops the terms that cannot matter.

cdef enum:
    MOST_NODES = 200_000


@cython.final
cdef class Node:
    """A state, with the place in the period that is read next."""

    cdef object state, sorts
    cdef Py_ssize_t place
    cdef Py_ssize_t drop  # By how much the size is less than that of the reading before.
    cdef Node onward  # Where the multiplicity 0 leads, once it `has_stepped`.
    cdef bint has_stepped
    cdef list moves  # Those of the other multiplicities, with nodes for states.
    # The rest belongs to the k at hand.
    cdef Packed series
    cdef bint is_listed
    cdef Py_ssize_t waiting  # How many nodes have yet to pass their series on to it.


@cython.final
cdef class Nodes:
    """Each is made, and its moves are found, when it is first needed."""

    cdef object automaton
    cdef list readings
    cdef dict made

    def __init__(self, automaton, period):
        self.automaton, self.made = automaton, {}
        self.readings = [
            (sorts, not kind) for sorts, kinds in reversed(period) for kind in range(kinds)
        ]

    def __dealloc__(self):
        """Their cycles would keep the series of an abandoned count until the next collection."""
        cdef Node node
        for node in self.made.values() if self.made else ():
            node.onward, node.moves, node.series = None, None, None

    cdef Node at(self, Py_ssize_t place, state):
        place %= len(self.readings)
        cdef Node node = self.made.get((place, state))
        if node is None:
            node = self.made[place, state] = Node.__new__(Node)
            node.place, node.state = place, state
            node.sorts, node.drop = self.readings[place]
        return node

    cdef Node onward(self, Node node):
        if not node.has_stepped:
            after = self.automaton.step(node.state, node.sorts, 0)
            node.onward = None if after is None else self.at(node.place + 1, after)
            node.has_stepped = True
        return node.onward

    cdef list moves(self, Node node, Py_ssize_t room):
        """No later call has more room."""
        if node.moves is None:
            node.moves = [
                (times, again, self.at(node.place + 1, after))
                for times, again, after in self.automaton.moves(node.state, node.sorts, room)
                if times
            ]
        return node.moves


def large_parts(automaton, period, Py_ssize_t least, Packed unit, int marks, Py_ssize_t most):
    """Give each state's series after the sizes from `least` on. `unit` is the series 1.

    `period` has the sorts and the number of kinds of those sizes, until they repeat. None means
    that they change the state before any part, or that over `most` series are needed at once.
    """
    cdef Nodes nodes = Nodes(automaton, period)
    cdef Py_ssize_t k, times, again, shift, pending = 0, last = (unit.length - 1) // least
    cdef Node node, target
    cdef Packed series
    cdef dict total = {}, arriving
    # By k, the terms that arrive at a node. One with a period p arrives again at k + p.
    cdef dict ahead = {}
    cdef list level = [nodes.at(k, automaton.start) for k in range(len(nodes.readings))]
    for node in level:
        if nodes.onward(node) is not nodes.at(node.place + 1, automaton.start):
            return None
        node.series = plus(None, unit, 0)
    for k in range(last + 1):
        if k:
            if not ahead:
                break
            level, arriving = [], ahead.pop(k, {})
            pending -= len(arriving)
            for (node, again), series in arriving.items():
                if again:
                    pending += send(ahead, k + again, (node, again), series, least * again, 1)
                enlist(level, node)
                node.series = joined(node.series, series)
            if not close(level, nodes, k, most):
                return None
        if pending > most or len(nodes.made) > MOST_NODES:
            return None
        for node in level:
            series, node.series, node.is_listed = node.series, None, False
            if series is None:
                continue
            PyErr_CheckSignals()
            for times, again, target in nodes.moves(node, last - k):
                shift = k * node.drop + least * times
                pending += send(ahead, k + times, (target, again), series, shift, marks)
            if not node.place:
                total[node.state] = joined(total.get(node.state), series)
    return total


cdef int send(dict ahead, k, key, Packed series, Py_ssize_t shift, int marks) except -1:
    """Add a term to those that arrive at k, and say whether it is the first with its key."""
    if series.first + shift >= series.length:
        return False
    cdef dict arriving = ahead.setdefault(k, {})
    cdef Packed before = arriving.get(key)
    arriving[key] = weighted(before, series, shift, marks)
    return before is None


cdef int enlist(list level, Node node) except -1:
    if not node.is_listed:
        node.is_listed = True
        level.append(node)
    return 0


cdef int close(list level, Nodes nodes, Py_ssize_t k, Py_ssize_t most) except -1:
    """Pass the series on along the multiplicity 0, times x^k for each size, if few nodes are met.

    A node has at most one successor, so the nodes form trees that hang from cycles.
    """
    cdef Node node
    for node in level:
        if nodes.onward(node) is not None:
            node.onward.waiting += 1
            enlist(level, node.onward)
        if len(level) > most:
            return False
    cdef list ready = [node for node in level if not node.waiting]
    for node in ready:
        if node.onward is not None:
            pass_on(node, k)
            if not node.onward.waiting:
                ready.append(node.onward)
    for node in level:
        if node.waiting:
            close_cycle(node, k)
    return True


cdef int pass_on(Node node, Py_ssize_t k) except -1:
    node.onward.series = plus(node.onward.series, node.series, k * node.drop)
    node.onward.waiting -= 1
    return 0


cdef int close_cycle(Node first, Py_ssize_t k) except -1:
    """The first node gets the series of all, any number of times round, and passes that on."""
    cdef Py_ssize_t around = first.drop, left
    cdef Node node = first.onward
    while node is not first:
        around, node = around + node.drop, node.onward
    left, node = around - first.drop, first.onward
    while node is not first:
        first.series = plus(first.series, node.series, k * left)
        left, node = left - node.drop, node.onward
    if first.series is not None:
        first.series.divide(k * around)
    while node.onward is not first:
        pass_on(node, k)
        node = node.onward
    first.waiting = 0
    return 0
