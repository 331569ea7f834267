"""The life of the daemon's process: opening the store, signals, and mining until told to stop."""

import gc
import math
import signal
import sys
import time
from argparse import Namespace
from contextlib import AbstractAsyncContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import structlog
import trio

from stages.lookup import lookup
from stages.pipeline import Limits, mine
from stages.runtime.asyncio_thread import AsyncioThread, open_asyncio_thread
from stages.runtime.cluster_options import ClusterOptions
from stages.runtime.health import Health
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers, report_full_readers
from stages.slow_lane import retry_timeouts
from stages.word_index import index_words_when_wanted
from store.engine.database import NoStoreError, ReaderWait, Transaction
from store.migrations import open_as_it_is, open_writer
from store.migrations.convert import stored_settings
from store.tables import catalogue, search, size_limit
from store.tables.settings import Settings
from streamgen.alarm import is_lack_of_memory
from streamgen.cli import oeis_flags
from streamgen.cli.choosing import Choice
from streamgen.cli.logs import configure_logging
from streamgen.cli.progress import report_progress
from streamgen.errors import InputError
from streamgen.web.guard import WebOptions
from streamgen.web.pools import MOST_WORKERS
from streamgen.web.server import open_server

_OTHER_READERS = 3 + 1 + MOST_WORKERS + 3
"""The workers of the lookup, the index of words and the HTTP API, and this process's threads."""
_READER_WAIT = ReaderWait(math.inf, report_full_readers)

log = structlog.get_logger()


def run_daemon(args: Namespace, options: dict[str, dict[str, Any]]) -> None:
    configure_logging()
    # Settled before anything is written, so that a refused command leaves no trace.
    choice = Choice(
        args.family or (), args.max_layer, args.family_if_new or (), args.terms, options
    )
    choice.settings(_stored_settings(args.db))
    oeis_flags.options(args)
    if cluster := _cluster_options(args):
        cluster.check()
    # Batches are many small tuples without cycles, and each few hundred would start a collection.
    gc.freeze()
    gc.set_threshold(100_000)
    # During a commit, the web's thread waits this long after each of a request's dozens of system
    # calls. Python's default is 5 ms.
    sys.setswitchinterval(0.0005)
    with open_writer(args.db.absolute(), _READER_WAIT, log.info) as store:
        store.reserve_places(args.workers + _OTHER_READERS)
        with store.write() as txn:
            # Again under the lock, in case another daemon came and went in the meantime.
            stored = Settings.load(txn) if txn.settings else None
            whole, names = choice.settings(stored), choice.mined(stored)
            settings = whole.only(names)
            again = [f.name for f in settings.mined if 0 < search.revision(txn, f) < f.revision]
            whole.save(txn, names)
            size_limit.settle(txn, args.max_size, is_new=stored is None)
        if again:
            log.info(
                "these families have a new revision, so they are searched again", families=again
            )
        _warn_of_flags(settings, choice)
        try:
            trio.run(_run_until_signalled, args, settings, Ledger(store, args.min_free_space))
        except BaseExceptionGroup as errors:
            raise _main_cause(errors) from None
    # Python's last collection would otherwise walk every library, and outlast the shutdown itself.
    gc.freeze()


def _warn_of_flags(settings: Settings, choice: Choice) -> None:
    for name in set(choice.implied) - set(settings.names):
        log.warning(f"only {name} heeds the flags of its own search; try --max-layer")
    for family in settings.mined:
        if settings.terms < family.threshold:
            log.warning(
                f"--terms stops short of the numbers in the search of {family.name}: sentences "
                "that part later are taken for one, or for zero, unchecked",
                needed=family.threshold,
            )


def _main_cause(errors: BaseException) -> BaseException:
    """Return the first failure that is no bug, as the others follow from it, or else them all."""
    if not isinstance(errors, BaseExceptionGroup):
        return errors
    causes = map(_main_cause, errors.exceptions)
    plain = (e for e in causes if isinstance(e, OSError | InputError) or is_lack_of_memory(e))
    return next(plain, errors)


def _stored_settings(path: Path) -> Settings | None:
    try:
        with open_as_it_is(path, _READER_WAIT) as store, store.read() as txn:
            return Settings.from_fields(stored_settings(txn))
    except NoStoreError:
        return None


