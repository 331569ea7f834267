"""The list of methods: all agree wherever two accept, and every caller goes through it."""

import random
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from typing import get_args

import pytest

import streamgen
from stages.worker.counting import count_slowly
from streamgen.cli.main import main
from streamgen.counting import mined, solve, spectrum
from streamgen.counting.problem import Feature
from streamgen.counting.solve import METHODS, Method
from streamgen.logic.clauses import encode, format_clauses
from streamgen.logic.clauses.clausal import to_clauses
from tests.catalogues import relation
from tests.oeis_site import ENTRIES, write_dump
from tests.sampling import random_clauses, random_sentence
from tests.sampling_beyond import ORDERS, sentence_with

FEATURES = [set(some) for k in range(4) for some in combinations(get_args(Feature), k)]
NEVER_MEET = {
    ("rows and columns", "independent elements"),
    ("rows and columns", "dividing out"),
}
"""Rows and columns take degrees above 1, on 2-tables that tie both their ends."""
ROWS = "V x E y B(x, y)"
HARD = " & ".join(
    f"(V x E y {a}(x, y) & {u}(y) | {b}(y, x) & ~{u}(y) & {a}(y, y))"
    for a, b, u in ("ABU", "BCW", "CAU")
)


def sentences(rng):
    for trial in range(60):
        yield random_sentence(
            rng, {"U": 1, "B": 2}, depth=3, weights=trial % 3 == 0, constraints=trial % 2
        )
        base = rng.choice(["true", "(V x V y ~B0(x, y) | ~B0(y, x))", "(E x E=2 y B0(y, x))"])
        rows = f"{rng.choice(['V', 'E', 'E=1'])} x E={rng.randint(1, 2)} y B0(x, y)"
        extra = format_clauses(random_clauses(rng, most=1, max_k=2, longest=2))
        yield streamgen.parse(f"{base} & ({rows}) & {rng.choice([extra, 'true'])}")
    for order in ORDERS * 6:
        yield sentence_with(rng, [order], {"U": 1})
    for _ in range(10):
        yield sentence_with(rng, ["unlabelled"], {"B": 2})


def test_every_method_that_accepts_a_problem_agrees_with_every_other(monkeypatch):
    met = Counter()

    def by_every_method(problem):
        mask = problem.arithmetic.mask
        answers = {
            method.name: [None if value is None else value & mask for value in values]
            for method in METHODS
            if method.takes(problem.features()) and (values := method.series(problem)) is not None
        }
        for pair in combinations(answers, 2):
            both = [ab for ab in zip(*map(answers.get, pair), strict=True) if None not in ab]
            assert all(a == b for a, b in both), (pair, problem)
            met[pair] += any(a for a, _ in both)
        return solve.solve(problem)

    monkeypatch.setattr(spectrum, "solve", by_every_method)
    monkeypatch.setattr(spectrum, "words_of", lambda _: None)
    for sentence in sentences(random.Random(0)):
        streamgen.spectrum(sentence, 4)
    could_meet = {
        (a.name, b.name)
        for a, b in combinations(METHODS, 2)
        if any(a.takes(features) and b.takes(features) for features in FEATURES)
    }
    assert {pair for pair in could_meet if met[pair] < 5} == NEVER_MEET


def test_what_a_method_declines_goes_to_the_next(monkeypatch):
    def method(values, requires=()):
        return Method("", lambda *_: values, set(requires), set())

    declining = method([9] * 4, ["degrees"]), method(None), method([None, 0, None, None])
    monkeypatch.setattr(solve, "METHODS", (*declining, method([5, 6, None, 7]), *METHODS))
    assert streamgen.spectrum("V x V y B(x, y) -> B(y, x)", 4) == [5, 0, 64, 7]


def test_a_feature_that_no_method_allows_is_never_overlooked(without):
    with without("class sizes"), pytest.raises(AssertionError, match="class sizes"):
        streamgen.spectrum("(E x U(x)) & |U| = 2")


def test_every_caller_reaches_the_kernel(ran, small_search, tmp_path):
    clauses = to_clauses(streamgen.parse(ROWS))
    db = shutil.copytree(small_search, tmp_path / "db")
    with streamgen.open_database(db) as catalogue:
        [record] = catalogue.search("1, 9, 343, 50625", limit=1)
    dump = write_dump(tmp_path / "dump", ENTRIES)
    for call in (
        lambda: main(["count", ROWS]),
        lambda: main(["extend", record.id, "--db", str(db), "--terms", "20"]),
        lambda: streamgen.oeis_matches(ROWS, db, oeis_dump=dump),
        lambda: list(count_slowly(relation(encode(clauses)), 60)),
        lambda: mined.clause_terms(clauses, 10),
    ):
        ran.clear()
        call()
        assert set(ran) == {"kernel"}


def test_the_kernel_gives_early_terms_first_and_heeds_a_limit_in_any_thread(ran, without):
    with ThreadPoolExecutor() as threads, pytest.raises(streamgen.TimeLimitError) as caught:
        threads.submit(streamgen.spectrum, HARD, 17, time_limit=1).result()
    assert set(ran) == {"kernel"} and len(caught.value.terms) >= 2
    with without("kernel"):
        assert caught.value.terms[:2] == streamgen.spectrum(HARD, 2)


def test_the_kernel_takes_marks_and_degrees_with_the_most_binary_predicates(ran):
    free = " & ".join(f"(V x V y R{i}(x, y) | ~R{i}(x, y))" for i in range(4))
    text = f"(V x E=1 y B(x, y)) & (E=4 x U(x)) & {free}"
    assert streamgen.spectrum(text, 5) == [0, 0, 0, 4**4 * 2**64, 5 * 5**5 * 2**100]
    assert set(ran) == {"kernel"}
