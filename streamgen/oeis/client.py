"""The client for the site. It runs on asyncio, and every request passes one rate limiter."""

import asyncio
import os
import time
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import aiohttp

from streamgen.oeis.entries import Entry, format_number
from streamgen.oeis.proxies import ProxyError, proxy_for
from streamgen.oeis.rate_limit import RateLimiter
from streamgen.oeis.replies import (
    UnavailableError,
    queries,
    read_page,
    row_queries,
    says_no_results,
)
from streamgen.rows import Row
from streamgen.urls import split_credentials

_PAGE = 10
_PAGES = 3
_PATIENCE = 15.0
_LONGEST_RETRY_AFTER = 7 * 86400.0
_LARGEST_REPLY = 1 << 25
_LARGEST_DUMP = 1 << 30
_DOWNLOAD_TIMEOUTS = 60
_CONNECT_ERRORS = (ProxyError, aiohttp.ClientConnectorError, aiohttp.ClientHttpProxyError)
_VALIDATORS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class Hits(NamedTuple):
    entries: list[Entry]
    complete: bool
    """False if there were too many results to see them all."""


class Client:
    """Asks the site. A method tries once, and raises `UnavailableError` without a real answer.

    Clients that are given the same `folder` share one `RateLimiter`, also across runs.
    """

    def __init__(self, url: str, spacing: float, timeout: float, folder: Path) -> None:
        url, self._authorisation = split_credentials(url)
        self._url = url.rstrip("/")
        self._timeout = timeout
        self._limiter = RateLimiter(url, spacing, timeout, folder)
        self.patience = max(_PATIENCE, spacing)
        """The longest pause that a command, or a run which is ready to exit, should wait for."""

    @property
    def pause(self) -> float:
        """The seconds until the next request may leave."""
        return self._limiter.pause

    def back_off(self) -> None:
        """Count a failure, such as a download that turns out not to be a dump."""
        self._limiter.back_off()

    async def entry(self, number: int) -> Entry | None:
        """Fetch an entry, or None if the site does not have it."""
        async with self._get(f"/{format_number(number)}", {"fmt": "json"}, also=404) as response:
            if response.status == 404:
                return None
            for entry in read_page(await self._read(response)).entries:
                if entry.number == number:
                    return entry
            raise UnavailableError("its reply lacks the entry that was asked for")

    async def search(self, terms: Sequence[str]) -> Hits:
        """Search the site. It ignores signs and positions, so each hit needs checking."""
        return await self._search_all(queries(terms))

    async def search_rows(self, rows: Sequence[Row]) -> Hits:
        """As `search`, for a triangle."""
        return await self._search_all(row_queries(rows))

    async def _search_all(self, asked: Sequence[str]) -> Hits:
        answers = [await self._search(query) for query in asked]
        entries = [entry for answer in answers for entry in answer.entries]
        return Hits(entries, all(answer.complete for answer in answers))

    async def download(
        self,
        name: str,
        target: Path,
        conditions: Mapping[str, str],
        progress: Callable[[int, int | None], None],
    ) -> dict[str, str] | None:
        """Save a file and give the conditions for the next request, or None if it is unchanged."""
        also = 304 if conditions else 200
        async with self._get(f"/{name}", {}, conditions, also) as response:
            if response.status == 304:
                return None
            with target.open("wb") as file:
                async with asyncio.timeout(_DOWNLOAD_TIMEOUTS * self._timeout):
                    async for chunk in _chunks(response, _LARGEST_DUMP):
                        file.write(chunk)
                        progress(file.tell(), response.content_length)
            headers = response.headers
            if modified := _read_date(headers.get("Last-Modified", "")):
                os.utime(target, (modified, modified))
            return {ask: headers[told] for told, ask in _VALIDATORS.items() if told in headers}

    async def _search(self, query: str) -> Hits:
        found: dict[int, Entry] = {}
        for start in range(0, _PAGES * _PAGE, _PAGE):
            parameters = {"q": query, "fmt": "json"} | ({"start": str(start)} if start else {})
            async with self._get("/search", parameters) as response:
                page = read_page(await self._read(response))
            if not page.entries and not found:
                is_none = (
                    await self._has_no_results(query) if page.total is None else not page.total
                )
                return Hits([], is_none)
            known = len(found)
            found |= {entry.number: entry for entry in page.entries}
            # Past the end, the site repeats the last page.
            if len(page.entries) < _PAGE or len(found) in (known, page.total):
                return Hits(list(found.values()), len(found) >= (page.total or 0))
        return Hits(list(found.values()), False)

    async def _has_no_results(self, query: str) -> bool:
        async with self._get("/search", {"q": query, "fmt": "text"}) as response:
            return says_no_results(await self._read(response))

    async def _read(self, response: aiohttp.ClientResponse) -> bytes:
        async with asyncio.timeout(self._timeout):
            return b"".join([chunk async for chunk in _chunks(response, _LARGEST_REPLY)])

    @asynccontextmanager
    async def _get(
        self,
        path: str,
        parameters: Mapping[str, str],
        headers: Mapping[str, str] | None = None,
        also: int = 200,
    ) -> AsyncIterator[aiohttp.ClientResponse]:
        """Make a request that succeeds if its status is 200 or `also`, and the block does."""
        agent = f"streamgen/{version('streamgen')} (automated lookup of integer sequences)"
        # aiohttp drops this header when a redirect leads to another origin.
        login = {"Authorization": self._authorisation} if self._authorisation else {}
        headers = {**login, **(headers or {})}
        try:
            # Requests are too far apart for a connection to be worth keeping.
            async with (
                aiohttp.ClientSession(
                    headers={"User-Agent": agent},
                    timeout=aiohttp.ClientTimeout(sock_read=self._timeout),
                    middlewares=[_choose_proxy, self._limit],
                ) as session,
                session.get(self._url + path, params=parameters, headers=headers) as response,
            ):
                if response.status not in (200, also):
                    raise UnavailableError(_explain_status(response.status))
                yield response
        except _CONNECT_ERRORS as error:
            self._limiter.back_off_locally()
            raise UnavailableError(_explain(error)) from None
        except (UnavailableError, aiohttp.ClientError, TimeoutError) as error:
            self.back_off()
            raise UnavailableError(_explain(error)) from None
        self._limiter.recover()

    async def _limit(
        self, request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType
    ) -> aiohttp.ClientResponse:
        """Apply the rate limit. Only a middleware sees redirects and aiohttp's own retries.

        The wait runs from the reply, so that the site never sees two requests closer together.
        """
        async with self._limiter.request(), asyncio.timeout(self._timeout):
            response = await send(request)
            if response.status >= 400:
                self._limiter.hold(_read_retry_after(response.headers.get("Retry-After", "")))
            return response


