import json
import signal
import subprocess
import sys
from math import comb, factorial

import pytest

from streamgen.cli.main import main
from streamgen.logic.numerals import from_decimal

FUNCTION = "(V x E=1 y B(x,y))"
PERMUTATION = f"{FUNCTION} & (V x E=1 y B(y,x))"
SYMMETRIC = "(V x V y B(x,y) | ~B(y,x))"
AS_READ = {"sentence": "(E x P(x))", "name": None, "family": None, "warnings": []}

# The paper's Table 2, against the OEIS entries that it names.
NAMED = {
    "A000085": (
        f"{PERMUTATION} & (V x V y B(x,x) | B(x,y) | ~B(y,x))",
        [1, 2, 4, 10, 26, 76, 232, 764, 2620, 9496],
    ),
    "A000142": (PERMUTATION, [factorial(n) for n in range(1, 11)]),
    "A000166": (
        "(V x B(x,x)) & (V x E=1 y ~B(x,y)) & (V x E=1 y ~B(y,x))",
        [0, 1, 2, 9, 44, 265, 1854, 14833, 133496, 1334961],
    ),
    "A001189": (
        f"{SYMMETRIC} & (E x B(x,x)) & (V x E=1 y ~B(x,y))",
        [0, 1, 3, 9, 25, 75, 231, 763, 2619, 9495],
    ),
    "A047863": (
        "(V x V y U(x) | B(x,y)) & (V x V y ~U(x) | B(y,x))",
        [sum(comb(n, k) * 2 ** (k * (n - k)) for k in range(n + 1)) for n in range(1, 11)],
    ),
    "A086193": (
        "(V x B(x,x)) & (V x E y ~B(x,y)) & (V x E y ~B(y,x))",
        [0, 1, 18, 1699, 592260, 754179301, 3562635108438, 63770601591579079],
    ),
    "A290840": (
        "(V x V y U(x) | ~U(y) | B(x,y)) & (V x E=1 y ~B(x,y))",
        [2, 12, 117, 1584, 27525, 585108, 14726411, 428551616, 14161828185, 523952280900],
    ),
}
# The sequences that the paper prints in its text.
PRINTED = {
    "some heads": ("E x Heads(x)", [1, 3, 7, 15]),
    "weighted heads": ("E x Heads(x); weight Heads = 4, 1", [5**n - 1 for n in range(1, 9)]),
    "no loops": ("V x ~E(x,x)", [2 ** (n * n - n) for n in range(1, 9)]),
    "functions": (FUNCTION, [n**n for n in range(1, 9)]),
    "functions by size": ("V x E y E(x,y) & |E| = n", [n**n for n in range(1, 9)]),
    "not onto": (f"(V x ~B(x,x)) & (E x V y ~B(y,x)) & {FUNCTION}", [0, 0, 6, 72, 980, 15360]),
    "a hub": (
        "(V x E y B(x,y)) & (E x V y B(x,y) | B(y,x))",
        [1, 7, 237, 31613, 16224509, 31992952773],
    ),
    "a full row": ("(V x E y B(x,y)) & (E x V y B(x,y))", [1, 5, 127, 12209, 4329151, 5723266625]),
    "no red neighbor": (
        f"(V x ~B(x,x)) & {SYMMETRIC} & (E x V y ~B(x,y) | ~U(y)) & (E x E y B(x,y))",
        [0, 3, 43, 747, 22813, 1352761],
    ),
}


