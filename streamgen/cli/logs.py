"""Logs on stderr: readable on a terminal, and JSON lines otherwise."""

import sys

import structlog


def configure_logging() -> None:
    terminal = sys.stderr.isatty()
    structlog.configure(
        processors=[
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper("%H:%M:%S" if terminal else "iso", utc=not terminal),
            structlog.dev.ConsoleRenderer() if terminal else structlog.processors.JSONRenderer(),
        ],
        # Looked up for each message, as the live display replaces stderr to keep logs above it.
        logger_factory=lambda *_: structlog.WriteLogger(sys.stderr),
    )
