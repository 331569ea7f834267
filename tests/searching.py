"""The search in one process, and its unpruned twin."""

from itertools import combinations, product

from streamgen.counting.mined import clause_terms
from streamgen.families.relations.refinement import plan, refine
from streamgen.logic.clauses import decode, encode, make_clause, make_literal


def counted_sentences(language):
    """Yield (layer, clauses with the seed) for each sentence that the rules leave."""
    frontier, keys = [encode(())], set()
    for layer in range(language.last_layer + 1):
        shares = [
            (parent, part, parts)
            for parent in sorted(frontier, key=lambda code: code[1:])
            for parts in [plan(language, parent[0], layer)[0]]
            for part in range(parts)
        ]
        found = refine(language, layer, shares)
        frontier += found.parents
        for key, code in found.kept:
            if not (key and key in keys):
                keys.add(key)
                yield layer, language.seed + decode(code)


def all_sentences(language):
    """Yield (layer, clauses with the seed) for the whole language, without using the pool."""
    literals = [
        (make_literal(index, shape, negated), variables)
        for shape, variables in enumerate(["x", "y", "xy", "xy", "x", "y"])
        for index in range(language.unary if shape < 2 else language.binary)
        for negated in (False, True)
    ]
    quantifiers = range(1, 3 + language.max_k)
    pool = []
    for size in range(1, min(language.max_clause_literals, language.last_layer) + 1):
        for outer, inner in product(quantifiers, (0, *quantifiers)):
            counting = max(outer, inner) > 2
            if counting and size > language.max_counting_literals:
                continue
            if counting and min(outer, inner) > 1 and not language.double_counting:
                continue
            for body in combinations(literals, size):
                if {v for _, variables in body for v in variables} == set("xy" if inner else "x"):
                    pool.append((size, counting, make_clause(outer, inner, dict(body))))

    def extend(clauses, start, layer, counting_clauses):
        if clauses:
            yield layer, clauses
        if len(clauses) - len(language.seed) < language.max_clauses:
            for i in range(start, len(pool)):
                size, counting, clause = pool[i]
                if layer + size > language.last_layer:
                    break
                if counting_clauses + counting <= language.max_counting_clauses:
                    more = (*clauses, clause)
                    yield from extend(more, i + 1, layer + size, counting_clauses + counting)

    return extend(language.seed, 0, 0, 0)


def first_layers(sentences, terms):
    """Map each non-zero sequence to the first layer that has it."""
    layers = {}
    for layer, clauses in sentences:
        sequence = tuple(clause_terms(clauses, terms))
        if any(sequence):
            layers[sequence] = min(layer, layers.get(sequence, layer))
    return layers