@pytest.fixture
def count(capsys):
    def run(*arguments):
        try:
            status = main(["count", *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run


@pytest.mark.parametrize("name", NAMED | PRINTED)
def test_the_papers_sequences(count, name):
    sentence, terms = (NAMED | PRINTED)[name]
    assert count(sentence, "--terms", len(terms))[:2] == (0, ", ".join(map(str, terms)) + "\n")


def test_the_real_command_shows_its_reading():
    arguments = ["count", "∀x ¬R(x,x) ∧ ∀x∀y R(x,y) ⇒ R(y,x)", "--terms", "3"]
    done = subprocess.run(
        [sys.executable, "-m", "streamgen", *arguments], capture_output=True, text=True, check=True
    )
    assert done.stdout == "1, 2, 8\n"
    assert done.stderr == "read as (V x ~R(x, x)) & (V x V y R(x, y) -> R(y, x))\n"


def test_json_has_ten_terms_by_default(count):
    terms = [str(2**n - 1) for n in range(1, 11)]
    record = AS_READ | {"terms": terms, "a0": "0"}
    assert json.loads(count("∃x P(x)", "--json")[1]) == record


def test_terms_of_any_size(count):
    _, out, _ = count("V x B(x,x)", "--terms", 130)
    assert from_decimal(out.split()[-1]) == 2 ** (130 * 129)


def test_weight_flags_replace_inline_weights(count):
    flags = ["--weight", "P=1/2,7", "--weight", "Q=-3", "--terms", 2]
    assert count("V x P(x) & Q(x); weight P = 9", *flags)[:2] == (0, "-3/2, 9/4\n")


def test_a_file_is_counted_past_its_bad_lines(count, tmp_path):
    file = tmp_path / "sentences.txt"
    crowded = "V x " + " | ".join(f"R{i}(x,x)" for i in range(40))
    file.write_text(f"# list\r\nE x P(x)\r\nV x P(y)\r\n{crowded}\r\n{FUNCTION}\r\n", "utf-16")
    status, out, err = count("--file", file, "--terms", 3)
    assert (status, out) == (2, "1, 3, 7\n1, 4, 27\n")
    assert "line 3, column 7" in err
    assert "line 4: too many cells" in err


def test_a_wfomcs_file(count, tmp_path):
    file = tmp_path / "pairs.wfomcs"
    file.write_text("ExactlyOne[In, Out]\n\nitems = 4\n1.5 1 In\n|In| = 2\n")
    status, out, err = count("--file", file, "--terms", 4)
    assert (status, out) == (0, "0, 9/4, 27/4, 27/2\n")
    assert "size 4" in err


@pytest.mark.parametrize("as_json", [False, True])
def test_the_time_limit_keeps_the_terms_reached(count, monkeypatch, as_json):
    def stalling(sentence, terms, saves_memory):
        yield from (5, 6)
        while True:
            signal.pause()

    monkeypatch.setattr("streamgen.models.iter_terms", stalling)
    handler = signal.getsignal(signal.SIGALRM)
    status, out, err = count("E x P(x)", "--time-limit", 0.3, *["--json"] * as_json)
    record = AS_READ | {"terms": ["5", "6"], "a0": "0"}
    record["timed_out"] = True
    assert (status, out) == (1, (json.dumps(record) if as_json else "5, 6") + "\n")
    assert "time limit of 0.3 s was reached after 2 of 10 terms" in err
    assert signal.getsignal(signal.SIGALRM) == handler


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["(V x B(x, x) | )"], "column 16"),
        ([], "DEFINITION"),
        (["E x P(x)", "--file", "empty"], "either"),
        (["--file", "missing"], "--file"),
        (["--file", "."], "--file"),
        (["--file", "empty"], "no sentence"),
        (["E x P(x)", "--terms", "0"], "--terms"),
        (["E x P(x)", "--time-limit", "nan"], "--time-limit"),
        (["E x P(x)", "--weight", "P=1/0"], "--weight"),
        (["E x P(x)", "--weight", "Q=2"], "Q has a weight"),
    ],
)
def test_bad_input(count, arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").write_text("# nothing\n")
    status, out, err = count(*arguments)
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        ((FUNCTION, "--formula"), "a(n) = n^n"),
        (("--formula", FUNCTION), "a(n) = n^n"),
        (("--formula", "latex", FUNCTION), "a(n) = n^{n}"),
        ((f"{SYMMETRIC} & (V x E=3 y B(x,y))", "--formula"), "no readable formula"),
    ],
)
def test_the_formula_follows_the_terms(capsys, arguments, line):
    assert main(["count", *arguments]) == 0
    assert capsys.readouterr().out.splitlines()[1:] == [line]


def test_the_formula_in_json_and_a_bad_notation(capsys):
    assert main(["count", PERMUTATION, "--formula", "--json"]) == 0
    formula = {"text": "factorial(n)", "latex": "n!", "general": "factorial(n)", "exceptions": []}
    assert json.loads(capsys.readouterr().out)["formula"] == formula
    assert main(["count", PERMUTATION, "--formula", "html"]) == 2
    assert "text or latex" in capsys.readouterr().err


def test_a_variable_can_hold_several_weights(capsys, monkeypatch):
    monkeypatch.setenv("STREAMGEN_WEIGHT", "P=4,1,Q=2,1/2")
    assert main(["count", "V x P(x) | Q(x)", "--terms", "2"]) == 0
    assert capsys.readouterr().out == "12, 144\n"


def test_a_files_name_is_not_counted_as_a_sentence(count, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graphs.wfomcs").touch()
    status, out, err = count("graphs.wfomcs")
    assert (status, out) == (2, "") and "--file" in err


def test_unlabelled(count):
    for flag in "--unlabelled", "--unlabeled":
        status, out, err = count("tree(B)", flag, "--terms", 7)
        assert (status, out, err) == (0, "1, 1, 1, 2, 3, 6, 11\n", "read as tree(B); unlabelled\n")


def test_one_term(count, tmp_path):
    file = tmp_path / "problem.wfomcs"
    file.write_text("\\forall X: (\\forall Y: (LEQ(X,Y) & P(X) -> P(Y)))\nV = {a, b, c}\n")
    status, out, err = count("--file", file, "--at", "domain")
    assert (status, out) == (0, "24\n") and "factor n!" in err
    assert count("--file", file, "--at", 12)[1] == f"{13 * factorial(12)}\n"
    record = json.loads(count("tree(B)", "--at", 5, "--json")[1])
    assert (record["at"], record["terms"]) == (5, ["125"])
    for at, reason in ("domain", "needs a domain line"), (0, "expected domain, or 1"):
        status, _, err = count("tree(B)", "--at", at)
        assert status == 2 and reason in err


def test_a_slow_sentence_gives_the_terms_that_it_reached(count):
    # This also loads the method, which would take up some of the short limit.
    assert count("graph(B); unlabelled", "--terms", 5)[:2] == (0, "1, 2, 4, 11, 34\n")
    status, out, err = count("graph(B); unlabelled", "--terms", 400, "--time-limit", 0.5)
    assert status == 1 and out.startswith("1, 2, 4, 11, 34") and "time limit" in err
    status, out, err = count("graph(B); unlabelled", "--at", 400, "--time-limit", 0.5)
    assert (status, out.strip()) == (1, "") and "the last was a(" in err


def test_a_hungry_sentence_gives_the_terms_that_it_reached():
    hungry = "V x V y y = x + 30 -> U(x) | U(y)"
    flags = [hungry, "--terms", "60", "--memory", "100M", "--json"]
    done = subprocess.run(
        [sys.executable, "-m", "streamgen", "count", *flags], capture_output=True, timeout=120
    )
    record = json.loads(done.stdout)
    assert (done.returncode, record["out_of_memory"]) == (1, True) and b"--memory" in done.stderr
    assert record["terms"][:3] == ["2", "4", "8"]
