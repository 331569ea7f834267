"""Where answers about the OEIS may come from."""

from dataclasses import dataclass, field

from streamgen.oeis.clone import Clone
from streamgen.oeis.dumps import Dump


@dataclass(frozen=True, slots=True)
class LookupOptions:
    offline: bool = False
    sources: tuple[Dump | Clone, ...] = ()
    """The user's own copies of the OEIS, which take the place of downloading the dumps."""
    url: str = field(default="https://oeis.org", repr=False)
    """It may hold a password."""
    search: bool = False
    spacing: float = 10.0
    timeout: float = 60.0
    time_limit: float = 300.0
    """The seconds for counting more terms of one sequence."""
    worker_memory: int | None = None
    retries: bool = False
    """Make the comparisons again that an earlier run's limits may have cut short."""
    lingers: bool = False
    """Go on after mining has ended, to retry requests and to refresh the dumps."""
