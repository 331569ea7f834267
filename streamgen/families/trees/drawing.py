"""Trees that hang from their roots. Here a tree is a list: an element, and then its subtrees."""

from functools import partial
from itertools import count
from typing import Any, TypeAlias

from streamgen.restrictions.variant import Arcs, Drawing, Structure
from streamgen.seam.pictures import SPAN, Picture, Point, Shape, dot

Tree: TypeAlias = list[Any]


def _draw(is_rooted: bool, found: Structure, has_numbers: bool) -> tuple[list[Tree], Picture]:
    arcs, elements = found.arcs, range(len(found.colours))
    if is_rooted:
        forest = [_below(arcs, at) for at in elements if all(tail != at for tail, _ in arcs)]
    else:
        # A free tree hangs from a centre: an element from which it is least deep.
        trees = sorted((_below(arcs, at) for at in elements), key=_depth)
        forest = list({min(_elements(tree)): tree for tree in reversed(trees)}.values())
    text = [line for tree in forest for line in _branches(tree, found.marks(has_numbers))]
    centres = _centres(forest)
    edges = {tuple(sorted(ends)) for ends in arcs}
    roots = (centres[tree[0]] for tree in forest if is_rooted)
    shapes = [
        *(Shape("line", (*centres[u], *centres[v])) for u, v in sorted(edges)),
        *(Shape("pointer", (x, y - 7)) for x, y in roots),
        *(dot(centres[at], found.colour_of(at)) for at in elements),
    ]
    return forest, Picture(text, shapes, " ".join(_bracketed(tree, found) for tree in forest))


def nested(has_numbers: bool, parents: tuple[int, ...]) -> str:
    """Write each node as brackets round its children, or with numbers as its number before them.

    >>> nested(False, (0, 1, 1, 2)), nested(True, (0, 1, 1, 2))
    ('((())())', '1(2(4) 3)')
    """
    children: list[list[int]] = [[] for _ in range(len(parents) + 1)]
    for child, parent in enumerate(parents, 1):
        children[parent].append(child)

    def written(node: int) -> str:
        below = list(map(written, children[node]))
        if has_numbers:
            return f"{node}({' '.join(below)})" if below else str(node)
        return f"({''.join(sorted(below))})"

    return " ".join(map(written, children[0]))


def _centres(forest: list[Tree]) -> dict[int, Point]:
    """Leaves stand side by side, and a node above the middle of its children."""
    columns, places = count(), dict[int, Point]()

    def place(tree: Tree, depth: int) -> float:
        below = [place(subtree, depth + 1) for subtree in tree[1:]] or [next(columns)]
        places[tree[0]] = (below[0] + below[-1]) / 2, depth
        return places[tree[0]][0]

    for tree in forest:
        place(tree, 0)
    leaves, deepest = next(columns), max(map(_depth, forest)) - 1
    wide, high = min(24, SPAN / leaves), min(26, 80 / max(deepest, 1))
    return {
        at: (wide * (x - (leaves - 1) / 2), high * (y - deepest / 2) + 3)
        for at, (x, y) in places.items()
    }


def _branches(tree: Tree, marks: list[str]) -> list[str]:
    lines = [marks[tree[0]]]
    for place, subtree in enumerate(tree[1:], 2):
        first, *rest = _branches(subtree, marks)
        is_last = place == len(tree)
        lines += [f"{'└' if is_last else '├'}─{first}"]
        lines += (f"{' ' if is_last else '│'} {line}" for line in rest)
    return lines


def _bracketed(tree: Tree, found: Structure) -> str:
    return f"({found.colour_of(tree[0])}{''.join(_bracketed(each, found) for each in tree[1:])})"


def _below(arcs: Arcs, root: int, above: int | None = None) -> Tree:
    children = sorted(tail for tail, head in arcs if head == root and tail != above)
    return [root, *(_below(arcs, child, root) for child in children)]


def _depth(tree: Tree) -> int:
    return 1 + max(map(_depth, tree[1:]), default=0)


def _elements(tree: Tree) -> list[int]:
    return [tree[0], *(each for subtree in tree[1:] for each in _elements(subtree))]


FREE = Drawing("tree", partial(_draw, False), is_undirected=True)
ROOTED = Drawing("rooted tree", partial(_draw, True))
