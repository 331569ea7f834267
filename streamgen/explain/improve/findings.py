"""What can be added to an entry, and what became of the entry."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from streamgen.logic.numerals import to_decimal

Kind: TypeAlias = Literal["proves", "refutes", "formula", "terms", "disagrees"]
Status: TypeAlias = Literal[
    "counted", "unread", "too-large", "time-limit", "damaged", "missing", "failed"
]
KINDS, STATUSES = get_args(Kind), get_args(Status)
SIGNED = "- ~~~~"


class Finding(NamedTuple):
    kind: Kind
    statement: str
    argument: str
    """What an editor can check."""
    line: str
    """To paste into the entry, in the internal format."""

    @property
    def text(self) -> str:
        return "\n".join(self[1:])


@dataclass(slots=True)
class Report:
    entry: str
    """The A-number."""
    status: Status = "counted"
    reason: str | None = None
    """Why it was skipped, or left before the end."""
    read_as: str | None = None
    findings: list[Finding] = field(default_factory=list)
    unsettled: list[str] = field(default_factory=list)
    """Its conjectures that were neither proved nor refuted."""
    bfile: dict[int, int] = field(default_factory=dict)
    """With a finding of `terms`, all of them by their indexes."""

    def add(self, kind: Kind, statement: str, argument: str, letter: str, line: str) -> None:
        self.findings.append(Finding(kind, statement, argument, f"%{letter} {self.entry} {line}"))

    def as_json(self) -> dict[str, Any]:
        findings = [{"kind": e.kind, "text": e.text, "line": e.line} for e in self.findings]
        head = {"entry": self.entry, "status": self.status, "reason": self.reason}
        bfile = "".join(f"{n} {to_decimal(term)}\n" for n, term in self.bfile.items())
        body = {"read_as": self.read_as, "findings": findings, "unsettled": self.unsettled}
        return head | body | {"bfile": bfile or None}


class SkippedError(Exception):
    def __init__(self, status: Status, reason: str) -> None:
        super().__init__(reason)
        self.status = status


def shortened(text: str, most: int = 120) -> str:
    return text if len(text) <= most else f"{text[: most * 2 // 3]} ... {text[-most // 4 :]}"


def listed(terms: list[int]) -> str:
    return ", ".join(map(to_decimal, terms))