def _cluster_options(args: Namespace) -> ClusterOptions | None:
    files = args.tls_ca_file, args.tls_cert, args.tls_key
    if args.scheduler:
        return ClusterOptions(args.scheduler, *files)
    if any(files):
        raise InputError("the --tls flags are for the connection to a --scheduler; none is given")
    return None


async def _run_until_signalled(args: Namespace, settings: Settings, ledger: Ledger) -> None:
    started = time.monotonic()
    unfinished = None
    with trio.open_signal_receiver(signal.SIGINT, signal.SIGTERM) as signals:
        async with trio.open_nursery() as nursery:

            async def stop_on_signal() -> None:
                log.info("stopping", signal=signal.Signals(await anext(signals)).name)
                nursery.cancel_scope.cancel()

            nursery.start_soon(stop_on_signal)
            unfinished = await _serve(args, settings, ledger)
            nursery.cancel_scope.cancel()
    log.info(
        "stopped",
        sequences=ledger.read(catalogue.size),
        seconds=round(time.monotonic() - started, 2),
        coordinator_cpu_seconds=round(time.process_time(), 2),
    )
    if unfinished:
        # A script must not take the catalogue for complete, nor wait for it for ever.
        raise OSError(f"the search is unfinished, as {unfinished}")


async def _serve(args: Namespace, settings: Settings, ledger: Ledger) -> str | None:
    """Serve, mine and look up, for as long as the flags ask. Tell why mining paused, if it did."""
    health, mined = Health(ledger, args.stuck_after), trio.Event()
    web = WebOptions(args.host, args.port, args.token, frozenset(args.allow_host or ()))
    async with (
        open_asyncio_thread() as thread,
        open_server(web, ledger, thread, health, args.workers),
        trio.open_nursery() as nursery,
    ):
        log.info(
            "started",
            db=str(ledger.path),
            workers=args.workers,
            sequences=ledger.read(catalogue.size),
            max_size=ledger.read(size_limit.load),
        )
        nursery.start_soon(health.beat)
        nursery.start_soon(report_progress, ledger)
        nursery.start_soon(index_words_when_wanted, ledger, settings, mined)
        async with trio.open_nursery() as work:
            options = oeis_flags.options(args)
            work.start_soon(lookup, options, ledger, thread, mined, health, args.workers)
            if args.retry_timeouts:
                recalled = await ledger.commit(retry_timeouts)
                log.info("retrying what was set aside", sentences=recalled)
            await _mine_while_small(args, settings, ledger, thread, health)
            has_enough = ledger.read(catalogue.size) >= (args.stop_after or math.inf)
            pause = None if has_enough else ledger.read(partial(_why_paused, settings, ledger.path))
            if pause:
                log.warning(pause)
            elif not has_enough:
                log.info("the search is complete")
            mined.set()
        if has_enough or args.exit_when_done or (pause and args.stop_after):
            nursery.cancel_scope.cancel()
    return pause


def _why_paused(settings: Settings, path: Path, txn: Transaction) -> str | None:
    """Say why mining is paused. A search with nothing left to do is complete, whatever its size."""
    has_rechecks = any(family.is_bulk for family in settings.mined) and txn.size("recheck")
    if settings.is_counted(txn) and not has_rechecks:
        return None
    return size_limit.why_reached(txn, path)


async def _mine_while_small(
    args: Namespace, settings: Settings, ledger: Ledger, thread: AsyncioThread, health: Health
) -> None:
    """Mine until the search ends or the store reaches `--max-size`.

    A data file never shrinks, so the pause lasts for the run, and the workers may as well end.
    """
    is_too_large = partial(size_limit.why_reached, path=ledger.path)
    if ledger.read(is_too_large):
        return
    limits = Limits(args.workers, args.time_limit, args.stop_after or math.inf, args.worker_memory)
    connection: AbstractAsyncContextManager[Workers | None] = nullcontext()
    if options := _cluster_options(args):
        from stages.runtime.cluster import open_cluster

        connection = open_cluster(options, thread, limits.worker_memory)
    async with trio.open_nursery() as nursery:

        async def stop_when_too_large() -> None:
            await ledger.wait_until(is_too_large)
            nursery.cancel_scope.cancel()

        nursery.start_soon(stop_when_too_large)
        async with connection as cluster:
            await mine(settings, limits, ledger, health, cluster)
        nursery.cancel_scope.cancel()
