"""Readings are checked by turning the English back into logic and enumerating every world."""

import random
import re
from itertools import combinations, product

import pytest

from streamgen import parse
from streamgen.counting.spectrum import iter_clause_terms
from streamgen.families.relations.language import uses_its_variables
from streamgen.logic.clauses import exactly, format_clauses, make_clause, to_formula
from streamgen.logic.english import legend, read_aloud, structures_of
from streamgen.logic.english.clause import IDIOMS, read_clause
from streamgen.logic.english.words import COLOURS, Words
from streamgen.logic.syntax import Iff, Not, Sentence
from streamgen.models.reading import reading_of
from tests.sampling import all_prefixes, random_clauses
from tests.worlds import count_worlds

V, E = 1, 2
UX, NOT_UX, UY, NOT_UY, XY, NOT_XY, YX, NOT_YX, XX, NOT_XX, YY, NOT_YY = range(12)

MEANINGS = {
    "there are no loops": "~(E x B0(x,x))",
    "there are no arcs": "~(E x E y B0(x,y))",
    "there is at least one arc": "E x E y B0(x,y)",
    "every vertex is an end of some arc": "V x ((E y B0(x,y)) | (E y B0(y,x)))",
    "the reverse of every arc is present": "V x V y (B0(x,y) -> B0(y,x))",
    "there are no loops and no 2-cycles": (
        "~(E x B0(x,x)) & ~(E x E y (x != y & B0(x,y) & B0(y,x)))"
    ),
    "every arc starts at a red vertex": "V x V y (B0(x,y) -> U0(x))",
    "every arc ends at a red vertex": "V x V y (B0(x,y) -> U0(y))",
    "every arc has a red end": "V x V y (B0(x,y) -> (U0(x) | U0(y)))",
    "no arc has both ends red": "~(E x E y (B0(x,y) & U0(x) & U0(y)))",
    "every arc starts at a vertex with a loop": "V x V y (B0(x,y) -> B0(x,x))",
    "every arc ends at a vertex with a loop": "V x V y (B0(x,y) -> B0(y,y))",
    "every arc has an end with a loop": "V x V y (B0(x,y) -> (B0(x,x) | B0(y,y)))",
    "every 2-cycle has loops at both ends": (
        "V x V y ((x != y & B0(x,y) & B0(y,x)) -> (B0(x,x) & B0(y,y)))"
    ),
    "every 2-cycle has an end with a loop": (
        "V x V y ((x != y & B0(x,y) & B0(y,x)) -> (B0(x,x) | B0(y,y)))"
    ),
    "either all vertices are red or none is": "(V x U0(x)) | ~(E x U0(x))",
    "either all vertices have loops or none has": "(V x B0(x,x)) | ~(E x B0(x,x))",
}
RELATIONS = {
    "out-": "B(x,y)",
    "in-": "B(y,x)",
    "two-way ": "(B(x,y) & B(y,x))",
    "": "(B(x,y) | B(y,x))",
    "to": "B(x,y)",
    "from": "B(y,x)",
}
SUCH = rf"((?:(?:non-)?(?:{'|'.join(COLOURS)}) |(?:B\d-)?loop(?:ed|less) )*)"
NEIGHBOUR = r"(out-|in-|two-way |)neighbors?"


def how_many(word):
    return f"E={['one', 'two', 'three'].index(word) + 1}"


def described(adjectives, v):
    def atom(word):
        if "loop" in word:
            return f"{'~' * ('less' in word)}{word[:2] if '-' in word else 'B0'}({v},{v})"
        return f"{'~' * ('non-' in word)}U{COLOURS.index(word.removeprefix('non-'))}({v})"

    return f"({' & '.join(['true', *map(atom, adjectives.split())])})"


