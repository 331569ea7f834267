"""The tables of `inspect`. The live display shares those of families and layers."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rich import box
from rich.table import Table

from streamgen.families import BY_NAME, DEFAULT

_COLUMNS = (
    "layer",
    "generated",
    "deleted",
    "hidden",
    "waiting",
    "counted",
    "sequences",
    "products",
)
_LAYERS_ACROSS = 5


def family_table(families: list[dict[str, Any]]) -> Table:
    """Tabulate each family's totals, with the last layer in which it has counted a sentence."""
    totals = ("generated", "waiting", "counted", "sequences")
    table = _table(["family"], ["layer", *totals, "CPU s"])
    for family in families:
        layer = max((each["layer"] for each in family["layers"] if each["counted"]), default=0)
        seconds = f"{family['seconds']:,.0f}" if family["seconds"] else ""
        table.add_row(
            family["name"], str(layer), *(f"{family[name]:,}" for name in totals), seconds
        )
    return table


def layer_table(layers: list[dict[str, Any]], family: str = DEFAULT.name) -> Table:
    columns = _COLUMNS if BY_NAME[family].is_bulk else _COLUMNS[:-1]
    table = _table([], columns)
    for layer in layers:
        totals = layer | {name: sum(layer[name].values()) for name in ("deleted", "hidden")}
        table.add_row(*(f"{totals[name]:,}" for name in columns))
    return table


def has_only_default(families: list[dict[str, Any]]) -> bool:
    return [family["name"] for family in families] == [DEFAULT.name]


def _table(labels: Sequence[str], numbers: Iterable[str]) -> Table:
    table = Table(*labels, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for name in numbers:
        table.add_column(name, justify="right", overflow="fold")
    return table


def rule_tables(layers: list[dict[str, Any]]) -> Iterator[Table]:
    """Tabulate what each rule deleted or hid, with as many layers in a table as fit 80 columns."""
    for start in range(0, len(layers), _LAYERS_ACROSS):
        shown = layers[start : start + _LAYERS_ACROSS]
        table = _table(["rule", ""], (f"layer {layer['layer']}" for layer in shown))
        for fate in ("deleted", "hidden"):
            for rule in sorted({rule for layer in shown for rule in layer[fate]}):
                table.add_row(rule, fate, *(f"{layer[fate].get(rule, 0):,}" for layer in shown))
        yield table


def print_facts(facts: dict[str, Any]) -> None:
    """Print names beside their values. Nothing is wrapped, so that a sentence can be copied."""
    width = max(map(len, facts))
    for name, value in facts.items():
        nested = isinstance(value, dict) and value
        lines = _pairs(value) if nested else [_show(value)]
        print(f"{name.replace('_', ' '):<{width}} ", f"\n{'':<{width}}  ".join(lines))


def _pairs(values: dict[str, Any]) -> list[str]:
    return [f"{name.replace('_', '-')}: {_show(value)}" for name, value in values.items()]


def _show(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case _ if not value:
            return "none"
        case dict():
            return ", ".join(_pairs(value))
        case tuple() | list():
            return ", ".join(value)
    return str(value)
