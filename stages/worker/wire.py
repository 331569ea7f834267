"""Messages between the daemon and a worker: a length, and then a pickle."""

import pickle
import socket
import struct

_LENGTH = struct.Struct("<Q")


def send(end: socket.socket, message: object) -> None:
    pickled = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    end.sendall(_LENGTH.pack(len(pickled)) + pickled)


def receive(end: socket.socket) -> bytes:
    """The next pickle.

    Raises:
        EOFError: The other end has gone.
    """
    [length] = _LENGTH.unpack(_read(end, _LENGTH.size))
    return _read(end, length)


def _read(end: socket.socket, length: int) -> bytes:
    """In one call, unless a signal cuts it short: beside a commit, each has to win back the GIL."""
    data = b""
    while len(data) < length:
        if not (more := end.recv(length - len(data), socket.MSG_WAITALL)):
            raise EOFError
        data += more
    return data
