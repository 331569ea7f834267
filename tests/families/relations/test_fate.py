import pytest

from streamgen import parse
from streamgen.families.relations import Relations
from streamgen.families.relations.fate import trace as tracing
from streamgen.families.relations.language import Language
from streamgen.logic.clauses.clausal import to_clauses
from tests.searching import all_sentences, counted_sentences


def trace(language, clauses):
    return tracing(language, Relations(language).decode, clauses)


@pytest.mark.parametrize(
    ("text", "outcome", "reason", "witness"),
    [
        ("(V x E y ~B(y, x))", "candidate", None, ""),
        ("(V x E=2 y B(x, y))", "outside", "--max-k", ""),
        ("(E x U(x) | W(x))", "outside", "--unary 2", ""),
        ("(E x U(x)) & (V x E y B(x, y))", "deleted", "decomposable", "(E x U0(x))"),
        ("(V x E y B(x, y) | ~B(y, x))", "deleted", "tautologies", ""),
        ("(E x U(x)) & (E x U(x) | B(x, x))", "deleted", "subsumption", "(E x U0(x))"),
        ("(V x U(x)) & (V x E y ~U(x) | B(x, y))", "deleted", "trivial-constraints", "(V x U0(x))"),
        ("(V x V y U(x) | U(y))", "deleted", "idle-parts", "(V x V y U0(x))"),
        ("(V x U(x) | B(x, x))", "hidden", "reflexive-atoms", ""),
    ],
)
def test_a_fate_names_its_rule_and_witness(text, outcome, reason, witness):
    fate = trace(Language(), to_clauses(parse(text)))
    assert (fate.outcome, fate.witness or "") == (outcome, witness)
    assert reason in (fate.rule or fate.why) if reason else fate.rule is fate.why is None


def test_fates_agree_with_the_search():
    language = Language(max_literals=2, disabled_rules=frozenset({"cell-graph"}))
    fates = [trace(language, clauses) for _, clauses in all_sentences(language)]
    candidates = {fate.form.clauses for fate in fates if fate.outcome == "candidate"}
    assert candidates == {clauses for _, clauses in counted_sentences(language)}
    assert {fate.symmetry for fate in fates} == {
        None,
        "isomorphic",
        "negations",
        "permuting-arguments",
    }
