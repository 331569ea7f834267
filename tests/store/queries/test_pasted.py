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


B_FILE = "1 1\n2 2\n3 4\n4 10\n5 26\n6 76\n"


@pytest.mark.parametrize(
    "text",
    [
        B_FILE.replace("3 4\n", "3 4\n3 4\n"),
        B_FILE * 2,
        B_FILE.replace("76", "76#ok"),
        B_FILE.replace("76", "76 checked twice"),
        B_FILE.replace("76", "76 5"),
        B_FILE.replace("\n", " 0\n"),
        B_FILE.replace("\n", " 100\n"),
        "ans =\n Columns 1 through 4\n 1 2 4 10\n Columns 5 through 6\n 26 76",
        B_FILE.replace("\n", " 0.25 s\n"),
        B_FILE.replace(" ", "\t").replace("\n", "\tby hand\r\n"),
        B_FILE.replace(" ", ",").replace("\n", ",\n"),
        "Table of n, a(n) for n = 0..5\n" + B_FILE,
        "A000085: Involutions\nE.g.f.: exp(x + x^2/2)\n\nn a(n)\n" + B_FILE,
        "# G.f.: 1 + x + 2*x^2\n" + B_FILE + "Computed on 3 May 2026 by hand",
        B_FILE + "Name: a, dtype: int64",
        "n,seconds,involutions\n" + B_FILE.replace(" ", ",0.5,"),
        "n,a(n),checks\n" + B_FILE.replace(" ", ",").replace("\n", ",100\n"),
        "[1] 1 2 4 10\n[5] 26 76",
        "> a(1:6)\n [1]  1  2  4 10\n [5] 26 76\n> ",
        "## [1] 1 2 4 10\n## [5] 26 76",
        "[1] 1 2 4 10 [5] 26 76",
        "[1] 1\n[1] 2\n[1] 4\n[1] 10\n[1] 26\n[1] 76",
        "Big Integer ('bigz') object of length 6:\n[1] 1  2  4  10 26 76",
        "a <- c(1L, 2L, 4L, 10L, 26L, 76L)",
        "Out[3]= {1, 2, 4, 10, 26, 76}",
        "In[3]:= Table[a[n], {n, 1, 6}]\n\nOut[3]//InputForm= {1, 2, 4, 10, 2\\\n6, 76}",
        "Out[3]: array([ 1,  2,  4, 10, 26, 76], dtype=object)",
        "%1 = [1, 2, 4, 10, 26, 76]",
        "? vector(6, n, a(n))~\n%12 = [1, 2, 4, 10, 26, 76]~",
        "(%o2) [1, 2, 4, 10, 26, 76]",
        "sage: [a(n) for n in range(1, 7)]\n[1, 2, 4, 10, 26, 76]",
        ">>> [np.int64(1), np.int64(2), np.int64(4), np.int64(10), np.int64(26), np.int64(76)]",
        "> seq(a(n), n = 1 .. 6);\n          1, 2, 4, 10, 26, 76          (3)",
        "julia> a.(1:6)\n6-element Vector{Int64}:\n  1\n  2\n  4\n 10\n 26\n 76",
        "x + 2*x^2/2! + 4*x^3/3! + 10*x^4/4! + 26*x^5/5! + 76*x^6/6! + ...",
        "x + x^2 + 2/3*x^3 + 5/12*x^4 + 13/60*x^5 + 19/180*x^6 + O(x^7)",
        "x + x**2 + 2*x**3/3 + 5*x**4/12 + 13*x**5/60 + 19*x**6/180 + O(x**7)",
        "x + x^2 + (2 x^3)/3 + (5 x^4)/12 + (13 x^5)/60 + (19 x^6)/180 + O[x]^7",
        "x+x^2+(2/3)*x^3+(5/12)*x^4+(13/60)*x^5+(19/180)*x^6+O(x^7)",
        r"x + x^{2} + \frac{2 x^{3}}{3} + \frac{5}{12} x^4 + \frac{13}{60}x^5 + \frac{19}{180}x^6",
        "SeriesData[x, 0, {1, 1, 2/3, 5/12, 13/60, 19/180}, 1, 7, 1]",
    ],
)
def test_files_and_sessions_with_the_involutions(text):
    assert parse_query(text) == Query((1, 2, 4, 10, 26, 76))