def phrase_logic(phrase, v="x"):
    """What a verb phrase says of the vertex v."""
    kind = re.search(r"(B\d)-(?=arc|loop\b|in-|out-|neighbor)", phrase)
    phrase = re.sub(r"B\d-(?=arc|loop\b|in-|out-|neighbor)", "", phrase)
    b = kind[1] if kind else "B0"
    r = {word: logic.replace("B", b) for word, logic in RELATIONS.items()}
    rules = {
        r"is (not )?(\w+)": lambda no, colour: "~" * bool(no) + described(colour, v),
        r"has (a|no) loop": lambda a: f"{'~' * (a == 'no')}{b}({v},{v})",
        r"has (an?|no) arc to ([xy])": lambda a, to: f"{'~' * (a == 'no')}{b}({v},{to})",
        rf"has an? arc (to|from) every {SUCH}vertex": (
            lambda way, such: f"V y ({described(such, 'y')} -> {r[way]})"
        ),
        rf"has every {SUCH}vertex as a neighbor": (
            lambda such: f"V y ({described(such, 'y')} -> {r['']})"
        ),
        rf"has an? arc back (to|from) each {SUCH}{NEIGHBOUR}": (
            lambda way, such, of: f"V y (({described(such, 'y')} & {r[of]}) -> {r[way]})"
        ),
        rf"has (an?|any|no) {SUCH}{NEIGHBOUR}": (
            lambda a, such, of: f"{'~' * (a == 'no')}(E y ({described(such, 'y')} & {r[of]}))"
        ),
        rf"has only {SUCH}{NEIGHBOUR}": lambda such, of: f"V y ({r[of]} -> {described(such, 'y')})",
        rf"has exactly (\w+) {NEIGHBOUR}": lambda k, of: f"{how_many(k)} y {r[of]}",
        r"lacks an? arc (to|from) (?:some|exactly (\w+)) vert(?:ex|ices)": (
            lambda way, k: f"{how_many(k) if k else 'E'} y ~{r[way]}"
        ),
    }
    return f"({apply(rules, phrase)})"


def apply(rules, text):
    for pattern, rule in rules.items():
        if match := re.fullmatch(pattern, text):
            return rule(*match.groups())
    raise AssertionError(f"not understood: {text}")


def to_logic(text):
    def phrases(said):
        return f"({' | '.join(map(phrase_logic, said.split(' or ')))})"

    def joined(said, word, symbol):
        return f"({symbol.join(phrase_logic(p[2:], p[0]) for p in said.split(word))})"

    rules = {
        r"for all vertices x and y, (.*)": lambda rest: f"V x V y {to_logic(rest)}",
        r"for every vertex ([xy]), (.*)": lambda v, rest: f"V {v} {to_logic(rest)}",
        r"there is (?:a|exactly (\w+)) vert(?:ex|ices) ([xy]) such that (.*)": (
            lambda k, v, rest: f"{how_many(k) if k else 'E'} {v} {to_logic(rest)}"
        ),
        r"if (.*), then (.*)": lambda a, b: f"{joined(a, ' and ', '&')} -> {to_logic(b)}",
        r"it is false that (.*)": lambda a: f"~{joined(a, ' and ', '&')}",
        r"([xy] .*)": lambda a: joined(a, " or ", "|"),
        r"either (.*), or (.*)": lambda a, b: f"{to_logic(a)} | {to_logic(b)}",
        rf"every {SUCH}vertex (.*)": lambda a, b: f"V x ({described(a, 'x')} -> {phrases(b)})",
        rf"no {SUCH}vertex (.*)": lambda a, b: f"~(E x ({described(a, 'x')} & {phrases(b)}))",
        r"some vertex (.*)": lambda a: f"E x {phrases(a)}",
        r"exactly (\w+) vert(?:ex|ices) (.*)": lambda k, a: f"{how_many(k)} x {phrases(a)}",
    }
    if idiom := idiom_logic(text):
        return f"({idiom})"
    text = re.sub(r" \((possibly [a-z ]+|(itself|themselves) included)\)", "", text)
    for plural, singular in ("are", "is"), ("have", "has"), ("lack", "lacks"):
        text = re.sub(rf"\b{plural}\b", singular, text)
    return f"({apply(rules, text)})"


def idiom_logic(text):
    kinds, colours = set(re.findall(r"(B\d)-", text)), set(text.split()) & set(COLOURS)
    if len(kinds) > 1 or len(colours) > 1:
        return None
    kind, colour = min(kinds, default="B0"), min(colours, default="red")
    meaning = MEANINGS.get(text.replace(f"{kind}-", "").replace(colour, "red"), "")
    return meaning.replace("B0", kind).replace("U0", f"U{COLOURS.index(colour)}")


def assert_says(text, clause, sizes=(1, 2, 3)):
    differ = Sentence(Not(Iff(parse(to_logic(text)).formula, to_formula((clause,)))))
    assert not any(count_worlds(differ, n) for n in sizes), (text, format_clauses((clause,)))


def short_clauses(longest, max_k):
    return [
        make_clause(*prefix, body)
        for prefix, length in product(all_prefixes(max_k), range(1, longest + 1))
        for body in combinations(range(12), length)
        if uses_its_variables(prefix[1], bytes(body))
    ]


