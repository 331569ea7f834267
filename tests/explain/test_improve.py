"""What `improve` finds for entries whose terms come from formulas."""

import json
from math import comb

import pytest

import streamgen
from streamgen.cli.main import main
from tests.clones import DERANGED, DYCK, KINGS, NO_11, fibonacci, write_entry

FIBONACCI = "a(n) = a(n-1) + a(n-2)"
LONG_RUN = f"Number of binary words of length n avoiding {'1' * 20}.", lambda n: 2**n
THREE_PARTS = "Number of partitions of n into at most 3 parts.", lambda n: round((n + 3) ** 2 / 12)


@pytest.fixture
def improved(tmp_path):
    def run(*entry, **options):
        write_entry(tmp_path, *entry, **options)
        [report] = streamgen.improve("A999001", oeis_data=tmp_path, time_limit=None)
        return report

    return run


def lines(report, *kinds):
    return [each.line[11:] for each in report.findings if each.kind in kinds]


@pytest.mark.parametrize(
    ("entry", "offset", "claim", "proved"),
    [
        (NO_11, 0, FIBONACCI, f"{FIBONACCI} for n >= 2"),
        (NO_11, 3, FIBONACCI, f"{FIBONACCI} for n >= 5"),
        (NO_11, 1, f"{FIBONACCI} for n>7", f"{FIBONACCI} for n >= 8"),
        (NO_11, 1, "a(n+2) = a(n+1) + a(n)", "a(n+2) = a(n+1) + a(n) for n >= 1"),
        (NO_11, 1, "G.f.: x(2+x)/(1-x-x^2)", "G.f.: x(2+x)/(1-x-x^2)"),
        (NO_11, 1, "G.f.: (1+x)/(1-x-x^2)", "G.f.: (1+x)/(1-x-x^2), for the terms from a(1) on"),
        (KINGS, 1, "3a(n) = 2^(n+2) - (-1)^n", "3a(n) = 2^(n+2) - (-1)^n for n >= 1"),
        (
            THREE_PARTS,
            0,
            "12a(n) = (n+3)^2 for n mod 6 = 3",
            "12a(n) = (n+3)^2 for n >= 3 with n == 3 (mod 6)",
        ),
        (DYCK, 0, "a(n) = (4n-2)/(n+1)*a(n-1)", "a(n) = (4n-2)/(n+1)*a(n-1) for n >= 1"),
        (DYCK, 0, "G.f.: 2/(1+sqrt(1-4z))", "G.f.: 2/(1+sqrt(1-4z))"),
        (DERANGED, 0, "a(n) = n*a(n-1) + (-1)^n", "a(n) = n*a(n-1) + (-1)^n for n >= 1"),
        (DERANGED, 0, "E.g.f.: exp(-x)/(1-x)", "E.g.f.: exp(-x)/(1-x)"),
    ],
)
def test_a_true_conjecture_is_proved_in_the_entrys_indexes(improved, entry, offset, claim, proved):
    [line] = lines(improved(*entry, f"Empirical: {claim}.", offset=offset), "proves", "refutes")
    assert line.startswith(f"{proved} (proved by ") and line.endswith(" - ~~~~")


@pytest.mark.parametrize(
    ("entry", "claim", "said"),
    [
        (
            NO_11,
            "a(n) = 2*a(n-1) for n>1",
            "n = 2, where the left side is 3 and the right side is 4",
        ),
        (NO_11, "a(n) = 2*a(n-1) for n>1", f"Instead, {FIBONACCI} for n >= 3."),
        (NO_11, "G.f.: (2+x)/(1-x-x^2)", "right once it is multiplied by x."),
        (LONG_RUN, "a(n) = 2*a(n-1)", "n = 20, where the left side is 1048575"),
        (NO_11, "G.f.: x*(2+x)/(1-x-x^2) + x^90", "fails at n = 90,"),
        (DYCK, "G.f.: (1-3x+x^2)/((1-x)(1-3x))", "a(5) = 42 and it gives 41"),
        (DERANGED, "a(n) = n*a(n-1) - (-1)^n", "fails at n = 2,"),
    ],
)
def test_a_false_one_is_refuted_even_past_the_data(improved, entry, claim, said):
    report = improved(*entry, f"Empirical: {claim}.")
    assert not lines(report, "proves")
    assert said in lines(report, "refutes")[0]


def test_agreement_far_past_the_data_is_no_proof(improved):
    name = "Number of compositions of n into parts 1 and 90."
    report = improved(name, lambda n: 1, "Empirical: a(n) = a(n-1).")
    assert "fails at n = 90, where the left side is 2" in lines(report, "proves", "refutes")[0]


def test_a_range_that_starts_too_early_is_refuted_and_a_missing_one_is_found(improved):
    rows = "Number of binary words of length n avoiding 01 and 111.", lambda n: min(n + 1, 3)
    [early] = lines(improved(*rows, "Empirical: a(n) = a(n-1) for n>1."), "proves", "refutes")
    assert "fails at n = 2," in early and "It is true for n >= 3." in early
    [found] = lines(improved(*rows, "Empirical: a(n) = a(n-1)."), "proves")
    assert found.startswith("a(n) = a(n-1) for n >= 3 ")


