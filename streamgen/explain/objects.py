"""A family's objects as JSON, each with the layout in which it is usually drawn."""

from itertools import groupby, pairwise
from typing import Any

from streamgen.search.families.definition import Restricted
from streamgen.search.families.family import RELATION, Arcs, Variant
from streamgen.search.families.listing import Object, objects_of


def objects(definition: Restricted, n: int, limit: int) -> dict[str, Any]:
    """The fields of any sentence's models, with `drawing` and each model's `layout`."""
    variant, found = definition.variant, objects_of(definition, n)
    is_undirected = variant.drawing in ("graph", "tree")
    return {
        "n": n,
        "sentence": definition.text,
        "total": str(len(found) if variant.is_unlabelled else sum(o.labellings for o in found)),
        "complete": len(found) <= limit,
        "colours": {} if variant.letters else dict.fromkeys(variant.colours, "red"),
        "relations": [] if variant.letters and variant.has_numbers else [RELATION],
        "graphs": [RELATION] * is_undirected,
        "ordered": variant.has_numbers,
        "unlabelled": variant.is_unlabelled,
        "drawing": variant.drawing,
        "models": [_model(variant, each) for each in found[:limit]],
    }


def _model(variant: Variant, found: Object) -> dict[str, Any]:
    atoms = {name: list(map(list, at)) for name, at in found.atoms(variant).items() if at}
    return {"labellings": found.labellings, "atoms": atoms, "layout": _layout(variant, found)}


def _layout(variant: Variant, found: Object) -> Any:
    """Letters; sizes of parts; cycles; blocks; or trees, each an element and its subtrees."""
    arcs, elements = found.arcs, range(len(found.colours))
    match variant.drawing:
        case "word" | "necklace":
            return list(found.colours)
        case "composition":
            ends = [0, *(at + 1 for at in elements if found.colours[at])]
            return [end - start for start, end in pairwise(ends)]
        case "permutation":
            return _cycles(dict(arcs))
        case "blocks" | "parts":
            firsts = sorted((min(v for u, v in arcs if u == at), at) for at in elements)
            blocks = [[at for _, at in block] for _, block in groupby(firsts, lambda p: p[0])]
            return sorted(blocks, key=len, reverse=True) if variant.is_unlabelled else blocks
        case "rooted tree":
            return [_tree(arcs, at) for at in elements if all(tail != at for tail, _ in arcs)]
        case "tree":
            # Each hangs from a centre: an element from which it is least deep.
            trees = sorted((_tree(arcs, at) for at in elements), key=_depth)
            return list({min(_within(tree)): tree for tree in reversed(trees)}.values())
    return None


def _cycles(images: dict[int, int]) -> list[list[int]]:
    cycles = []
    while images:
        cycle = [min(images)]
        while (image := images.pop(cycle[-1])) != cycle[0]:
            cycle.append(image)
        cycles.append(cycle)
    return cycles


def _tree(arcs: Arcs, root: int, above: int | None = None) -> list[Any]:
    children = sorted(tail for tail, head in arcs if head == root and tail != above)
    return [root, *(_tree(arcs, child, root) for child in children)]


def _depth(tree: list[Any]) -> int:
    return 1 + max(map(_depth, tree[1:]), default=0)


def _within(tree: list[Any]) -> list[int]:
    return [tree[0], *(each for subtree in tree[1:] for each in _within(subtree))]
