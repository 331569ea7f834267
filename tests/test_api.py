import doctest
import pickle
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest

import streamgen
from streamgen.counting import formula
from tests.oeis_site import write_dump


def test_the_docstring_runs():
    assert doctest.testmod(streamgen) == (0, 5)


def test_the_examples_in_the_source_run():
    root = Path(streamgen.__file__).parent.parent
    files = (
        file for top in ("streamgen", "store", "stages") for file in (root / top).rglob("*.py")
    )
    shown = [file for file in files if ">>> " in file.read_text("utf-8")]
    names = (".".join(file.relative_to(root).with_suffix("").parts) for file in shown)
    results = [doctest.testmod(import_module(name.removesuffix(".__init__"))) for name in names]
    assert len(results) > 4 and not any(each.failed for each in results)


def test_spectrum_takes_a_sentence_and_is_exact():
    sentence = streamgen.parse("∀x P(x); weight P = 1/2")
    assert streamgen.spectrum(sentence, 2) == [Fraction(1, 2), Fraction(1, 4)]
    with pytest.raises(streamgen.InputError, match="terms"):
        streamgen.spectrum(sentence, -1)


def test_workers_do_not_load_the_parser():
    code = "import sys, streamgen.counting.spectrum\n"
    code += "print({'streamgen.logic.read', 'lmdb'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.filterwarnings("ignore:.*factor n!")
@pytest.mark.parametrize(("name", "fewer"), [("syntax.md", 10), ("beyond.md", 6)])
def test_the_manuals_examples(name, fewer):
    page = (Path(__file__).parents[1] / "docs" / name).read_text(encoding="utf-8")
    examples = re.findall(r"(?m)^(\S.*?) +# (\d[\d/, ]*)$", page)
    assert len(examples) > fewer
    for text, terms in examples:
        expected = [Fraction(term) for term in terms.split(",")]
        assert streamgen.spectrum(text, len(expected)) == expected, text


@pytest.mark.parametrize(
    "function",
    [
        streamgen.parse,
        streamgen.spectrum,
        streamgen.format_sentence,
        streamgen.read_aloud,
        streamgen.find_formula,
        formula.find_formula,
    ],
)
def test_each_function_takes_text_or_a_record_and_warns_its_caller(function):
    text = "V x E y B(x, y)"
    assert function(text) == function(streamgen.parse(text)) == function({"sentence": text})
    with pytest.warns(streamgen.ReadingWarning, match="symmetric") as caught:
        function("forall x: R(x,x) and symmetric")
    assert [warning.filename for warning in caught] == [__file__]
    for wrong in (None, 7, b"V x P(x)", [text]):
        with pytest.raises(TypeError, match=f"not {type(wrong).__name__}"):
            function(wrong)


@pytest.mark.parametrize("in_thread", [False, True])
def test_a_time_limit_keeps_the_terms_reached(in_thread):
    def count(terms, seconds):
        call = partial(streamgen.spectrum, "V x E y B(x, y)", terms, time_limit=seconds)
        return pool.submit(call).result() if in_thread else call()

    with ThreadPoolExecutor(1) as pool:
        assert count(3, 60) == [1, 9, 343]
        with pytest.raises(streamgen.TimeLimitError) as raised:
            count(100_000, 0.5)
        assert count(3, 60) == [1, 9, 343]
    terms = raised.value.terms
    assert terms and terms == [(2**n - 1) ** n for n in range(1, len(terms) + 1)]
    assert pickle.loads(pickle.dumps(raised.value)).terms == terms


def test_a_time_limit_leaves_the_callers_alarm_alone():
    signal.setitimer(signal.ITIMER_REAL, 1000)
    try:
        with pytest.raises(TimeoutError):
            streamgen.spectrum("V x E y B(x, y)", 100_000, time_limit=0.05)
    finally:
        assert signal.setitimer(signal.ITIMER_REAL, 0)[0] > 900


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("V x E y ~likes(y, x)", "lacks an arc from some vertex"),
        ("V x E y likes(x, y)", "likes(x, y) means that there is an arc from x to y"),
        ("V x V y R(x,y) -> S(x,y)", "S-arc"),
        ("V x E<=2 y R(x,y)", "for every x, there are at most 2 y such that R(x, y) holds"),
        ("~(E x P(x) & Q(x)) | |P| = 2", "(there is no x such that x is in P and x is in Q) or"),
        ("V x V y x != y -> ~R(x,y)", "for all x and y, if x ≠ y, then R(x, y) fails"),
        ("E x H(x); weight H = 4", "multiplied by 4 wherever H holds"),
    ],
)
def test_any_sentence_is_read_with_its_own_names(text, words):
    assert words in streamgen.read_aloud(text)


def test_oeis_matches_of_a_sentence_or_of_terms(tmp_path):
    db, dump = tmp_path / "db", write_dump(tmp_path / "dump")
    with pytest.raises(streamgen.InputError, match="no OEIS index"):
        streamgen.oeis_matches("E x U(x)", db)
    [match] = streamgen.oeis_matches("E x U(x)", db, oeis_dump=dump)
    assert (match["relation"], match["complete"]) == (
        "a(1), a(2), ... match A000225 from the entry's second term",
        True,
    )
    found = streamgen.oeis_matches((2**n - 1 for n in range(1, 13)), db)
    assert [(match["id"], match["complete"]) for match in found] == [
        ("A000225", False),
        ("A900001", False),
    ]
    assert streamgen.oeis_matches("V x E y B(x, y)", db) == []
    with pytest.raises(streamgen.InputError, match="too few"):
        streamgen.oeis_matches([1, 3, 7], db)
