"""Random names as people write them, each with its meaning in plain Python.

Nothing here uses streamgen. An object is what `streamgen.objects` should give for it.
"""

from functools import cache
from itertools import combinations, groupby, pairwise, permutations, product
from typing import NamedTuple

WORDS = ("zero", "one", "two", "three", "four", "five", "six")


class Case(NamedTuple):
    name: str
    objects: object
    """From n to the objects, or where they are unlabelled to one of each class."""
    largest: int
    shape: object = None
    """From an object and n to what is equal for isomorphic ones, if they are unlabelled."""


def amount(rng, most=3):
    """What stands before a plural, and the counts that it allows."""
    k = rng.randint(1, most)
    j, word = k + rng.randint(1, 2), rng.choice([k, WORDS[k]])
    return rng.choice(
        [
            (f"exactly {word}", lambda c: c == k),
            (f"at most {word}", lambda c: c <= k),
            (f"no more than {word}", lambda c: c <= k),
            (f"at least {word}", lambda c: c >= k),
            (f"{word} or more", lambda c: c >= k),
            (f"fewer than {word}", lambda c: c < k),
            (f"more than {word}", lambda c: c > k),
            (f"exactly {k} or {j}", lambda c: c in (k, j)),
            (f"between {k} and {j}", lambda c: k <= c <= j),
            ("an even number of", lambda c: c % 2 == 0),
            ("an odd number of", lambda c: c % 2 == 1),
            ("no", lambda c: c == 0),
        ]
    )


def sizes(rng):
    """What follows "is", and the numbers that it allows."""
    k, m = rng.randint(1, 4), rng.randint(3, 4)
    j = k + rng.randint(1, 3)
    return rng.choice(
        [
            (f"{k}", lambda s: s == k),
            (f"{k} or {j}", lambda s: s in (k, j)),
            (f"at most {j}", lambda s: s <= j),
            (f">= {k + 1}", lambda s: s > k),
            (f"greater than {k}", lambda s: s > k),
            (f"other than {k}", lambda s: s != k),
            ("odd", lambda s: s % 2 == 1),
            ("even", lambda s: s % 2 == 0),
            (f"odd and at least {j}", lambda s: s % 2 == 1 and s >= j),
            (f"divisible by {m}", lambda s: s % m == 0),
            (f"not divisible by {m}", lambda s: s % m != 0),
            (f"congruent to 1 or 2 mod {m + 1}", lambda s: s % (m + 1) in (1, 2)),
        ]
    )


