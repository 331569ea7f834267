"""Search one family in this process, and tell what each layer costs and which entries it meets.

Entries are matched as in `benchmarks.families`. Only those that no earlier layer met are counted.
"""

import argparse
import time
from itertools import count
from pathlib import Path

from benchmarks.families import Entries
from streamgen.families import BY_NAME, NAMES


def search(family):
    """Yield each layer's number before its kept definitions."""
    frontier, kept = set(family.roots()), {}
    for layer in count():
        yield layer
        for parent in sorted(frontier, key=lambda code: code[1:]):
            parts, _ = family.plan(parent, layer)
            for part in range(parts):
                found = family.refine(layer, [(parent, part, parts)])
                new = [code for key, code in found.kept if kept.setdefault(key, code) == code]
                frontier.update(new if found.parents is None else found.parents)
                yield from map(family.countable, new)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dump", type=Path)
    parser.add_argument("family", choices=NAMES)
    parser.add_argument("--seconds", type=float, default=20, help="of CPU time")
    parser.add_argument("--list", action="store_true", help="print each entry that is met")
    args = parser.parse_args()
    entries, met = Entries(args.dump), set[int]()
    print("| layer | definitions | CPU | slowest | entries | counting | not arrays | core |")
    layer, definitions, slowest, before = 0, 0, 0.0, set[int]()
    start = last = layer_start = time.process_time()
    for each in search(BY_NAME[args.family]):
        if not isinstance(each, int):
            *_, terms = each.identify(10)
            definitions, slowest = definitions + 1, max(slowest, time.process_time() - last)
            for number in {number for number, _ in entries.matches(list(map(str, terms)))} - met:
                met.add(number)
                if args.list:
                    print(f"A{number:06} {entries.names.get(number)}\n    {each.name}")
        last = time.process_time()
        is_over = last - start > args.seconds or layer == BY_NAME[args.family].last_layer
        if isinstance(each, int) or is_over:
            if definitions:
                times = f"{last - layer_start:.1f} s | {slowest:.2f} s"
                print(f"| {layer} | {definitions:,} | {times} | {entries.row(met - before)} |")
            layer, definitions, slowest, before, layer_start = each, 0, 0.0, set(met), last
        if is_over:
            break
    print(f"| all | | {last - start:.1f} s | | {entries.row(met)} |")


if __name__ == "__main__":
    main()
