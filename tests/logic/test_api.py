import doctest
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import streamgen


def test_the_docstring_runs():
    assert doctest.testmod(streamgen) == (0, 2)


def test_spectrum_takes_a_sentence_and_is_exact():
    sentence = streamgen.parse("∀x P(x); weight P = 1/2")
    assert streamgen.spectrum(sentence, 2) == [Fraction(1, 2), Fraction(1, 4)]
    with pytest.raises(streamgen.InputError, match="terms"):
        streamgen.spectrum(sentence, -1)


def test_workers_do_not_load_the_parser():
    code = "import sys, streamgen.counting.spectrum\n"
    code += "print({'streamgen.logic.read', 'lmdb'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_manuals_examples():
    page = (Path(__file__).parents[2] / "docs" / "syntax.md").read_text(encoding="utf-8")
    examples = re.findall(r"(?m)^(\S.*?) +# (\d[\d/, ]*)$", page)
    assert len(examples) > 10
    for text, terms in examples:
        expected = [Fraction(term) for term in terms.split(",")]
        assert streamgen.spectrum(text, len(expected)) == expected, text
