"""Subscribers of a daemon that is killed, stopped, or kept waiting by one of them."""

import json
import signal
import socket
from itertools import islice
from urllib.parse import urlsplit

from store.migrations import open_editor
from tests.catalogues import fill
from tests.web.client import ask, events, get, opened


def test_every_event_arrives_once_across_kills(cli, tmp_path, wait_for):
    db, flags = tmp_path / "db", ["--max-literals", 3, "--workers", 1]
    daemon, url = cli.start_serving(db, *flags)
    flags += ["--port", urlsplit(url).port]
    with (tmp_path / "tail").open("w") as output:
        tail = cli.start("tail", "--url", url, "--after", 0, stdout=output)
    seen = []

    def resume():
        headers = {"Last-Event-ID": str(seen[-1][0])} if seen else {}
        return opened(f"{url}/api/stream?after=0", headers=headers)

    for _ in range(2):
        with resume() as response:
            stream = filter(None, events(response))
            seen += islice(stream, 20)
            daemon.kill()
        daemon.wait()
        daemon, _ = cli.start_serving(db, *flags)
    wait_for(lambda: get(f"{url}/api/status")["complete"])
    last = get(f"{url}/api/status")["events"]
    with resume() as response:
        seen += islice(filter(None, events(response)), last - len(seen))
    wait_for(lambda: (tmp_path / "tail").read_text().count("\n") >= last)
    tail.send_signal(signal.SIGINT)

    tailed = [json.loads(line) for line in (tmp_path / "tail").read_text().splitlines()]
    assert [number for number, _, _ in seen] == list(range(1, last + 1))
    assert [(e["number"], e["event"], e["id"]) for e in tailed] == [
        (number, kind, record["id"]) for number, kind, record in seen
    ]
    announced = [record["id"] for _, kind, record in seen if kind == "sequence"]
    assert announced == [record["id"] for record in cli.export(db)]
    daemon.kill()


def test_a_stalled_subscriber_holds_up_neither_the_others_nor_the_exit(cli, tmp_path, wait_for):
    flags = ("--max-literals", 2, "--workers", 1, "--token", "secret")
    daemon, url = cli.start_serving(tmp_path / "db", *flags)
    with socket.socket() as stalled, opened(f"{url}/api/stream?after=0") as response:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        stalled.connect(("127.0.0.1", urlsplit(url).port))
        stalled.sendall(b"GET /api/stream?after=0 HTTP/1.1\r\nHost: localhost\r\n\r\n")
        wait_for(lambda: get(f"{url}/api/status")["complete"])
        # More than the sockets' buffers hold, and logged by another process, as `extend` does.
        with open_editor(tmp_path / "db") as store:
            fill(store, [(1, (i, 10**20_000)) for i in range(600)])
        last = get(f"{url}/api/status")["events"]
        numbers = [number for number, _, _ in islice(filter(None, events(response)), last)]
        assert numbers == list(range(1, last + 1))
        question = {"sentence": "E x U(x)", "terms": 2}
        assert ask(f"{url}/api/count", question)[0] == 401
        answer = ask(f"{url}/api/count", question, {"Authorization": "Bearer secret"})
        assert answer[1]["terms"] == ["1", "3"]
        daemon.terminate()
        assert not any(events(response))
        assert daemon.wait(30) == 0
