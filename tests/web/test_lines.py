"""Replies in JSON lines: errors, heartbeats, and a client that stalls."""

import asyncio
import json

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer

from streamgen.errors import InputError
from streamgen.web import lines


def with_reply(work, use):
    async def main():
        async def handler(request):
            return await lines.reply_in_lines(request, work)

        app = web.Application()
        app.router.add_get("/", handler)
        async with TestClient(TestServer(app)) as client, asyncio.timeout(60):
            return await use(await client.get("/"))

    return asyncio.run(main())


def test_silence_has_heartbeats_and_a_late_error_is_the_last_line(monkeypatch):
    monkeypatch.setattr(lines, "_HEARTBEAT_SECONDS", 0.001)
    was_heard = asyncio.Event()

    async def work(send):
        send({"term": "1"})
        await was_heard.wait()
        raise InputError("too wide")

    async def use(response):
        assert [await response.content.readline() for _ in range(2)] == [b'{"term": "1"}\n', b"\n"]
        was_heard.set()
        return json.loads(await response.content.read())

    assert with_reply(work, use) == {"error": "too wide", "status": 400}


def test_a_client_that_stalls_is_cut_off_and_its_work_ends(monkeypatch):
    monkeypatch.setattr(lines, "_STALL_SECONDS", 0.01)
    has_ended = asyncio.Event()

    async def work(send):
        send({"term": "1" * 30_000_000})
        try:
            await asyncio.Future()
        finally:
            has_ended.set()

    async def use(response):
        await has_ended.wait()
        with pytest.raises(Exception, match="not completed"):
            await response.read()

    with_reply(work, use)
