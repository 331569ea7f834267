"""The daemon on a real Dask scheduler and workers, all on loopback."""

import json
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from functools import partial

import psutil
import pytest
import trio

import streamgen
from stages.runtime.asyncio_thread import open_asyncio_thread
from stages.runtime.cluster_options import ClusterOptions
from stages.runtime.ledger import Ledger
from stages.runtime.pool import LOOK_FOR_ROOM_EVERY
from stages.slow_lane import slow_lane
from store.tables import search
from store.tables.settings import Settings
from streamgen.logic.clauses import encode
from streamgen.logic.clauses.clausal import to_clauses
from tests.catalogues import RELATIONS
from tests.conftest import wait
from tests.daemons import HARD, MIXED, SMALL, TEXTBOOK, assert_same, is_gone, read, size, workers_of

distributed = pytest.importorskip("distributed", reason="needs streamgen[cluster]")


class Dask:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def start_scheduler(self, *flags):
        file = self.folder / "scheduler.json"
        self._start("scheduler", "--port", 0, "--scheduler-file", file, *flags)

        def address():
            with suppress(FileNotFoundError, ValueError):
                return json.loads(file.read_text())["address"]

        return wait(address)

    def start_worker(self, address, *flags):
        local = ("--local-directory", self.folder)
        return self._start("worker", address, "--nthreads", 1, "--no-nanny", *local, *flags)

    def _start(self, role, *flags):
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        line = [sys.executable, "-m", f"distributed.cli.dask_{role}", *map(str, flags), *loopback]
        with (self.folder / f"{role}{len(self.processes)}.log").open("wb") as log:
            self.processes.append(subprocess.Popen(line, stdout=log, stderr=log))
        return self.processes[-1]


@pytest.fixture
def dask(tmp_path_factory):
    cluster = Dask(tmp_path_factory.mktemp("dask"))
    yield cluster
    for process in cluster.processes:
        with process:
            process.kill()


def make_certificate(folder, name):
    """One that is its own authority, which is enough for every member of a cluster to share."""
    cert, key = folder / f"{name}.pem", folder / f"{name}.key"
    line = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    files = ("-subj", f"/CN={name}", "-out", cert, "-keyout", key)
    subprocess.run([*line.split(), *files], check=True, capture_output=True)
    return "--tls-ca-file", cert, "--tls-cert", cert, "--tls-key", key


def test_families_on_a_cluster_give_the_same_records(
    cli, dask, mixed_search, textbook_search, tmp_path
):
    address = dask.start_scheduler()
    dask.start_worker(address)
    for flags, mined in (MIXED, mixed_search), (TEXTBOOK, textbook_search):
        cli.mine(own := tmp_path / flags[1], *flags, "--scheduler", address)
        remote, local = ({r["id"]: r for r in cli.export(db)} for db in (own, mined))
        assert remote == local


def test_a_cluster_that_grows_and_loses_a_worker_gives_the_same_catalogue(
    cli, dask, small_search, tmp_path
):
    address = dask.start_scheduler()
    daemon, _ = cli.start_serving(tmp_path, *SMALL, "--scheduler", address, "--exit-when-done")

    def sizes():
        return [line["threads"] for line in cli.logs(daemon) if "threads" in line]

    wait(sizes)
    assert size(tmp_path) == 0
    first = dask.start_worker(address)
    wait(lambda: size(tmp_path))
    # Stopped, it holds on to its jobs, so the run is unfinished when it is killed.
    first.send_signal(signal.SIGSTOP)
    children = workers_of(first)
    dask.start_worker(address)
    wait(lambda: sizes()[-1] == 2)
    assert size(tmp_path) < size(small_search)
    first.kill()
    assert daemon.wait(120) == 0
    assert sizes()[0] == 0
    assert children
    assert all(map(is_gone, children))
    assert_same(tmp_path, small_search)


def test_the_daemon_outlasts_a_restart_of_the_cluster(cli, dask, small_search, tmp_path):
    address = dask.start_scheduler()
    first = dask.start_worker(address)
    daemon, _ = cli.start_serving(tmp_path, *SMALL, "--scheduler", address, "--exit-when-done")
    wait(lambda: size(tmp_path))
    # With no worker left, the daemon's jobs are sure to be with the scheduler when it restarts.
    first.kill()
    assert size(tmp_path) < size(small_search)
    with distributed.Client(address, set_as_default=False) as client:
        wait(lambda: not client.nthreads())
        wait(lambda: client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)))
        client.restart()
    dask.start_worker(address)
    assert daemon.wait(120) == 0
    assert_same(tmp_path, small_search)


