"""The refinement job: children of some parents, sorted into what the dedupe stage commits."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from store.tables.search import KEY_HOLDERS, frontier_entry
from streamgen.search.language import Language
from streamgen.search.refinement import Refined, Task, refine


class Children(NamedTuple):
    groups: list[tuple[bytes, list[bytes]]]
    """Each cell-graph key with its simplest sentences, in order of the simplest."""
    visible: int
    """The sentences that no rule hid, including those that a full group left out."""
    frontier: list[tuple[bytes, bytes]]
    tally: dict[str, int]


def refine_tasks(language: Language, layer: int, tasks: list[Task]) -> Iterator[Children]:
    refined = refine(language, layer, tasks) if tasks else Refined([], {})
    tally = Counter({f"deleted/{rule}": count for rule, count in refined.deleted.items()})
    tally["generated"] = tally.total() + len(refined.candidates)
    groups = []
    by_key: dict[bytes, list[bytes]] = {}
    frontier = []
    visible = 0
    for code, key, hidden_by, is_parent in refined.candidates:
        if is_parent:
            frontier.append(frontier_entry(code))
        if hidden_by:
            tally[f"hidden/{hidden_by}"] += 1
            continue
        visible += 1
        if key is None:
            groups.append((b"", [code]))
        elif key not in by_key:
            by_key[key] = [code]
            groups.append((key, by_key[key]))
        elif len(by_key[key]) < KEY_HOLDERS:
            by_key[key].append(code)
    yield Children(groups, visible, frontier, dict(tally))
