"""The species that are mined, under their numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product
from operator import itemgetter
from typing import Any

from streamgen.families.partitions.definition import Divided
from streamgen.families.partitions.diagrams import mined_diagrams
from streamgen.families.partitions.division import LIST, Division
from streamgen.families.partitions.drawing import BLOCKS, FERRERS
from streamgen.families.partitions.mined import Mined
from streamgen.families.partitions.restrictions import InBlocks, Summands
from streamgen.logic.syntax import Axiom
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import WIDTH, decode
from streamgen.restrictions.colours import anything, by_sort, coloured, noun
from streamgen.restrictions.formulas import arc
from streamgen.restrictions.sizes import PART
from streamgen.restrictions.species import Noun, Species
from streamgen.restrictions.variant import RELATION, Arcs, Link, Notation

_FIRST_DIAGRAM = 32
OF_A_SET, OF_A_NUMBER, COLOURED, ORDERED, LISTS, OVERLINED = 0, 1, 2, 4, 5, 6
"""The numbers of the variants. The one after `COLOURED` is its unlabelled twin."""


def numbered() -> dict[int, Species]:
    verb = Noun("is in a block that has {}", "are each in a block that has {}")
    of_a_set = Division(
        "set partitions of [n]",
        0,
        (InBlocks, Mined),
        (Axiom("equivalence", RELATION),),
        (anything(noun("element")),),
        (Link(verb, arc, inverse=0),),
        BLOCKS,
        _blocks,
        5,
        "x and y are in the same block",
        is_numbered=True,
        notation=Notation(_as_blocks, _in_braces),
        degrees=by_sort(0, [Amount.SOME.bits]),
    )
    unlabelled = replace(of_a_set, is_unlabelled=True, largest=7)
    of_a_number = replace(
        unlabelled, objects="partitions of n", kinds=(Summands, Mined), drawing=FERRERS, noun=PART
    )
    by_logic: dict[str, Any] = {
        "kinds": (InBlocks,),
        "definition": Divided,
        "counted": "streamgen.families.partitions.coloured:CountedColoured",
    }
    no_logic: dict[str, Any] = {"kinds": (Mined,), "has_sentence": False, "cost": 1}
    variants = (
        of_a_set,
        of_a_number,
        coloured(
            replace(of_a_set, **by_logic), f"{of_a_set.objects}, with each element red or blue,"
        ),
        coloured(
            replace(unlabelled, **by_logic),
            "set partitions of n unlabeled elements, each red or blue,",
        ),
        replace(of_a_set, objects="ordered set partitions of [n]", is_ordered=True, **no_logic),
        replace(of_a_set, objects="sets of lists on [n]", noun=LIST, **no_logic),
        replace(of_a_number, objects="overpartitions of n", has_overlines=True, **no_logic),
    )
    return dict(enumerate(variants)) | dict(enumerate(mined_diagrams(), _FIRST_DIAGRAM))


def _blocks(n: int) -> Iterator[Arcs]:
    """List the set partitions. Each element joins an earlier one's block, or starts the next."""
    strings: list[tuple[int, ...]] = [(0,)]
    for _ in range(n - 1):
        strings = [(*string, block) for string in strings for block in range(max(string) + 2)]
    for block in strings:
        yield frozenset((u, v) for u, v in product(range(n), repeat=2) if block[u] == block[v])


def _as_blocks(arcs: Sequence[tuple[int, ...]], _: int) -> tuple[tuple[int, ...], ...]:
    rows = (tuple(v + 1 for _, v in row) for _, row in groupby(arcs, itemgetter(0)))
    return tuple(dict.fromkeys(rows))


def _in_braces(blocks: tuple[tuple[int, ...], ...]) -> str:
    return " ".join(f"{{{','.join(map(str, block))}}}" for block in blocks)


def is_alone(variant: Species, code: bytes) -> bool:
    return isinstance(last := decode(variant, code[-WIDTH:]), Mined) and last.is_alone
