"""What the phrases about arrays mean, in plain Python that shares nothing with streamgen.

An array is a tuple of rows. Each meaning takes the array and its number of values.
"""

from functools import cache
from itertools import combinations, pairwise, product

H, V, D, A = (0, 1), (1, 0), (1, 1), (1, -1)
KING = H, V, D, A


@cache
def arrays(rows, columns, values):
    return list(product(product(range(values), repeat=columns), repeat=rows))


def cells(a):
    return {(i, j): x for i, row in enumerate(a) for j, x in enumerate(row)}


def flat(a):
    return [x for row in a for x in row]


def at(a, *offsets):
    """Each value, with the list of those at the offsets from it."""
    own = cells(a)
    return [
        (x, [own[i + di, j + dj] for di, dj in offsets if (i + di, j + dj) in own])
        for (i, j), x in own.items()
    ]


def near(a, *ways):
    return at(a, *ways, *((-i, -j) for i, j in ways))


def lines(a, *ways):
    """Cells lie on one line in the direction (di, dj) if they agree on i dj - j di."""
    found = {}
    for ((i, j), x), (di, dj) in product(cells(a).items(), ways):
        found.setdefault((di, dj, i * dj - j * di), []).append(x)
    return list(found.values())


def runs(a, k, *ways):
    return [line[s : s + k] for line in lines(a, *ways) for s in range(len(line) - k + 1)]


def blocks(a, height=2, width=2):
    corners = product(range(len(a) - height + 1), range(len(a[0]) - width + 1))
    return {(i, j): flat(row[j : j + width] for row in a[i : i + height]) for i, j in corners}


def squares(a):
    return blocks(a).values()


def steps(a, measure, *ways, shape=(2, 2)):
    """The measures of each block and of the one a step further."""
    own = {corner: measure(*block) for corner, block in blocks(a, *shape).items()}
    moves = ((corner, (corner[0] + i, corner[1] + j)) for corner in own for i, j in ways)
    return [(own[one], own[other]) for one, other in moves if other in own]


def rises(pairs):
    return all(x <= y for x, y in pairs)


def is_introduced(a):
    firsts = list(dict.fromkeys(flat(a)))
    return firsts == list(range(len(firsts)))


def is_unimodal(line):
    top = line.index(max(line))
    return rises(pairwise(line[:top])) and rises(pairwise(line[top:][::-1]))


def numeral(line, base):
    return sum(x * base**power for power, x in enumerate(line[::-1]))


def repeated(line):
    return [x for x, y in pairwise(line) if x == y]


def edges(p, q, r, s):
    return list(pairwise((p, q, s, r, p)))


