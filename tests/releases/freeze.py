"""Freeze what a release stores, prints and documents, for the tests beside this file.

    python -m tests.releases.freeze COMMIT FOLDER [--families]

FOLDER is a checkout of the release with its `.venv`. This writes tests/releases/COMMIT/:

    store.tar.xz      a database, the invented OEIS dump that it used, and what the release printed
    examples.md       the examples of its user docs that show their output
    interface.json    its documented flags and Python names, and the fields of its answers

Freeze a release once. A test that fails later needs a fix, or an upgrade step in the changelog.
"""

import json
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from tests.conftest import Command
from tests.oeis_site import entry, open_site, write_dump
from tests.releases import asking

INTERNAL_PAGES = {"walkthrough", "extending", "architecture", "method", "benchmarks"}
LANGUAGE = ("--seed", "V x B0(x, x)", "--max-clauses", 2, "--max-clause-literals", 2)
FAMILIES = (
    "--family",
    "words,cyclic-words,trees,permutations,partitions,functions,graphs,digraphs",
)
SIGNATURES = """
import dataclasses, inspect, json, pkgutil, sys
def parameters(thing):
    if isinstance(thing, type):
        return [each.name for each in dataclasses.fields(thing)] if hasattr(thing, "terms") else []
    return list(inspect.signature(thing).parameters)
print(json.dumps({name: parameters(pkgutil.resolve_name(name)) for name in sys.argv[1:]}))
"""


class Release(Command):
    def __init__(self, checkout, folder):
        super().__init__(folder)
        self.python = checkout / ".venv/bin/python"

    def _line(self, arguments):
        return [self.python, "-P", *super()._line(arguments)[1:]]

    def lines(self, *arguments):
        return [json.loads(line) for line in self.output(*arguments).splitlines()]


def make_store(cli, folder, has_families):
    """Mine in several runs, of which the last are stopped half-way."""
    db = folder / "db"
    cli.mine(db, *LANGUAGE, "--max-literals", 2)
    # So short a time limit sets some sentences aside.
    cli.mine(db, "--max-literals", 3, "--time-limit", 0.0005)
    records = cli.lines("export", "--db", db)
    counted = [cli.output("count", each["sentence"], "--terms", 16) for each in records[4:7]]
    first, second, third = (list(map(int, line.split(","))) for line in counted)
    with open_site() as site:
        site.entries = [
            entry(900001, first, "An invented entry.", 1),
            entry(900002, [1, *second], "An invented entry with a term for n = 0."),
            entry(900003, [3 * term for term in third], "An invented multiple.", 1),
        ]
        write_dump(folder / "dump", site.entries)
        families = (*FAMILIES, "--max-layer", 1) if has_families else ()
        cli.mine(db, "--oeis-url", site.url, "--oeis-spacing", 0.01, *families)
    cli.output("extend", records[3]["id"], "--db", db, "--terms", 25)
    runs = [("--max-literals", 4, 60)] + [(*FAMILIES, "--max-layer", 2, 150)] * has_families
    for *flags, more in runs:
        size = len(cli.lines("export", "--db", db))
        cli.mine(db, *flags, "--workers", 1, "--stop-after", size + more)
    (db / "lock.mdb").unlink()


def record_answers(cli, folder):
    """Give what the release prints of the store, and the fields that it serves once resumed."""
    db = shutil.copytree(folder / "db", folder / "resumed")
    printed = {
        "export": cli.lines("export", "--db", db),
        "inspect": cli.lines("inspect", "--db", db, "--json")[0],
        "timeouts": cli.lines("inspect", "timeouts", "--db", db, "--json"),
    }
    cli.mine(db, "--retry-timeouts", "--oeis-dump", folder / "dump")
    final = cli.lines("export", "--db", db)
    printed["resumed"] = {each["id"]: each["terms"][:10] for each in final}
    _, url = cli.start_serving(db)
    replay = ("--after", 0, "--max-events", printed["inspect"]["events"])
    events = cli.lines("tail", "--url", url, *replay)
    printed["events"] = [(each["number"], each["event"], each["id"]) for each in events]
    answers = {request: asking.ask_daemon(url, request, final[4]) for request in asking.REQUESTS}
    http = {
        request: sorted(fields) for request, (status, fields) in answers.items() if status == 200
    }
    commands = {}
    for line in asking.COMMANDS:
        text = cli.output(*asking.fill_in(line, final[4]).split(), "--db", db)
        commands[line] = sorted(asking.printed_fields(line, text))
    return printed, {"http": http, "commands": commands}


def documented_flags(page):
    sections = dict(re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", page, re.M))
    flags = {}
    for command in re.findall(r"\[`(\w+)`\]\(#", page.partition("\n## ")[0]):
        shared = [sections[title] for title in re.findall(r"\[([^]]+)\]\(#", sections[command])]
        rows = re.findall(r"^\|([^|]*)\|", "".join([sections[command], *shared]), re.M)
        flags[command] = sorted(set(re.findall(r"`(--[a-z-]+)", "".join(rows))))
    return flags


def documented_names(cli, page):
    """Give the parameters of each function, and the fields of a record."""
    functions = re.findall(r"`(\w+)\(", "".join(re.findall(r"^\|([^|]*)\|", page, re.M)))
    names = {f"streamgen.{name}" for name in functions if name not in ("len", "iter")}
    names |= {f"streamgen.{name}" for name in re.findall(r"`(\w+(?:Error|Warning))`", page)}
    names |= {f"streamgen.database.Database.{name}" for name in re.findall(r"`db\.(\w+)\(", page)}
    names |= {"streamgen.database.Record", "streamgen.counting.formula.find_formula"}
    names -= {f"streamgen.{kind}Error" for kind in ("Key", "Type", "Value", "Timeout")}
    return json.loads(subprocess.check_output([cli.python, "-P", "-c", SIGNATURES, *sorted(names)]))


def examples(checkout):
    for page in [checkout / "README.md", *sorted((checkout / "docs").glob("*.md"))]:
        blocks = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)
        shown = [
            f"```{kind}\n{text}```\n"
            for kind, text in blocks
            if kind in ("console", "pycon") or (not kind and re.search(r"  # \d", text))
        ]
        if shown and page.stem not in INTERNAL_PAGES:
            yield f"## {page.name}\n\n" + "\n".join(shown)


def freeze(commit, checkout, has_families):
    target = Path(__file__).parent / commit
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cli = Release(checkout, folder)
        try:
            make_store(cli, folder, has_families)
            printed, interface = record_answers(cli, folder)
        finally:
            cli.close()
        (folder / "printed.json").write_text(json.dumps(printed))
        with tarfile.open(target / "store.tar.xz", "w:xz") as archive:
            for member in ("db", "dump", "printed.json"):
                archive.add(folder / member, member)
    interface["flags"] = documented_flags((checkout / "docs/commands.md").read_text())
    interface["python"] = documented_names(cli, (checkout / "docs/python-api.md").read_text())
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items())
        for part, rows in interface.items()
    )
    (target / "interface.json").write_text("{" + "},\n".join(parts) + "}}\n")
    (target / "examples.md").write_text("\n".join(examples(checkout)))


if __name__ == "__main__":
    freeze(sys.argv[1], Path(sys.argv[2]), "--families" in sys.argv)
