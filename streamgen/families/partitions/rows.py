"""The rows of a triangle of partitions, from the engine that suits the objects."""

from collections.abc import Callable, Iterator

from streamgen.counting.exponentials import block_rows
from streamgen.counting.multiplicities import Marked
from streamgen.counting.products import product_rows

_FIRST_PASS = 32


def rows_of(
    marked: Marked, count: int, is_labelled: bool = False, is_ordered: bool = False
) -> Iterator[list[int]]:
    if is_labelled:
        return in_passes(lambda n: block_rows(marked, is_ordered, n), count)
    return in_passes(lambda n: product_rows(marked, n), count)


def in_passes(rows_up_to: Callable[[int], list[list[int]]], count: int) -> Iterator[list[int]]:
    """Yield rows 1, …, `count` from passes that go twice as far each time, so the first come early.

    A pass costs at least the cube of its length, so the earlier ones add little.
    """
    done = 0
    while done < count:
        reach = max(_FIRST_PASS, 2 * done)
        reach = count if count <= reach + reach // 4 else reach
        yield from rows_up_to(reach)[done + 1 :]
        done = reach
