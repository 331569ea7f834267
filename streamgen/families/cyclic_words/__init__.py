"""Words that are read round a circle, and those up to symmetry: necklaces, bracelets and so on."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import ClassVar

from streamgen.automata.orbits import Orbits
from streamgen.families.cyclic_words.drawing import ring
from streamgen.families.words import WordFamily, Words
from streamgen.families.words.alphabets import digits, heading, words_over
from streamgen.families.words.letters import WordVariant
from streamgen.families.words.shapes import ALPHABETS, alone, up_to
from streamgen.logic.syntax import Axiom, Formula
from streamgen.restrictions.formulas import CONNECTED, any_of, arc, other, some
from streamgen.restrictions.variant import RELATION, Link

_SHAPES = (
    (Orbits(rotates=True, is_primitive=True), 12),
    (Orbits(rotates=True, reverses=True), 8),
    (Orbits(rotates=True, renames=True), 6),
    (Orbits(rotates=True, reverses=True, is_primitive=True), 6),
    (Orbits(rotates=True, reverses=True, renames=True), 6),
    (Orbits(rotates=True, renames=True, is_primitive=True), 6),
    (Orbits(rotates=True, reverses=True, renames=True, is_primitive=True), 6),
)
"""Each is mined over up to so many letters."""
_MOST_COLOURS = 12


def _variants() -> dict[int, WordVariant]:
    plain = [on_a_circle(digits(letters)) for letters in (2, 3, 4)]
    circles = {k: on_a_circle(digits(k)) for k in ALPHABETS}
    beaded = {k: necklaces(circles[k]) for k in range(2, _MOST_COLOURS + 1)}
    with_one = (
        *(alone(each, k - 2 if k <= 4 else None) for k, each in circles.items()),
        *(alone(each, k + 1 if k <= 4 else None) for k, each in beaded.items()),
        *(alone(up_to(beaded[k], orbits)) for orbits, most in _SHAPES for k in range(2, most + 1)),
    )
    return dict(enumerate([*plain, *map(necklaces, plain), *with_one]))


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
        "bracelets": "turnover reversible necklaces",
        "Lyndon words": "aperiodic primitive necklaces",
    }
    variants = staticmethod(_variants)


FAMILY = CyclicWords()
