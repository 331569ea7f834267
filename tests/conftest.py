"""Fixtures that run the real command and open real stores, and that watch the counting methods."""

import fcntl
import gc
import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, contextmanager, redirect_stdout

import pytest

from store.migrations import open_writer
from store.tables.settings import Settings
from streamgen.cli.main import main
from streamgen.counting import mined, solve, spectrum
from streamgen.counting.by_degree import ByDegree
from streamgen.counting.methods.words import Words
from tests.daemons import MIXED, SMALL, TEXTBOOK
from tests.forks import Forks
from tests.oeis_site import open_site

PATIENCE = 120


class Command:
    """`streamgen` in a subprocess. Daemons take any free port, and never reach the real OEIS.

    `start` always starts a new interpreter. The others take one of the `forks` where they can.
    """

    def __init__(self, folder, forks=None):
        self.started = []
        self._folder, self._forks = folder, forks

    def run(self, *arguments, **options):
        if self._forks and self._forks.can_run(options):
            return self._forks.run(self._words(arguments), PATIENCE, **options)
        line = self._line(arguments)
        return subprocess.run(line, capture_output=True, text=True, timeout=PATIENCE, **options)

    def start(self, *arguments, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
        self.started.append(subprocess.Popen(self._line(arguments), **options))
        return self.started[-1]

    def start_serving(self, db, *flags, **options):
        """Start a daemon, and return it with its URL once it listens. `logs` reads its log."""
        path = self._folder / f"{len(self.started)}.log"
        arguments = "serve", "--db", db, *flags
        with path.open("wb") as log:
            if self._forks and self._forks.can_run(options):
                daemon = self._forks.start(self._words(arguments), os.devnull, path, **options)
                self.started.append(daemon)
            else:
                daemon = self.start(*arguments, stderr=log, **options)

        def find_url():
            has_ended = daemon.poll() is not None
            urls = [line["url"] for line in self.logs(daemon) if "url" in line]
            assert urls or not has_ended, path.read_text()
            return urls

        return daemon, wait(find_url)[0].rstrip("/")

    def logs(self, daemon):
        """The log lines so far of a daemon from `start_serving`. Plain text is an `event` too."""
        text = (self._folder / f"{self.started.index(daemon)}.log").read_text()
        lines = text.split("\n")[:-1]
        return [json.loads(line) if line.startswith("{") else {"event": line} for line in lines]

    def output(self, *arguments):
        result = self.run(*arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def mine(self, db, *flags):
        self.output("serve", "--db", db, "--exit-when-done", *flags)

    def export(self, db):
        return [json.loads(line) for line in self._ask("export", "--db", db).splitlines()]

    def inspect(self, db):
        return json.loads(self._ask("inspect", "--db", db, "--json"))

    def close(self):
        for process in self.started:
            with process:
                process.kill()

    @staticmethod
    def _ask(*arguments):
        """In this process, as starting another costs far more than these commands do."""
        with redirect_stdout(io.StringIO()) as printed:
            assert main(list(map(str, arguments))) == 0
        return printed.getvalue()

    def _line(self, arguments):
        return [sys.executable, "-m", "streamgen", *self._words(arguments)]

    @staticmethod
    def _words(arguments):
        words = list(map(str, arguments))
        if words[:1] == ["serve"]:
            given = {word.partition("=")[0] for word in words}
            words += [] if "--oeis-url" in given else ["--offline"]
            words += [] if "--port" in given else ["--port", "0"]
        return words


def wait(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)
    return result


def pytest_collection_finish():
    """Enumeration makes millions of tuples, and each full collection would walk every test."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True, scope="session")
def _ignore_the_users_settings():
    for name in [name for name in os.environ if name.startswith("STREAMGEN_")]:
        del os.environ[name]
    # No test trusts a public authority, and every daemon would load them all.
    os.environ["SSL_CERT_FILE"] = os.devnull


@pytest.fixture(autouse=True, scope="session")
def forks(_ignore_the_users_settings):
    with closing(Forks()) as opened:
        yield opened


@pytest.fixture(scope="module")
def cli(tmp_path_factory, forks):
    with closing(Command(tmp_path_factory.mktemp("logs"), forks)) as command:
        yield command


@pytest.fixture(scope="session")
def search_with(tmp_path_factory, forks):
    """Gives a new copy of the store of an undisturbed run with some flags, and one worker.

    Each is mined once for all the processes of a test run.
    """
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own

    def copy(*flags):
        db = shared / hashlib.sha256(" ".join(map(str, flags)).encode()).hexdigest()
        folder = tmp_path_factory.mktemp("search")
        with db.with_suffix(".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not db.exists():
                Command(folder, forks).mine(folder / "db", *flags, "--workers", 1)
                (folder / "db").rename(db)
        return shutil.copytree(db, folder / "db")

    return copy


@pytest.fixture(scope="session")
def small_search(search_with):
    """The store of an undisturbed run with the flags `SMALL`. Tests only read it."""
    return search_with(*SMALL)


@pytest.fixture(scope="session")
def mixed_search(search_with):
    """The same with the flags `MIXED`."""
    return search_with(*MIXED)


@pytest.fixture(scope="session")
def textbook_search(search_with):
    """The same with the flags `TEXTBOOK`."""
    return search_with(*TEXTBOOK)


@pytest.fixture
def site():
    with open_site() as opened:
        yield opened


@pytest.fixture
def wait_for():
    return wait


@pytest.fixture
def store(tmp_path):
    """A new store for the default language, open for writing."""
    with open_writer(tmp_path / "db") as opened:
        with opened.write() as txn:
            Settings().save(txn)
        yield opened


@pytest.fixture
def ran(monkeypatch):
    """How many values other than 0 each method has given."""
    given = Counter()

    def watched(name, count):
        def tally(values):
            for value in values:
                given.update([name] if value else [])
                yield value

        def series(*arguments):
            values = count(*arguments)
            return None if values is None else tally(values)

        return series

    methods = tuple(each._replace(series=watched(each.name, each.series)) for each in solve.METHODS)
    monkeypatch.setattr(solve, "METHODS", methods)
    local = watched("neighbourhoods", spectrum.iter_local_terms)
    monkeypatch.setattr(spectrum, "iter_local_terms", local)
    monkeypatch.setattr(ByDegree, "terms", watched("by degree", ByDegree.terms))
    monkeypatch.setattr(Words, "terms", watched("words", Words.terms))
    for cache in (mined._summand_series, mined._series, mined._known_series):
        cache.cache_clear()
    return given


@pytest.fixture
def without(monkeypatch):
    """Within `with without(name, ...)`, those methods are not used."""

    @contextmanager
    def leave_out(*names):
        kept = tuple(method for method in solve.METHODS if method.name not in names)
        assert len(kept) + len(set(names) - {"words"}) == len(solve.METHODS)
        with monkeypatch.context() as patch:
            patch.setattr(solve, "METHODS", kept)
            if "words" in names:
                patch.setattr(spectrum, "words_of", lambda _: None)
                patch.setattr(spectrum, "with_guide", lambda sentence: (sentence, None))
            yield

    return leave_out
