"""The paper's search: conjunctions of short clauses over a few unary and binary predicates.

    language, flags      the limits on its sentences, and the flags that set them
    refinement           how sentences grow, clause by clause
    rules/, pruning      why a sentence need not be counted, and applying those rules
    fate                 what the rules do with one given sentence
    definition, score    one sentence: its code, name and points
    counting             its terms and its models

Reading a store needs only the first and the definitions, so the others are imported on first use.
"""

import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, fields
from functools import lru_cache
from operator import itemgetter
from typing import Any, ClassVar, Self, cast

from streamgen.errors import InputError
from streamgen.families.graphs import Graphs
from streamgen.families.relations.definition import Relation
from streamgen.families.relations.language import MOST_LITERALS, Language, language_threshold
from streamgen.logic.clauses import count_literals, decode, encode, format_clauses
from streamgen.seam.countable import Countable
from streamgen.seam.family import Children, Family, Fate, Flag, Part, imported

_OPTIONS = [field.name for field in fields(Language)]
_values_in = itemgetter(*_OPTIONS)


class Relations(Family):
    name, tag, sample_size = "relations", 8, 3
    example = "V x E y B(x, y) & U(y)", 3, 9
    batch, job_size = 4096, 250_000
    is_default, is_bulk, goes_by_name = True, True, False
    kept, hidden_kept = 6, 5
    same_key = "cell-graph", "the witness is simpler and has the same cell graph"
    synonyms: ClassVar[Mapping[str, str]] = Graphs.synonyms

    def __init__(self, language: Language | None = None) -> None:
        self.language = language or Language()
        self._plans: dict[tuple[int, int], tuple[int, int]] = {}

    @property
    def prefix(self) -> bytes:
        """Its codes have no mark and no tag: they are the bare clauses, as `encode` writes them."""
        return b""

    def simplicity(self, code: bytes) -> tuple[int, int, int, bytes]:
        """Within a layer it comes after every other family."""
        return code[0], sys.maxsize, 0, code

    def roots(self) -> list[bytes]:
        return [encode(())]

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        parts = self.plan(parent, layer)[0]
        found = self.refine(layer, [(parent, part, parts) for part in range(parts)])
        return [code for _, code in found.kept]

    def decode(self, code: bytes) -> Relation:
        return Relation(self, code, self.language.seed)

    def countable(self, code: bytes) -> Countable:
        counted = imported("streamgen.families.relations.counting:CountedRelation")
        return cast(Countable, counted(self, code, self.language.seed))

    def recognise(self, text: str) -> Countable | None:
        """Return the definition with this normalised name, even if it is outside the language."""
        from streamgen.logic.english.inverse import reading_named

        read = reading_named(text)
        if read is None or count_literals(read.clauses) > MOST_LITERALS:
            return None
        recognised = imported("streamgen.families.relations.counting:RecognisedRelation")
        return cast(Countable, recognised(self, read))

    def plan(self, parent: bytes, layer: int) -> tuple[int, int]:
        """It is asked of millions of parents, and depends only on their layer."""
        if (layers := (parent[0], layer)) not in self._plans:
            from streamgen.families.relations.refinement import plan

            self._plans[layers] = plan(self.language, *layers)
        return self._plans[layers]

    def refine(self, layer: int, parts: Iterable[Part]) -> Children:
        from streamgen.families.relations.refinement import refine

        return refine(self.language, layer, parts)

    def is_extended(self, code: bytes) -> bool:
        return code[1] < self.language.max_clauses

    def stored_key(self, code: bytes) -> bytes:
        from streamgen.families.relations.pruning import pruner_for

        return pruner_for(self.language).key(decode(code))

    def trace(self, typed: Countable) -> Fate | None:
        from streamgen.families.relations.fate import trace
        from streamgen.logic.clauses.clausal import to_clauses

        if not typed.sentence:
            return None
        try:
            return trace(self.language, self.decode, to_clauses(typed.sentence))
        except InputError as error:
            return Fate("outside", why=str(error))

    def flags(self) -> Sequence[Flag]:
        from streamgen.families.relations.flags import flags

        return flags()

    def options_in(self, flags: Mapping[str, Any]) -> dict[str, Any]:
        from streamgen.families.relations.flags import options_in

        return options_in(flags)

    def configured(self, options: Mapping[str, Any]) -> "Relations":
        return _with_language(_values_in(options))

    def options(self, readable: bool = False) -> dict[str, Any]:
        language = self.language
        seed = (format_clauses(language.seed) or None) if readable else language.seed
        return asdict(language) | {
            "seed": seed,
            "disabled_rules": (*sorted(language.disabled_rules),),
        }

    def check(self, stored: Self | None, given: Collection[str]) -> None:
        from streamgen.families.relations.flags import check

        check(self.language, stored.language if stored else None, given)

    @property
    def last_layer(self) -> int:
        return self.language.last_layer

    @property
    def threshold(self) -> int:
        return language_threshold(self.language)


@lru_cache(8)
def _with_language(values: tuple[Any, ...]) -> Relations:
    given = dict(zip(_OPTIONS, values, strict=True))
    given["disabled_rules"] = frozenset(given["disabled_rules"])
    return Relations(Language(**given))


FAMILY = Relations()
