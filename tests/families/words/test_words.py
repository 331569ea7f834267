"""Words under symmetries, and subsets, against their meanings in plain Python."""

import random
import re
from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import comb
from pathlib import Path

import pytest

from streamgen.errors import InputError
from streamgen.families import BY_NAME
from streamgen.reading import read

AMOUNTS = {
    "no": lambda k: k == 0,
    "exactly two": lambda k: k == 2,
    "at least two": lambda k: k >= 2,
    "an even number of": lambda k: k % 2 == 0,
}
LEADS = {
    "as many {} as {}": lambda d: d == 0,
    "more {} than {}": lambda d: d > 0,
    "fewer {} than {}": lambda d: d < 0,
    "at least as many {} as {}": lambda d: d >= 0,
    "exactly one more {} than {}": lambda d: d == 1,
}
SIZES = {"1": {1}, "at most 1": {0, 1}, "at least 2": set(range(2, 99)), "1 or 3": {1, 3}}


def pick(rng, table):
    return rng.choice(list(table.items()))


def terms_of(name, count):
    return list(read(name).terms(count))


def condition(rng, letters, is_round, reverses, renames):
    """A phrase and its test. It is one that the symmetries keep."""

    def pairs(w):
        return list(pairwise(w + w[:1] * is_round))

    def times(block, w):
        long = w * (len(block) + 1) if is_round else w
        return sum(long[at : at + len(block)] == block for at in range(len(w)))

    def block():
        half = tuple(rng.choices(range(letters), k=rng.randint(1, 2)))
        return half + half[-2::-1] if reverses else half + (0,) * rng.randint(0, 1)

    def text(block):
        return "".join(map(str, block))

    (amount, holds), (lead, leads), (size, sizes) = (pick(rng, e) for e in (AMOUNTS, LEADS, SIZES))
    one, other = block(), block()
    while one == other:
        other = block()
    found = [
        ("in which every letter occurs", lambda w: len(set(w)) == letters),
        ("with exactly two different letters", lambda w: len(set(w)) == 2),
        ("in which adjacent letters differ", lambda w: all(a != b for a, b in pairs(w))),
        (
            f"in which {amount} pairs of adjacent letters are equal",
            lambda w: holds(sum(a == b for a, b in pairs(w))),
        ),
    ]
    found += [
        (
            f"with adjacent letters differing by {size}",
            lambda w: all(abs(a - b) in sizes for a, b in pairs(w)),
        ),
        (
            f"in which no two adjacent letters differ by {size}",
            lambda w: not any(abs(a - b) in sizes for a, b in pairs(w)),
        ),
        (f"with {amount} occurrences of {text(one)}", lambda w: holds(times(one, w))),
        (
            "with " + lead.format(f"occurrences of {text(one)}", f"of {text(other)}"),
            lambda w: leads(times(one, w) - times(other, w)),
        ),
    ] * (0 if renames else 2)
    if not (reverses or renames):
        found += [(f"with {amount} rises", lambda w: holds(sum(a < b for a, b in pairs(w))))]
        found += [("starting with 1", lambda w: w[0] == 1)] * (not is_round)
    return rng.choice(found)


@cache
def least(word, letters, rotates, reverses, renames):
    images = [word[at:] + word[:at] for at in range(len(word) if rotates else 1)]
    images += [each[::-1] for each in images] * reverses
    orders = permutations(range(letters)) if renames else [range(letters)]
    return min(tuple(order[a] for a in each) for order in orders for each in images)


def is_primitive(word):
    return all(word != word[at:] + word[:at] for at in range(1, len(word)))


SHAPES = [
    (noun, reverses, renames, primitive)
    for noun in ("words", "necklaces", "palindromes")
    for reverses, renames, primitive in product((False, True), repeat=3)
    if not (noun == "palindromes" and reverses)
] + [("words read around a circle", False, False, False)]