@pytest.mark.parametrize("clause", IDIOMS, ids=lambda clause: format_clauses((clause,)))
def test_an_idiom_means_its_clause(clause):
    text = read_clause(clause, Words(names_arcs=False))
    assert text in MEANINGS
    assert_says(text, clause, sizes=(1, 2, 3, 4))


def test_every_clause_of_two_literals_means_its_reading():
    for clause in short_clauses(2, max_k=2):
        assert_says(read_clause(clause, Words(names_arcs=False)), clause)


@pytest.mark.parametrize(("predicates", "sizes"), [(1, (1, 2, 3)), (2, (1, 2))])
def test_longer_sentences_mean_their_readings(predicates, sizes):
    rng = random.Random(predicates)
    for _ in range(150):
        clauses = random_clauses(rng, max_k=2, unary=predicates, binary=predicates, longest=5)
        if predicates > 1:
            clauses += (make_clause(E, 0, [XX, 12 + XX]),)
        reading = read_aloud(clauses)
        for text, clause in zip(reading.parts, reading.clauses, strict=True):
            assert_says(text, clause, sizes)


def test_inequivalent_clauses_never_read_alike():
    first = {}
    for clause in short_clauses(4, max_k=2):
        reading = read_aloud((clause,)) if clause[0] < 3 else None
        pairs = [(read_clause(clause, Words(names_arcs=False)), clause)]
        for text, read in pairs + ([(reading.text, *reading.clauses)] if reading else []):
            if first.setdefault(text, read) != read:
                differ = Sentence(Not(Iff(to_formula((read,)), to_formula((first[text],)))))
                assert not any(count_worlds(differ, n) for n in (1, 2, 3)), text


def test_the_sentence_that_is_read_differs_by_the_stated_changes_and_keeps_the_counts():
    rng = random.Random(3)
    for _ in range(40):
        clauses = random_clauses(rng, most=2, max_k=0, unary=2)
        reading = read_aloud(clauses)
        text = format_clauses(clauses)
        for name, change in map(str.split, reading.changes):
            if change == "negated":
                text = text.replace(name, f"~{name}").replace("~~", "")
            else:
                text = re.sub(rf"{name}\((.), (.)\)", rf"{name}(\2, \1)", text)
        differ = Sentence(Not(Iff(parse(text).formula, to_formula(reading.clauses))))
        assert count_worlds(differ, 2) == 0
        assert list(iter_clause_terms(reading.clauses, 3)) == list(iter_clause_terms(clauses, 3))


def test_predicates_are_negated_and_transposed_to_read_best():
    reading = read_aloud((make_clause(V, exactly(1), [NOT_YX]), make_clause(V, 0, [XX])))
    assert str(reading) == "the arcs form a function; there are no fixed points"
    assert reading.changes == ("B0 negated", "B0 transposed")


def test_a_reading_with_variables_says_that_they_may_be_equal():
    assert read_clause(make_clause(E, exactly(12), [XY, NOT_UY]), Words(names_arcs=False)) == (
        "there is a vertex x such that there are exactly 12 vertices y (possibly x itself)"
        " such that x has an arc to y or y is not red"
    )


def test_the_legend_and_the_structures_name_every_predicate():
    clauses = (make_clause(V, E, [XY, 12 + XY, 12 * 20 + UX]),)
    assert structures_of(clauses) == (
        "digraphs with 2 kinds of arc on n labeled vertices, each U20-colored or not,"
    )
    assert structures_of((make_clause(E, 0, [UX, 12 + UX]),)) == (
        "colorings of n labeled vertices, each with any subset of 2 colors,"
    )
    assert legend(read_aloud(clauses))[:3] == [
        "U20(x) means that x is U20-colored.",
        "B0(x, y) means that there is a B0-arc from x to y.",
        "B1(x, y) means that there is a B1-arc from x to y.",
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("for all x: x is blue -> x is red", "every blue vertex is red"),
        ("V x B(x) -> R(x)", "every blue vertex is red"),
        ("V x big(x) -> isRed(x)", "every blue vertex is red"),
        ("V x Green(x) -> Yellow(x)", "every green vertex is yellow"),
        ("V x V y E(x, y) -> orange(x)", "every arc starts at an orange vertex"),
        ("V x lightblue(x) -> blue(x)", "every lightblue-colored vertex is blue"),
        ("V x U0(x) -> red(x)", "every blue vertex is red"),
    ],
)
def test_a_predicate_that_names_a_colour_keeps_it(text, said):
    assert reading_of(parse(text)).text == said
