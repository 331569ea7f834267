"""Redraw the paper's Figures 1(a) and 2(a): the sentences left to count as rules are added."""

import argparse
from collections import Counter
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from matplotlib import colormaps
from matplotlib.figure import Figure

from streamgen.families.relations.language import PRESETS
from streamgen.families.relations.rules import RULE_NAMES
from tests.searching import counted_sentences

# Cumulative sentences by layer, from arXiv:2302.04606. Its curves stop where its runs did.
PAPER = {
    "paper-fo2": {
        "decomposable": (20, 334, 3890, 31820, 174188, 690522),
        "tautologies": (20, 268, 2934, 19130, 71668, 178782, 325162, 459312),
        "isomorphic": (20, 268, 2934, 19130, 71668, 178782, 325162, 459312),
        "negations": (10, 119, 1002, 5688, 19634, 47236, 84165, 117932, 137330, 143054),
        "permuting-arguments": (8, 84, 616, 3386, 11437, 27314, 48444, 67939, 79285, 82829),
        "reflexive-atoms": (6, 65, 499, 2785, 9924, 24920, 45668, 65082, 76428, 79972),
        "subsumption": (6, 44, 269, 1240, 3612, 7997, 13575, 18897, 22607, 23994),
        "trivial-constraints": (4, 42, 253, 1191, 3512, 7858, 13436, 18758, 22468, 23855),
        "cell-graph": (4, 40, 216, 923, 2642, 5861, 9953, 13839, 16341, 17179),
    },
    "paper-c2": {
        "decomposable": (32, 560, 5900, 40926, 200506),
        "tautologies": (32, 472, 4636, 24456, 81326, 190984, 337364),
        "isomorphic": (32, 472, 4636, 24456, 81326, 190984, 337364, 471514, 549106),
        "negations": (16, 224, 1624, 7346, 22442, 50680, 87609, 121376, 140774, 146498),
        "permuting-arguments": (12, 145, 959, 4299, 12992, 29239, 50369, 69864, 81210, 84754),
        "reflexive-atoms": (9, 121, 796, 3601, 11360, 26726, 47474, 66888, 78234, 81778),
        "subsumption": (9, 100, 473, 1705, 4426, 9045, 14623, 19945, 23655, 25042),
        "trivial-constraints": (7, 94, 453, 1652, 4322, 8902, 14480, 19802, 23512, 24899),
        "cell-graph": (7, 91, 405, 1367, 3418, 6857, 10949, 14835, 17337, 18175),
    },
}
ORDER = list(dict.fromkeys([*PAPER["paper-c2"], *RULE_NAMES]))
"""The paper's rules as its figures add them, then ours."""


def cumulative(preset: str, rules: int, layers: int) -> list[int]:
    """Sentences left by the first so many rules."""
    disabled = frozenset(ORDER[rules:])
    language = replace(PRESETS[preset], max_literals=layers, disabled_rules=disabled)
    per_layer = Counter(layer for layer, _ in counted_sentences(language))
    return list(accumulate(per_layer[layer] for layer in range(1, layers + 1)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, default=Path("docs/rules.png"))
    parser.add_argument("--layers", type=int, default=10)
    args = parser.parse_args()
    figure = Figure(figsize=(11, 5.5), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (preset, curves) in zip(panels, PAPER.items(), strict=True):
        for i, rule in enumerate(ORDER):
            theirs = curves.get(rule, ())[: args.layers]
            ours = cumulative(preset, i + 1, len(theirs) or args.layers)
            print(f"{preset} +{rule}: {ours}\n    the paper: {list(theirs)}", flush=True)
            colour = colormaps["tab10"](i) if i < 10 else "black"
            axes.plot(range(1, len(ours) + 1), ours, color=colour, label=f"+ {rule}")
            axes.plot(range(1, len(theirs) + 1), theirs, "x:", color=colour, linewidth=0.8)
        axes.set(title=preset, xlabel="layer", yscale="log", xticks=range(1, args.layers + 1))
        axes.grid(alpha=0.25)
    panels[0].set_ylabel("sentences to count, cumulative")
    panels[1].legend(title="solid: streamgen; dotted: the paper", loc="lower right", fontsize=9)
    figure.savefig(args.plot, dpi=90)


if __name__ == "__main__":
    main()
