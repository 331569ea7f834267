"""Messages between the daemon and a worker: a length, and then a pickle."""

import pickle
import socket
import struct

_LENGTH = struct.Struct("<Q")


def send(end: socket.socket, message: object) -> None:
    pickled = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    end.sendall(_LENGTH.pack(len(pickled)) + pickled)


def receive(end: socket.socket) -> bytes:
    """Wait for the next message, and give it still pickled.

    Raises:
        EOFError: The other end has gone.
    """
    [length] = _LENGTH.unpack(_read(end, _LENGTH.size))
    return _read(end, length)


def _read(end: socket.socket, length: int) -> bytes:
    """Read in as few calls as possible, since each must win the GIL back from a commit."""
    data = b""
    while len(data) < length:
        if not (more := end.recv(length - len(data), socket.MSG_WAITALL)):
            raise EOFError
        data += more
    return data
