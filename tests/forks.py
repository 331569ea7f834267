"""Running `streamgen` in forks of a process that has imported it, as that is most of a short run.

Each run is still a process of its own, with its own signals, locks and exit status.
"""

import gc
import json
import os
import runpy
import select
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from streamgen.cli.main import COMMANDS


class Fork:
    """What the tests use of `subprocess.Popen`. Its parent writes its id, and then its status."""

    def __init__(self, parent, arguments):
        self._parent, self._arguments = parent, arguments
        self.pid, self.returncode = int(parent.readline()), None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.wait()

    def wait(self, timeout=None):
        if self.returncode is None:
            if not select.select([self._parent], [], [], timeout)[0]:
                raise subprocess.TimeoutExpired(self._arguments, timeout)
            with self._parent:
                self.returncode = int(self._parent.readline())
        return self.returncode

    def poll(self):
        with suppress(subprocess.TimeoutExpired):
            return self.wait(0)

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)


class Forks:
    """It starts commands in the environment in which it was made."""

    def __init__(self):
        self._environment, self._server = _environment(), None

    def can_run(self, options):
        """Other options, and other variables, must act on an interpreter as it starts."""
        return options.keys() <= {"cwd"} and _environment() == self._environment

    def start(self, arguments, stdout, stderr, cwd="."):
        """Start a command that writes to the files with these paths."""
        if not self._server:
            self._requests, stdin = socket.socketpair()
            line, root = [sys.executable, "-m", "tests.forks"], Path(__file__).parents[1]
            with stdin:
                self._server = subprocess.Popen(
                    line, stdin=stdin, stdout=subprocess.DEVNULL, cwd=root
                )
        ours, theirs = socket.socketpair()
        with ours:
            with theirs:
                socket.send_fds(self._requests, [b"."], [theirs.fileno()])
            paths = map(os.path.abspath, (cwd, stdout, stderr))
            ours.sendall(json.dumps([arguments, *paths]).encode() + b"\n")
            return Fork(ours.makefile("rb", buffering=0), arguments)

    def run(self, arguments, timeout, cwd="."):
        """Do as `subprocess.run` does for text that it captures."""
        with TemporaryDirectory() as folder:
            outputs = Path(folder, "stdout"), Path(folder, "stderr")
            with self.start(arguments, *outputs, cwd) as fork:
                try:
                    status = fork.wait(timeout)
                finally:
                    fork.kill()
            return subprocess.CompletedProcess(arguments, status, *map(Path.read_text, outputs))

    def close(self):
        if self._server:
            self._requests.close()
            self._server.wait()


def _environment():
    return {name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"}


def _fork_for_each_request():
    """Return in each fork, with its connection to the test. The server itself exits at the end."""
    with socket.socket(fileno=os.dup(0)) as requests:
        while True:
            descriptors = socket.recv_fds(requests, 1, 1)[1]
            # Unlike ignoring SIGCHLD, this keeps their CPU time in that of the test run.
            with suppress(ChildProcessError):
                while os.waitpid(-1, os.WNOHANG)[0]:
                    pass
            if not descriptors:
                sys.exit()
            if not os.fork():
                return descriptors[0]
            os.close(descriptors[0])


def _fork_and_report(descriptor):
    """Return the request in a further fork, whose id and status this process tells the test."""
    with open(descriptor, "r+b", buffering=0) as test:
        request = json.loads(test.readline())
        if not (pid := os.fork()):
            return request
        try:
            test.write(b"%d\n" % pid)
            test.write(b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
        finally:
            os._exit(0)


def _become_the_command(arguments, cwd, *outputs):
    os.chdir(cwd)
    for number, path in enumerate([os.devnull, *outputs]):
        with open(path, "w" if number else "r") as file:
            os.dup2(file.fileno(), number)
    sys.argv[1:] = arguments
    runpy.run_module("streamgen", run_name="__main__")


if __name__ == "__main__":
    for command in (*COMMANDS, "daemon"):
        import_module(f"streamgen.cli.{command}")
    # A fork's collector would touch, and so copy, every page.
    gc.freeze()
    _become_the_command(*_fork_and_report(_fork_for_each_request()))
