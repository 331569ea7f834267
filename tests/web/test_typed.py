"""What the workers make of a typed definition: its counterparts, its b-file and its draft."""

import re
from math import comb

import pytest
import trio

from stages.runtime.ledger import Ledger
from store.queries.pasted import Query
from store.queries.relatives import by_name
from store.tables import catalogue
from streamgen.errors import InputError
from streamgen.explain import equinumerous
from streamgen.reading import read
from streamgen.web import extending, jobs, parameters, typed_jobs
from streamgen.web.lines import merged
from tests.catalogues import fill
from tests.daemons import TEXTBOOK


@pytest.fixture(scope="module")
def db(search_with):
    """A copy, since the jobs keep it open."""
    return search_with(*TEXTBOOK)


def run(db, job, table, sentence, **fields):
    body = {name: rules.get("default") for name, rules in table.items()}
    body |= {"sentence": sentence, **fields}
    given = body["terms"] if job is typed_jobs.equinumerous else body
    return merged(typed_jobs.on_sentence(body, db, job, db, given))


def counterparts(db, sentence, **fields):
    return run(db, typed_jobs.equinumerous, parameters.EQUINUMEROUS, sentence, **fields)


def bfile(db, sentence, **fields):
    return run(db, typed_jobs.bfile, parameters.OWN_BFILE, sentence, **fields)


@pytest.fixture(autouse=True)
def _no_hurry(monkeypatch):
    monkeypatch.setattr(equinumerous, "SECONDS", 60)
    monkeypatch.setattr(equinumerous, "_SEARCH_SECONDS", 60)


