"""Reading what people paste into a search."""

import pytest

from store.queries.pasted import Query, parse_name, parse_query, read_as
from streamgen.errors import InputError


@pytest.mark.parametrize(
    "text",
    [
        "1,2,12",
        " 1 2\t12\r\n",
        "[1, 2, 12, ...]",
        "{1; 2; 12…}",
        "(1, 2, 12).",
        "..., 1, 2, 12....",
        r"$1, 2, 12, \ldots$",
        '["1", "2", "12"]',
        "A290840 ,1,2,12,",
        "0123456789abcdef0123 ,1,2,12,",
        "# a b-file\r\n1 1\r\n2 2\r\n3 12\r\n",
        "\ufeff1，\u00a02，12",
    ],
)
def test_terms_as_people_paste_them(text):
    assert parse_query(text) == Query((1, 2, 12))


def test_other_queries():
    assert parse_query("[12, 117, 1,584, ...]").terms == (12, 117, 1584)
    assert parse_query("1,2,12, 117,158, 900").terms == (1, 2, 12, 117, 158, 900)
    assert parse_query("a85") == parse_query("https://oeis.org/A000085") == Query((), "A000085")
    assert parse_query("1" * 20) == Query((int("1" * 20),), id=b"\x11" * 10)
    assert parse_query("−1, 1" + "0" * 5000).terms == (-1, 10**5000)


@pytest.mark.parametrize("text", ["", "...", "[]", "1, 2.5", "1, ..., 4", "1, 1e3", "1/2", "1-2"])
def test_what_is_not_terms_is_refused(text):
    with pytest.raises(InputError):
        parse_query(text)


@pytest.mark.parametrize(
    "text",
    [
        "(1, 1), (2, 9), (3, 343), (4, 50625)",
        "[[0,1],[1,9],[2,343],[3,50625]]",
        "{{1, 1}, {2, 9}, {3, 343}, {4, 50 625}}",
        '{"1": 1, "2": 9, "3": "343", "4": 50625}',
        "a(1)=1, a(2) = 9, a(3) = 343 and a(4) = 50,625.",
        "n=1: 1\nn=2: 9\nn=3: 343\nn=4: 50625\n…",
        "n,a(n)\n1,1\n2,9\n3,343\n4,50625\n",
        "1,1\r\n2,9\r\n3,343\r\n4,50625",
        "sep=;\nsize;count\n1;1\n2;9\n3;343\n4;50 625",
        '\ufeff"n","a(n)"\n"1","1"\n"2","9"\n"3","343"\n"4","50,625"',
        ",n,count\n0,1,1\n1,2,9\n2,3,343\n3,4,50625",
        "a(n)\tn\n1\t1\n9\t2\n343\t3\n50625\t4",
        "```csv\nExport of 21 May 2026\n\nn,count\n-,-\n1.0,1.0\n2,9\n,\n3,343\n4,50625\n```",
        "count\n1\n9\n343\n50625",
        "| n | a(n) |\n|---|---|\n| 1 | 1 |\n| 2 | 9 |\n| 3 | 343 |\n| 4 | 50625 |",
        "n & 1 & 2 & 3 & 4 \\\\\n\\hline\na(n) & 1 & 9 & 343 & 50\\,625 \\\\",
        "\ufeff1 1\n2 9\n3 343\n4 50625 # checked\n\n",
        "\ufeff# A b-file\n  # of 4 terms\n0 1\n1 9\n2 343\n3 50625\n",
        "n,a(n) 1,1 2,9 3,343 4,50625",
        "1, 9, 343, 50 625",
        "1, 9, 343, 50\u2009625",
        "1 9 343 50\u202f625",
        "1\u00a09\u00a0343\u00a050625",
        "1\n9\n343\n50 625",
        "1; 9; 343; 50'625",
        "a = [1, 9, 343, 50_625]",
        "array([1.0, 9.0, 343.0, 50625.0])",
        "%S A055601 1,9,\n%T A055601 343,\n%U A055601 50625",
        "%I A055601 #12\n%S A055601 1,9,343,50625\n%N A055601 Matrices of 2 symbols.",
        "https://oeis.org/search?q=1%2C9%2C+343+50625&go=Search",
    ],
)
def test_indexes_and_groups_of_digits_are_not_terms(text):
    assert parse_query(text) == Query((1, 9, 343, 50625))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("1, 2, _, 10", (1, 2, None, 10)),
        ("_ 2 ? 10 _", (None, 2, None, 10)),
        ("(1, 1), (2, 2), (4, 10)", (1, 2, None, 10)),
        ("n,a\n1,1\n2,2\n3,\n4,10", (1, 2, None, 10)),
        ("n,a\n1,1\n2,2\n3,NaN\n4,10", (1, 2, None, 10)),
        ("n a\n1 1\n2 2\n...\n4 10", (1, 2, None, 10)),
        ("# n = 1, ..., 3\n1 1\n2 2\n3 4", (1, 2, 4)),
        ("1 1\n2 2\n4 10\n5 26", (1, 2, None, 10, 26)),
        ("1 1 2 2 3 4 4 10 5 26", (1, 2, 4, 10, 26)),
        ("1 2\n4 10\n26 76", (1, 2, 4, 10, 26, 76)),
        ("1\n2,4\n3,6,9", (1, 2, 4, 3, 6, 9)),
        ("1\n2\n3\n4", (1, 2, 3, 4)),
        ("(1,2,4),(10,26,76)", (1, 2, 4, 10, 26, 76)),
        ("24 120 720", (24, 120, 720)),
        ("1 2 6, 24 120 720", (1, 2, 6, 24, 120, 720)),
        ("100 121\n144 169", (100, 121, 144, 169)),
    ],
)
def test_gaps_and_lists_that_only_look_like_tables(text, terms):
    assert parse_query(text).terms == terms


@pytest.mark.parametrize(
    "text",
    [
        "id:A000085",
        "OEIS A000085.",
        "<https://oeis.org/A000085>",
        "oeis.org/A000085/list",
        "https://oeis.org/A000085?fmt=json#more",
        "https://oeis.org/A000085/b000085.txt",
        "https://oeis.org/search?q=id%3AA000085&fmt=text",
        "A000085 Permutations of 1..n that undo themselves",
    ],
)
def test_ways_to_name_an_entry(text):
    assert parse_query(text) == parse_name(text) == Query(a_number="A000085")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n,a,b\n1,2,3\n2,4,6", "just the columns"),
        ("1,1\n2,9\n3,1.2E+15", "rounded"),
        ("(2, 9), (1, 1)", "n must rise"),
        ("(1, 1), (5000, 9)", "n must rise"),
        ("n,a\n1,1\ntwo,9", "'two'"),
        ("n,a\n1,\n2,\n3,", "hardly a term"),
        ("count\n1\n9\n...\n28629151", "consecutive"),
        ("terms\n1, 2, …, 26", "consecutive"),
        ("1, __, 4", "write _"),
        ("_, _", "expected terms"),
        ("1, 9, 50.625", "50.625"),
        ("A000085 A000142", "A000142"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_query(text)


def test_a_reading_is_reported_unless_it_is_the_plain_one():
    for text, read in {"[1, 2, _, 10]": None, "A85": None, "343, 50 625": "343, 50625"}.items():
        assert read_as(parse_query(text), text) == read
