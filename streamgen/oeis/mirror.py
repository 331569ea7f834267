"""Our copy of the site's dumps, beside the index, refreshed by conditional request."""

import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from streamgen.oeis.dumps import NAMES, Dump
from streamgen.oeis.index import describe

if TYPE_CHECKING:
    from streamgen.oeis.client import Client

WEEK = 7 * 86400


class Mirror:
    """To refresh it, `download`, index the result, and then `accept` or `discard`."""

    def __init__(self, index: Path) -> None:
        self._index = index
        self._state = index.with_name("downloads.json")
        self._fresh: dict[str, dict[str, str] | None] = {}

    def is_due(self) -> bool:
        """Tell whether there is no index, or a week has passed since it was made or confirmed."""
        if describe(self._index) is None:
            return True
        checked: float = self._load().get("checked", self._index.stat().st_mtime)
        return not 0 <= time.time() - checked < WEEK

    async def download(
        self, client: "Client", progress: Callable[[str, int, int | None], None]
    ) -> Dump:
        """Fetch what has changed. After a failure, a second call asks only for what is left."""
        self._index.parent.mkdir(parents=True, exist_ok=True)
        state = self._load()
        for name in NAMES:
            if name not in self._fresh:
                conditions = state.get(name, {}) if self._kept(name).exists() else {}
                file = f"{name}.gz"
                self._fresh[name] = await client.download(
                    file, self._new(name), conditions, partial(progress, file)
                )
        return Dump(*(self._kept(n) if self._fresh[n] is None else self._new(n) for n in NAMES))

    def accept(self) -> None:
        state = self._load() | {"checked": time.time()}
        for name, conditions in self._fresh.items():
            if conditions is not None:
                self._new(name).replace(self._kept(name))
                state[name] = conditions
        self._state.write_text(json.dumps(state))
        self.discard()

    def discard(self) -> None:
        self._fresh = {}
        for name in NAMES:
            self._new(name).unlink(missing_ok=True)

    def _load(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self._state.read_text()))
        except (OSError, ValueError, TypeError):
            return {}

    def _kept(self, name: str) -> Path:
        return self._index.with_name(f"{name}.gz")

    def _new(self, name: str) -> Path:
        return self._index.with_name(f"{name}.new")
