"""Fixtures that run the real command and open real stores."""

import json
import os
import subprocess
import sys
import time

import pytest

from stages.settings import Settings
from store.database import open_writer

PATIENCE = 120


class Command:
    """`streamgen` in a subprocess. The daemons that it starts are offline."""

    def __init__(self):
        self.started = []

    def run(self, *arguments, **options):
        return subprocess.run(
            self._line(arguments), capture_output=True, text=True, timeout=PATIENCE, **options
        )

    def start(self, *arguments, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
        self.started.append(subprocess.Popen(self._line(arguments), **options))
        return self.started[-1]

    def output(self, *arguments):
        result = self.run(*arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def mine(self, db, *flags):
        self.output("serve", "--db", db, "--exit-when-done", *flags)

    def export(self, db):
        return [json.loads(line) for line in self.output("export", "--db", db).splitlines()]

    def inspect(self, db):
        return json.loads(self.output("inspect", "--db", db, "--json"))

    def close(self):
        for process in self.started:
            with process:
                process.kill()

    @staticmethod
    def _line(arguments):
        offline = ["--offline"] if arguments[:1] == ("serve",) else []
        return [sys.executable, "-m", "streamgen", *map(str, arguments), *offline]


@pytest.fixture(autouse=True, scope="session")
def _ignore_the_users_settings():
    for name in [name for name in os.environ if name.startswith("STREAMGEN_")]:
        del os.environ[name]


@pytest.fixture(scope="module")
def cli():
    command = Command()
    yield command
    command.close()


@pytest.fixture
def wait_for():
    def wait(condition, seconds=PATIENCE):
        deadline = time.monotonic() + seconds
        while not (result := condition()):
            assert time.monotonic() < deadline, "the condition never held"
            time.sleep(0.01)
        return result

    return wait


@pytest.fixture
def store(tmp_path):
    """A new store for the default language, open for writing."""
    with open_writer(tmp_path / "db") as opened:
        with opened.write() as txn:
            Settings().save(txn)
        yield opened
