"""What `streamgen search` says after it has found nothing: the same as the page does."""

import shlex
from argparse import Namespace
from collections.abc import Iterator

from store.engine.database import Store
from store.queries.pasted import Query
from streamgen.cli.wording import labelled
from streamgen.explain.misses import about_query, finds_anything


def miss_lines(store: Store, query: Query, args: Namespace, is_filtered: bool) -> list[str]:
    if is_filtered and finds_anything(store, query):
        return labelled("try", ["Leave out the filters, which hide all that is found."])
    miss = about_query(store, args.db, query, " ".join(args.query), names_db=True)
    dump = [miss["dump"]] if miss["dump"] else []
    for entry in miss["entries"]:
        remarks = entry["remark"], entry["countable"] and f"`count {entry['id']}` counts it."
        dump.append(" ".join(filter(None, [entry["id"], entry["name"], *remarks])))

    def tries() -> Iterator[str]:
        for each in miss["tries"]:
            if not (args.transforms and "transforms" in each):
                flag = " --transforms" * ("transforms" in each)
                typed = each.get("q", "")
                words = ["streamgen", "search", "--db", str(args.db)]
                command = f"{shlex.join(words)}{flag}{' --' * typed.startswith('-')} "
                yield f"{each['text']}. {each['reason']}"
                yield f"  {each.get('url') or command + shlex.quote(typed)}"

    parts = {
        "searched": miss["searched"],
        "OEIS": dump,
        "try": list(tries()),
        "guess": [miss["guess"]] if miss["guess"] else [],
        "credit": [miss["attribution"]] if "attribution" in miss else [],
    }
    return [line for label, said in parts.items() for line in labelled(label, said)]
