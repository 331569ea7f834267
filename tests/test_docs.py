"""The manual's examples are run, and its links, flags and tables are compared with the code.

Each page starts in a folder whose ./streamgen-data holds the default language up to 3 literals.
The output shown may leave out stderr, and `...` in it stands for any text.
"""

import doctest
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from streamgen.cli.config import flags_of, parse_arguments
from streamgen.cli.main import COMMANDS, parser_of
from streamgen.counting.solve import METHODS
from streamgen.families import NAMES
from streamgen.families.relations.rules import RULES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page):
    return re.findall(r"^```(console|pycon)\n(.*?)^```$", page.read_text(), re.M | re.S)


@pytest.fixture(scope="module")
def mined(search_with):
    return search_with("--max-literals", 3)


def run_console(block):
    examples = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M)
    assert examples, block
    for command, shown in examples:
        result = subprocess.run(
            command, shell=True, input="", capture_output=True, text=True, timeout=120
        )
        out, err = result.stdout, result.stderr
        if shown.strip():
            check = doctest.OutputChecker().check_output
            agrees = any(check(shown, got, LOOSELY) for got in (out, err + out, out + err))
            assert agrees, f"$ {command}\n{err}{out}\nbut the page shows\n{shown}"
        else:
            assert result.returncode == 0, f"$ {command}\n{err}{out}"


def run_pycon(block, names):
    test = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
    results = doctest.DocTestRunner(verbose=False, optionflags=LOOSELY).run(test, clear_globs=False)
    assert results.attempted and not results.failed
    names.update(test.globs)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_the_examples_give_the_output_shown(page, mined, tmp_path, monkeypatch):
    shutil.copytree(mined, tmp_path / "streamgen-data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for name, value in {"STREAMGEN_OFFLINE": "1", "STREAMGEN_PORT": "0", "COLUMNS": "100"}.items():
        monkeypatch.setenv(name, value)
    names = {}
    for kind, block in blocks(page):
        if kind == "console":
            run_console(block)
        else:
            run_pycon(block, names)


def anchors(page):
    """The anchors that GitHub gives its headings. A repeated heading gets -1, -2 and so on."""
    text = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    titles = re.findall(r"^#+ (.*)", text.lower(), re.M)
    slugs = Counter(re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles)
    return {f"{slug}-{n}" if n else slug for slug, times in slugs.items() for n in range(times)}


def broken_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
    for link in re.findall(r"\]\((?!https?:)([^)]+)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / (name or page.name)
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    assert list(broken_links(page)) == []


def test_a_link_to_a_missing_file_or_heading_is_noticed(tmp_path):
    good = ["a.md", "#whats-new", "a.md#whats-new-1"]
    bad = ["b.md", "#old", "a.md#whats-new-2", "#comment"]
    links = " ".join(f"[`text`]({link})" for link in good + bad)
    (tmp_path / "a.md").write_text(f"# What's new\n## What's `new`\n```\n# comment\n```\n{links}")
    assert list(broken_links(tmp_path / "a.md")) == bad


def test_the_readme_lists_every_page():
    table = (ROOT / "README.md").read_text().partition("## Manual")[2]
    top = {page.name for page in PAGES if page.parent.name == "docs"}
    assert set(re.findall(r"\(docs/([\w-]+\.md)\)", table)) == top


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_and_modules_that_a_page_names_exist(page):
    text = page.read_text()
    paths = re.findall(r"`((?:streamgen|stages|store|tests)/[a-z_./]*)`", text)
    assert [path for path in paths if not (ROOT / path).exists()] == []
    for name in re.findall(r"`((?:stages|store|streamgen)\.\w+\.[\w.]+)`", text):
        assert pkgutil.resolve_name(name)


def test_the_tables_of_methods_and_rules_are_the_lists():
    def rows(heading):
        table = re.search(rf"^\| {heading} \|.*\n.*\n((?:\|.*\n)+)", text, re.M)[1]
        return [row.strip("| ").split(" | ") for row in table.splitlines()]

    text = (ROOT / "docs/method.md").read_text()
    assert [row[0] for row in rows("method")] == [method.name for method in METHODS]
    assert [row[:3] for row in rows("rule")] == [[f"`{r.name}`", r.effect, r.keeps] for r in RULES]


def test_the_table_of_families_is_the_list():
    text = (ROOT / "docs/families.md").read_text()
    assert tuple(re.findall(r"^\| `([a-z-]+)` \|", text, re.M)) == NAMES


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_has_a_section_with_exactly_its_flags(command):
    text = (ROOT / "docs/commands.md").read_text()
    sections = dict(re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", text, re.M))
    shared = [sections[title] for title in re.findall(r"\[([^]]+)\]\(#", sections[command])]
    rows = re.findall(r"^\|([^|]*)\|", "".join([sections[command], *shared]), re.M)
    listed = set(re.findall(r"`(--[a-z-]+)", "".join(rows)))
    flags = flags_of(parser_of(command)).values()
    assert listed == {name for action in flags for name in action.option_strings} - {"--db"}


def test_the_example_configuration_is_valid_with_every_line_enabled(tmp_path):
    text = (ROOT / "deploy/streamgen.toml").read_text()
    file = tmp_path / "streamgen.toml"
    file.write_text(re.sub(r"^# (?=[a-z-]+ = )", "", text, flags=re.M))
    args = parse_arguments(parser_of("serve"), ["--config", str(file)], lambda name: False)
    assert (args.workers, args.offline, args.min_free_space) == (4, True, 2 * 10**9)
