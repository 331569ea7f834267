"""The words over an alphabet round a circle, and its necklaces, as variants."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from streamgen.families.cyclic_words.drawing import ring
from streamgen.families.words.alphabets import heading, words_over
from streamgen.families.words.letters import WordVariant
from streamgen.logic.syntax import Axiom, Formula
from streamgen.restrictions.formulas import CONNECTED, any_of, arc, other, some
from streamgen.restrictions.variant import RELATION, Link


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
