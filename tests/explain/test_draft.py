"""Drafts, and the lookup's transforms, against a dump of entries that are computed here."""

import json
import random
from math import factorial

import pytest

import streamgen
from streamgen.explain.draft.cautions import RULES
from streamgen.explain.draft.notation import oeis_formula
from streamgen.explain.draft.program import checked_program
from streamgen.logic.axioms import AXIOMS
from tests.oeis_site import field
from tests.sampling_beyond import ORDERS, sentence_with
from tests.web.client import ask, get

ENTRIES = {
    "A900001": [n**n for n in range(1, 15)],
    "A900002": [(2**n - 1) ** n + 1 for n in range(1, 12)],
    "A900004": list(range(1, 40)),
    "A900003": [factorial(n) for n in range(15)],
}
NO_11 = "V x V y y = x + 1 -> ~(U(x) & U(y))"


@pytest.fixture(scope="module")
def db(cli, tmp_path_factory):
    dump, db = tmp_path_factory.mktemp("dump"), tmp_path_factory.mktemp("drafts") / "db"
    lines = (f"{name} ,{','.join(map(str, terms))},\n" for name, terms in ENTRIES.items())
    (dump / "stripped").write_text("".join(lines))
    (dump / "names").write_text("".join(f"{name} An entry.\n" for name in ENTRIES))
    cli.mine(db, "--max-literals", 2, "--workers", 1, "--oeis-dump", dump)
    return db


def test_an_entry_has_every_part(cli, db, tmp_path):
    result = cli.run("draft", "--db", db, NO_11, cwd=tmp_path)
    entry, terms = result.stdout, [1, *streamgen.spectrum(NO_11, 200)]
    assert entry.isascii() and "".join(dict.fromkeys(line[1] for line in entry.splitlines())) == (
        "ISTUNCHFeoKOA"
    )
    data = "".join(field(entry, "[STU]"))
    assert 240 < len(data) <= 260 and data == ",".join(map(str, terms[: data.count(",") + 1]))
    assert field(entry, "N")[0].startswith("Number of subsets U of {1,...,n} such that for all")
    function, recurrence, growth = field(entry, "F")
    assert function == "G.f.: (1 + x)/(1 - x - x^2)."
    assert recurrence == "a(n) = a(n-1) + a(n-2) for n >= 2." and growth.startswith("a(n) ~ ")
    assert field(entry, "H") == [
        '<a href="/A000000/b000000.txt">Table of n, a(n) for n = 0..200</a>',
        '<a href="/index/Rec#order_02">Index entries for linear recurrences with constant '
        "coefficients</a>, signature (1,1).",
    ]
    assert [field(entry, each) for each in "OAK"] == [["0,2"], [""], ["nonn,easy"]]
    assert field(entry, "o")[0].startswith("(PARI) seq(n) = ")
    assert "understand and check all" in result.stderr and "never submits" in result.stderr
    [bfile] = tmp_path.iterdir()
    assert bfile.read_text().splitlines()[1:] == [f"{n} {t}" for n, t in enumerate(terms)]
    bfile.write_text("mine")
    assert "--bfile" in cli.run("draft", "--db", db, NO_11, cwd=tmp_path).stderr
    assert bfile.read_text() == "mine"


def test_a_known_sequence_gets_a_comment(db):
    with streamgen.open_database(db) as catalogue:
        draft = catalogue.draft("A900003", offset=0)
    assert (draft.a_number, draft.bfile, draft.bfile_name) == ("A900003", None, None)
    assert field(draft.entry, "C") == [
        "It appears that, for n >= 1, a(n) is the number of permutations of n labeled elements"
        " (checked for 14 terms). - ~~~~"
    ]
    assert set(RULES) <= set(draft.notes)


def test_weights_are_refused(db):
    with pytest.raises(streamgen.InputError, match="weights"):
        streamgen.draft("E x U(x); weight U = 2, 1", db)


@pytest.mark.parametrize("feature", [*ORDERS, "residues", "sizes", "unlabelled", *AXIOMS])
def test_programs_agree_with_the_counter(feature):
    rng = random.Random(feature)
    for _ in range(4):
        sentence = sentence_with(rng, [feature])
        assert checked_program(sentence, streamgen.spectrum(sentence, 3))[1] >= 2


def test_a_program_that_disagrees_is_an_error():
    with pytest.raises(AssertionError, match=r"a\(2\) is 4"):
        checked_program(streamgen.parse("E x U(x)"), [1, 4])


def test_formulas_are_in_the_notation_of_the_oeis():
    text = "Sum(binomial(n,k)*Sum(factorial(n-j), (j,0,k)), (k,0,n)) - Mod(n + 1, 2)*factorial2(n)"
    assert oeis_formula(text) == (
        "(Sum_{k=0..n} binomial(n,k)*Sum_{j=0..k} (n-j)!) - ((n + 1) mod 2)*n!!"
    )


def test_a_transform_of_an_entry_is_no_match_and_is_not_new(cli, db):
    def listed(status):
        flags = "--db", db, "--order", "interest", "--oeis-status", status
        return {r["id"]: r for r in map(json.loads, cli.output("export", *flags).splitlines())}

    unmatched, new = listed("no-match"), listed("new")
    left_out = [record for key, record in unmatched.items() if key not in new]
    relations = {tuple(r["terms"][:3]): r["oeis"]["transforms"][0]["relation"] for r in left_out}
    assert relations["1", "9", "343"] == (
        "a(n) = b(n) - 1, where b(1), b(2), ... match A900002 from the entry's first term"
    )
    assert all(len(set(record["terms"])) > 5 for record in left_out)
    assert len(cli.output("search", "--db", db, "entry", "--json").splitlines()) >= 3
    assert all(record["oeis"]["transforms"] == [] for record in new.values())
    assert "but a(n) = " in cli.output("show", "--db", db, left_out[0]["id"])


def test_the_http_api_offers_the_same(cli, db):
    _, url = cli.start_serving(db, "--workers", 1)
    best = get(f"{url}/api/sequences?order=interest&limit=3")
    exported = cli.output("export", "--db", db, "--order", "interest").splitlines()
    second = get(f"{url}/api/sequences?order=interest&limit=3&cursor={best['next']}")
    ids = [record["id"] for record in best["results"] + second["results"]]
    assert ids == [json.loads(line)["id"] for line in exported[:6]]
    assert "ermutations" in get(f"{url}/api/sequences?q=permutation")["results"][0]["name"]
    [hit, *_] = get(f"{url}/api/sequences?q=3,12,81,768,9375,139968&transforms=true")["results"]
    assert hit["transform"] == "3*a(n), from n = 1"
    assert get(f"{url}/api/sequences/A900001/draft")["a_number"] == "A900001"
    _, counted = ask(f"{url}/api/count", {"sentence": NO_11, "recurrence": True})
    assert counted["recurrence"]["coefficients"] == ["1", "-1", "-1"]
    _, draft = ask(f"{url}/api/draft", {"sentence": NO_11})
    assert field(draft["entry"], "S")[0].startswith("1,2,3,5,8,") and RULES[0] in draft["notes"]
