from argparse import ArgumentParser

import pytest

from streamgen.cli import serve
from streamgen.cli.config import parse_arguments
from streamgen.cli.main import main
from streamgen.errors import InputError


def parse(*argv):
    parser = ArgumentParser()
    serve.configure(parser)
    return parse_arguments(parser, list(map(str, argv)), lambda name: name == "format")


def test_flags_beat_variables_which_beat_the_file(tmp_path, monkeypatch):
    config = tmp_path / "c.toml"
    config.write_text(
        'terms = 3\nworkers = 3\nmax-k = 3\nexit_when_done = true\nformat = "csv"\n'
        'disable-rule = ["negations", "subsumption"]'
    )
    monkeypatch.setenv("STREAMGEN_TERMS", "2")
    monkeypatch.setenv("STREAMGEN_WORKERS", "2")
    args = parse("--config", config, "--terms", 1)
    assert (args.terms, args.workers, args.max_k, args.exit_when_done) == (1, 2, 3, True)
    assert args.disable_rule == ["negations", "subsumption"]
    assert parse("--config", config, "--disable-rule", "isomorphic").disable_rule == ["isomorphic"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wrokers = 2", "no command has a flag --wrokers"),
        ("workers = 0", "--workers"),
        ("workers = [1]", "single value"),
        ('preset = "big"', "paper-fo2"),
        ('offline = "maybe"', "true or false"),
        ("workers =", "not TOML"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, message):
    (tmp_path / "c.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        parse("--config", tmp_path / "c.toml")


def test_a_bad_variable_is_named(monkeypatch, capsys):
    monkeypatch.setenv("STREAMGEN_FORMAT", "xml")
    assert main(["export"]) == 2
    assert "STREAMGEN_FORMAT" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flag", "value"),
    [
        ("--unary", "5"),
        ("--max-k", "10"),
        ("--max-literals", "256"),
        ("--workers", "0"),
        ("--terms", "ten"),
        ("--time-limit", "nan"),
        ("--port", "65536"),
        ("--disable-rule", "all"),
    ],
)
def test_a_bad_value_names_its_flag(capsys, flag, value):
    with pytest.raises(SystemExit, match="2"):
        parse(flag, value)
    assert f"argument {flag}:" in capsys.readouterr().err


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_the_encodings_of_a_file_of_sentences(tmp_path, encoding, newline):
    text = '# café\nworkers = 3\ntoken = "a#b" # é\n'.replace("\n", newline)
    (tmp_path / "c.toml").write_bytes(text.encode(encoding))
    args = parse("--config", tmp_path / "c.toml")
    assert (args.workers, args.token) == (3, "a#b")


def test_a_value_in_a_legacy_code_page_is_not_guessed(tmp_path):
    (tmp_path / "c.toml").write_bytes('workers = 3\ndb = "#café"\n'.encode("cp1252"))
    with pytest.raises(InputError, match=r"not UTF-8 \(line 2\)"):
        parse("--config", tmp_path / "c.toml")
