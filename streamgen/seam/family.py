"""A kind of object, and the search through its definitions.

A definition's *layer* is its size, by the family's own measure. The search takes the layers in
turn, and in each it asks every definition that it has kept for its `children` in that layer.

A definition is stored as its *code*: its layer, the byte 255, its family's tag, and whatever else
the family needs. Codes are keys of the store, so they have at most 500 bytes, differ in more than
their layer, and keep their meaning for ever. Of two that are as long, the lower is the simpler.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import chain, groupby
from operator import itemgetter
from pkgutil import resolve_name
from typing import Any, ClassVar, Literal, NamedTuple, Self, TypeAlias

from streamgen.seam.countable import Countable
from streamgen.seam.definition import Definition, Nature

MARK = 255
LAST_LAYER = MARK - 1
_CHILDREN_IN_A_PART = 500

Part: TypeAlias = tuple[bytes, int, int]
"""A parent's code, and which of how many slices of its children is meant."""


class Children(NamedTuple):
    kept: list[tuple[bytes, bytes]]
    """The key and code of each that is worth counting, simplest first."""
    tally: Counter[str]
    """How many were `generated`, and how many each rule `deleted/` or had `hidden/`."""
    parents: list[bytes] | None = None
    """Those to extend in later layers. None stands for the kept ones whose key proves new."""


class Flag(NamedTuple):
    """A flag of `serve` that shapes one family's search. Without a metavar it is a switch.

    With the metavar SENTENCE, its value is what `streamgen.reading.read` makes of the text.
    """

    name: str
    help: str
    metavar: str | None = None
    bounds: tuple[int, int] | None = None
    choices: Collection[str] | None = None
    is_repeated: bool = False


class Fate(NamedTuple):
    """What the pruning rules do with a typed definition. `inspect sentence` prints it."""

    outcome: Literal["outside", "deleted", "hidden", "candidate"]
    """A candidate is counted unless the store already has its key."""
    rule: str | None = None
    why: str | None = None
    form: Definition | None = None
    """The canonical form, in which the search meets it."""
    symmetry: str | None = None
    """The rule that replaces it by that form, if they differ."""
    deleted_prefix: str | None = None
    """The ancestor that the rule deletes, if that is not the form itself."""
    witness: str | None = None
    """The part of it that shows why the rule applies."""


imported: Callable[[str], Any] = cache(resolve_name)
"""Import `module:name` on first use. So reading a store need not load the counter."""


