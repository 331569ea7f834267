"""Where the server listens, and whom it trusts."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class WebOptions:
    host: str = "127.0.0.1"
    port: int = 8765
    """0 is any free port."""
    token: str | None = field(default=None, repr=False)
    allowed_hosts: frozenset[str] = frozenset()
    """Further names, in lower case, under which clients may reach the server."""
