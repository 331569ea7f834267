"""What workers and commands do with a definition: count its objects, list them, and draw them."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from typing import TYPE_CHECKING, Any

from streamgen.errors import InputError
from streamgen.seam.definition import Described
from streamgen.seam.lengths import LINE, Length
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series
    from streamgen.series.sections import Sampled

MAX_LISTED = 100
"""The largest size at which objects are listed."""
_ZEROS = 10
"""Where terms are slow to count, so many zeros are taken for no objects, past the threshold."""
_AFTER_ZEROS = 3
"""The terms that identify a sequence after its zeros, if those alone fill its length."""


class Countable(Described):
    @abstractmethod
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[Any]:
        """Yield a(1), …, a(count), each as soon as it is known. Only weights give a `Fraction`.

        The miner takes a way that `saves_memory`, since it counts many definitions at once.

        Raises:
            InputError: It is past a limit of the counter.
        """

    def by_size(self, count: int, saves_memory: bool = False) -> Iterator[Any]:
        """Yield what a record stores for n = 1, …, `count`: terms, or a triangle's rows."""
        return self.terms(count, saves_memory)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[Any]]:
        """For n = 1, …, `count`, yield how many objects have the value k = 0, 1, …, in one pass.

        A row may end in zeros.

        Raises:
            InputError: It is past a limit of the counter.
        """
        raise InputError(f"these objects cannot be counted by their {statistic.noun}")

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        """Read a statistic off one object of the `listing`. The tests hold the rows to this."""
        raise InputError(f"these objects cannot be listed by their {statistic.noun}")

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        """As `recurrence_bound`, for the rows as polynomials, and with polynomial coefficients."""
        return 0

    @property
    @abstractmethod
    def largest(self) -> int:
        """The largest n for which the objects are listed."""

    @abstractmethod
    def objects(self, n: int) -> Iterable[Any]:
        """List the objects of size n by plain enumeration. The tests hold the terms to these."""

    @abstractmethod
    def draw(self, example: Any) -> Picture: ...

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """Yield each object of size n as a plain tuple, lazily, for n up to `MAX_LISTED`.

        Raises:
            InputError: These objects cannot be listed.
        """
        return iter(self.objects(n))

    def notation(self, listed: tuple[Any, ...]) -> str:
        """Write a listed object on one line, as it is usually written."""
        return " ".join(self.draw(listed).text)

    @property
    def conventions(self) -> Conventions:
        return Conventions()

    def key(self) -> bytes | None:
        """Equal keys mean equal terms, so only the first is counted. None means no objects."""
        return blake2b(self.text.encode(), digest_size=16).digest()

    @property
    def recurrence_bound(self) -> int:
        """A bound on the order of its linear recurrence from n = 1 on, or 0 if none is known."""
        return 0

    def series(self) -> "Series | None":
        """The generating function that its method yields. It is derived, never fitted to terms.

        A rational one follows from `recurrence_bound`, and need not be given.
        """
        return None

    def sampled_series(self) -> "Sampled | None":
        """If it has only sizes such as 2n, the function of all sizes, with those that it takes."""
        return None

    def total_series(self, statistic: Statistic) -> "Series | None":
        """The function of a statistic's total: the derivative by its weight y, at y = 1."""
        return None

    @property
    def length(self) -> Length:
        """How many terms identify it. Ids depend on this, so it never goes by a clock."""
        return LINE

    @property
    def is_incremental(self) -> bool:
        """Whether the first terms cost no more when many are asked for."""
        return False

    @property
    def echo(self) -> str:
        """How it was read: by its canonical name, or if it was typed as a sentence by that."""
        return self.name if self.family_name else self.text

    def as_read(self) -> dict[str, Any]:
        """The fields with which a reply says how it was read."""
        name, family = self.family_name and self.name, self.family_name
        return {"sentence": self.text, "name": name, "family": family, "warnings": [*self.warnings]}

    def wider(self) -> Iterable["Countable"]:
        """Definitions of the same objects under fewer conditions, for a draft to refer to."""
        return ()

    def all_terms(self, count: int) -> list[int]:
        """`terms`, where it is of no use to have the first ones early."""
        return list(self.terms(count, True))

    def identify(self, least: int) -> Iterator[list[int]]:
        """Yield ever longer lists of first terms. The last has the `length`, or is all zeros."""
        terms: list[int] = []
        length = self.length
        if self.is_incremental:
            yield (terms := length.take(self.terms(max(least, length.most), True), least))
        else:
            while not length.is_reached(terms, least) and (any(terms) or len(terms) < _ZEROS):
                reach = length.next_reach(terms) if terms else least
                yield (terms := length.take(self.terms(reach, True), least))
        if any(terms):
            return
        # Ten zeros say nothing of a definition that needs eleven elements.
        threshold = self.threshold
        while not any(terms) and len(terms) < threshold:
            yield (terms := list(self.terms(min(threshold, len(terms) + 2), True)))
        if any(terms):
            least = max(least, next(n for n, term in enumerate(terms) if term) + _AFTER_ZEROS)
            while not length.is_reached(terms, least):
                reach = max(least, length.next_reach(terms))
                yield (terms := length.take(self.terms(reach, True), least))

    def is_trivial(self, identifying: list[Any]) -> bool:
        """Whether what `identify` gave last is worth no record."""
        return not any(identifying)

    def gallery(self, n: int, limit: int) -> dict[str, Any]:
        """The first objects of size n with their pictures, as the HTTP API gives them.

        Raises:
            InputError: n is below 1 or above `largest`.
        """
        if not 1 <= n <= self.largest:
            raise InputError(
                f"n must be from 1 to {self.largest} to list this definition's objects"
            )
        found = list(self.objects(n))
        pictures = list(map(self.draw, found[:limit]))
        return self._as_json(n, self.total(found), pictures, len(found) <= limit)

    def total(self, objects: list[Any]) -> int:
        """How many objects these stand for, where some are listed only by shape."""
        return len(objects)

    def _as_json(
        self, n: int, total: int, pictures: list[Picture], is_complete: bool
    ) -> dict[str, Any]:
        head = {"n": n, "sentence": self.text, "total": str(total), "complete": is_complete}
        return head | self.conventions._asdict() | {"models": [p.as_json() for p in pictures]}
