"""One definition of a family: a variant with some restrictions.

Its code is its layer, the byte `MARK`, its family, its variant, and then six bytes for each
restriction: its kind, and its fields.
"""

from contextlib import suppress
from dataclasses import fields
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeAlias

from streamgen.logic import english
from streamgen.logic.clauses import Clauses, Definition, to_formula
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Formula, Sentence, arities
from streamgen.logic.threshold import Need, need_of, sparse_relations, threshold, total
from streamgen.search.families import FAMILIES, variants_of
from streamgen.search.families.amounts import Amount
from streamgen.search.families.codes import HEAD, MARK, WIDTH, is_of_family
from streamgen.search.families.family import RELATION, Helper, Restriction, Variant
from streamgen.search.families.formulas import all_of, free


class Restricted(NamedTuple):
    code: bytes

    @property
    def layer(self) -> int:
        return self.code[0]

    @property
    def family(self) -> str:
        return FAMILIES[self.code[2]].name

    @property
    def variant(self) -> Variant:
        return variants_of(self.code[2])[self.code[3]]

    @property
    def parts(self) -> list[bytes]:
        """The code of each restriction."""
        return [self.code[at : at + WIDTH] for at in range(HEAD, len(self.code), WIDTH)]

    @property
    def restrictions(self) -> list[Restriction]:
        variant = self.variant
        return [decode(variant, part) for part in self.parts]

    @property
    def is_valid(self) -> bool:
        """Whether the code is one that `encode` writes."""
        with suppress(IndexError, TypeError, ValueError):
            variant = self.variant
            return [encode(variant, each) for each in self.restrictions] == self.parts
        return False

    @property
    def helpers(self) -> list[Helper]:
        variant = self.variant
        return list(dict.fromkeys(h for each in self.restrictions for h in each.helpers(variant)))

    @property
    def sentence(self) -> Sentence:
        variant = self.variant
        said = [_formula(variant, part) for part in self.parts]
        formula = all_of(*variant.base, *(helper.axiom for helper in self.helpers), *said)
        unsaid = (name for name in variant.colours if name not in arities(formula))
        formula = all_of(formula if variant.base or said else None, *map(free, unsaid))
        return Sentence(formula, is_unlabelled=variant.is_unlabelled)

    @property
    def text(self) -> str:
        return format_sentence(self.sentence)

    @property
    def phrases(self) -> list[str]:
        variant = self.variant
        return [each.phrase(variant) for each in self.restrictions]

    @property
    def reading(self) -> str:
        """What follows "in which". The comma keeps "and" from seeming to join two nouns."""
        *others, last = self.phrases or ["there is no further restriction"]
        variant = self.variant
        glosses = dict.fromkeys(g for each in self.restrictions for g in each.glosses(variant) if g)
        where = f" ({'; '.join(glosses)})" if glosses else ""
        return f"{', '.join(others)}{', and ' * bool(others)}{last}{where}"

    @property
    def legend(self) -> list[str]:
        """What the predicates of its sentence mean."""
        variant = self.variant
        meanings = {f"{RELATION}(x, y)": variant.arcs_mean}
        pairs = zip(variant.colours, variant.colours_mean, strict=True)
        meanings |= {f"{name}(x)": meaning for name, meaning in pairs}
        meanings |= {f"{helper.name}(x)": helper.meaning for helper in self.helpers}
        return [f"{atom} means that {meaning}." for atom, meaning in meanings.items() if meaning]

    @property
    def objects(self) -> str:
        plain = self.variant.objects
        return f"{plain} in which {self.reading}" if self.parts else plain.removesuffix(",")

    @property
    def name(self) -> str:
        return f"Number of {self.objects}."


AnyDefinition: TypeAlias = Definition | Restricted


def definition_of(code: bytes, seed: Clauses = ()) -> AnyDefinition:
    return Restricted(code) if is_of_family(code) else Definition(code, seed)


def name_of(definition: AnyDefinition) -> str:
    """One sentence in the manner of the OEIS."""
    if isinstance(definition, Definition):
        return english.name(definition.clauses)
    return definition.name


def threshold_of(definition: AnyDefinition) -> int:
    """The number of terms in which each of its numbers has had room to show."""
    if isinstance(definition, Definition):
        return threshold(Sentence(to_formula(definition.clauses)))
    variant = definition.variant
    needs = [*_base_needs(variant), *(_need(variant, part) for part in definition.parts)]
    return total(needs, may_be_dense=not sparse_relations(variant.base))


def roots(family: int) -> list[bytes]:
    """The code of each variant, without a restriction."""
    variants = enumerate(variants_of(family))
    return [bytes((variant.cost, MARK, family, place)) for place, variant in variants]


def encode(variant: Variant, restriction: Restriction) -> bytes:
    values = (getattr(restriction, field.name) for field in fields(restriction))
    return bytes((variant.kinds.index(type(restriction)), *values)).ljust(WIDTH, b"\0")


@lru_cache(1 << 15)
def decode(variant: Variant, part: bytes) -> Restriction:
    kind = variant.kinds[part[0]]
    pairs = zip(fields(kind), part[1:], strict=False)
    values: list[Any] = [Amount(byte) if field.type is Amount else byte for field, byte in pairs]
    return kind(*values)


@lru_cache(1 << 13)
def _formula(variant: Variant, part: bytes) -> Formula:
    return decode(variant, part).formula(variant)


@lru_cache(1 << 16)
def _need(variant: Variant, part: bytes) -> Need:
    return need_of(_formula(variant, part))


@cache
def _base_needs(variant: Variant) -> list[Need]:
    """What all the variant's objects obey cannot hide, but it may stretch what can."""
    needs = (need_of(part, frozenset(variant.colours)) for part in variant.base)
    return [need if need.stretch > 1 else need._replace(dense=0, sparse=0) for need in needs]
