"""What the status says while the disk is nearly full."""

import shutil

import trio
import trio.testing

from stages.runtime.ledger import Ledger
from store.migrations import open_writer


def test_a_finished_search_is_not_said_to_pause_its_mining(small_search, tmp_path):
    async def try_to_commit():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(ledger.commit, lambda _: None)
            await trio.testing.wait_all_tasks_blocked()
            assert ledger.status()["paused"].startswith("the OEIS lookup is paused: the disk is")
            nursery.cancel_scope.cancel()

    with open_writer(shutil.copytree(small_search, tmp_path / "db")) as store:
        ledger = Ledger(store, min_free_bytes=10**18)
        assert not ledger.has_room()
        assert ledger.status()["paused"] is None
        trio.run(try_to_commit)