@pytest.mark.parametrize(
    "claim",
    ["a(n) = 7; n is prime", "a(n) = a(n-1)^2", "a(n) = n/0", "G.f.: 1/x", "G.f.: exp(1+x)"],
)
def test_what_cannot_be_decided_is_listed(improved, claim):
    report = improved(*NO_11, f"Empirical: {claim}")
    assert (report.status, len(report.unsettled)) == ("counted", 1)
    assert not lines(report, "proves", "refutes")


@pytest.mark.parametrize(
    "claim",
    [
        ["a(n) = [((n+3)^2 + 3)/12]."],
        ["a(n) = {(n+3)^2/12}."],
        ["a(n) = [((n+3)^2 + 3)*12^(-1)]."],
        ["a(n) = n", "only for n = 1..5."],
        ["a(n) = n", "(n < 6)."],
        ["a(n) = a(n-1) + a(n-2) - a(n-4) - a(n-5) + a(n-6)", "+ a(n-7)."],
    ],
)
def test_rounding_brackets_and_lines_that_go_on_are_not_misread(improved, claim):
    report = improved(*THREE_PARTS, f"Empirical: {claim[0]}", *claim[1:], "G.f.: known.")
    assert len(report.unsettled) == 1 and not lines(report, "proves", "refutes")


def test_brackets_that_only_group_and_a_signature_in_the_next_line_are_read(improved):
    claims = "a(n) = 2*[a(n-1) + a(n-2)] - a(n)", "G.f.: x/[1 - x*(1+x)] * {2 + x}"
    signed = [line for each in claims for line in (f"Empirical: {each}", "- _A. Name_")]
    assert len(lines(improved(*NO_11, *signed), "proves")) == 2


def test_a_refutation_quotes_the_range(improved):
    [line] = lines(improved(*NO_11, "Empirical: a(n) = n+1 for even n > 1."), "refutes")
    assert "a(n) = n+1 for n >= 2 with n == 0 (mod 2) fails at n = 4," in line


def test_data_that_repeat_are_not_shifted(improved):
    name = "Number of compositions of n into parts 1 and 90."
    report = improved(name, lambda n: int(n > 1), "Empirical: a(n) = a(n-1) for n>2.")
    assert (report.status, report.findings) == ("unread", [])


def test_a_failure_may_have_thousands_of_digits(improved):
    name = "Number of words of length n over a 10-letter alphabet."
    report = improved(name, lambda n: 10**n, "Empirical: G.f.: 1/(1-10x) + x^4400.")
    assert f"a(4400) = 1{'0' * 4400} and it gives 1" in lines(report, "refutes")[0]


@pytest.mark.parametrize("number", [" A999001 ", " "])
def test_a_file_pasted_from_the_site_is_read(tmp_path, number):
    file = write_entry(tmp_path, *NO_11, f"Empirical: {FIBONACCI}.")
    text = f"# Greetings\n\nSearch: id:a999001\nShowing 1-1 of 1\n\n{file.read_text()}\n# Licence\n"
    file.write_text(text.replace(" A999001 ", number), encoding="utf-8-sig", newline="\r\n")
    [report] = streamgen.improve("a999001", oeis_data=tmp_path, time_limit=None)
    assert len(lines(report, "proves")) == 1


def test_wrong_data_are_reported_and_nothing_is_proved(improved):
    report = improved(NO_11[0], lambda n: fibonacci(n + 2) + (n > 12), f"Empirical: {FIBONACCI}")
    [finding] = report.findings
    assert finding.kind == "disagrees" and "a(13) = 610, where the data have 611" in finding.text


def test_a_shifted_name_is_followed(improved):
    report = improved(DYCK[0], lambda n: DYCK[1](n + 1), offset=0)
    assert lines(report, "formula") == ["(n + 2)*a(n) = 2*(2*n + 1)*a(n-1) for n >= 1. - ~~~~"]
    assert "its name gives for n+1" in report.findings[0].argument


@pytest.mark.parametrize(
    ("name", "error", "status"),
    [
        (f"{NO_11[0][:-1]} (and of a weight that is nice).", 0, "unread"),
        (f"{NO_11[0][:-1]}; only the nice ones count.", 1, "unread"),
        (f"Fibonacci numbers: {NO_11[0]}", 1, "unread"),
        (f"Fibonacci numbers: {NO_11[0]}", 0, "counted"),
    ],
)
def test_a_name_that_is_read_in_part_never_disagrees(improved, name, error, status):
    report = improved(
        name, lambda n: fibonacci(n + 2) + error * (n == 9), f"Empirical: {FIBONACCI}"
    )
    assert (report.status, bool(report.findings)) == (status, status == "counted")


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        (NO_11[0], [5, 8, 13, 21]),
        ("Number of partitions of n into even parts.", [1, 2, 3, 5, 7, 11, 15, 22, 30, 42, 56, 77]),
        ("Number of independent sets in the n-cycle graph.", [2, 3, 4, 7, 11, 18, 29, 47, 76]),
    ],
)
def test_other_indexes_and_conventions_are_no_disagreement(improved, name, terms):
    report = improved(name, terms)
    assert (report.status, report.findings) == ("unread", []) and report.read_as


