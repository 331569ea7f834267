"""The terms and the objects of a board, by its transfer matrix."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice, takewhile
from typing import Any

from streamgen.automata.frontier.lumping import Lumped, lumped
from streamgen.automata.frontier.sweep import Table, reweighted, runs, tabulate
from streamgen.errors import InputError, until_refused
from streamgen.families.grids.boards.board import MOST_ROWS, Board
from streamgen.families.grids.boards.mined import Mined
from streamgen.names.amounts import Amount
from streamgen.restrictions.specified import CountedSpecified
from streamgen.rows import Row
from streamgen.seam.countable import MAX_LISTED, Countable
from streamgen.seam.definition import Reading
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

_MOST_SHOWN, _LONGEST_SHOWN, _WIDEST_SHOWN = 3000, 12, 6
"""The gallery makes all objects of a size, so it stops at so many of them, or so many columns."""


class _Swept(Countable):
    @property
    @abstractmethod
    def board(self) -> Board: ...

    @property
    def is_incremental(self) -> bool:
        return True

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return self._between(1, count)

    @property
    def recurrence_bound(self) -> int:
        """The terms are u A^n v, where A is a power of the transfer matrix."""
        return len(self._matrix.accepting) if self._is_linear else 0

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        return self._rows_between(statistic, 1, count)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        return len(listed) if statistic.what is None else self.board.value(statistic, listed)

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        """The rows are u A^n v too, with polynomials for the entries."""
        return len(self._matrix_by(statistic, 0).accepting) if self._is_linear else 0

    @cached_property
    def largest(self) -> int:
        longest = _WIDEST_SHOWN if self.board.is_square else _LONGEST_SHOWN
        terms = until_refused(self.terms(max(1, longest // self.board.columns.times)))
        return len(list(takewhile(lambda term: term <= _MOST_SHOWN, terms)))

    def objects(self, n: int) -> Iterator[tuple[tuple[Any, ...], int]]:
        """Each comes with its number of columns, which a set does not show."""
        return ((each, self.board.columns.at(n)) for each in self.listing(n))

    def draw(self, example: tuple[tuple[Any, ...], int]) -> Picture:
        return self.board.draw(*example)

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        board, columns = self.board, self.board.columns.at(n)
        if columns > MAX_LISTED:
            raise InputError(f"at n = {n} the length is {columns}, and the limit is {MAX_LISTED}")

        def chosen(weights: int) -> int:
            if board.extreme:
                return weights & (1 << weights.bit_length() >> 1 if board.extreme > 0 else -weights)
            amount = board.amount.at(n)
            return sum(1 << k for k in range(weights.bit_length()) if k in amount)

        return (board.listed(each, columns) for each in runs(self._table, columns, chosen))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return self.board.notation(listed)

    @property
    def conventions(self) -> Conventions:
        return self.board.conventions

    @property
    def _is_linear(self) -> bool:
        """Whether one matrix leads from each term to the next."""
        board = self.board
        return board.amount is Amount.ANY and not board.extreme and not board.is_square

    def _between(self, first: int, last: int) -> Iterator[int]:
        board, matrix = self.board, self._matrix
        start, most, step = board.columns.at(first), board.columns.at(last), board.columns.times
        if board.amount is Amount.ANY:
            counts = matrix.extremes(most, board.extreme) if board.extreme else matrix.totals(most)
            yield from islice(counts, start, None, step)
        else:
            yield from map(sum, self._allowed(matrix, 1, first, last))

    def _rows_between(self, statistic: Statistic, first: int, last: int) -> Iterator[list[int]]:
        """If the weight w is restricted, a move adds to w * stride + k, where k < stride.

        Only tilings have both, and their k counts some of the w tiles.
        """
        board, widest = self.board, self.board.amount.at(last)
        if statistic.what is None or board.amount is Amount.ANY:
            rows = self._allowed(self._matrix_by(statistic, 0), 1, first, last)
            yield from (_extreme(row, board.extreme) for row in rows) if board.extreme else rows
            return
        stride = 1 + (widest.start if widest.is_finite else board.cells(board.columns.at(last)))
        for row in self._allowed(self._matrix_by(statistic, stride), stride, first, last):
            yield [sum(row[k::stride]) for k in range(stride)]

    def _allowed(self, matrix: Lumped, stride: int, first: int, last: int) -> Iterator[list[int]]:
        """Yield a matrix's rows, with 0 wherever the place // `stride` is no allowed weight."""
        board, widest = self.board, self.board.amount.at(last)
        start, most, step = board.columns.at(first), board.columns.at(last), board.columns.times
        rows = matrix.by_weight(most, widest.start * stride if widest.is_finite else None)
        for n, row in enumerate(islice(rows, start, None, step), first):
            amount = board.amount.at(n)
            yield [count if at // stride in amount else 0 for at, count in enumerate(row)]

    def _matrix_by(self, statistic: Statistic, stride: int) -> Lumped:
        """The matrix in which a move weighs `stride` times its weight, plus its statistic."""
        if statistic.what is None:
            return self._matrix
        if (key := (statistic.what, stride)) not in self._reweighted:
            counted = partial(self.board.counted_in, statistic)
            table = reweighted(self._table, lambda letter, own: stride * own + counted(letter))
            self._reweighted[key] = lumped(table)
        return self._reweighted[key]

    @cached_property
    def _reweighted(self) -> dict[tuple[Any, int], Lumped]:
        return {}

    @cached_property
    def _table(self) -> Table:
        return self._tabulated()

    @cached_property
    def _matrix(self) -> Lumped:
        return lumped(self._tabulated())

    def _tabulated(self) -> Table:
        return tabulate(self.board.sweep())


class CountedMined(Mined, _Swept, CountedSpecified):
    def wider(self) -> Iterator["CountedMined"]:
        """The species' own board is only its simplest, and no wider one."""
        return iter(())

    def _normal_form(self) -> bytes | None:
        return self.board.normal_form()


class NamedBoard(_Swept):
    """A board that was read from a name."""

    def __init__(self, board: Board) -> None:
        self._board = board

    @property
    def board(self) -> Board:
        return self._board

    @property
    def family_name(self) -> str:
        return "grids"

    @property
    def reading(self) -> Reading:
        return Reading(self.board.objects, self.board.objects)

    @property
    def threshold(self) -> int:
        return self.board.threshold

    @property
    def a0(self) -> int | None:
        return next(self._between(0, 0)) if self.board.columns.plus > 0 else self.board.a0

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        return self.board.statistics

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        if self.board.columns.plus > 0:
            return next(self._rows_between(statistic, 0, 0))
        return super().row_at_zero(statistic)

    def wider(self) -> Iterator["NamedBoard"]:
        if self.board.extreme or self.board.amount is not Amount.ANY:
            yield type(self)(replace(self.board, amount=Amount.ANY, extreme=0))

    def _tabulated(self) -> Table:
        """Unlike a mined board, it may be far too wide."""
        return tabulate(self.board.sweep(), self.board.narrower())


class NamedSquare(NamedBoard):
    """An n X n board, which takes a transfer matrix for each n, until one is too large."""

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        return self._strip(self.board.columns.at(n)).listing(n)

    def draw(self, example: tuple[tuple[Any, ...], int]) -> Picture:
        return self._strip(example[1]).draw(example)

    def _between(self, first: int, last: int) -> Iterator[int]:
        for n in range(first, last + 1):
            yield from self._strip(self.board.columns.at(n))._between(n, n)

    def _rows_between(self, statistic: Statistic, first: int, last: int) -> Iterator[list[int]]:
        for n in range(first, last + 1):
            yield from self._strip(self.board.columns.at(n))._rows_between(statistic, n, n)

    def _strip(self, rows: int) -> NamedBoard:
        if rows > MOST_ROWS:
            raise InputError(f"a board has at most {MOST_ROWS} cells across, not {rows}")
        return NamedBoard(self.board.with_rows(rows))


def _extreme(row: list[int], sign: int) -> list[int]:
    """Keep only the last count that is not 0, or with the sign -1 the first."""
    weights = [weight for weight, count in enumerate(row) if count]
    if not weights:
        return []
    best = weights[-1 if sign > 0 else 0]
    return [0] * best + [row[best]]
