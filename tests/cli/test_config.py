import gzip
import resource
from argparse import ArgumentParser
from functools import partial
from importlib.metadata import version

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
        ("workers =\u00a02", "a no-break space there"),
        ("db = \u201cdata\u201d", "a left double quotation mark there"),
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


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a = " + b"[" * 5000, "over 4,000 characters in line 1"),
        (b"a = " + b"[\n" * 5000, "nests its values too deeply"),
        (b"a = " + b"{a=" * 1000, "nests its values too deeply"),
        (b"a." * 30_000 + b"a = 1", "over 4,000 characters"),
        (b"A000045 ,0,1,1,2,3,5,8,\n" * 10_000, "over 64,000 bytes"),
        (gzip.compress(b"workers = 2", mtime=0), "not UTF-8"),
    ],
    ids=["brackets", "lines of brackets", "braces", "dots", "a dump", "gzip"],
)
def test_a_wrong_file_gets_one_line(tmp_path, capsys, content, message):
    (tmp_path / "c.toml").write_bytes(content)
    assert main(["export", "--config", str(tmp_path / "c.toml")]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize("flag", ["--config", "--tls-ca-file", "--tls-cert", "--db"])
def test_an_endless_device_is_refused_under_a_cap_on_memory(cli, tmp_path, flag):
    cap = partial(resource.setrlimit, resource.RLIMIT_DATA, (300 << 20, 300 << 20))
    flags = ("--db", tmp_path, "--scheduler", "tls://127.0.0.1:1", flag, "/dev/zero")
    result = cli.run("serve", *flags, preexec_fn=cap)
    [line] = result.stderr.splitlines()
    assert result.returncode == 2
    assert line.startswith(f"streamgen: {flag}: /dev/zero ")


def test_the_version_is_that_of_the_package(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"streamgen {version('streamgen')}\n"