@pytest.mark.parametrize(("noun", "reverses", "renames", "primitive"), SHAPES)
def test_words_are_counted_listed_and_named_as_they_are_said(noun, reverses, renames, primitive):
    rng, inhabited = random.Random(f"{noun}{reverses}{renames}{primitive}"), 0
    rotates = noun == "necklaces"
    for trial in range(8 if not (reverses or renames) else 4):
        letters, largest = ((2, 8), (3, 5), (2, 6), (4, 4))[trial % 4]
        said = [
            condition(rng, letters, rotates or "circle" in noun, reverses, renames)
            for _ in range(1 + trial % 2)
        ]
        if sum(" of " in phrase.partition("occurrences of")[2] for phrase, _ in said) > 1:
            said.pop()
        head = f"{'primitive ' * primitive}{letters}-ary {noun}"
        remarks = ["up to reversal"] * reverses + ["where the colors may be permuted"] * renames
        name = ", ".join([head, *remarks, *(phrase for phrase, _ in said)])
        subject, counts = read(name), []
        for n in range(1, largest + 1):
            words = (w for w in product(range(letters), repeat=n) if all(t(w) for _, t in said))
            words = (w for w in words if noun != "palindromes" or w == w[::-1])
            words = (w for w in words if not primitive or is_primitive(w))
            expected = sorted({least(w, letters, rotates, reverses, renames) for w in words})
            assert sorted(subject.listing(n)) == expected, name
            counts.append(len(expected))
        assert list(subject.terms(largest)) == counts, name
        again = read(subject.name)
        assert again.name == subject.name and list(again.terms(largest)) == counts, name
        assert subject.gallery(3, 5)["total"] == str(counts[2]), name
        inhabited += any(counts)
    assert inhabited


def on_subsets(rng):
    (amount, holds), (size, sizes), k = pick(rng, AMOUNTS), pick(rng, SIZES), rng.randint(2, 4)

    def gaps(s):
        return [b - a for a, b in pairwise(s)]

    def differences(s):
        return {b - a for a, b in combinations(s, 2)}

    def has_streak(s):
        return any(set(range(a, a + k)) <= set(s) for a in s)

    return [
        (f"in which no two elements differ by 1 or {k}", lambda s: not differences(s) & {1, k}),
        (f"containing two elements whose difference is {k}", lambda s: k in differences(s)),
        (f"without differences equal to {k}", lambda s: k not in differences(s)),
        (f"in which consecutive elements differ by {size}", lambda s: set(gaps(s)) <= sizes),
        (
            f"in which {amount} pairs of consecutive elements differ by {k}",
            lambda s: holds(gaps(s).count(k)),
        ),
        (f"with no {k} consecutive integers", lambda s: not has_streak(s)),
        (f"with no {k} consecutive elements", lambda s: not has_streak(s)),
        (f"with at least {k} consecutive integers", has_streak),
        (f"with {amount} elements", lambda s: holds(len(s))),
        (f"with {amount} odd elements", lambda s: holds(sum(a % 2 for a in s))),
        (f"containing {amount} primes", lambda s: holds(len({2, 3, 5, 7} & set(s)))),
        ("in which every element is a square", lambda s: set(s) <= {1, 4}),
        ("with a prime number of elements", lambda s: len(s) in (2, 3, 5, 7)),
        ("with no element in {1,3}", lambda s: not {1, 3} & set(s)),
        ("in which no two elements are consecutive", lambda s: 1 not in gaps(s)),
        (f"containing {k}", lambda s: k in s),
        (f"that sum to 1 mod {k}", lambda s: sum(s) % k == 1),
        (f"with sum at most {3 * k}", lambda s: sum(s) <= 3 * k),
    ]


