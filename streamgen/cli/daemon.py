"""The life of the daemon's process: opening the store, signals, and mining until told to stop."""

import math
import signal
import time
from argparse import Namespace
from pathlib import Path
from typing import Any

import structlog
import trio

from stages.ledger import Ledger
from stages.pipeline import Limits, mine
from stages.settings import Settings, reconcile
from store import catalogue
from store.database import NoStoreError, open_reader, open_writer
from streamgen.cli.logs import configure_logging
from streamgen.cli.progress import report_progress
from streamgen.search.refinement import check_seed

log = structlog.get_logger()


def run_daemon(args: Namespace, given: dict[str, Any]) -> None:
    # Settled before anything is written, so that a refused command leaves no trace.
    settings = reconcile(_stored_settings(args.db), given)
    check_seed(settings.language)
    limits = Limits(args.workers, args.time_limit, args.stop_after or math.inf)
    configure_logging()
    with open_writer(args.db.absolute()) as store:
        with store.write() as txn:
            # Again under the lock, in case another daemon came and went in the meantime.
            settings = reconcile(Settings.load(txn) if txn.get_meta("settings") else None, given)
            settings.save(txn)
        try:
            trio.run(_serve, settings, limits, Ledger(store), args.exit_when_done)
        except* OSError as errors:
            error: BaseException = errors
            while isinstance(error, BaseExceptionGroup):
                error = error.exceptions[0]
            raise error from None


def _stored_settings(path: Path) -> Settings | None:
    try:
        with open_reader(path) as store, store.read() as txn:
            return Settings.load(txn)
    except NoStoreError:
        return None


async def _serve(settings: Settings, limits: Limits, ledger: Ledger, exit_when_done: bool) -> None:
    started = time.monotonic()
    with trio.open_signal_receiver(signal.SIGINT, signal.SIGTERM) as signals:
        async with trio.open_nursery() as nursery:

            async def stop_on_signal() -> None:
                log.info("stopping", signal=signal.Signals(await anext(signals)).name)
                nursery.cancel_scope.cancel()

            nursery.start_soon(stop_on_signal)
            found = ledger.read(catalogue.size)
            log.info("started", db=str(ledger.path), workers=limits.workers, sequences=found)
            nursery.start_soon(report_progress, settings, ledger)
            await mine(settings, limits, ledger)
            is_full = ledger.read(catalogue.size) >= limits.stop_after
            if not is_full:
                log.info("the search is complete")
            if is_full or exit_when_done:
                nursery.cancel_scope.cancel()
    log.info(
        "stopped",
        sequences=ledger.read(catalogue.size),
        seconds=round(time.monotonic() - started, 2),
        coordinator_cpu_seconds=round(time.process_time(), 2),
    )