async def _choose_proxy(
    request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType
) -> aiohttp.ClientResponse:
    """Set the proxy in a middleware, since a redirect may lead to another host or scheme."""
    if proxy := proxy_for(request.url):
        request.update_proxy(proxy.url, None, proxy.headers)
        # Those headers go only with a CONNECT. Within its tunnel, the site would see these.
        if not request.is_ssl():
            request.headers.update(proxy.headers)
    return await send(request)


async def _chunks(response: aiohttp.ClientResponse, limit: int) -> AsyncIterator[bytes]:
    async for chunk in response.content.iter_any():
        limit -= len(chunk)
        if limit < 0:
            raise UnavailableError("its reply is far too long")
        yield chunk


def _read_date(text: str) -> float | None:
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(text).timestamp()
    return None


def _read_retry_after(text: str) -> float:
    if text.strip().isdecimal():
        return min(float(text), _LONGEST_RETRY_AFTER)
    return min((_read_date(text) or 0) - time.time(), _LONGEST_RETRY_AFTER)


def _explain_status(status: int) -> str:
    meanings = {
        401: "it wants a valid user name and password",
        403: "it refuses our requests",
        407: "the proxy wants a valid user name and password",
        429: "it asks for fewer requests",
    }
    otherwise = "it has a server error" if status >= 500 else "it did not send what was asked for"
    return f"{meanings.get(status, otherwise)} (HTTP {status})"


def _explain(error: Exception) -> str:
    match error:
        case UnavailableError():
            return str(error)
        case TimeoutError():
            return "it did not answer in time"
        case aiohttp.ClientHttpProxyError():
            return (
                _explain_status(407)
                if error.status == 407
                else f"the proxy does not connect to it (HTTP {error.status})"
            )
        case aiohttp.ClientProxyConnectionError():
            return f"the proxy cannot be reached ({error.os_error.strerror or 'no connection'})"
        case aiohttp.ClientConnectorError():
            return f"it cannot be reached ({error.os_error.strerror or 'no connection'})"
        case aiohttp.ClientPayloadError():
            return "its reply is cut off"
        case aiohttp.ClientConnectionError():
            return "it dropped the connection"
    return "its reply cannot be understood"
