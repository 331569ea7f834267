"""The settings that define a search, and their agreement with those of an existing store."""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

from store.engine.database import Transaction
from store.tables import search
from streamgen.errors import InputError
from streamgen.logic.clauses import format_clauses
from streamgen.search.language import Language

MAX_LAYER = 255


@dataclass(frozen=True, slots=True)
class Settings:
    """Everything that the final catalogue depends on."""

    language: Language = field(default_factory=Language)
    terms: int = 10

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> Self:
        language = dict(fields)
        language["disabled_rules"] = frozenset(fields["disabled_rules"])
        terms = language.pop("terms")
        return cls(Language(**language), terms)

    @classmethod
    def load(cls, txn: Transaction) -> Self:
        return cls.from_fields(txn.settings)

    def fields(self) -> dict[str, Any]:
        rules = tuple(sorted(self.language.disabled_rules))
        return asdict(self.language) | {"disabled_rules": rules, "terms": self.terms}

    def describe(self) -> dict[str, Any]:
        """The fields as JSON."""
        return self.fields() | {"seed": format_clauses(self.language.seed) or None}

    def save(self, txn: Transaction) -> None:
        if txn.settings is None:
            search.begin(txn)
        txn.put_meta("settings", self.fields())

    def is_refined(self, txn: Transaction) -> bool:
        return search.position(txn).layer > self.language.last_layer

    def is_counted(self, txn: Transaction) -> bool:
        """Whether every sentence of the language has had its last attempt."""
        return self.is_refined(txn) and not txn.size("queue") and not txn.size("slow")


def reconcile(stored: Settings | None, given: dict[str, Any]) -> Settings:
    """Lay the given fields over the stored ones, which only a higher `max_literals` may change."""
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
    return settings


def _show(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return ", ".join(value) or "none"
    return "none" if value is None else str(value)