def test_subsets_are_counted_listed_and_named_as_they_are_said():
    rng = random.Random(0)
    cases = [[each] for each in on_subsets(rng)] + [
        rng.sample(on_subsets(rng), 2) for _ in range(14)
    ]
    for said in cases:
        name = ", ".join(["subsets of [n]", *(phrase for phrase, _ in said)])
        subject, counts = read(name), [int(all(t(()) for _, t in said))]
        for n in range(1, 9):
            subsets = (s for k in range(n + 1) for s in combinations(range(1, n + 1), k))
            expected = sorted(s for s in subsets if all(test(s) for _, test in said))
            assert sorted(subject.listing(n)) == expected, name
            counts.append(len(expected))
        assert [subject.a0, *subject.terms(8)] == counts, name
        again = read(subject.name)
        assert again.name == subject.name and list(again.terms(8)) == counts[1:], name


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("binary bracelets", [2, 3, 4, 6, 8, 13, 18, 30, 46, 78, 126, 224]),
        ("binary Lyndon words", [2, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335]),
        ("subsets of {1,...,n} in which no two elements differ by 2", [2, 4, 6, 9, 15, 25, 40]),
        ("n-bead necklaces where complements are equivalent", [1, 2, 2, 4, 4, 8, 10, 20]),
        ("2n-bead bracelets with n black beads", [1, 2, 3, 8, 16, 50]),
        ("necklaces with exactly three different colored beads", [0, 0, 2, 9, 30, 91]),
        ("ternary sequences with primitive period n", [3, 6, 24, 72, 240]),
        ("binary strings with equal numbers of 01 and 10 substrings", [2, 2, 4, 8, 16]),
        ("base 3 n-digit numbers with adjacent digits differing by one or less", [3, 7, 17, 41]),
        ("necklaces labeled with numbers 1..3, with neighbors differing by 1", [0, 2, 0, 3, 0, 4]),
        ("subsets of {1..n} which sum to 0 modulo n", [2, 2, 4, 4, 8, 12, 20, 32]),
        ("ternary words in which 0 appears only in runs of length 2", [2, 5, 12, 28]),
        ("primitive (period n) bracelets using exactly two different colors", [0, 1, 2, 3, 6, 8]),
        ("subsets of {1,...,n-3} with no two consecutive elements", [1, 1, 1, 2, 3, 5]),
        ("ternary words avoiding (0,2,1)", [3, 9, 26, 75, 216]),
        ("(0,1)-strings in which no two 1's are adjacent", [2, 3, 5, 8, 13]),
        ("binary words in which every 1 is isolated", [2, 3, 5, 8, 13]),
        ("binary words with no three consecutive equal bits", [2, 4, 6, 10, 16]),
        ("binary words with all runs of 1's of even length", [1, 2, 3, 5, 8]),
        ("binary words of weight 3 that begin and end with 1", [0, 0, 1, 2, 3]),
        ("3-subsets of [n] without consecutive elements", [0, 0, 0, 0, 1, 4, 10]),
        ("subsets of [n] with exactly one pair of consecutive integers", [0, 1, 2, 5, 10, 20]),
        ("subsets of [n] in which any two elements differ by at least 3", [2, 3, 4, 6, 9, 13]),
        ("subsets of [n] with largest element 3", [0, 0, 4, 4]),
        ("n-element subsets of [2n] having an even sum", [1, 2, 10, 38, 126]),
    ],
)
def test_a_name_has_its_known_terms(name, terms):
    assert terms_of(name, len(terms)) == terms


