"""What a run mines, and under which settings: its flags, laid over those that are stored."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from store.tables.settings import Settings
from streamgen.errors import InputError
from streamgen.families import DEFAULT, NAMES


class Choice(NamedTuple):
    names: tuple[str, ...] = ()
    max_layer: int | None = None
    if_new: tuple[str, ...] = ()
    terms: int | None = None
    options: Mapping[str, Mapping[str, Any]] = {}
    """By family, the options that its own flags give."""

    @property
    def implied(self) -> tuple[str, ...]:
        """The families whose own flags are given."""
        return tuple(name for name, options in self.options.items() if options)

    def mined(self, stored: Settings | None) -> tuple[str, ...]:
        """List the families to mine: those named, or else the stored and the implied ones."""
        if self.names or not stored:
            return self.names or self.implied or self.if_new or (DEFAULT.name,)
        return *stored.names, *self.implied

    def settings(self, stored: Settings | None) -> Settings:
        """Return the settings to store, with this run's families beside those mined before.

        Raises:
            InputError: The flags contradict each other or the database.
        """
        bounds = dict(stored.families) if stored else {}
        for name in self.mined(stored):
            bounds[name] = bounds.get(name) if self.max_layer is None else self.max_layer
        before = stored or Settings()
        given = {name: each[name] for each in self.options.values() for name in each}
        families = tuple((name, bounds[name]) for name in NAMES if name in bounds)
        settings = Settings({**before.options, **given}, self.terms or before.terms, families)
        if stored and settings.terms != stored.terms:
            raise InputError(
                f"--terms is {settings.terms}, but the database was made with {stored.terms}; "
                "leave the flag out, or use another --db"
            )
        for name in NAMES:
            settings.family(name).check(
                stored.family(name) if stored else None, self.options.get(name, ())
            )
        if stored or self.terms:
            return settings
        # A new database takes enough terms to pass the numbers in its options.
        thresholds = (settings.family(name).threshold for name in NAMES)
        return replace(settings, terms=max(settings.terms, *thresholds))
