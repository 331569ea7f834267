"""An existing Dask cluster as `Workers`. Dask's client runs on the asyncio thread."""

import asyncio
import logging
import re
from collections.abc import AsyncIterator, Callable
from concurrent.futures import CancelledError
from contextlib import asynccontextmanager
from functools import partial
from typing import Any, NoReturn, TypeVar
from uuid import uuid4

import distributed
import structlog
import trio

from stages.runtime.asyncio_thread import AsyncioThread
from stages.runtime.cluster_options import ClusterOptions
from stages.runtime.pool import Workers, report_unlimited_memory
from stages.worker.child import UNTIMED, Job, JobFailedError, TimeLimits, WorkerDiedError
from stages.worker.remote import Outcome, release, run_job
from streamgen.errors import InputError

T = TypeVar("T")

_JOBS_PER_THREAD = 2
"""One job runs while the next is being sent."""
_RESIZE_EVERY = 1.0
_RESUBMIT_AFTER = 0.5
_CONNECT_WITHIN = 10
_CLOSE_WITHIN = 1
_LOST = "--scheduler: lost the scheduler; a restart resumes from the last commit"

log = structlog.get_logger()


class Cluster(Workers):
    """Runs jobs on Dask. A job's items all arrive at its end, or are lost with its Dask worker."""

    def __init__(self, client: Any, thread: AsyncioThread, memory: int | None) -> None:
        self._client = client
        self._thread = thread
        self._memory = memory
        self._threads: int | None = None

    @property
    def size(self) -> int:
        return _JOBS_PER_THREAD * self.cores

    @property
    def cores(self) -> int:
        return self._threads or 1

    async def stream(
        self, job: Job[T], take: Callable[[T], None], time_limits: TimeLimits = UNTIMED
    ) -> None:
        task = partial(run_job, job, time_limits, self._memory, release())
        while not (outcome := await self._thread.run(self._submit, task)):
            await trio.sleep(_RESUBMIT_AFTER)
        items, ending, refusal = outcome
        if refusal:
            report_unlimited_memory(refusal)
        for item in items:
            take(item)
        if ending == "timeout":
            raise trio.TooSlowError
        if ending == "died":
            raise WorkerDiedError("a worker process died")

    async def follow(self) -> NoReturn:
        """Keep `size` in step with the cluster, until cancelled or the scheduler is lost."""
        while True:
            threads = await self._thread.run(self._count_threads)
            if threads != self._threads:
                self._threads = threads
                if threads:
                    log.info("the cluster's size is now", threads=threads)
                else:
                    log.warning("the cluster has no workers; waiting for some", threads=0)
            await trio.sleep(_RESIZE_EVERY)

    async def _count_threads(self) -> int:
        try:
            return sum((await self._client.nthreads()).values())
        except Exception:
            raise ConnectionError(_LOST) from None

    async def _submit(self, task: Callable[[], Outcome]) -> Outcome | None:
        """Run a task, or give None if the scheduler drops it, as when the cluster restarts."""
        try:
            future = self._client.submit(task, key=f"streamgen-{uuid4().hex}")
            try:
                outcome: Outcome = await future
            finally:
                future.release()
        except distributed.KilledWorker:
            return Outcome([], "died")
        except JobFailedError:
            raise
        except Exception as error:
            if self._client.status != "running":
                raise ConnectionError(_LOST) from None
            if isinstance(error, CancelledError):
                return None
            raise ConnectionError(
                "--scheduler: the cluster could not run a job; the scheduler and every worker need "
                f"this version of streamgen[cluster]: {error}"
            ) from None
        return outcome


@asynccontextmanager
async def open_cluster(
    options: ClusterOptions, thread: AsyncioThread, memory: int | None
) -> AsyncIterator[Cluster]:
    """Connect. Leaving the block gives up the running jobs, and leaves the cluster as it is.

    Raises:
        ConnectionError: The scheduler is out of reach, now or later.
    """
    # Dask would break up our log with tracebacks of the errors that it also raises.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    client = await thread.run(_connect, options)
    try:
        cluster = Cluster(client, thread, memory)
        async with trio.open_nursery() as nursery:
            nursery.start_soon(cluster.follow)
            yield cluster
            nursery.cancel_scope.cancel()
    finally:
        with trio.move_on_after(_CLOSE_WITHIN, shield=True):
            await thread.run(client.close)


async def _connect(options: ClusterOptions) -> Any:
    dask: Any = distributed
    client = dask.Client(
        options.address,
        security=_security(options),
        timeout=_CONNECT_WITHIN,
        asynchronous=True,
        set_as_default=False,
        name="streamgen",
    )
    try:
        return await asyncio.wait_for(client, 2 * _CONNECT_WITHIN)
    except BaseException as error:
        await client.close()
        if not isinstance(error, Exception):
            raise
        cause = re.sub(r"in <.*?>: ", "", str(error.__cause__ or error)) or "no answer"
        raise ConnectionError(
            f"--scheduler: cannot connect to {options.address}: {cause}"
        ) from None


def _security(options: ClusterOptions) -> Any:
    """Set up TLS. The files that are not given come from Dask's own configuration."""
    if not options.address.startswith("tls://"):
        return None
    dask: Any = distributed
    files = {"ca_file": options.ca_file, "client_cert": options.cert, "client_key": options.key}
    given = {f"tls_{name}": str(file) for name, file in files.items() if file}
    security = dask.Security(require_encryption=True, **given)
    if not security.get_connection_args("client")["ssl_context"]:
        raise InputError("--scheduler: a tls:// address needs --tls-ca-file and --tls-cert")
    return security
