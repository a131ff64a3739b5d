"""A piece on which the energy balance has a closed form."""

from collections.abc import Callable, Iterator

import numpy as np

from ...maths.evaluate import Array, Real, Values, along, exact, mp, sound, spread
from ...maths.symbols import Expr, names_in
from ...maths.timelimit import seconds_used
from ...result.steps import Step
from ..balance_steps import BalanceSteps
from ..marching.curve import Curve
from ..piece_solution import PieceSolution, StepContext
from ..pieces import Piece
from ..tube import PROFILES, Tube
from .form import ClosedForm, by_rule, heat_gained, mean_at, solve_balance, wall_integral
from .integrals import SYMPY_SECONDS, Integrator

_MOST_LIMITS = 6  # a limiting form can have divisors of its own that vanish, but seldom more than once
_ZERO = 1e-80  # of the terms that cancel in a divisor, at 100 digits
_PLACES = (0, 0.381966, 1)  # fractions of a piece at which a form must keep enough digits
_PLACES_FOR_SYMPY = (*_PLACES, *np.linspace(0.03, 0.97, 14))  # its antiderivatives can jump between branches
_AGREEMENT = 1e-10  # relatively; the marched curve is good to about 1e-13


class FormFinder:
    """Finds the closed form that holds for these values. SymPy's time is shared among all pieces."""

    def __init__(self, tube: Tube, values: Values, curve: Callable[[], Curve]) -> None:
        self._balance, self._values, self._curve = tube.balance, values, curve
        self._seconds = SYMPY_SECONDS

    def __call__(self, piece: Piece, inlet: Expr) -> ClosedForm | None:
        try:
            form = self._with_no_zero_divisor(piece, inlet)
            if form is not None and self._holds(form, piece):
                return form
        except ArithmeticError:  # not real here, or too many digits cancel
            pass
        return None

    def _with_no_zero_divisor(self, piece: Piece, inlet: Expr) -> ClosedForm | None:
        problem = (piece.law, self._balance, piece.start_expr, inlet)
        form, zeros = by_rule(*problem), frozenset[Expr]()
        for _ in range(_MOST_LIMITS):
            if form is not None:
                vanishing = set(filter(self._is_zero, form.divisors))
                if not vanishing:
                    return form
                zeros |= vanishing
            started = seconds_used()
            form = solve_balance(*problem, Integrator(zeros, deadline=started + self._seconds))
            self._seconds -= seconds_used() - started
            if form is None:
                break
        return None

    def _is_zero(self, divisor: Expr) -> bool:
        return bool(abs(exact(divisor, self._values)) <= _ZERO * spread(divisor, self._values, exact, {}))

    def _holds(self, form: ClosedForm, piece: Piece) -> bool:
        inlet = self._values["Tmi"]
        fractions = _PLACES_FOR_SYMPY if form.by_sympy else _PLACES
        for fraction in fractions:
            position = piece.start + (piece.end - piece.start) * float(fraction)
            mean = sound(form.Tm, {**self._values, "x": position}, inlet)
            if form.by_sympy and abs(mean - inlet - self._curve().rise(float(position))) > _AGREEMENT * abs(mean):
                return False
        return True


class ClosedPiece(PieceSolution):
    is_closed = True

    def __init__(
        self,
        tube: Tube,
        values: Values,
        index: int,
        piece: Piece,
        inlet: Expr,
        form: ClosedForm,
        curve: Callable[[], Curve],
    ) -> None:
        """`curve` is marched only if interval arithmetic cannot isolate the turning points."""
        super().__init__(tube, values, index, piece, inlet)
        self._form, self._curve = form, curve

    def _state(self, position: Real) -> dict[str, Real]:
        at, memo = {**self.values, "x": position}, dict[Expr, Real]()
        return {name: exact(self._formula(name), at, memo) for name in PROFILES}

    def _along(self, name: str, positions: Array) -> Array:
        formula = self._formula(name)
        return along(formula, {name: self.values.get(name, mp.zero) for name in names_in(formula)}, positions)

    def _formula(self, name: str) -> Expr:
        return getattr(self._form, name)

    def _searched_turns(self, name: str) -> Iterator[tuple[Real, int]]:
        return self._curve().turning_points(self.index, name)

    def outlet_formula(self) -> Expr:
        return mean_at(self._form, self.inlet, self.piece.end_expr)

    def heat_formula(self) -> Expr:
        return heat_gained(self._form, self.tube.balance, self.piece.start_expr, self.piece.end_expr)

    def wall_integral(self) -> Expr | None:
        return wall_integral(self._form, self.piece.start_expr, self.piece.end_expr)

    def steps(self, context: StepContext) -> Iterator[Step]:
        return BalanceSteps(self, context).in_closed_form(self._form)
