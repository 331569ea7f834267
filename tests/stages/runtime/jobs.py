"""Jobs for the tests of the pool. Workers import them by name."""

import os
import signal


def report_pid():
    yield os.getpid()


def get_stuck_in_c():
    yield os.getpid()
    yield sum(range(10**15))


def die():
    yield os.getpid()
    os.kill(os.getpid(), signal.SIGKILL)


def die_once(flag):
    if not flag.exists():
        flag.touch()
        yield from die()
    yield "survived"


def divide(a, b):
    yield a / b


HOARD = []


def hoard(size):
    HOARD.append(bytes(size))
    yield os.getpid()


def fail(error):
    yield os.getpid()
    raise error
