"""The parser's forests, against a plain search for every tree."""

from itertools import product

import pytest

from streamgen.names.earley import ANY, END, START, Grammar, Rule
from streamgen.names.parsing import parses_of
from streamgen.names.said import UncountableError
from streamgen.names.tokens import Phrase
from streamgen.names.wording import Wording

RULES = [
    Rule(START, ("gaps", "list", "gap"), "whole"),
    Rule(START, ("B", START, "C"), "nested"),
    Rule("gap", (), "none"),
    Rule("gap", ("C",), "filled"),
    Rule("gaps", ("gap", "gap"), "both"),
    Rule("gaps", (), "neither"),
    Rule("list", ("A",), "one"),
    Rule("list", ("list", "gap", "list"), "joined"),
    Rule("list", ("list", "B"), "marked"),
]


def plain_trees(symbol, kinds):
    if symbol.isupper():
        return [symbol] * (kinds == (symbol,))
    rules = (rule for rule in RULES if rule.symbol == symbol)
    return [(rule.alias, *row) for rule in rules for row in plain_rows(rule.expansion, kinds)]


def plain_rows(symbols, kinds):
    if not symbols:
        return [()] * (not kinds)
    least, *others = (not each.startswith("gap") for each in symbols)
    return [
        (first, *rest)
        for cut in range(least, len(kinds) - sum(others) + 1)
        for rest in plain_rows(symbols[1:], kinds[cut:])
        for first in plain_trees(symbols[0], kinds[:cut])
    ]


def rows_in(forest):
    if forest is None or isinstance(forest, str):
        return [(forest,) if forest else ()]
    return [
        start + end if alias is None else ((alias, *start, *end),)
        for alias, left, right in forest
        for start, end in product(rows_in(left), rows_in(right))
    ]


@pytest.mark.parametrize("looks_ahead", [False, True])
def test_a_forest_has_each_tree_once(looks_ahead):
    grammar, most = Grammar(RULES), 0
    for kinds in (each for n in range(1, 5) for each in product("ABC", repeat=n)):
        aheads = [*kinds, END] if looks_ahead else [ANY] * (len(kinds) + 1)
        column = grammar.first(aheads[0])
        for kind, ahead in zip(kinds, aheads[1:], strict=True):
            column = grammar.after(column, kind, kind, ahead)
        found = [tree for (tree,) in rows_in(column.forest)]
        assert sorted(found, key=repr) == sorted(plain_trees(START, kinds), key=repr), kinds
        most = max(most, len(found))
    assert most > 5


def parses_under(rules, length):
    meanings = {"one": lambda: [], "more": lambda *_: []}
    wording = Wording("things", {}, list, rules=rules, meanings=meanings, stands_alone=True)
    return parses_of([Phrase("_A", None, 0, 0)] * length, wording)


def test_every_parse_is_listed_until_they_are_too_many():
    rules = "%declare _A\nname: _A -> one | name name -> more\n"
    assert len(parses_under(rules, 7)) == 132
    with pytest.raises(UncountableError, match="too many parses"):
        parses_under(rules, 8)


def test_endless_parses_are_refused_and_not_cut_short():
    with pytest.raises(UncountableError, match="nested too deeply"):
        parses_under("%declare _A\nname: _A -> one | name -> more\n", 1)