def test_the_time_limit_holds_and_jobs_end_with_the_daemon_or_the_scheduler(cli, dask, tmp_path):
    address = dask.start_scheduler()
    worker = dask.start_worker(address)
    flags = (*HARD, "--max-literals", 1, "--scheduler", address, "--worker-memory", "1G")
    daemon, _ = cli.start_serving(tmp_path, *flags, "--time-limit", 0.5)
    wait(lambda: read(tmp_path, lambda txn: txn.size("timeouts")))
    daemon.terminate()
    assert daemon.wait(60) == 0
    listed = json.loads(
        cli.output("inspect", "timeouts", "--db", tmp_path, "--json").split("\n")[0]
    )
    assert listed["reason"] == "timeout"

    def is_busy(child):
        with suppress(psutil.NoSuchProcess):
            return child.cpu_times().user > before.get(child, 0) + 0.5

    before = {child: child.cpu_times().user for child in workers_of(worker)}
    daemon, _ = cli.start_serving(tmp_path, *flags, "--retry-timeouts")
    (busy,) = wait(lambda: list(filter(is_busy, workers_of(worker))))
    daemon.terminate()
    assert daemon.wait(10) == 0
    wait(lambda: is_gone(busy), 5)

    daemon, _ = cli.start_serving(tmp_path, *flags)
    wait(lambda: any("threads" in line for line in cli.logs(daemon)))
    dask.processes[0].kill()
    assert daemon.wait(60) == 1
    assert cli.logs(daemon)[-1]["event"].startswith("streamgen: --scheduler: lost the scheduler")


def test_the_slow_lane_takes_half_of_a_cluster_and_in_the_end_all(dask, store):
    from stages.runtime.cluster import open_cluster

    address = dask.start_scheduler()
    dask.start_worker(address, "--nthreads", 4)
    seed = to_clauses(streamgen.parse(HARD[1]))
    settings, ledger = Settings({"seed": seed, "max_literals": 1}, terms=60), Ledger(store)
    with store.write() as txn:
        for k in range(1, 7):
            txn.put("slow", encode(to_clauses(streamgen.parse(f"(E={k} x U0(x))"))), b"")

    async def settles_at(client):
        """The number of tasks that the worker has, once it has stood for a while."""
        seen = [0]
        while not seen[-1] or seen[-5:] != seen[-1:] * 5:
            await trio.sleep(0.3)
            seen.append(sum(map(len, client.processing().values())))
        return seen[-1]

    async def main(client):
        out, _ = trio.open_memory_channel(0)
        async with (
            open_asyncio_thread() as thread,
            open_cluster(ClusterOptions(address, None, None, None), thread, None) as cluster,
            trio.open_nursery() as nursery,
        ):
            nursery.start_soon(slow_lane, settings, 99, ledger, {"relations": cluster}, out)
            while cluster.cores < 4:
                await trio.sleep(0.1)
            await trio.sleep(LOOK_FOR_ROOM_EVERY)
            beside_the_search = await settles_at(client)
            await ledger.commit(partial(search.advance, family=RELATIONS, to=search.Position(2)))
            await trio.sleep(LOOK_FOR_ROOM_EVERY)
            alone = await settles_at(client)
            nursery.cancel_scope.cancel()
        return beside_the_search, alone

    with distributed.Client(address, set_as_default=False) as client:
        wait(client.nthreads)
        assert trio.run(main, client) == (2, 4)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make certificates")
def test_tls_admits_only_the_clusters_certificate(cli, dask, tmp_path):
    ours, other = make_certificate(dask.folder, "ours"), make_certificate(dask.folder, "other")
    address = dask.start_scheduler("--protocol", "tls", *ours)
    dask.start_worker(address, *ours)
    serve = ("serve", "--db", tmp_path, *SMALL, "--exit-when-done", "--scheduler", address)
    for flags, status, message in (
        ((), 2, "needs --tls-ca-file"),
        (other, 1, "certificate verify failed"),
        ((*ours[:4], *other[4:]), 2, "--tls-key: cannot use"),
    ):
        result = cli.run(*serve, *flags)
        assert (result.returncode, size(tmp_path)) == (status, 0)
        assert message in result.stderr.splitlines()[-1]
    cli.output(*serve, *ours, "--stop-after", 20)
    assert size(tmp_path) == 20


def test_without_dask_the_flag_names_the_extra(tmp_path):
    script = (
        "import sys; sys.modules['distributed'] = None\n"
        "from streamgen.cli.main import main; sys.exit(main())"
    )
    flags = ("--db", tmp_path, "--offline", "--port", "0", "--scheduler", "127.0.0.1:1")
    line = [sys.executable, "-c", script, "serve", *flags]
    result = subprocess.run(line, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2
    assert "pip install 'streamgen[cluster]'" in result.stderr