def test_terms_go_on_past_the_length_that_an_automaton_was_first_built_for():
    halves = [comb(n, n // 2) * (n % 2 == 0) for n in range(1, 56)]
    assert terms_of("binary palindromes of length 2n with as many 0's as 1's", 55) == halves
    primes = [sum(all(p % d for d in range(2, p)) for p in range(2, n + 1)) for n in range(1, 111)]
    expected = [k << n - k for n, k in enumerate(primes, 1)]
    assert terms_of("subsets of [n] containing exactly one prime", 110) == expected


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("binary bracelets avoiding 0010", "both directions"),
        ("reversible binary strings starting with 0", "both directions"),
        ("binary necklaces avoiding 00, where complements are equivalent", "tell them apart"),
        ("palindromic binary necklaces", "only as words"),
        ("primitive binary words read around a circle", '"necklaces" and "bracelets"'),
        ("words over {a,b,c} in which adjacent letters differ by 1", "letters that are numbers"),
        ("ternary words in which 3 adjacent letters are equal", '"pairs of adjacent letters"'),
        ("ternary words with equal adjacent letters", "amount is missing"),
        ("base 10 n-digit numbers avoiding 11", "may start with 0"),
        ("11-ary words in which every letter occurs", "at most 10 letters"),
        ("binary words with twice as many 00 as 11", "only of letters"),
        ("binary words of length 2n with primitive period n", "two sizes"),
        ("subsets of [n] in which no two elements differ by 17", "from 1 to 16"),
        ("ternary words using 0", 'may mean "only"'),
        ("subsets of [n] with differences at most 2", "amount is missing"),
        ("subsets of [n] containing differences 1 and 2", "say each apart"),
        ("subsets of [n] not containing {1,2}", "in whole or in part"),
        ("subsets of [n] containing all primes", "may all be there"),
        ("subsets of [n] in which no two elements are less than 3", "only its difference"),
        ("subsets of [n] with two elements below 5 differing by 2", "only its difference"),
        ("ternary words avoiding 0,2,1", "in this order"),
        ("ternary words with no adjacent 0's and 1's", "next to each other"),
        ("binary Lyndon words avoiding 10", "aperiodic necklaces"),
        ("subsets of size n", "of what they are subsets"),
        ("subsets of [n] with a prime sum", "a sum can be"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals_name_their_cause(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def with_one_restriction(family, last_layer):
    """All that the search could make of the variants that take one, without any pruning."""
    roots = [code for code in family.roots() if not family.variant_of(code).takes_several]
    codes = [code for code in roots if code[0] <= last_layer]
    codes += [c for r in roots for k in range(r[0], last_layer) for c in family.children(r, k + 1)]
    return [family.countable(code) for code in sorted(codes)]


@pytest.mark.parametrize("name", ["words", "cyclic-words"])
def test_definitions_with_one_key_have_the_same_terms(name):
    by_key, everything = {None: [0] * 9}, with_one_restriction(BY_NAME[name], 5)
    for each in everything:
        terms = list(each.terms(9))
        assert by_key.setdefault(each.key(), terms) == terms, each.name
    assert 100 < len(by_key) < len(everything)


@pytest.mark.parametrize("name", ["words", "cyclic-words"])
def test_mined_names_read_back_and_sentences_count_alike(name):
    rng, everything, with_sentence = random.Random(name), with_one_restriction(BY_NAME[name], 7), 0
    sample = rng.sample(everything, 30)
    sample += rng.sample(
        [each for each in everything if each.variant.letters < 5 and each.sentence], 8
    )
    for each in sample:
        again, terms = read(each.name), list(each.terms(5))
        assert (again.name, again.a0, list(again.terms(5))) == (each.name, each.a0, terms)
        assert each.is_valid and each.family_name == again.family_name == name
        if each.sentence:
            # With a sentence, the objects are its models.
            assert len(each.objects(4)) == terms[3], each.name
            with_sentence += 1
    assert with_sentence


@pytest.mark.parametrize(
    "name",
    [
        "subsets of [n] in which no two elements differ by 14, that sum to 0 mod 90",
        "binary Lyndon words with at most 200 1's, with at most 200 0's",
    ],
)
def test_too_many_states_are_refused(name):
    with pytest.raises(InputError, match="too many states"):
        terms_of(name, 3)


@pytest.mark.parametrize("family", ["words", "compositions"])
def test_the_pages_names_have_the_terms_shown(family):
    page = (Path(__file__).parents[3] / f"docs/families/{family}.md").read_text()
    examples = re.findall(r"(?m)^(\S.*?) +# (\d[\d, ]*)$", page)
    assert len(examples) > 5
    for name, terms in examples:
        assert ", ".join(map(str, read(name).terms(terms.count(",") + 1))) == terms, name
