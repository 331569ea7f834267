"""Logs on stderr: readable on a terminal, and JSON lines otherwise."""

import sys
from contextlib import suppress

import structlog


class _Lines:
    """Writes to stderr as it is now: the live display replaces it, to keep logs above itself."""

    def _write(self, line: str) -> None:
        # A log on a full disk loses lines, which is no reason to stop serving.
        with suppress(OSError):
            sys.stderr.write(f"{line}\n")
            sys.stderr.flush()

    debug = info = warning = error = critical = exception = _write


def configure_logging() -> None:
    terminal = sys.stderr.isatty()
    structlog.configure(
        processors=[
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper("%H:%M:%S" if terminal else "iso", utc=not terminal),
            # Python's plain traceback, since Rich's would show local variables, such as a token.
            structlog.processors.format_exc_info,
            structlog.dev.ConsoleRenderer(exception_formatter=structlog.dev.plain_traceback)
            if terminal
            else structlog.processors.JSONRenderer(),
        ],
        logger_factory=lambda *_: _Lines(),
    )
