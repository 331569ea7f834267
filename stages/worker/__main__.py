"""The program that a `Child` runs: it receives jobs, and sends back what they yield."""

import fcntl
import gc
import os
import pickle
import resource
import signal
import socket
import sys
import traceback
from contextlib import suppress

from stages.worker import wire
from store.errors import NO_SPACE, StoreError, no_space
from streamgen.alarm import is_lack_of_memory


def die_with_parent(lifeline: int) -> None:
    """Have the kernel end this process, even inside a C call, when the pipe's writer is gone.

    A parent that went before this call is noticed instead by the first message to it.
    """
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def limit_memory(size: int) -> str | None:
    """Bound what the process allocates, or give the reason why the system refuses to.

    Files that it maps, such as the store, do not count.
    """
    try:
        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if size and (soft == resource.RLIM_INFINITY or size < soft):
            resource.setrlimit(resource.RLIMIT_DATA, (size, hard))
    except (ValueError, OSError) as error:
        return str(error) or type(error).__name__
    return None


def die_if_out_of_memory(unraisable: "sys.UnraisableHookArgs") -> None:
    """Exit quietly if closing a generator runs out of memory, to spare the daemon's log."""
    if unraisable.exc_type is MemoryError:
        os._exit(1)
    sys.__unraisablehook__(unraisable)


def serve(parent: socket.socket, refusal: str | None) -> None:
    while True:
        wire.send(parent, ("idle", refusal))
        job = wire.receive(parent)
        try:
            for item in pickle.loads(job)():
                wire.send(parent, ("item", item))
        except StoreError as error:
            wire.send(parent, ("failure", error))
        except Exception as error:
            if is_lack_of_memory(error):
                # To the parent this is the same as being killed for using too much.
                os._exit(1)
            if isinstance(error, OSError) and error.errno in NO_SPACE:
                wire.send(parent, ("failure", no_space(error.filename, error.errno)))
                continue
            wire.send(parent, ("error", traceback.format_exc()))


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    die_with_parent(int(sys.argv[2]))
    sys.unraisablehook = die_if_out_of_memory
    refusal = limit_memory(int(sys.argv[3]))
    # The caches are many tuples without cycles, which the collector would walk again and again.
    gc.set_threshold(200_000, 20, 100)
    with suppress(EOFError, ConnectionError):
        serve(socket.socket(fileno=int(sys.argv[1])), refusal)
