"""The derivation on one stretch between two points, in symbols. It stands for all the stretches of such a profile."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from ..maths.evaluate import Real, exact
from ..maths.symbols import Expr, Symbol, x
from .pieces import Piece
from .tube import Tube


def _lines(tube: Tube, piece: Piece) -> Iterator[tuple[str, Expr]]:
    for key in tube.case.points:
        yield key, piece.h if key == "h" else piece.value


def in_symbols(tube: Tube, pieces: list[Piece], values: dict[str, Real]) -> tuple[int, Piece]:
    """The second piece, which is the first that starts anywhere, and its index. Adds its new names to `values`."""
    index = min(1, len(pieces) - 1)
    piece = pieces[index]
    start, end = Symbol("x_piece_1") if index else sp.S.Zero, Symbol(f"x_piece_{index + 1}")
    values |= {"x_piece_1": piece.start} | {end.name: piece.end}
    h, value = piece.h, piece.value
    for key, line in _lines(tube, piece):
        first, second = (Symbol(f"{key}_{index + step}") for step in (0, 1))
        values |= {
            name.name: exact(line, {**values, "x": at}) for name, at in ((first, piece.start), (second, piece.end))
        }
        general = first + (second - first) * (x - start) / (end - start)
        h, value = (general, value) if key == "h" else (h, general)
    return index, replace(piece, start_expr=start, end_expr=end, value=value, law=tube.law(h, value))