MEANINGS = {
    "with no two adjacent 1s": lambda a, m: [1, 1] not in runs(a, 2, H, V),
    "with top left value 1 and no two ones adjacent horizontally or nw-se": lambda a, m: (
        a[0][0] == 1 and [1, 1] not in runs(a, 2, H, D)
    ),
    "in which adjacent entries differ": lambda a, m: all(x != y for x, y in runs(a, 2, H, V)),
    "with an odd number of 1's": lambda a, m: flat(a).count(1) % 2,
    "with between 2 and 4 zeros": lambda a, m: 2 <= flat(a).count(0) <= 4,
    "with new values introduced in row major order": lambda a, m: is_introduced(a),
    "with 1 appearing before 0 in row major order": lambda a, m: (
        [x for x in flat(a) if x < 2][:1] != [0]
    ),
    "with every element equal to 0, 1 or 3 king-move adjacent elements": lambda a, m: all(
        ys.count(x) in (0, 1, 3) for x, ys in near(a, *KING)
    ),
    "with every 1 horizontally or antidiagonally adjacent to 1 or 2 neighboring 1s": (
        lambda a, m: all(ys.count(1) in (1, 2) for x, ys in near(a, H, A) if x == 1)
    ),
    "with no 1 equal to more than one of its vertical and diagonal neighbors, "
    "with the exception of exactly one element": lambda a, m: (
        sum(x == 1 and ys.count(1) > 1 for x, ys in near(a, V, D)) == 1
    ),
    "with no element less than a strict majority of its horizontal and vertical neighbors": (
        lambda a, m: all(2 * sum(x < y for y in ys) <= len(ys) for x, ys in near(a, H, V))
    ),
    "with no element equal to all horizontal neighbors or unequal to all vertical neighbors": (
        lambda a, m: (
            all(set(ys) - {x} for x, ys in near(a, H)) and all(x in ys for x, ys in near(a, V))
        )
    ),
    "with no element equal to any value at offset (-2,1) or (0,-1)": lambda a, m: all(
        x not in ys for x, ys in at(a, (-2, 1), (0, -1))
    ),
    "with no element equal to another at a city block distance of exactly two": lambda a, m: all(
        x not in ys for x, ys in near(a, D, A, (0, 2), (2, 0))
    ),
    "with no element equal to more than one of its immediate leftward or upward or right-upward "
    "antidiagonal neighbors": lambda a, m: all(
        ys.count(x) < 2 for x, ys in at(a, (0, -1), (-1, 0), (-1, 1))
    ),
    "with every nonzero element less than or equal to some knight-move neighbor": lambda a, m: all(
        x <= max(ys, default=0) for x, ys in near(a, (1, 2), (2, 1), (1, -2), (2, -1))
    ),
    "x(i,j) with each element horizontally or diagonally next to at least one element with value "
    "(x(i,j)+1) mod 2, no adjacent elements equal": lambda a, m: all(
        (x + 1) % 2 in ys and x not in ys for x, ys in near(a, H, D)
    ),
    "with no element x(i,j) adjacent to value 2-x(i,j) vertically or antidiagonally": (
        lambda a, m: all(x + y != 2 for x, y in runs(a, 2, V, A))
    ),
    "with each element x equal to the number of its horizontal and vertical neighbors equal to "
    "0,0 for x=0,1": lambda a, m: all(ys.count(0) == x for x, ys in near(a, H, V) if x < 2),
    "with each element equal to the number of its king-move neighbors less than itself": (
        lambda a, m: all(sum(y < x for y in ys) == x for x, ys in near(a, *KING))
    ),
    "with every element both >= and <= some vertical or antidiagonal neighbor": lambda a, m: all(
        ys and min(ys) <= x <= max(ys) for x, ys in near(a, V, A)
    ),
    "with some element plus some horizontally or diagonally adjacent neighbor totalling two "
    "not more than once": lambda a, m: sum(x + y == 2 for x, y in runs(a, 2, H, D)) <= 1,
    "with no entry increasing mod 3 by 2 rightwards or downwards": lambda a, m: all(
        y != (x + 2) % 3 for x, y in runs(a, 2, H, V)
    ),
    "avoiding 0 0 1 and 0 1 1 horizontally and 1 0 antidiagonally": lambda a, m: (
        all(run not in ([0, 0, 1], [0, 1, 1]) for run in runs(a, 3, H))
        and [1, 0] not in runs(a, 2, A)
    ),
    "avoiding the pattern z z+1 z in any row or column": lambda a, m: all(
        not x == y - 1 == z for x, y, z in runs(a, 3, H, V)
    ),
    "with no 2 X 2 block of 1s": lambda a, m: [1] * 4 not in squares(a),
    "with every 2 X 2 subblock summing to 1 or 2": lambda a, m: all(
        sum(block) in (1, 2) for block in squares(a)
    ),
    "with exactly one 2 X 3 or 3 X 2 subblock having at least four 1s": lambda a, m: (
        sum(b.count(1) >= 4 for b in (*blocks(a, 2, 3).values(), *blocks(a, 3, 2).values())) == 1
    ),
    "with every 2 X 2 subblock having its diagonal sum differing from its antidiagonal sum by 1": (
        lambda a, m: all(abs(p + s - q - r) == 1 for p, q, r, s in squares(a))
    ),
    "with every 2 X 2 subblock having determinant at most 0": lambda a, m: all(
        p * s <= q * r for p, q, r, s in squares(a)
    ),
    "with every 2 X 2 subblock idempotent": lambda a, m: all(
        [p * p + q * r, p * q + q * s, r * p + s * r, r * q + s * s] == [p, q, r, s]
        for p, q, r, s in squares(a)
    ),
    "with no 2 X 2 subblock having equal diagonal elements or having zero permanent": (
        lambda a, m: all(p != s and p * s + q * r for p, q, r, s in squares(a))
    ),
    "with the number of clockwise edge increases in every 2 X 2 subblock equal to one": (
        lambda a, m: all(sum(x < y for x, y in edges(*block)) == 1 for block in squares(a))
    ),
    "with every 2 X 2 subblock having the sum of the squares of all six edge and diagonal "
    "differences at most 3": lambda a, m: all(
        sum((x - y) ** 2 for x, y in combinations(block, 2)) <= 3 for block in squares(a)
    ),
    "with each 2 X 2 subblock having clockwise pattern 0010 or 0110": lambda a, m: all(
        sorted(b) == [0, 0, 0, 1] or (sorted(b) == [0, 0, 1, 1] and b[0] != b[3])
        for b in squares(a)
    ),
    "with all 2 X 2 subblock sums the same": lambda a, m: len(set(map(sum, squares(a)))) < 2,
    "with every 2 X 2 subblock diagonal maximum minus antidiagonal minimum nondecreasing "
    "horizontally and ne-to-sw antidiagonally": lambda a, m: rises(
        steps(a, lambda p, q, r, s: max(p, s) - min(q, r), H, A)
    ),
    "with nondecreasing x(i,j)-x(i,j-1) in the i direction and nondecreasing "
    "min(x(i,j),x(i-1,j)) in the j direction": lambda a, m: (
        rises(steps(a, lambda x, y: y - x, V, shape=(1, 2)))
        and rises(steps(a, min, H, shape=(2, 1)))
    ),
    "with nondecreasing sum of every two consecutive values in every row and column": (
        lambda a, m: all(x <= z for x, _, z in runs(a, 3, H, V))
    ),
    "with every consecutive three elements in every row having exactly two distinct values, and in "
    "every column not having exactly two distinct values": lambda a, m: (
        all(len(set(run)) == 2 for run in runs(a, 3, H))
        and all(len(set(run)) != 2 for run in runs(a, 3, V))
    ),
    "with rows and diagonals unimodal and antidiagonals nondecreasing": lambda a, m: (
        all(map(is_unimodal, lines(a, H, D))) and rises(runs(a, 2, A))
    ),
    "with no isolated 1s": lambda a, m: all(1 in ys for x, ys in near(a, H, V) if x == 1),
    "in which every row has exactly one 0": lambda a, m: all(row.count(0) == 1 for row in a),
    "with at most one 1 in each column": lambda a, m: all(e.count(1) < 2 for e in lines(a, V)),
    "with no three consecutive 1s in any row or column": lambda a, m: (
        [1, 1, 1] not in runs(a, 3, H, V)
    ),
    "with no zero rows or columns": lambda a, m: all(map(any, lines(a, H, V))),
    "with row sums 1 or 2 and column sums even": lambda a, m: (
        all(sum(row) in (1, 2) for row in a) and not any(sum(e) % 2 for e in lines(a, V))
    ),
    "with rows lexicographically nondecreasing, and columns lexicographically strictly "
    "decreasing": lambda a, m: rises(pairwise(a)) and all(x > y for x, y in pairwise(lines(a, V))),
    "with rows and columns in lexicographic nondecreasing order but with exactly one mistake": (
        lambda a, m: sum(x > y for way in (H, V) for x, y in pairwise(lines(a, way))) == 1
    ),
    "with each row divisible by 3 and column not divisible by 3, read as a binary number with top "
    "and left being the most significant bits": lambda a, m: (
        not any(numeral(row, 2) % 3 for row in a) and all(numeral(e, 2) % 3 for e in lines(a, V))
    ),
    "with every repeated value in every row and column greater than the previous repeated value": (
        lambda a, m: all(x < y for line in lines(a, H, V) for x, y in pairwise(repeated(line)))
    ),
    "with no element equal to one plus the sum of elements to its left or two plus the sum of the "
    "elements antidiagonally to its northeast, modulo 3": lambda a, m: all(
        x != (plus + sum(line[:place])) % 3
        for plus, way in ((1, H), (2, A))
        for line in lines(a, way)
        for place, x in enumerate(line)
    ),
}
