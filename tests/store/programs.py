"""Other programs on the same store, each in a process of its own."""

import subprocess
import sys
import textwrap
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]

_CROWD = """
import lmdb, os, select, sys
def fill():
    try:
        while True:
            with env.begin() as txn:
                held.append(txn)
    except lmdb.ReadersFullError:
        pass
def connect():
    return lmdb.Environment(sys.argv[1], readonly=True, max_readers=2048, map_size=1 << 40)
env, held = connect(), []
if sys.argv[2] != "dead":
    fill()
elif not os.fork():
    env.close()
    env = connect()
    fill()
    os._exit(0)
else:
    os.wait()
print("full", flush=True)
while not select.select([0], [], [], 0.001)[0]:
    if sys.argv[2] == "greedy":
        fill()
"""


def python(script, *arguments):
    """Run a script that must succeed in silence, and return its lines."""
    # From Python 3.12 a fork beside threads is warned of, and some of the scripts are about that.
    quiet = ("-W", "ignore::DeprecationWarning")
    line = [sys.executable, *quiet, "-c", textwrap.dedent(script), *map(str, arguments)]
    result = subprocess.run(line, capture_output=True, text=True, timeout=120, cwd=ROOT)
    assert (result.returncode, result.stderr) == (0, ""), result.stderr
    return result.stdout.splitlines()


@contextmanager
def crowd(db, state):
    """Fill the table with `dead` or `live` readers. `greedy` ones take every place that is freed.

    The program stays for the block, as LMDB empties the table of a store that nobody has open.
    """
    line = [sys.executable, "-c", _CROWD, db, state]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        assert program.stdout.readline() == b"full\n"
        yield
