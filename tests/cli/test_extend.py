import pytest

from store.migrations import open_writer
from streamgen.cli.main import main
from streamgen.logic.numerals import from_decimal


@pytest.fixture(scope="module")
def mined(cli, tmp_path_factory):
    db = tmp_path_factory.mktemp("extend") / "db"
    cli.mine(db, "--max-literals", 1, "--workers", 1)
    return db, {tuple(record["terms"][:3]): record["id"] for record in cli.export(db)}


def stored_terms(cli, db, sequence):
    (record,) = (record for record in cli.export(db) if record["id"] == sequence)
    return list(map(from_decimal, record["terms"]))


def test_extend_stores_long_terms_beside_the_daemons_lock(cli, mined):
    db, ids = mined
    sequence, expected = ids["1", "9", "343"], [(2**n - 1) ** n for n in range(1, 131)]
    with open_writer(db):
        printed = cli.output("extend", sequence, "--db", db, "--terms", 130)
    assert list(map(from_decimal, printed.strip().split(", "))) == expected
    assert cli.output("extend", sequence, "--db", db, "--terms", 2) == "1, 9\n"
    assert stored_terms(cli, db, sequence) == expected
    last = cli.output("bfile", sequence, "--db", db, "--max-digits", 0).splitlines()[-1].split()
    assert list(map(from_decimal, last)) == [130, expected[-1]]


def test_bfile_counts_what_is_missing_and_stores_nothing(cli, mined):
    db, ids = mined
    sequence = ids["1", "4", "27"]
    comment, *lines = cli.output("bfile", sequence, "--db", db, "--terms", 25).splitlines()
    assert comment.startswith("# ") and "E=1" in comment
    assert lines == [f"{n} {n**n}" for n in range(1, 26)]
    assert len(stored_terms(cli, db, sequence)) == 10


def test_the_terms_reached_at_the_time_limit_are_kept(cli, mined):
    db, ids = mined
    sequence = ids["1", "7", "169"]
    result = cli.run("extend", sequence, "--db", db, "--terms", 100_000, "--time-limit", 1)
    terms = stored_terms(cli, db, sequence)
    assert result.returncode == 1 and f"after {len(terms)} of 100000 terms" in result.stderr
    assert len(terms) > 10
    assert terms == [2 ** (n * n) - (2**n - 1) ** n for n in range(1, len(terms) + 1)]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (("extend", "0" * 20), 2, "--terms"),
        (("extend", "0" * 20, "--terms", "12"), 1, "no sequence"),
        (("bfile", "0" * 20), 1, "no sequence"),
        (("bfile", "nonsense"), 2, "nonsense"),
    ],
)
def test_refusals_name_their_cause(mined, capsys, arguments, status, message):
    assert main([*arguments, "--db", str(mined[0])]) == status
    assert message in capsys.readouterr().err


def test_bfile_stops_at_a_thousand_digits_and_says_so(cli, mined):
    db, ids = mined
    result = cli.run("bfile", ids["1", "4", "27"], "--db", db, "--terms", 100_000)
    last = max(n for n in range(1, 500) if n**n < 10**1000)
    assert result.returncode == 0 and result.stdout.endswith(f"\n{last} {last**last}\n")
    said = f"a({last + 1}) has more than 1,000 digits"
    assert said in result.stderr and "--max-digits" in result.stderr
    assert f"# {said}" in result.stdout


def test_an_offset_renumbers_the_lines_and_the_comment(cli, mined):
    db, ids = mined
    text = cli.output("bfile", ids["1", "4", "27"], "--db", db, "--terms", 3, "--offset", -1)
    comment, *lines = text.splitlines()
    assert "on n + 2 elements" in comment and lines == ["-1 1", "0 4", "1 27"]


@pytest.mark.parametrize("by", ["file", "variable"])
def test_the_settings_for_mining_cut_nothing_short(mined, tmp_path, monkeypatch, capsys, by):
    db, ids = mined
    config = tmp_path / "streamgen.toml"
    config.write_text("time-limit = 0.000001\n" + "terms = 4\n" * (by == "file"))
    if by == "variable":
        monkeypatch.setenv("STREAMGEN_TERMS", "4")
    for flags, lines in {(): 10, ("--terms", "3"): 3, ("--terms", "40"): 40}.items():
        line = ["bfile", ids["1", "4", "27"], "--db", str(db), "--config", str(config), *flags]
        assert main(line) == 0
        assert capsys.readouterr().out.endswith(f"\n{lines} {lines**lines}\n")
