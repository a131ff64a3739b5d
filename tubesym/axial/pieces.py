"""Cut the tube into pieces on which the wall's formulas are smooth, and mesh each so that no feature is missed."""

from dataclasses import dataclass

import sympy as sp

from .. import limits
from ..errors import ProblemError
from ..maths import mesh
from ..maths.evaluate import Real, Values, mp
from ..maths.symbols import (
    Expr,
    Symbol,
    names_in,
    x,
    x_in_numerators,
)
from ..physics.walls import WallLaw
from ..problem.display import amount_text
from ..quantities.kinds import LENGTH
from .joints import between_segment_ends, without_kinks
from .shapes import law_shapes, shapes
from .steadiness import is_infinite_at_the_inlet, pole_order, require_steady
from .tube import Tube

_TOWARDS_THE_INLET = tuple(0.5**halvings for halvings in range(45))  # a mesh down to the narrowest panel


@dataclass(frozen=True)
class Piece:
    """A part of the tube on which h and the wall condition are smooth formulas."""

    start: Real
    end: Real
    start_expr: Expr
    end_expr: Expr
    value: Expr  # what the problem prescribes there
    law: WallLaw
    edges: tuple[float, ...]  # of its panels, as fractions of the piece

    @property
    def h(self) -> Expr:
        return self.law.h


def cut(tube: Tube, values: Values, clip: bool = False, budget: int = limits.PANELS) -> list[Piece]:
    """The pieces, from the inlet on. `values` are exact, and `budget` caps the panels of each mesh.

    With `clip`, segments may reach past the outlet, as they do when L is sought or swept.
    """
    values = tube.at_the_inlet(values)
    pieces: list[Piece] = []
    start, start_expr = mp.zero, sp.S.Zero
    blamed = tube.wall.key  # the entry that an error names
    try:
        for typed in between_segment_ends(tube, values, clip):
            for end, end_expr, h, value in without_kinks(tube, values, start, typed, budget):
                if any(call.has(x) for expr in (h, value) for call in expr.atoms(sp.floor, sp.ceiling)):
                    raise ProblemError("floor and ceil cannot depend on x", "Write the steps as segments", key=blamed)
                edges, shapes_of_h = {0.0, 1.0}, shapes(h, tube)
                if is_infinite_at_the_inlet(tube, h, value, values, start, end):
                    h, edges = x_in_numerators(h), {0.0, *_TOWARDS_THE_INLET}
                    shapes_of_h = {shape for shape in shapes_of_h if not pole_order(shape, values, start, end)}
                law = tube.law(h, value)
                require_steady(tube, law, values, start, end, budget)
                _require_real(typed.value, values, start, end)
                for shape in law_shapes(law, tube) | shapes_of_h:
                    blamed = tube.wall.key
                    if h.has(x) and not value.has(shape):
                        blamed = "h"
                    edges |= mesh.panels(shape, values, start, end, budget)
                if end_expr is None:
                    end_expr = Symbol(f"x_piece_{len(pieces) + 1}")
                pieces.append(Piece(start, end, start_expr, end_expr, value, law, tuple(sorted(edges))))
                start, start_expr = end, end_expr
                if len(pieces) > 2 * (limits.PROFILE_POINTS if tube.case.points else limits.SEGMENTS):
                    raise mesh.Unresolved(mesh.TOO_FAST, end)
    except mesh.Unresolved as fault:
        raise _unusable_formula(tube, fault.reason, fault.position, blamed) from None
    except ArithmeticError:
        raise _unusable_formula(tube, mesh.NOT_REAL, start, blamed) from None
    return pieces


def _require_real(typed: Expr, values: Values, start: Real, end: Real) -> None:
    """Evaluate the formula as it was typed, since choosing a branch of it can cancel a fault."""
    if names_in(typed) <= {*values, "x"}:
        for position in (start, (start + end) / 2, end):
            mesh.value_at(typed, values, position)


def _unusable_formula(tube: Tube, reason: str, position: Real, key: str) -> ProblemError:
    cause = f"the formula {reason} near x = {amount_text(tube.case, position, LENGTH, trim=True)}"
    return ProblemError(cause, mesh.REMEDIES[reason], key=key)
