"""Put each closed form back into the differential equation, the wall condition and the inlet condition."""

from collections.abc import Callable, Iterator

import sympy as sp

from ..maths.evaluate import Real, Values, exact, mp, spread
from ..maths.identity import proved_zero
from ..maths.symbols import Expr, cp, derivative, mdot, x
from ..maths.timelimit import seconds_used
from ..problem.case import Case
from ..result.check import Check, measured
from .subject import ClaimedPiece
from .wall_conditions import WALL_CONDITIONS, friction_heat, perimeter_in_symbols

_PROOF_SECONDS = 0.6  # for one check; without a proof by then, the test on numbers stands alone
_PROOF_SECONDS_PER_PIECE = 0.03
_LIMIT = 1e-40  # of the terms that cancel in a residual; a joint's place is known to 40 digits or more
_SMALLEST_TERMS = mp.mpf(10) ** -45  # terms below this are themselves rounding, and no measure of the residual
_TEST_FRACTIONS = (mp.mpf("0.2917"), mp.mpf("0.7743"))  # of a piece, where no formula is likely to be special


def _balance_residual(case: Case, claim: ClaimedPiece) -> Expr:
    assert claim.Tm is not None
    if not case.has_inside_film:  # the balance is then tested with the wall condition, and this is left to show
        return claim.Ts - claim.Tm
    return mdot * cp * derivative(claim.Tm) - perimeter_in_symbols(case) * claim.convected - friction_heat(case)


def _wall_residual(case: Case, claim: ClaimedPiece) -> Expr:
    return WALL_CONDITIONS[case.options["wall condition"]].residual(case, claim)


def _inlet_residual(case: Case, claim: ClaimedPiece) -> Expr:
    assert claim.Tm is not None
    start = claim.Tm.xreplace({x: claim.start_expr})
    powers_of_zero = {power: sp.S.Zero for power in start.atoms(sp.Pow) if power.base == 0}
    return start.xreplace(powers_of_zero) - claim.inlet


_RESIDUALS: dict[str, Callable[[Case, ClaimedPiece], Expr]] = {
    "Differential equation": _balance_residual,
    "Wall condition": _wall_residual,
    "Inlet condition": _inlet_residual,
}


def _relative_size(residual: Expr, claim: ClaimedPiece, values: Values) -> Real:
    """The residual beside the terms that cancel in it, at the worse of two points of the piece."""
    worst = mp.zero
    for fraction in _TEST_FRACTIONS:
        at = {**values, "x": claim.position(fraction)}
        memo: dict[Expr, Real] = {}
        try:
            if value := exact(residual, at, memo):
                worst = max(worst, abs(value) / max(spread(residual, at, exact, memo), _SMALLEST_TERMS))
        except ArithmeticError:
            return mp.one
    return worst


def _vanishing(name: str, closed: list[ClaimedPiece], residuals: list[Expr], values: Values) -> Check:
    """The check that each piece's residual is zero: by proof if there is time, and otherwise on numbers."""
    deadline = seconds_used() + _PROOF_SECONDS + _PROOF_SECONDS_PER_PIECE * len(closed)
    unproved = []
    for claim, residual in zip(closed, residuals, strict=True):
        size = _relative_size(residual, claim, values)
        seconds = deadline - seconds_used()
        if not (size <= _LIMIT and seconds > 0 and proved_zero(residual, seconds)):
            unproved.append(size)
    if unproved:
        return measured(name, max(unproved), _LIMIT, "closed form put back; tested at 100 digits")
    return measured(name, 0.0, _LIMIT, "closed form put back; zero in symbols")


def substitute_back(case: Case, values: Values, claims: list[ClaimedPiece]) -> Iterator[Check]:
    """One check for each of the three conditions, over the pieces that have a closed form."""
    closed = [claim for claim in claims if claim.Tm is not None]
    if not closed:
        return
    for name, residual in _RESIDUALS.items():
        yield _vanishing(name, closed, [residual(case, claim) for claim in closed], values)
