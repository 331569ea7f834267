"""Time the counter beyond C², beside the peers that have each feature.

Run it as `python -m benchmarks.beyond`. Ours is the CPU time for all the terms up to n, and a
peer's is for term n alone. --peer is an interpreter with WFOMC's `modk` branch, and with what the
two checkouts need.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

from benchmarks.counting import LOOPLESS, SYMMETRIC, TWO_COLOURS, cold_timer, degree, each, pairs
from benchmarks.peers import Attempt, by_wfomc, fastest
from streamgen import spectrum
from streamgen.logic.numerals import to_decimal
from streamgen.logic.read.parsing import parse


class Case(NamedTuple):
    feature: str
    name: str
    n: int
    clauses: tuple[str, ...]
    """In the syntax of WFOMC."""
    tail: str = ""
    """What follows the domain line."""
    formula: str = ""
    """For WFOMC-beyond-FOL, with the arguments of its `Language` before a semicolon."""


GRAPH = LOOPLESS, SYMMETRIC
ORIENTED = pairs("~B(X,Y) | ~B(Y,X)")
NO_RED_EDGE = pairs("B(X,Y) -> ~(R(X) & R(Y))")
ANY = "[], ['B']; Bxy | ~Bxy"
NO_RED = "['R'], ['B']; Bxy >> ~(Rx & Ry)"
COVERED = "['S'], ['B'], {'S': (1, -1)}; Sx | ~Bxy"
LETTERS = "ExactlyOne[A, C, G]"
GIVEN = "R(domain0), R(domain1), R(domain2), ~R(domain3), ~R(domain4)"
CASES = (
    Case(
        "order",
        "head, middle and tail",
        100,
        (r"\forall X: (~H(X) | ~T(X))", pairs("LEQ(X,Y) -> (H(Y) -> H(X)) & (T(X) -> T(Y))")),
    ),
    Case(
        "order",
        "an earlier neighbour, or red",
        30,
        (*GRAPH, each("", "R(X) | (B(X,Y) & LEQ(Y,X))")),
    ),
    Case(
        "order",
        "functions, red ones not rising",
        20,
        (each("=1", "B(X,Y)"), pairs("B(X,Y) & R(X) -> LEQ(Y,X)")),
    ),
    Case("steps", "no two adjacent ones", 100, (pairs("PRED(X,Y) -> ~(U(X) & U(Y))"),)),
    Case(
        "steps",
        "ternary words, steps of 1 and 2",
        30,
        (LETTERS, pairs("(PRED1(X,Y) -> ~(A(X) & C(Y))) & (PRED2(X,Y) -> ~(G(X) & G(Y)))")),
    ),
    Case(
        "steps",
        "2-coloured graphs with a path",
        50,
        (*GRAPH, NO_RED_EDGE, pairs("PRED(X,Y) -> B(X,Y)")),
    ),
    Case("circle", "no two adjacent ones", 100, (pairs("CIRCULAR_PRED(X,Y) -> ~(U(X) & U(Y))"),)),
    Case(
        "circle",
        "3-colourings of a cycle",
        30,
        (LETTERS, pairs("CIRCULAR_PRED(X,Y) -> ~(A(X) & A(Y)) & ~(C(X) & C(Y)) & ~(G(X) & G(Y))")),
    ),
    Case(
        "circle",
        "2-coloured graphs with a cycle",
        40,
        (*GRAPH, NO_RED_EDGE, pairs("CIRCULAR_PRED(X,Y) -> B(X,Y)")),
    ),
    Case("residues", "even graphs", 60, degree("0 mod 2")),
    Case("residues", "degrees 2 mod 4", 20, degree("2 mod 4")),
    Case("residues", "degrees 1 mod 3", 24, degree("1 mod 3")),
    Case(
        "residues",
        "even rows and columns",
        16,
        (each("0 mod 2", "B(X,Y)"), each("0 mod 2", "B(Y,X)")),
    ),
    Case("evidence", "2-coloured graphs", 60, (*GRAPH, TWO_COLOURS), GIVEN),
    Case(
        "evidence",
        "no isolated vertex, no red edge",
        40,
        (*GRAPH, NO_RED_EDGE, each("", "B(X,Y)")),
        GIVEN,
    ),
    Case(
        "evidence",
        "red elements apart in a row",
        40,
        (pairs("PRED(X,Y) -> ~(R(X) & R(Y))"),),
        GIVEN,
    ),
    Case("connected", "graphs", 100, GRAPH, "", ANY),
    Case("connected", "no red edge", 30, (*GRAPH, NO_RED_EDGE), "", NO_RED),
    Case("connected", "unicyclic graphs", 20, GRAPH, "|B| = 40", ANY),
    Case("acyclic", "digraphs", 100, (LOOPLESS,), "", ANY),
    Case("acyclic", "no red arc", 30, (LOOPLESS, NO_RED_EDGE), "", NO_RED),
    Case("acyclic", "with 40 arcs", 20, (LOOPLESS,), "|B| = 40", ANY),
    Case("tree", "trees", 30, GRAPH, "", ANY),
    Case("tree", "no red edge", 14, (*GRAPH, NO_RED_EDGE), "", NO_RED),
    Case(
        "tree",
        "2-coloured",
        14,
        (*GRAPH, TWO_COLOURS),
        "",
        "['R'], ['B']; Bxy >> (~(Rx & Ry) & (Rx | Ry))",
    ),
    Case("forest", "forests", 30, GRAPH, "", ANY),
    Case("forest", "no red edge", 12, (*GRAPH, NO_RED_EDGE), "", NO_RED),
    Case("forest", "no isolated vertex", 12, (*GRAPH, each("", "B(X,Y)")), "", COVERED),
    Case("strongly_connected", "2-coloured digraphs", 10, (TWO_COLOURS,)),
    Case("strongly_connected", "oriented graphs", 20, (ORIENTED,)),
    Case("strongly_connected", "no red arc", 10, (LOOPLESS, NO_RED_EDGE)),
    Case("bipartite", "graphs", 20, GRAPH),
    Case("bipartite", "oriented graphs", 20, (ORIENTED,)),
    Case("bipartite", "no red edge", 8, (*GRAPH, NO_RED_EDGE)),
)
ALONE = (
    ("graph(B); unlabelled", 50),
    ("tree(B); unlabelled", 200),
    ("V x V y y = x + 1 -> ~(U(x) & U(y))", 1000),
    ("V x V y y = x + 3 mod n -> ~(U(x) & U(y))", 1000),
    ("(V x E y |x - y| <= 3 & U(y)) & (E=2 mod 5 x U(x))", 1000),
)
_IN_BEYOND = {"connected": "connected", "acyclic": "DAG", "tree": "tree", "forest": "forest"}
_IN_POLYNOMIALS = {
    "connected": "p.WCP().diff(u).subs({u: -1})",
    "tree": "p.WCP().diff(u).subs({u: -1})",
    "bipartite": "p.WCP().subs({u: Rational(-1, 2)})",
    "acyclic": "(-1) ** p.domain_size * p.SCP(True).subs({u: 0, v: -2})",
    "strongly_connected": "-p.SCP(False).diff(u).subs({u: -1, v: -2})",
}
"""Each count, as a value of one of the connectedness polynomials."""
_POLYNOMIALS = """
from symengine import Rational, symbols
from sampling_fo2.main import AdvPolys, Pred, WFOMCContext, logging, logzero, parse_input
logzero.loglevel(logging.ERROR)
u, v = symbols("u v")
p = AdvPolys(WFOMCContext(parse_input("problem.wfomcs")), Pred("B", 2))
"""


def problem_of(case: Case, *clauses: str, tail: str = "") -> str:
    return " &\n".join(case.clauses + clauses) + f"\n\ndomain = {case.n}\n{case.tail}\n{tail}\n"


def attempts(case: Case, beyond: Path | None, polynomials: Path | None) -> list[Attempt]:
    if case.feature not in _IN_BEYOND | _IN_POLYNOMIALS:
        return by_wfomc(problem_of(case), ("ccs", "pc") if case.tail else ("ccs",))
    found = []
    if beyond and case.feature in _IN_BEYOND:
        language, formula = case.formula.split("; ")
        size = {"B": ("=", int(case.tail.split()[-1]))} if case.tail else {}
        given = f"Formula({formula!r}, {_IN_BEYOND[case.feature]!r}, 'B', {{}}, {size})"
        prepare = f"from wfomc import *; given = Language({language}), {given}"
        found.append(Attempt("beyond-FOL", prepare, f"WFOMC(*given, {case.n})", "", beyond))
    if polynomials and (count := _IN_POLYNOMIALS.get(case.feature)):
        sides = [TWO_COLOURS.replace("R(", "S(")] * (case.feature == "bipartite")
        edges = f"|B| = {2 * case.n - 2}" * (case.feature == "tree")
        problem = problem_of(case, *sides, tail=edges)
        found.append(Attempt("polynomials", _POLYNOMIALS, count, problem, polynomials))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--peer", type=Path, metavar="PYTHON")
    parser.add_argument("--beyond", type=Path, metavar="DIR", help="WFOMC-beyond-FOL")
    parser.add_argument("--polynomials", type=Path, metavar="DIR", help="Polynomials-for-WFOMC")
    parser.add_argument("--peer-limit", type=float, default=20, metavar="SECONDS")
    parser.add_argument("--only", metavar="FEATURE")
    args = parser.parse_args()
    spectrum("E=1 mod 3 x U(x)", 1)
    seconds = cold_timer()
    for case in (case for case in CASES if args.only in (None, case.feature)):
        axiom = [f"{case.feature}(B)"] * (case.feature in _IN_BEYOND | _IN_POLYNOMIALS)
        sentence, terms = parse(problem_of(case, *axiom)), []
        ours = seconds(lambda: terms.extend(spectrum(sentence, case.n)))  # noqa: B023
        line = f"{case.feature:18} {case.name:32} {case.n:4} {ours:7.3f} s"
        if args.peer:
            tried = attempts(case, args.beyond, args.polynomials)
            best = fastest(args.peer, tried, to_decimal(terms[-1]), args.peer_limit)
            failed = f"  over {args.peer_limit:g} s, or failed"
            line += f" {best[0]:7.3f} s  ratio {ours / best[0]:.3f}  {best[1]}" if best else failed
        print(line, flush=True)
    for text, n in () if args.only else ALONE:
        sentence = parse(text)
        print(f"{text:51} {n:4} {seconds(lambda: spectrum(sentence, n)):7.3f} s")  # noqa: B023


if __name__ == "__main__":
    main()
