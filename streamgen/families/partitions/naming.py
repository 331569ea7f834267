"""The names of partitions, of a number and of a set."""

from collections.abc import Iterator, Sequence
from typing import Any

from streamgen.families.partitions import FAMILY
from streamgen.families.partitions.restrictions import FOR_ALL_ALIKE, Blocks, InBlocks, Summands
from streamgen.names.amounts import Amount
from streamgen.names.said import (
    Extreme,
    Has,
    Listed,
    MeaninglessError,
    Measured,
    Quality,
    Statement,
    Tally,
    Test,
    Things,
    UncountableError,
    no,
)
from streamgen.names.wording import Table, Wording, merged, nouns
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.colours import COLOURED
from streamgen.restrictions.conditions import Interpreter, amount_of
from streamgen.restrictions.request import Request
from streamgen.restrictions.sizes import PARTS, sizes_in
from streamgen.restrictions.variant import Restriction, Variant
from streamgen.seam.countable import Countable

_IN_A_BLOCK = "in a block that has"
_ELEMENT, _OF_A_SET = Things("element"), [Quality("of a set")]
_SINGLE, _DOUBLE = ((Measured("size", size),) for size in (Amount.ONE, Amount.TWO))
_TABLE: Table = {
    "OBJECTS": {
        "(|unrestricted )partitions": [],
        "integer partitions": [Quality("of a set", False)],
        "set partitions|equivalence relations|ways to partition": _OF_A_SET,
    },
    "THING": {
        **nouns(("element", "element|point|object|set|element set", "elements|points|objects")),
        **nouns(
            ("block", "block|class|(|nonempty )subset", "blocks|classes|(|nonempty )(set|subset)s"),
            have_members=True,
        ),
        "pair": Things("sized block", _DOUBLE),
        "pairs": Things("sized block", _DOUBLE, True),
        "singleton(| block)": Things("sized block", _SINGLE),
        "singletons|singleton blocks": Things("sized block", _SINGLE, True),
    },
    "MEASURE": {
        "size|cardinality": "size",
        "(largest|maximum|maximal) block(| size| of size)": Extreme(Things("block"), "size", True),
        "(smallest|minimum|minimal) block(| size| of size)": Extreme(
            Things("block"), "size", False
        ),
    },
    "SAID": {"singleton free": [no("block", *_SINGLE)]},
    "LINK": {f"{_IN_A_BLOCK}|in a block (with|containing)": _IN_A_BLOCK},
}


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, {"element": 0})
    has_set = request.is_numbered or request.unit == "element"
    if request.take("of a set", has_set) < has_set:
        raise MeaninglessError("integer partitions are of a number, not of a set")
    is_of_a_set = has_set or Quality("of a set") in statements
    is_coloured = is_of_a_set and request.take("colored")
    is_unlabelled = request.is_unlabelled() or not is_of_a_set
    if not is_of_a_set and Quality("labeled") in statements:
        raise MeaninglessError('for labeled partitions, say "set partitions"')
    variant = FAMILY.numbered(2 * is_coloured + is_unlabelled)
    interpreter, found = Interpreter(variant, InBlocks), list[Restriction[Any]]()
    for tally in request.conditions():
        if is_of_a_set or tally.things.noun in ("part", ""):
            found += _restrictions(tally, interpreter, is_unlabelled and not is_coloured)
        else:
            raise MeaninglessError(
                'a partition of a number has only parts; did you mean "set partitions"?'
            )
    return request.defined(FAMILY, interpreter.variant, found)


def _restrictions(
    tally: Tally, interpreter: Interpreter[Variant], is_of_a_number: bool
) -> Iterator[Restriction[Any]]:
    things, is_coloured = tally.things, bool(interpreter.variant.colours)
    if things.noun == "element":
        if is_of_a_number:
            raise UncountableError(
                "unlabeled set partitions are partitions of n; speak of their parts"
            )
        yield from interpreter.restrictions(tally)
        if not is_coloured and len(interpreter.variant.conditions) > 1:
            raise UncountableError("of an element, only the size of its block can be said")
        return
    bare = (e for e in things.tests + tally.said if isinstance(e, Measured) and not e.measure)
    if not is_of_a_number and any(isinstance(each.values, Listed) for each in bare):
        raise MeaninglessError('a number may be an element or a size; say "blocks of size 2"')
    tally = tally._replace(
        things=things._replace(tests=_sizes(things.tests)), said=_sizes(tally.said)
    )
    if things.noun == "sized block":
        # "With singletons" does not say that there are no others.
        tally = tally._replace(
            amount=tally.amount or (None if tally.joint == "into" else amount_of(tally))
        )
    if any(isinstance(each, Has) for each in tally.things.tests + tally.said):
        yield from interpreter.restrictions(_on_elements(tally))
        return
    for outer, size in sizes_in(tally):
        if is_of_a_number:
            yield Summands(outer, 0, 0, size, 0)
        elif outer in FOR_ALL_ALIKE and size is not ANY_SIZE:
            yield InBlocks(outer, 0, 0, size, 0)
        elif is_coloured:
            raise UncountableError("the blocks of a colored partition cannot be numbered")
        else:
            yield Blocks(outer, 0, 0, size, 0)


def _sizes(tests: tuple[Test, ...]) -> tuple[Test, ...]:
    """A block that has three elements is of size 3."""
    return tuple(
        Measured("size", each.amount)
        if isinstance(each, Has) and each.things[:2] == _ELEMENT[:2] and not each.link
        else each
        for each in tests
    )


def _on_elements(tally: Tally) -> Tally:
    """What every, no or some block has is what the block of every, no or some element has."""

    def moved(test: Test) -> Test:
        if isinstance(test, Measured):
            return Has(test.amount, _ELEMENT, _IN_A_BLOCK)
        if not isinstance(test, Has) or test.link or test.things.noun != "element":
            raise MeaninglessError("a block has only elements")
        return test._replace(link=_IN_A_BLOCK)

    tests, said = tuple(map(moved, tally.things.tests)), tuple(map(moved, tally.said))
    if tally.joint == "into" and not tally.amount:
        return Tally(Amount.EVERY, _ELEMENT, tests + said)
    if tally.joint == "into" or amount_of(tally) not in FOR_ALL_ALIKE:
        raise UncountableError("the blocks of a colored partition cannot be numbered")
    return Tally(amount_of(tally), Things("element", tests), said)


WORDING = Wording("partitions, set partitions", merged(COLOURED, PARTS, _TABLE), _define)
