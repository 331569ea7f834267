"""Word index: keep the index of words up to date, in a worker of its own.

Naming costs little beside the counting of most families. But it would slow down a search of the
bulk family alone, so there this works only for an hour after a search by words, and when mining
has ended.
"""

from functools import partial

import structlog
import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import LEAN, Pool
from stages.worker.naming import index_words
from store.engine import cache, folder
from store.queries.words.indexing import BATCH, index_path, was_searched
from store.tables import catalogue
from store.tables.settings import Settings

_LOOK_EVERY = 2.0
_WANTED_SECONDS = 3600.0
_WAIT_AFTER_FAILURE = 600.0
_IDLE_SECONDS = 30.0
"""How long the worker is kept without work."""
log = structlog.get_logger()


async def index_words_when_wanted(ledger: Ledger, settings: Settings, mined: trio.Event) -> None:
    indexed, worked_at = None, trio.current_time()
    is_cheap = not all(family.is_bulk for family in settings.mined)
    with Pool(1, keeps=lambda: LEAN, role="word-index") as pool:
        while True:
            await trio.sleep(_LOOK_EVERY)
            size, events = ledger.read(lambda txn: (catalogue.size(txn), txn.size("events")))
            # A search makes a small store's index itself.
            is_wanted = ((is_cheap or mined.is_set()) and size > BATCH) or was_searched(
                ledger.path, _WANTED_SECONDS
            )
            if is_wanted and indexed != (events, _stamp(ledger)) and ledger.has_room():
                is_current = await _catch_up(pool, ledger)
                indexed = (events, _stamp(ledger)) if is_current else None
                worked_at = trio.current_time()
            elif trio.current_time() > worked_at + _IDLE_SECONDS:
                pool.dismiss_idle()


async def _catch_up(pool: Pool, ledger: Ledger) -> bool:
    """Mining does not need the index, so no failure here may stop the daemon."""
    try:
        return await pool.run(partial(index_words, ledger.path))
    except Exception as error:
        log.warning(f"the index of words cannot be kept: {error}")
        cache.distrust(index_path(ledger.path))
        pool.dismiss_idle()
        await trio.sleep(_WAIT_AFTER_FAILURE)
        return False


def _stamp(ledger: Ledger) -> int | None:
    """When the index last changed. Another process may delete it, or start it again."""
    try:
        return (index_path(ledger.path) / folder.DATA).stat().st_mtime_ns
    except OSError:
        return None