@pytest.mark.parametrize(
    "text",
    [
        "1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 7*x^5 + 11*x^6 + O(x^7)",
        "%3 = 1 + x + 2*x^2 + 3*x^3 + 5*x^4\n + 7*x^5 + 11*x^6 + O(x^7)",
        "Out[1]= 1 + x + 2 x^2 + 3 x^3 + 5 x^4 + 7 x^5 + 11 x^6 + O[x]^7",
        "series(1+x+2*x^2+3*x^3+5*x^4+7*x^5+11*x^6+O(x^7),x,7)",
        "1 + x + 2*x**2 + 3*x**3 + 5*x**4 + 7*x**5 + 11*x**6 + O(x**7)",
        "1 + 1*q + 2*q^2 + 3*q^3 + 5*q^4 + 7*q^5 + 11*q^6 + Order(q^7)",
        "11*t^6 + 7*t^5 + 5*t^4 + 3*t^3 + 2*t^2 + t + 1",
        "G.f.: A(x) = 1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 7*x^5 + 11*x^6 + ...",
        "1 + z + 2z² + 3z³ + 5z⁴ + 7z⁵ + 11z⁶ + ⋯",
        r"$1 + x + 2x^{2} + 3\,x^3 + 5x^4 + 7x^5 + 11x^6 + \mathcal{O}\left(x^{7}\right)$",
        "q^-1 + 1 + 2*q + 3*q^2 + 5*q^3 + 7*q^4 + 11*q^5 + O(q^6)",
    ],
)
def test_a_power_series_gives_its_coefficients(text):
    assert parse_query(text) == Query((1, 1, 2, 3, 5, 7, 11))


@pytest.mark.parametrize("title", ["Dyck paths", "my new sequence", "trees on n nodes"])
@pytest.mark.parametrize("terms", [(1, 2, 5), (1, 3, 9, 27), (0, 1, 3, 7, 15)])
def test_a_title_takes_no_term_from_the_line_below_it(title, terms):
    assert parse_query(f"{title}\n{', '.join(map(str, terms))}") == Query(terms)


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
        ("1 - x^2 + (-3)*x^4 + O(x^7)", (1, 0, -1, 0, -3, 0, 0)),
        ("E.g.f.: 1 + x + x^2 + x^3 + ...", (1, 1, 2, 6)),
        ("[1] 1 2 NA 10", (1, 2, None, 10)),
        ("count\n1\n2\n#N/A\n10", (1, 2, None, 10)),
        ("? 2 4\n10", (None, 2, 4, 10)),
        ("c(1) = 1, c(2) = 9", (1, 9)),
        ("(1) (2) (4)", (1, 2, 4)),
        ("9 2 620\n10 9 496\n11 35 696", (2620, 9496, 35696)),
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
        ("n,a\nNaN,1\n2,2\n3,4\n4,10", "'NaN'"),
        (B_FILE + "6 77", "n = 6 has two terms"),
        (B_FILE + "x7 232", "'x7'"),
        ("4 10\n3 4\n2 2\n1 1", "n must rise"),
        ("The terms are 1, 2, 4\n10, 26", "'The'"),
        ("[1] 1 2 4\n[7] 232 764", "missing or repeated"),
        ("%1 = [1, 2]\n%2 = [4, 10]", "2 outputs"),
        ("1, 4, 10², 26", "10.2"),
        ("1/(1 - x - x^2)", "expand it"),
        ("1 + (2*x)^2 + x^3", "expand it"),
        ("1 + x^2 + ... + 5*x^9", "expand it"),
        ("1 + 50 625 x^2", "expand it"),
        ("1 + x^2/0", "expand it"),
        ("1 + x + x^2/7 + O(x^3)", "even times 2!"),
        ("1 + x + 2 x + 3 x + O(x^4)", "power 1 twice"),
        ("1 + x^2 + y^3", "one variable"),
        ("1 + x^5 + O(x^3)", "O.. includes"),
        ("n^2 + 1", "formula in n"),
        ("1 + x^999999999", "at most 10,000"),
        ("1 + x^2/99999999!", "from 0 to 1,000"),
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
