"""Words that are read round a circle, and necklaces, which are such words up to rotation."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import ClassVar

from streamgen.families.cyclic_words.drawing import ring
from streamgen.families.words import WordFamily, Words, digits, heading, words_over
from streamgen.families.words.letters import WordVariant
from streamgen.logic.syntax import Axiom, Formula
from streamgen.restrictions.formulas import CONNECTED, any_of, arc, other, some
from streamgen.restrictions.variant import RELATION, Link


def _variants() -> dict[int, WordVariant]:
    plain = [on_a_circle(digits(letters)) for letters in (2, 3, 4)]
    return dict(enumerate([*plain, *map(necklaces, plain)]))


@lru_cache(64)
def on_a_circle(symbols: tuple[str, ...]) -> WordVariant:
    return replace(words_over(symbols, is_cyclic=True), drawing=ring(symbols))


@lru_cache(64)
def necklaces(cyclic: WordVariant) -> WordVariant:
    """The places lose their order and form a directed cycle, counted up to isomorphism."""

    def along(offset: int, at: str, target: Callable[[str], Formula]) -> Formula:
        if not offset:
            return target(at)
        way, to = 1 if offset > 0 else -1, other(at)
        return some(to, arc(*(at, to)[::way]), along(offset - way, to, target))

    def on_arcs(link: Link) -> Link:
        return link._replace(reaches=lambda t: any_of(*(along(k, "x", t) for k in link.offsets)))

    return replace(
        cyclic,
        objects=heading("necklaces", cyclic.symbols),
        cost=cyclic.cost + 1,
        base=(Axiom("permutation", RELATION), CONNECTED, *cyclic.base),
        links=tuple(map(on_arcs, cyclic.links)),
        shapes=lambda n: iter([frozenset((at, (at + 1) % n) for at in range(n))]),
        is_unlabelled=True,
        kind="necklaces",
        arcs_mean="y comes right after x",
    )


class CyclicWords(WordFamily):
    name, tag, precedence, sample_size, batch = "cyclic-words", 1, 50, 5, 128
    wording = "streamgen.families.cyclic_words.naming:WORDING"
    synonyms: ClassVar[Mapping[str, str]] = {
        **Words.synonyms,
        "necklaces": "unlabeled words up to rotation",
    }
    variants = staticmethod(_variants)


FAMILY = CyclicWords()
