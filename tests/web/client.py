"""A plain HTTP client for the tests, which shares no code with the server."""

import json
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit


@contextmanager
def opened(url, body=None, headers=(), method=None):
    parts = urlsplit(url)
    with closing(HTTPConnection(parts.netloc, timeout=60)) as connection:
        method = method or ("GET" if body is None else "POST")
        data = json.dumps(body) if isinstance(body, dict | list) else body
        connection.request(method, url.split(parts.netloc, 1)[1] or "/", data, dict(headers))
        with connection.getresponse() as response:
            yield response


def ask(url, *arguments, **options):
    """The status and the JSON body."""
    with opened(url, *arguments, **options) as response:
        assert response.headers.get_content_type() == "application/json"
        return response.status, json.load(response)


def get(url):
    status, body = ask(url)
    assert status == 200, body
    return body


def lines(response):
    """Yield the objects of a reply in JSON lines, but not its heartbeats."""
    assert (response.status, response.headers["Content-Type"]) == (200, "application/x-ndjson")
    return (json.loads(line) for line in response if line.strip())


def streamed(url, *arguments):
    with opened(url, *arguments) as response:
        return list(lines(response))


def events(response):
    """Yield (number, kind, record) for each complete event, and None for each comment."""
    while block := b"".join(iter(lambda: response.readline() or b"\n", b"\n")):
        if block.startswith(b":"):
            yield None
        elif block.endswith(b"}\n"):
            fields = dict(line.split(": ", 1) for line in block.decode().splitlines())
            yield int(fields["id"]), fields["event"], json.loads(fields["data"])