class Family(ABC):
    name: ClassVar[str]
    tag: ClassVar[int]
    """Its number in the store. No other family ever has it."""
    revision: ClassVar[int] = 1
    """Raise it when the search changes. A store then searches the family again."""
    precedence: ClassVar[int] = 100
    """Between codes of one layer and length, the lower precedence is the simpler."""
    share: ClassVar[float] = 1
    """The weight of what it yields, by which the families share the processor time."""
    batch: ClassVar[int] = 32
    """How many definitions are counted in one job."""
    job_size: ClassVar[int] = 4000
    """How many children are made in one job."""
    kept: ClassVar[int] = 5
    """How many of its definitions one record keeps."""
    last_plain_layer: ClassVar[int] = LAST_LAYER
    """Later definitions are too contrived to be a finding, so a record keeps only the simplest."""
    sample_size: ClassVar[int] = 4
    """The n at which the front page draws an object."""
    example: ClassVar[tuple[str, int, int] | None] = None
    """The object that stands for it on the front page: a definition, an n, and a place from 0."""
    nature: ClassVar[Nature | None] = None
    """That of its definitions. Without one, its objects are like no others."""
    synonyms: ClassVar[Mapping[str, str]] = {}
    """For a phrase of its names, other words by which a search finds it."""

    wordings: ClassVar[Sequence[tuple[str, str]]] = ()
    """Each `Wording` by which its names are read, as `module:name`, with a regular expression.

    That is found in each of the wording's nouns, so a name without it need not load the wording.
    """

    is_default: ClassVar[bool] = False
    """A new database mines it if no family is named."""
    goes_by_name: ClassVar[bool] = True
    """Lists show its definitions by name, and not by sentence."""
    is_bulk: ClassVar[bool] = False
    """It has millions of definitions, so each is counted to `--terms` terms only.

    Those terms give its id, and products are sought among them. It is counted further only when
    another family meets it. At most one family is such.
    """
    hidden_kept: ClassVar[int] = 0
    """How many of the definitions that a key has hidden are remembered with it."""
    same_key: ClassVar[tuple[str, str]] = "same-objects", "a simpler definition has its objects"
    """The name of the rule that hides a definition for its key, and the reason."""

    @abstractmethod
    def roots(self) -> Collection[bytes]:
        """The codes from which the search starts. Each is counted in its own layer."""

    @abstractmethod
    def children(self, parent: bytes, layer: int) -> Sequence[bytes]:
        """The codes that extend a parent from an earlier layer into this one, simplest first."""

    @abstractmethod
    def decode(self, code: bytes) -> Definition: ...

    def countable(self, code: bytes) -> Countable:
        """Decode a definition that is to be counted."""
        definition = self.decode(code)
        assert isinstance(definition, Countable)
        return definition

    def is_triangle(self, code: bytes) -> bool:
        return False

    @property
    def prefix(self) -> bytes:
        """What all its codes have after their layer."""
        return bytes((MARK, self.tag))

    def code(self, layer: int, body: bytes = b"") -> bytes:
        return bytes((layer,)) + self.prefix + body

    def simplicity(self, code: bytes) -> tuple[int, int, int, bytes]:
        """The sort key by which the definitions of all families are compared."""
        return code[0], len(code), self.precedence, code

    def plan(self, parent: bytes, layer: int) -> tuple[int, int]:
        """In how many parts to make a parent's children, and roughly how many they are."""
        children = len(self._candidates(parent, layer))
        return -(-children // _CHILDREN_IN_A_PART), children

    def refine(self, layer: int, parts: Iterable[Part]) -> Children:
        """Make the children, less those that have no objects or the very objects of the parent."""
        found, prefix = Children([], Counter()), self.prefix
        for parent, run in groupby(parts, itemgetter(0)):
            own, children = self.countable(parent).key(), self._candidates(parent, layer)
            starts = [part * _CHILDREN_IN_A_PART for _, part, _ in run]
            for code in chain(*(children[at : at + _CHILDREN_IN_A_PART] for at in starts)):
                found.tally["generated"] += 1
                key = self.countable(code).key()
                if key and (key != own or code == parent):
                    found.kept.append((prefix + key, code))
                else:
                    found.tally["deleted/implied" if key else "deleted/no-objects"] += 1
        return found

    def is_extended(self, code: bytes) -> bool:
        """Whether `refine` makes a parent of a code that it keeps."""
        return True

    def stored_key(self, code: bytes) -> bytes:
        """The key under which `refine` keeps a code."""
        return self.prefix + (self.countable(code).key() or b"")

    def recognise(self, name: str) -> Countable | None:
        """Read a name that the family writes, but that is too far from English for the grammar.

        It comes in lower case and American spelling, without "Number of" and the full stop.
        """
        return None

    def trace(self, typed: Countable) -> Fate | None:
        """What the search does with a typed definition, or None if the family cannot tell."""
        return None

    # The rest is for a family whose search has options. They are stored with the database.

    def flags(self) -> Sequence[Flag]:
        return ()

    def options_in(self, flags: Mapping[str, Any]) -> dict[str, Any]:
        """The options that the given flags set. A flag that was left out is None."""
        return {}

    def configured(self, options: Mapping[str, Any]) -> "Family":
        """The family under these options. They may include those of other families."""
        return self

    def options(self, readable: bool = False) -> dict[str, Any]:
        """All its options, as they are stored, or as `inspect` shows them."""
        return {}

    def check(self, stored: Self | None, given: Collection[str]) -> None:  # noqa: B027
        """Raise `InputError` unless its options make sense, and continue the stored search."""

    @property
    def last_layer(self) -> int:
        return LAST_LAYER

    @property
    def threshold(self) -> int:
        """The number of terms by which the numbers in its options have had room to matter."""
        return 0

    def _candidates(self, parent: bytes, layer: int) -> Sequence[bytes]:
        if layer > parent[0]:
            return self.children(parent, layer)
        return [parent] * (layer == parent[0])