def test_a_stored_definition_is_the_same_and_shifts_are_marked(db):
    [own] = counterparts(db, "Dyck paths")["results"]
    assert (own["same"], own["by"], own["agreement"]["terms"]) == (True, 0, 30)
    assert own["terms"] == [str(comb(2 * n, n) // (n + 1)) for n in range(1, 31)]
    for size, by in ("n+2", -2), ("n-1", 1):
        [shift] = counterparts(db, f"Dyck paths of semilength {size}")["results"]
        assert (shift["id"], shift["same"], shift["by"]) == (own["id"], False, by)


def test_other_objects_agree_on_so_many_terms_or_rows_and_no_more_is_claimed(db):
    first = counterparts(db, "Dyck paths of height at most 45", terms=20)["results"][0]
    assert not first["same"]
    assert first["agreement"] == {"proved": False, "terms": 20, "unchecked": True}
    [rows] = counterparts(db, "Dyck paths", by="peaks")["results"]
    assert rows["rows"][3] == ["0", "1", "6", "6", "1"]
    assert rows["agreement"]["terms"] == len(rows["rows"])
    assert "too few" in counterparts(db, "Dyck paths", terms=3)["note"]


def test_a_definition_that_parts_after_the_stored_terms_is_no_counterpart(db):
    assert counterparts(db, "Dyck paths of height at most 45")["results"] == []


def test_a_record_is_counted_on_past_its_stored_terms(store):
    """The record's sentence is `E x U(x)`, and it has seven of its terms."""
    fill(store, [(1, tuple(2**n - 1 for n in range(1, 8)))])

    def found(sentence):
        return equinumerous.equinumerous(store, read(sentence), 1000)["results"]

    [other] = found("binary words with at least one 1")
    assert other["agreement"]["terms"] > 30 and len(other["terms"]) == 7
    assert found("(E x Red(x))")[0]["same"]
    assert found("(E x U(x)) & (E<=9 x U(x))") == []


@pytest.mark.parametrize(
    "one, other, is_same",
    [
        ("(V x U(x) -> W(x)) & |U| = 2", "(V x W(x) -> U(x)) & |U| = 2", False),
        ("(V x U(x) -> W(x)) & |U| = 2", "(V x W(x) -> U(x)) & |W| = 2", True),
        ("A | A", "A | B", False),
        ("V x E=2 y E(x, y) & V(y)", "V x E=2 y B(x, y) & U(y)", True),
        ("E x U(x)", "E x U(x); unlabelled", False),
    ],
)
def test_sentences_are_the_same_only_if_every_mention_is_renamed_alike(one, other, is_same):
    assert equinumerous._is_same(read(one), read(other)) is is_same


def test_terms_are_not_stored_under_another_definition(store):
    fill(store, [(1, (1, 3, 7))])
    with store.write() as txn:
        named = by_name(txn, Query(id=catalogue.get(txn, 1).id))
        [member] = named.sequence.members
        other = named.sequence._replace(members=(member._replace(code=member.code + b"\0"),))
        assert "not_stored" in extending._append(named._replace(sequence=other), ["15"], txn)
        assert catalogue.get(txn, 1).terms == (1, 3, 7)


def test_terms_are_not_stored_on_a_nearly_full_disk(store):
    fill(store, [(1, (1, 3, 7))])

    async def extend(min_free_bytes):
        ledger = Ledger(store, min_free_bytes)
        named = ledger.read(lambda txn: by_name(txn, Query(id=catalogue.get(txn, 1).id)))
        ending = await extending.Extender(ledger, None, None)._commit(named, ["15"])
        return ending, ledger.read(lambda txn: catalogue.get(txn, 1).terms)

    ending, terms = trio.run(extend, 1 << 70)
    assert "--min-free-space" in ending["not_stored"] and terms == (1, 3, 7)
    assert trio.run(extend, 0) == ({"stored": 4}, (1, 3, 7, 15))


@pytest.mark.parametrize("by", [None, "leaves"])
@pytest.mark.parametrize("offset", [None, 0, 5])
def test_a_typed_bfile_is_the_stored_one(db, by, offset):
    record = counterparts(db, "ordered rooted trees with n edges", by=by)["results"][0]
    options = {"offset": offset, "follow_entry": False, "max_digits": 1000}
    _, *chunks = jobs.b_file(db, record["id"], **options)
    typed = bfile(db, record["name"], terms=len(record.get("rows", record["terms"])), offset=offset)
    assert (typed["bfile"], typed["notes"]) == (b"".join(chunks).decode(), [])


def test_a_bfile_says_why_it_is_short_and_has_no_weights(db):
    short = bfile(db, "Dyck paths", max_digits=3)
    assert short["bfile"].endswith("7 429\n") and "a(8) has more than 3 digits" in short["notes"][0]
    with pytest.raises(InputError, match="weights"):
        bfile(db, "E x U(x); weight U = 1/2, 1")
    with pytest.raises(InputError, match="no entry"):
        bfile(db, "Dyck paths", follow_entry=True)


@pytest.mark.parametrize(
    "sentence, fields",
    [
        ("V x E y B(x, y)", {}),
        ("V x E y B(x, y)", {"offset": 1}),
        ("domino tilings of a 3 X n rectangle", {}),
        ("binary words", {"by": "runs"}),
    ],
)
def test_a_draft_carries_the_bfile_that_it_links(db, sentence, fields):
    draft = run(db, typed_jobs.draft, parameters.OWN_DRAFT, sentence, **fields)
    link = r'href="/A000000/(.*)">Table of n, a\(n\) for n = (\d+)\.\.(\d+)<'
    [(name, first, last)] = re.findall(link, draft["entry"])
    rows = [line.split() for line in draft["bfile"].splitlines() if not line.startswith("#")]
    assert draft["bfile_name"] == name
    assert [int(n) for n, _ in rows] == list(range(int(first), int(last) + 1))
    assert f"%O A000000 {first}," in draft["entry"]
    data = "".join(re.findall(r"%[STU] A000000 (.*)", draft["entry"])).split(",")
    assert data == [term for _, term in rows[: len(data)]]


def test_a_stored_definition_that_is_typed_gets_the_records_draft(db):
    record = counterparts(db, "Dyck paths")["results"][0]
    [named] = jobs.named(db, record["id"])
    [stored] = jobs.draft(named.sequence, db, None)
    typed = run(db, typed_jobs.draft, parameters.OWN_DRAFT, record["name"])
    comments = [re.findall("%C.*", each["entry"]) for each in (stored, typed)]
    assert comments[0] == comments[1] and "Dyck paths" in "".join(comments[0])
