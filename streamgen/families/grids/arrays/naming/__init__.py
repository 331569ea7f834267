"""From the name of some arrays to their definition.

grammar.lark, phrases                  the sentences and their words
basics, cells, patterns, subblocks     the meaning of each rule of the grammar
said, fitting                          what those meanings are made of, and checks on them
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from streamgen.automata.grid_watchers import Cell
from streamgen.families.grids import FAMILY
from streamgen.families.grids.arrays import directions
from streamgen.families.grids.arrays.blocks import Avoiding, Blocks, Compared, Segments, Word
from streamgen.families.grids.arrays.checks import Frame
from streamgen.families.grids.arrays.definition import arrays
from streamgen.families.grids.arrays.directions import STRAIGHT, Cells
from streamgen.families.grids.arrays.lines import Sorted
from streamgen.families.grids.arrays.measures import statistic
from streamgen.families.grids.arrays.naming import basics, cells, patterns, phrases, subblocks
from streamgen.families.grids.arrays.naming.examples import EXAMPLES
from streamgen.families.grids.arrays.naming.said import (
    Colours,
    Directions,
    Marked,
    Setting,
    Shape,
    Values,
    pick,
)
from streamgen.families.grids.arrays.numbers import Numbers, among
from streamgen.families.grids.arrays.rules import ZERO_FIRST, Rule
from streamgen.families.grids.arrays.statistics import holding
from streamgen.names.amounts import Amount, Size
from streamgen.names.said import MeaninglessError, Quality, UncountableError
from streamgen.names.wording import Wording
from streamgen.seam.countable import Countable
from streamgen.seam.family import imported
from streamgen.triangles.derived import Triangle

MOST_VALUES, MOST_WIDTH = 32, 24
_SHARE = "streamgen.families.grids.arrays.counting:Share"


def name(*parts: Any) -> list[Any]:
    """The statements are the shape, the values, the conditions, and perhaps a divisor."""
    lists = (each if isinstance(each, list) else [each] for each in parts)
    return [each for each in basics.joined(*lists) if each is not None]


def defective(*parts: Any) -> list[Any]:
    ways, mistakes = pick(parts, Directions), pick(parts, Numbers)
    assert ways and mistakes
    is_equal = Compared(statistic("difference"), among([0]))
    rule = Blocks(basics.quantity(mistakes), Segments(2, tuple(ways)), (is_equal,))
    rest = (each for each in parts if each is not ways and each is not mistakes)
    return name(rule, *(Values(*each) if isinstance(each, Colours) else each for each in rest))


def _define(statements: Sequence[Any]) -> Countable:
    if pick(statements, Quality):
        raise MeaninglessError('"unlabeled" does not go with arrays')
    if pick(statements, Colours):
        raise MeaninglessError(
            'write "proper 3-colorings of the 2 X n grid graph", or else "2 X n 0..2 arrays"'
        )
    shape, said = pick(statements, Shape), {e.many for e in statements if isinstance(e, Values)}
    if len(said) != 1 or not shape:
        raise MeaninglessError('an array needs one range of values, such as "binary" or "0..2"')
    frame, size = _frame(shape, *said)
    warnings: list[str] = []

    def adjacent() -> Cells:
        told = {tuple(each) for each in statements if isinstance(each, Directions)} or {STRAIGHT}
        if len(told) > 1:
            raise MeaninglessError('say in which directions cells are "adjacent"')
        if told != {STRAIGHT}:
            warnings.append('"adjacent" is taken to have the same directions throughout the name')
        return told.pop()

    rows, columns = (each if isinstance(each, int) else each.at(1) for each in shape)
    setting = Setting(frame.values, (rows, columns), adjacent)
    rules = [each for each in statements if isinstance(each, Rule)]
    rules += [rule for each in statements if callable(each) for rule in each(setting)]
    marked = pick(statements, Marked)
    mentioned = [*(marked or ()), *(x for rule in rules for x in rule.mentioned)]
    for value in (x for x in mentioned if x >= frame.values):
        raise MeaninglessError(f"these arrays do not have the value {value}")
    if (divisor := pick(statements, int)) is not None:
        rules.append(_share_of(divisor, rules, frame.values))
    parts = tuple(dict.fromkeys(_with_patterns_gathered(_with_one_order(rules))))
    counted = FAMILY.counting(arrays(frame), parts=parts)
    kind = "streamgen.restrictions.named:Named" if divisor is None else _SHARE
    named: Countable = imported(kind)(counted, size)
    named = named.warned(*dict.fromkeys(warnings))
    if marked and divisor:
        raise UncountableError("a triangle counts all the arrays; ask for the whole number")
    return Triangle(named, holding(marked.value, frame.values)) if marked else named


def _frame(shape: Shape, values: int) -> tuple[Frame, Size]:
    if not 2 <= values <= MOST_VALUES:
        raise UncountableError(f"an array has between 2 and {MOST_VALUES} values")
    match shape:
        case (Size() as size, int(width)) | (int(width), Size() as size) if size.times:
            if not 1 <= width <= MOST_WIDTH:
                raise UncountableError(f"the fixed side of an array is between 1 and {MOST_WIDTH}")
            return Frame(values, width, isinstance(shape.rows, int)), size
        case Size() as size, other if size == other and size.times:
            return Frame(values, 0), size
        case Size(), Size():
            raise UncountableError("if both sides of an array depend on n, they must be equal")
    raise MeaninglessError("write n for one side of the array, and ask `count` for --at that side")


def _share_of(divisor: int, rules: list[Rule], values: int) -> Rule:
    """If the rules survive adding 1 mod m to every cell, 1/m of the arrays start with 0."""
    checks = (check for rule in rules for check in rule.checks(values))
    if divisor != values or not all(check.is_cyclic(values) for check in checks):
        raise UncountableError(
            f"1/{divisor} of these arrays is not known to be those with upper left element 0; "
            "ask for the whole number"
        )
    return ZERO_FIRST


def _with_one_order(rules: list[Rule]) -> list[Rule]:
    """The orders of rows and of columns are one rule, since they share their mistakes."""
    orders = [each for each in rules if isinstance(each, Sorted)]
    if not orders[1:]:
        return rules
    if any(each.outer is not Amount.NONE for each in orders):
        raise MeaninglessError("give the orders of rows and columns together, before the mistakes")
    both = patterns.in_order([each for rule in orders for each in rule.orders], Amount.NONE)
    return [both, *(each for each in rules if each not in orders)]


def _with_patterns_gathered(rules: list[Rule]) -> Iterator[Rule]:
    """Directions that avoid the same patterns share one rule."""
    by_direction: dict[Cell, set[Word]] = defaultdict(set)
    for rule in rules:
        if isinstance(rule, Avoiding):
            for way in rule.directions:
                by_direction[way].update(rule.patterns)
        else:
            yield rule
    for words in by_direction.values():
        ways = directions.in_order(way for way, own in by_direction.items() if own == words)
        yield Avoiding(Amount.NONE, tuple(sorted(words)), ways)


_RULES, _TABLE = phrases.grammar()
_MEANINGS = {
    alias: meaning
    for module in (basics, cells, patterns, subblocks)
    for alias, meaning in vars(module).items()
    if getattr(meaning, "__module__", "") == module.__name__
} | {each.__name__: each for each in (name, defective)}
WORDING = Wording(
    "arrays",
    _TABLE,
    _define,
    phrases.FORMS,
    _RULES,
    _MEANINGS,
    stands_alone=True,
    cautions=phrases.CAUTIONS,
    examples=EXAMPLES,
)
