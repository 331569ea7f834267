"""The table of layers that `inspect` and the live display share."""

from typing import Any

from rich import box
from rich.table import Table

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


def layer_table(layers: list[dict[str, Any]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for name in _COLUMNS:
        table.add_column(name, justify="right", overflow="fold")
    for layer in layers:
        totals = layer | {name: sum(layer[name].values()) for name in ("deleted", "hidden")}
        table.add_row(*(f"{totals[name]:,}" for name in _COLUMNS))
    return table
