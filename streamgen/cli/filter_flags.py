"""The filters that `search`, `export` and `tail` share."""

from argparse import ArgumentParser, Namespace

from store.queries.filters import PRODUCTS, STATUSES, Filter
from streamgen.errors import InputError
from streamgen.families import NAMES


def configure(parser: ArgumentParser) -> None:
    filters = parser.add_argument_group("filters")
    filters.add_argument(
        "--oeis-status",
        metavar="STATUS",
        help=f"only these OEIS statuses, joined by commas: {', '.join(STATUSES)}, "
        "or new, which is no-match without the known transforms of entries",
    )
    filters.add_argument(
        "--family",
        metavar="NAME,...",
        help=f"only sequences with a definition in one of these: {', '.join(NAMES)}",
    )
    filters.add_argument("--layer", metavar="RANGE", help="only these layers: 3, 2-5, 4- or -6")
    filters.add_argument(
        "--products",
        choices=PRODUCTS,
        help="what to do with products of two simpler sequences (default: include)",
    )


def chosen(args: Namespace) -> Filter:
    try:
        return Filter.parse(args.oeis_status, args.layer, args.products, args.family)
    except InputError as error:
        raise InputError(f"--{error}".replace("--oeis:", "--oeis-status:", 1)) from None