def joined(rng, head, condition, everything, largest, shape=None):
    """Put one to three conditions after a head, which has {} for the size."""
    times, plus = rng.choice([(1, 0), (1, 0), (1, 1), (2, 0), (2, -1)])
    size = f"{times if times > 1 else ''}n{f'{plus:+}' if plus else ''}"
    conditions = [condition(rng) for _ in range(rng.randint(1, 3))]
    name = f"{head.format(size)} {', '.join(text for text, _ in conditions)}"

    def objects(n):
        at = times * n + plus
        kept = [each for each in everything(at) if all(test(each, at) for _, test in conditions)]
        return list({shape(each, at): each for each in kept}.values()) if shape else kept

    shaped = shape and (lambda each, n: shape(each, times * n + plus))
    return Case(name, objects, (largest - plus) // times, shaped)


def on_sizes(rng, noun, sizes_of):
    (how_many, counts), (size, fits) = amount(rng), sizes(rng)
    k = rng.randint(1, 4)
    text, test = rng.choice(
        [
            (f"into {noun}s of size {size}", lambda s: all(map(fits, s))),
            (
                f"{'with' if how_many == 'no' else 'into'} {how_many} {noun}s",
                lambda s: counts(len(s)),
            ),
            (f"with {how_many} {noun}s of size {size}", lambda s: counts(sum(map(fits, s)))),
            (f"in which every {noun} has size {size}", lambda s: all(map(fits, s))),
            (f"in which no {noun} has size {size}", lambda s: not any(map(fits, s))),
            (f"in which the number of {noun}s is {size}", lambda s: fits(len(s))),
            (f"with largest {noun} {k}", lambda s: max(s) == k),
            (f"whose smallest {noun} is at most {k}", lambda s: min(s) <= k),
            (
                f"in which every odd {noun} has size {size}",
                lambda s: all(fits(e) for e in s if e % 2),
            ),
        ]
    )
    return text, lambda each, _: test(sizes_of(each))


@cache
def all_compositions(n):
    return [(k, *rest) for k in range(1, n + 1) for rest in all_compositions(n - k)] if n else [()]


@cache
def all_set_partitions(n):
    if not n:
        return [()]
    return [
        (*blocks[:at], (*(blocks[at] if at < len(blocks) else ()), n), *blocks[at + 1 :])
        for blocks in all_set_partitions(n - 1)
        for at in range(len(blocks) + 1)
    ]


def compositions(rng):
    def condition(rng):
        return on_sizes(rng, "part", tuple)

    return joined(rng, "compositions of {}", condition, all_compositions, 9)


def partitions(rng):
    def falling(n):
        return [each for each in all_compositions(n) if list(each) == sorted(each, reverse=True)]

    return joined(rng, "partitions of {}", lambda rng: on_sizes(rng, "part", tuple), falling, 9)


def set_partitions(rng):
    def condition(rng):
        return on_sizes(rng, "block", lambda blocks: list(map(len, blocks)))

    return joined(rng, "partitions of [{}]", condition, all_set_partitions, 6)


def on_words(rng, letters, is_round):
    a, b = rng.sample(range(letters), 2)
    block, other = (tuple(rng.choices(range(letters), k=rng.randint(2, 4))) for _ in range(2))
    text, second = ("".join(map(str, each)) for each in (block, other))
    (how_many, counts), (size, fits), k = amount(rng), sizes(rng), rng.randint(2, 3)

    def times(pattern, w):
        long = w * (len(pattern) + 1) if is_round else w
        return sum(long[at : at + len(pattern)] == pattern for at in range(len(w)))

    def runs(w, letter=None):
        return [len(list(run)) for own, run in groupby(w) if letter in (None, own)]

    anywhere = [
        (f"avoiding {text} and {second}", lambda w: not times(block, w) + times(other, w)),
        (f"containing the substring {text}", lambda w: times(block, w)),
        (f"with {how_many} occurrences of {text}", lambda w: counts(times(block, w))),
        (f"with {how_many} {a}'s", lambda w: counts(w.count(a))),
        (f"with no {WORDS[k]} consecutive {a}s", lambda w: not times((a,) * k, w)),
        (f"with at most {k} consecutive {a}'s", lambda w: not times((a,) * (k + 1), w)),
        (f"in which every {a} is followed by a {b}", lambda w: times((a, b), w) == w.count(a)),
        (f"in which the number of {a}'s is {size}", lambda w: fits(w.count(a))),
        (f"in which {how_many} {a}'s are preceded by a {b}", lambda w: counts(times((b, a), w))),
    ]
    in_a_row = [
        (f"starting with {text}", lambda w: w[: len(block)] == block),
        (f"not ending in {text}", lambda w: w[-len(block) :] != block),
        (f"with {how_many} runs of {a}'s", lambda w: counts(len(runs(w, a)))),
        (f"with {how_many} runs of length {size}", lambda w: counts(sum(map(fits, runs(w))))),
        (f"with no isolated {a}'s", lambda w: 1 not in runs(w, a)),
        (f"with longest run at most {k}", lambda w: max(runs(w)) <= k),
        (
            f"avoiding the scattered subsequence {text}",
            lambda w: block not in combinations(w, len(block)),
        ),
    ]
    text_, test = rng.choice(anywhere + in_a_row * (not is_round))
    return text_, lambda each, _: test(each)


def words(rng, noun="words of length {}", is_round=False, shape=None):
    letters, largest = rng.choice([(2, 8), (2, 8), (3, 5), (5, 4)])
    weights = rng.sample(range(letters), 2)
    balance, holds = rng.choice(
        [
            *[("", lambda a, b: True)] * 4,
            (" with more {}'s than {}'s,", lambda a, b: a > b),
            (" with at most as many {}'s as {}'s,", lambda a, b: a <= b),
            (" with twice as many {}'s as {}'s,", lambda a, b: a == 2 * b),
        ]
    )

    def everything(n):
        return [w for w in product(range(letters), repeat=n) if holds(*map(w.count, weights))]

    head = f"{letters}-ary {noun}{balance.format(*weights)}"
    return joined(rng, head, lambda r: on_words(r, letters, is_round), everything, largest, shape)


def round_words(rng):
    return words(rng, "strings of length {} read around a circle", True)


def necklaces(rng):
    def least(word, n):
        return min(word[at:] + word[:at] for at in range(n))

    return words(rng, "necklaces of {} beads", True, least)


def on_maps(rng):
    how_many, counts = amount(rng)

    def fixed(f):
        return [at for at, to in enumerate(f, 1) if at == to]

    text, test = rng.choice(
        [
            (f"with {how_many} fixed points", lambda f: counts(len(fixed(f)))),
            (f"with {how_many} non-fixed points", lambda f: counts(len(f) - len(fixed(f)))),
            (
                f"with {how_many} excedances",
                lambda f: counts(sum(v > i for i, v in enumerate(f, 1))),
            ),
            (
                "in which no fixed point is one less than a fixed point",
                lambda f: all(b - a > 1 for a, b in pairwise(fixed(f))),
            ),
        ]
    )
    return text, lambda each, _: test(each)


def maps(rng):
    noun, keeps = rng.choice(
        [
            ("functions", lambda f: True),
            ("idempotent functions", lambda f: all(f[v - 1] == v for v in f)),
            ("permutations", lambda f: len(set(f)) == len(f)),
            ("involutions", lambda f: all(f[v - 1] == i for i, v in enumerate(f, 1))),
        ]
    )

    def everything(n):
        return list(filter(keeps, product(range(1, n + 1), repeat=n)))

    return joined(rng, f"{noun} on [{{}}]", on_maps, everything, 4)


def neighbours(edges, n):
    return [[u + v - at for u, v in edges if at in (u, v)] for at in range(1, n + 1)]


def on_graphs(rng, has_edges):
    (how_many, counts), (size, fits), (inner, few) = amount(rng), sizes(rng), amount(rng, 2)
    k = rng.randint(1, 3)

    def next_to_leaves(near):
        return [sum(len(near[v - 1]) == 1 for v in own) for own in near]

    choices = [
        (f"with {how_many} leaves", lambda d, _: counts(d.count(1))),
        (f"with {how_many} vertices of degree {size}", lambda d, _: counts(sum(map(fits, d)))),
        (f"in which every vertex has degree {size}", lambda d, _: all(map(fits, d))),
        (f"in which no node has {inner} neighbours", lambda d, _: not any(map(few, d))),
        (f"with maximum degree {k}", lambda d, _: max(d) == k),
        (f"with minimum degree at most {k}", lambda d, _: min(d) <= k),
        (
            f"in which every vertex of degree {k} has {inner} neighbors that are leaves",
            lambda d, near: all(
                few(c) for e, c in zip(d, next_to_leaves(near), strict=True) if e == k
            ),
        ),
    ]
    choices += [(f"with at most {k + 2} edges", lambda d, _: sum(d) <= 2 * k + 4)] * has_edges
    text, test = rng.choice(choices)
    return text, lambda each, n: test(list(map(len, near := neighbours(each, n))), near)


def is_connected(edges, n):
    reached, near = [1], neighbours(edges, n)
    for at in reached:
        reached += set(near[at - 1]).difference(reached)
    return len(reached) == n


@cache
def all_graphs(n, kind):
    pairs = list(combinations(range(1, n + 1), 2))
    counts = [n - 1] if kind == "trees" else range(len(pairs) + 1)
    graphs = [edges for k in counts for edges in combinations(pairs, k)]
    return [each for each in graphs if kind == "graphs" or is_connected(each, n)]


@cache
def least_labelling(edges, n):
    return min(
        tuple(sorted(tuple(sorted((to[u - 1], to[v - 1]))) for u, v in edges))
        for to in permutations(range(n))
    )


def graphs(rng):
    kind = rng.choice(["graphs", "connected graphs", "trees"])
    label, shape = rng.choice([("labelled", None), ("unlabeled", least_labelling)])

    def condition(rng):
        return on_graphs(rng, kind != "trees")

    head, largest = f"{label} {kind} on {{}} nodes", 5 if kind == "trees" else 4
    return joined(rng, head, condition, lambda n: all_graphs(n, kind), largest, shape)


def depth(parents, node):
    steps = 0
    while (node := parents[node - 1]) and steps <= len(parents):
        steps += 1
    return steps


@cache
def all_rooted_trees(n):
    lists = (each for each in product(range(n + 1), repeat=n) if each.count(0) == 1)
    return [each for each in lists if all(depth(each, at) < n for at in range(1, n + 1))]


def on_rooted_trees(rng):
    (how_many, counts), (inner, few), k = amount(rng), amount(rng, 2), rng.randint(1, 3)
    text, test = rng.choice(
        [
            (f"with {how_many} leaves", lambda c, p: counts(c.count(0))),
            (f"with {how_many} internal nodes", lambda c, p: counts(len(c) - c.count(0))),
            (f"in which the root has {inner} children", lambda c, p: few(c[p.index(0)])),
            (
                f"in which every non-leaf node has {inner} children",
                lambda c, p: all(few(e) for e in c if e),
            ),
            (f"with {how_many} nodes of outdegree {k}", lambda c, p: counts(c.count(k))),
            (f"of height {k}", lambda c, p: max(depth(p, at + 1) for at in range(len(p))) == k),
        ]
    )
    return text, lambda each, n: test([each.count(at) for at in range(1, n + 1)], each)


def rooted_trees(rng):
    def nested(parents, _, node=0):
        return tuple(
            sorted(nested(parents, _, at) for at, up in enumerate(parents, 1) if up == node)
        )

    label, shape = rng.choice([("labeled", None), ("unlabelled", nested)])
    head = f"{{}}-node {label} rooted trees"
    return joined(rng, head, on_rooted_trees, all_rooted_trees, 5, shape)


KINDS = (
    compositions,
    partitions,
    set_partitions,
    words,
    round_words,
    necklaces,
    maps,
    graphs,
    rooted_trees,
)
