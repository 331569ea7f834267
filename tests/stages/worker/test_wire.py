import pickle
import signal
import socket
import threading

import pytest

from stages.worker import wire


def test_a_message_is_whole_though_signals_interrupt_its_reading():
    ours, theirs = socket.socketpair()
    message, reader = bytes(range(256)) * 4000, threading.get_ident()
    pickled = pickle.dumps(message)

    def trickle():
        theirs.sendall(len(pickled).to_bytes(8, "little"))
        for start in range(0, len(pickled), 300_000):
            theirs.sendall(pickled[start : start + 300_000])
            signal.pthread_kill(reader, signal.SIGUSR1)
        wire.send(theirs, "next")

    before, writer = (
        signal.signal(signal.SIGUSR1, lambda *_: None),
        threading.Thread(target=trickle),
    )
    with ours, theirs:
        writer.start()
        received = [pickle.loads(wire.receive(ours)) for _ in range(2)]
        writer.join()
    signal.signal(signal.SIGUSR1, before)
    assert received == [message, "next"]


@pytest.mark.parametrize("sent", [b"", b"\x09\0\0", (9).to_bytes(8, "little") + b"half"])
def test_a_message_that_is_cut_short_is_the_end(sent):
    ours, theirs = socket.socketpair()
    with theirs:
        theirs.sendall(sent)
    with ours, pytest.raises(EOFError):
        wire.receive(ours)