def test_only_the_kinds_of_formula_that_an_entry_lacks_are_offered(improved):
    function, recurrence = "G.f.: (1 + x)/(1 - x - x^2). - ~~~~", f"{FIBONACCI} for n >= 2. - ~~~~"
    assert lines(improved(*NO_11, offset=0), "formula") == [function, recurrence]
    assert lines(improved(*NO_11, FIBONACCI, offset=0), "formula", "proves") == [function]
    assert improved(*NO_11, FIBONACCI, "%C The g.f. is rational.").findings == []
    moved = "G.f.: (1 - sqrt(1 - 4*x))/(2*x) - 1 - x. - ~~~~"
    assert moved in lines(improved(*DYCK, offset=2), "formula")


def test_terms_are_offered_only_past_the_data_and_the_bfile(improved):
    link = '%H <a href="/A999001/b999001.txt">{}</a>'
    report = improved(*NO_11, has_bfile=False)
    assert lines(report, "terms")[0].startswith("a(17)-a(")
    assert report.bfile[17] == 4181 and report.bfile[200] == fibonacci(202)
    short = improved(*NO_11, link.format("Table of n, a(n) for n = 1..50"), has_bfile=False)
    assert "ends at a(50)" in short.findings[-1].text and "1..200</a>" in short.findings[-1].line
    assert not lines(improved(*NO_11), "terms")
    assert not lines(improved(*NO_11, link.format("Many terms"), has_bfile=False), "terms")


def test_a_linked_recurrence_is_read_if_the_clone_has_it(improved, tmp_path):
    link = '%H <a href="/A999001/a999001.txt">Empirical recurrence of order 2</a>'
    entry = *NO_11, link, "Empirical recurrence of order 2 (see link above)"
    (file := tmp_path / "files/A999/a999001.txt").parent.mkdir(parents=True)
    file.write_text("version https://git-lfs.github.com/spec/v1\n")
    assert f"{FIBONACCI} for n >= 3. - ~~~~" in lines(improved(*entry), "formula")
    file.write_text(f"Empirical: {FIBONACCI}\n")
    report = improved(*entry)
    assert len(lines(report, "proves")) == 1 and not report.unsettled


@pytest.mark.parametrize("error", [0, 1])
def test_a_triangles_data_are_compared(improved, error):
    name = "Triangle read by rows: T(n,k) is the number of compositions of n with k parts."
    rows = [comb(n, k) + error * ((n, k) == (5, 2)) for n in range(8) for k in range(n + 1)]
    report = improved(name, rows, "%K tabl,")
    said = "A count from the name gives T(6,3) = 10, where the data have 11. - ~~~~"
    assert (report.status, lines(report, "disagrees")) == ("counted", [said] * error)


def test_a_whole_clone_is_gone_through_and_tallied(tmp_path, capsys):
    write_entry(tmp_path, "Decimal expansion of a constant.", [1, 2], number=1)
    write_entry(tmp_path, *NO_11, number=2).write_bytes(b"\xff\x00%S A0")
    write_entry(tmp_path, *NO_11, f"Empirical: {FIBONACCI}", "G.f.: known.", number=3)
    flags = ["--oeis-data", str(tmp_path), "--time-limit", "1000"]
    assert main(["improve", *flags, "--json"]) == 0
    out, err = capsys.readouterr()
    reports = list(map(json.loads, out.splitlines()))
    assert [each["entry"] for each in reports] == ["A000001", "A000002", "A000003"]
    [finding] = reports[2]["findings"]
    assert finding["kind"] == "proves" and finding["text"].endswith(finding["line"])
    assert "3 of 3 entries (1 counted, 1 unread, 1 damaged); findings: 1 proves" in err
    assert main(["improve", "A000004", "a000001", *flags]) == 1
    out, err = capsys.readouterr()
    assert "A000004 is skipped as missing" in err and "its name cannot be read" in out


def test_an_entry_that_runs_out_of_time_is_skipped(tmp_path):
    write_entry(tmp_path, *NO_11)
    [report] = streamgen.improve(oeis_data=tmp_path, time_limit=1e-9)
    assert (report.status, report.findings) == ("time-limit", [])


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "needs --oeis-data"),
        (["45", "--oeis-data", "."], "expected an A-number"),
        (["--oeis-data", "."], "holds no entry"),
        (["--oeis-data", "nowhere"], "is not a folder"),
    ],
)
def test_bad_arguments_are_refused(arguments, said, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["improve", *arguments]) == 2
    assert said in capsys.readouterr().err
