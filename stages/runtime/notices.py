"""Warnings about the machine, each logged once however many stages and workers meet its cause."""

from functools import cache

import structlog

log = structlog.get_logger()


@cache
def report_full_readers() -> None:
    log.warning(
        "other programs hold every place in the database's table of readers; "
        "work that needs one waits until it is free"
    )


@cache
def report_unlimited_memory(reason: str) -> None:
    log.warning(
        "the system refuses RLIMIT_DATA, so workers run without the limit of --worker-memory",
        reason=reason,
    )
