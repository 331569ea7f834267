"""The settings that define a search, as a store keeps them."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from store.engine.database import Transaction
from store.tables import backlog, search
from streamgen.families import BY_NAME, DEFAULT, FAMILIES
from streamgen.seam.family import Family


@dataclass(frozen=True, slots=True)
class Settings:
    """Everything that the final catalogue depends on."""

    options: Mapping[str, Any] = field(default_factory=dict)
    """The options of all families. One that is left out has its default."""
    terms: int = 10
    families: tuple[tuple[str, int | None], ...] = ((DEFAULT.name, None),)
    """The names of those that are mined, each with its `--max-layer`."""

    def __post_init__(self) -> None:
        defaults = {name: value for each in FAMILIES for name, value in each.options().items()}
        object.__setattr__(self, "options", {**defaults, **self.options})

    @classmethod
    def from_fields(cls, fields: Mapping[str, Any]) -> Self:
        options = dict(fields)
        terms, families = options.pop("terms"), options.pop("families")
        return cls(options, terms, families)

    @classmethod
    def load(cls, txn: Transaction) -> Self:
        return cls.from_fields(txn.settings)

    def fields(self) -> dict[str, Any]:
        return {**self.options, "terms": self.terms, "families": self.families}

    def describe(self) -> dict[str, Any]:
        """The options and `terms` as JSON. The families have a report of their own."""
        options = (self.family(name).options(readable=True) for name in BY_NAME)
        return {name: each[name] for each in options for name in each} | {"terms": self.terms}

    def save(self, txn: Transaction, names: Container[str] = BY_NAME) -> None:
        """Store them, and begin the searches of those families that are among `names`."""
        for family in self.only(names).mined:
            search.begin(txn, family)
        txn.put_meta("settings", self.fields())

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.families)

    @property
    def mined(self) -> list[Family]:
        return list(map(self.family, self.names))

    def family(self, name: str) -> Family:
        return BY_NAME[name].configured(self.options)

    def only(self, names: Container[str]) -> Self:
        return replace(self, families=tuple(each for each in self.families if each[0] in names))

    def last_layer(self, family: Family) -> int:
        bound = dict(self.families)[family.name]
        return family.last_layer if bound is None else min(family.last_layer, bound)

    def is_refined(self, txn: Transaction) -> bool:
        return all(search.position(txn, f).layer > self.last_layer(f) for f in self.mined)

    def is_attempted(self, txn: Transaction) -> bool:
        """Whether only the slow lane has anything left to count."""
        return self.is_refined(txn) and not any(any(backlog.tickets(txn, f)) for f in self.mined)

    def is_counted(self, txn: Transaction) -> bool:
        """Whether every definition of these families has had its last attempt."""
        return self.is_attempted(txn) and backlog.first_deferred(txn, self.names) is None
