"""A program that follows the user docs of an earlier release keeps working."""

import asyncio
import dataclasses
import doctest
import inspect
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import aiohttp
import msgpack
import pytest

import streamgen
from streamgen.cli.main import main
from tests.daemons import connect
from tests.releases import asking

HERE = Path(__file__).parent
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
CHANGED = {
    r"(?m)^format +\d$": "format ...",
    r"digraphs on n labelled vertices in which\s+every vertex has exactly one .*": "...",
    r"'every vertex has exactly one out-neighbour; .*'": "'...'",
    r"in which the block 00 does not occur": "avoiding 00",
    r"(?<=label)l(?=ed [erv])|(?<=neighbo)u": "",
    r"(?<=\*a\(n-2\) for n >= 3  \()a conjecture.*": "proved)",
    r"(?s)(?<=%S A000000 )2,3,5,8,.*a\(4\) = 8:": "1,2,3,5,8,13,...",
}
"""Output that differs on purpose, with what stands for it. CHANGELOG.md has a step for each."""
DROPPED = {"POST /api/explain {}": {".oeis.attribution", ".oeis.attribution: string"}}
"""Fields that were sent but not promised: the docs give an attribution only to a match."""


def blocks(kind):
    """Each block of the releases' docs once, however many of them show it."""
    text = "".join(file.read_text() for file in sorted(HERE.glob("*/examples.md")))
    for pattern, replacement in CHANGED.items():
        text = re.sub(pattern, replacement, text)
    found = re.findall(r"^```(\w*)\n(.*?)^```$", text, re.M | re.S)
    return list(dict.fromkeys(block for language, block in found if language == kind))


@pytest.fixture(scope="module")
def mined(search_with):
    return search_with("--max-literals", 3)


@pytest.fixture
def as_the_docs_assume(mined, tmp_path, monkeypatch):
    shutil.copytree(mined, tmp_path / "streamgen-data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for name, value in {"STREAMGEN_OFFLINE": "1", "STREAMGEN_PORT": "0", "COLUMNS": "100"}.items():
        monkeypatch.setenv(name, value)


def run(command, capsys):
    """In this process where that is possible, as starting another costs more than most commands."""
    words = shlex.split(command)
    if "|" in words or "serve" in words:
        result = subprocess.run(command, shell=True, capture_output=True, text=True, timeout=120)
        return result.returncode, result.stdout, result.stderr
    return main(words[1:]), *capsys.readouterr()


def test_the_commands_print_what_the_docs_show(as_the_docs_assume, capsys):
    examples = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks("console")), re.M)
    assert len(examples) > 25
    check = doctest.OutputChecker().check_output
    for command, shown in examples:
        status, out, err = run(command, capsys)
        agrees = not shown or any(check(shown, got, LOOSELY) for got in (out, err + out))
        assert agrees and not status, f"$ {command}\n{err}{out}\nbut the docs showed\n{shown}"


def test_the_python_sessions_give_what_the_docs_show(as_the_docs_assume):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, "docs", None, 0)
    results = doctest.DocTestRunner(verbose=False, optionflags=LOOSELY).run(session)
    assert results.attempted > 15 and not results.failed


@pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")
def test_the_sentences_have_the_terms_that_the_docs_show():
    examples = dict(re.findall(r"(?m)^(\S.*?) +# (\d[\d/, ]*)$", "".join(blocks(""))))
    assert len(examples) > 25
    for text, terms in examples.items():
        expected = [Fraction(term) for term in terms.split(",")]
        assert streamgen.spectrum(text, len(expected)) == expected, text


def test_the_python_names_take_the_same_parameters(release):
    for name, parameters in release.python.items():
        thing = pkgutil.resolve_name(name)
        if dataclasses.is_dataclass(thing):
            assert set(parameters) <= {field.name for field in dataclasses.fields(thing)}
        elif parameters:
            today = inspect.signature(thing).parameters
            assert set(parameters) <= set(today), name
            by_place = [
                each for each in today if today[each].kind != inspect.Parameter.KEYWORD_ONLY
            ]
            assert all(old == new for old, new in zip(parameters, by_place, strict=False)), name


def test_the_commands_have_their_flags(release, capsys):
    for command, flags in release.flags.items():
        with pytest.raises(SystemExit):
            main([command, "--help"])
        assert set(flags) <= set(re.findall(r"--[a-z-]+", capsys.readouterr().out)), command


def test_the_commands_print_the_same_fields(release, resumed, capsys):
    for line, fields in release.commands.items():
        words = asking.fill_in(line, release.matched).split()
        assert main([*words, "--db", str(resumed.db)]) == 0
        assert set(fields) - asking.printed_fields(line, capsys.readouterr().out) == set(), line


def test_the_routes_give_the_same_fields(release, resumed):
    assert len(release.http) > 12
    for request, fields in release.http.items():
        # CHANGELOG.md has the step for lists that now fold shifts.
        asked = request.replace("?order=interest", "?shifts=true&order=interest")
        status, given = asking.ask_daemon(resumed.url, asked, release.matched)
        assert status == 200 and set(fields) - given <= DROPPED.get(request, set()), request
    refusal = asking.ask_daemon(resumed.url, "GET /api/sequences?layer=x", release.matched)
    assert refusal[0] == 400 and ".error: string" in refusal[1]


def test_the_streams_have_their_headers_and_messages(resumed):
    with connect(resumed.url) as connection:
        connection.request("GET", "/api/stream?after=0&heartbeat=1", headers={"Last-Event-ID": 1})
        response = connection.getresponse()
        assert response.headers["Streamgen-After"] == "1"
        assert int(response.headers["Streamgen-Last-Event"]) > 1
        lines = (line.decode().strip() for line in response)
        event = [next(line for line in lines if line.startswith("id:")), next(lines), next(lines)]
        assert event[:2] == ["id: 2", "event: sequence"] and event[2].startswith('data: {"')

    async def first_message():
        url = f"{resumed.url}/api/ws?after=0&format=msgpack"
        async with aiohttp.ClientSession() as session, session.ws_connect(url) as socket:
            return msgpack.unpackb(await socket.receive_bytes())

    message = asyncio.run(first_message())
    assert (message["id"], message["event"]) == (1, "sequence") and message["data"]["terms"]
