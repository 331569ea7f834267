"""The settings that define a search, and their agreement with those of an existing store."""

from collections.abc import Container
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple, Self

from store.engine.database import Transaction
from store.tables import backlog, search
from streamgen.errors import InputError
from streamgen.logic.clauses import format_clauses
from streamgen.search.families import NAMES, RELATIONS
from streamgen.search.families.codes import LAST_LAYER
from streamgen.search.language import Language, language_threshold

MAX_LAYER = 255
_ONLY_RELATIONS = ((RELATIONS, None),)


@dataclass(frozen=True, slots=True)
class Settings:
    """Everything that the final catalogue depends on."""

    language: Language = field(default_factory=Language)
    terms: int = 10
    families: tuple[tuple[str, int | None], ...] = _ONLY_RELATIONS
    """Those that are mined, in the order of their list, each with its `--max-layer`."""

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> Self:
        language = dict(fields)
        language["disabled_rules"] = frozenset(fields["disabled_rules"])
        terms, families = language.pop("terms"), language.pop("families", _ONLY_RELATIONS)
        return cls(Language(**language), terms, families)

    @classmethod
    def load(cls, txn: Transaction) -> Self:
        return cls.from_fields(txn.settings)

    def fields(self) -> dict[str, Any]:
        rules = tuple(sorted(self.language.disabled_rules))
        fields = asdict(self.language) | {"disabled_rules": rules, "terms": self.terms}
        return fields if self.families == _ONLY_RELATIONS else fields | {"families": self.families}

    def describe(self) -> dict[str, Any]:
        """The fields as JSON. The families have a report of their own."""
        fields = {name: value for name, value in self.fields().items() if name != "families"}
        return fields | {"seed": format_clauses(self.language.seed) or None}

    def save(self, txn: Transaction) -> None:
        for family in (RELATIONS, *self.names):
            search.begin(txn, family)
        txn.put_meta("settings", self.fields())

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.families)

    def only(self, names: Container[str]) -> Self:
        return replace(self, families=tuple(each for each in self.families if each[0] in names))

    def last_layer(self, family: str) -> int:
        last = self.language.last_layer if family == RELATIONS else LAST_LAYER
        bound = dict(self.families)[family]
        return last if bound is None else min(last, bound)

    def is_refined(self, txn: Transaction) -> bool:
        return all(search.position(txn, f).layer > self.last_layer(f) for f in self.names)

    def is_attempted(self, txn: Transaction) -> bool:
        """Whether only the slow lane has anything left to count."""
        return self.is_refined(txn) and not any(any(backlog.tickets(txn, f)) for f in self.names)

    def is_counted(self, txn: Transaction) -> bool:
        """Whether every sentence of these families has had its last attempt."""
        return self.is_attempted(txn) and backlog.first_deferred(txn, self.names) is None


class Choice(NamedTuple):
    """What the flags of one run say of families."""

    names: tuple[str, ...] = ()
    max_layer: int | None = None
    if_new: tuple[str, ...] = ()

    def mined(self, stored: Settings | None, given: dict[str, Any]) -> tuple[str, ...]:
        """Without names, those of the database. A flag of the paper's language asks for that."""
        is_language_given = bool(given.keys() - {"terms"})
        if self.names or not stored:
            return self.names or (not is_language_given and self.if_new) or (RELATIONS,)
        return (*stored.names, RELATIONS) if is_language_given else stored.names

    def added_to(self, stored: Settings | None, given: dict[str, Any]) -> Settings:
        """The settings to store: `reconcile`, with these families beside those that were mined."""
        bounds = dict(stored.families) if stored else {}
        for name in self.mined(stored, given):
            bounds[name] = bounds.get(name) if self.max_layer is None else self.max_layer
        families = tuple((name, bounds[name]) for name in NAMES if name in bounds)
        return replace(reconcile(stored, given), families=families)


def reconcile(stored: Settings | None, given: dict[str, Any]) -> Settings:
    """Lay the given fields over the stored ones, which only a higher `max_literals` may change.

    Unless `terms` is given, a new database takes enough of them to pass its language's numbers.
    """
    settings = Settings.from_fields((stored or Settings()).fields() | given)
    language = settings.language
    if stored:
        old, new = stored.describe(), settings.describe()
        for name in given:
            continues = name == "max_literals" and language.last_layer >= stored.language.last_layer
            if new[name] != old[name] and not continues:
                flag = "disable-rule" if name == "disabled_rules" else name.replace("_", "-")
                raise InputError(
                    f"--{flag} is {_show(new[name])}, but the database was made with "
                    f"{_show(old[name])}; leave the flag out, or use another --db"
                )
    if not language.unary and not language.binary:
        raise InputError("--unary and --binary cannot both be 0")
    if language.last_layer > MAX_LAYER:
        raise InputError(
            f"--max-clauses and --max-clause-literals allow {language.last_layer} literals; "
            f"lower them, or give --max-literals, to allow at most {MAX_LAYER}"
        )
    if stored or "terms" in given:
        return settings
    return replace(settings, terms=max(settings.terms, language_threshold(language)))


def _show(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return ", ".join(value) or "none"
    return "none" if value is None else str(value)
