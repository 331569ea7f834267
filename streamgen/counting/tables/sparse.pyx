# cython: language_level=3
"""The inner loops of tables: sums into a dictionary, whose values are numbers or polynomials."""


cdef inline int add(dict out, key, value) except -1:
    old = out.get(key)
    out[key] = value if old is None else old + value
    return 0


def add_multiple(dict out, dict table, factor):
    for key, value in table.items():
        add(out, key, factor * value)


def add_product(dict out, dict left, dict right):
    """Keys add, as exponents do."""
    if len(left) > len(right):
        left, right = right, left
    for one, a in left.items():
        if a == 1:
            for other, b in right.items():
                add(out, one + other, b)
        else:
            for other, b in right.items():
                add(out, one + other, a * b)


def add_moved(dict out, dict table, factor, before, move, after):
    """Each key becomes `move(before + key) + after`, or is dropped if that gives None."""
    cdef bint is_one = factor == 1
    for key, value in table.items():
        moved = move(before + key if before else key)
        if moved is not None:
            add(out, moved + after, value if is_one else factor * value)


def without_zeros(dict table):
    """The same dictionary, unless it has one."""
    for value in table.values():
        if not value:
            return {key: value for key, value in table.items() if value}
    return table
