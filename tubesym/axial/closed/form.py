"""The one derivation: dTm/dx = a(x) - b(x) Tm on a smooth piece, by an integrating factor."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import sympy as sp

from ...maths.symbols import Expr, Tm, linear, x
from ...physics.walls import WallLaw
from ..balance import Balance
from .integrals import Integrator, NoClosedForm

_LONGEST_TO_INTEGRATE = 120  # operations; the integral of a longer Ts is of no use to a reader
_NOT_FINITE_AND_REAL = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I)

_DISTANCE = sp.Dummy()  # from the start of a piece

Method = Literal["direct", "relaxing", "forced", "general"]


@dataclass(frozen=True)
class ClosedForm:
    """Closed forms on one piece.

    The method is "direct" if b is zero, "relaxing" if a/b is constant, "forced" if b is constant, else "general".
    """

    method: Method
    rise: Expr  # of Tm from the start of the piece
    Tm: Expr
    Ts: Expr
    flux: Expr
    exponent: Expr  # the integral of b from the start of the piece
    particular: Expr | None
    divisors: tuple[Expr, ...]
    by_sympy: bool


def tidy(expr: Expr) -> Expr:
    """Common factors stand in front, and a minus sign goes inside a bracket that has terms of both signs."""
    expr = sp.factor_terms(expr, clear=False)
    number, rest = expr.as_coeff_Mul()
    if number >= 0:
        return expr
    for factor in sp.Mul.make_args(rest):
        if factor.is_Add and any(term.could_extract_minus_sign() for term in factor.args):
            return -number * (rest / factor) * sp.Add(*(-term for term in factor.args))
    return expr


def at(expr: Expr, position: Expr) -> Expr:
    """`expr` at one x. A power of zero is zero, since a formula that is infinite there has been refused."""
    found = expr.xreplace({x: position})
    zeros = {power: sp.S.Zero for power in found.atoms(sp.Pow) if power.base == 0}
    return found.xreplace(zeros)


def definite(integrate: Integrator, expr: Expr, start: Expr) -> Expr:
    """The integral from `start` to x."""
    if not expr.has(x):
        return expr * (x - start)
    constant, varying = expr.as_independent(x, as_Add=False)
    if (
        (line := linear(varying.xreplace({x - start: _DISTANCE}), _DISTANCE))
        and not sp.Add(*line).has(x)
        and start != 0
    ):
        return constant * (line[1] * (x - start) + line[0] * (x - start) ** 2 / 2)  # as between two points
    antiderivative = integrate(varying)
    if varying.free_symbols == {x} and start.is_Rational and start != 0:  # only numbers, which need no tidying
        return constant * (antiderivative - at(antiderivative, start))
    return tidy(constant * tidy(antiderivative - at(antiderivative, start)))


def coefficients(law: WallLaw, balance: Balance) -> tuple[Expr, Expr]:
    """a and b. The flux must be linear in Tm."""
    return balance.slope(law.flux.xreplace({Tm: sp.S.Zero})), balance.rate * law.conductance


def solve_balance(law: WallLaw, balance: Balance, start: Expr, inlet: Expr, integrate: Integrator) -> ClosedForm | None:
    """`inlet` is Tm at x = `start`. None if the balance is not linear in Tm, or an integral is not found."""
    if law.Ts is None or law.conductance is None:
        return None
    a, b = coefficients(law, balance)
    wall = flux = particular = None
    method: Method
    try:
        exponent = definite(integrate, b, start)
        if b == 0:
            method, rise = "direct", definite(integrate, a, start)
            mean = inlet + rise
        elif balance.source != 0 and not (drive := balance.drive(law)).has(x):
            method, mean = "relaxing", drive - (drive - inlet) * sp.exp(-exponent)
            rise = (drive - inlet) * (1 - sp.exp(-exponent))
        elif balance.source == 0 and not law.drive.has(x):
            method = "relaxing"
            rise, mean, wall, flux = _relaxing(law, inlet, sp.exp(-exponent))
        elif not b.has(x):
            particular = sp.Add(
                *map(tidy, sp.Add.make_args(_spread_over(b, integrate.particular(balance.drive(law), b))))
            )
            method, mean = "forced", particular + (inlet - at(particular, start)) * sp.exp(-exponent)
            rise = mean - inlet
        else:
            gained = definite(integrate, sp.powsimp(sp.exp(exponent) * a), start)
            method, mean = "general", sp.exp(-exponent) * (inlet + gained)
            rise = mean - inlet
    except NoClosedForm:
        return None
    if mean.has(*_NOT_FINITE_AND_REAL):
        return None
    if wall is None:
        wall, flux = law.Ts.xreplace({Tm: mean}), law.flux.xreplace({Tm: mean})
    divisors = tuple(dict.fromkeys(integrate.divisors))
    return ClosedForm(method, rise, mean, wall, flux, exponent, particular, divisors, integrate.asked_sympy)


class _Profiles(NamedTuple):
    rise: Expr
    Tm: Expr
    Ts: Expr
    flux: Expr


def _relaxing(law: WallLaw, inlet: Expr, decay: Expr) -> _Profiles:
    """Tm nears a constant driving temperature. Their difference is written the way it is usually positive."""
    drive, conductance = law.drive, law.conductance
    if law.stated is None:
        gap = (drive - inlet) * decay
        wall = drive - (1 - conductance / law.h) * gap
        return _Profiles((drive - inlet) * (1 - decay), drive - gap, wall, conductance * gap)
    excess, margin = (inlet - drive) * decay, law.h - law.feedback
    share = sp.S.One
    if law.h != sp.oo:
        share = sp.expand(margin - sp.cancel(conductance * margin / law.h)) / margin
    return _Profiles((inlet - drive) * (decay - 1), drive + excess, drive + share * excess, -conductance * excess)


def _spread_over(factor: Expr, expr: Expr) -> Expr:
    return sp.Add(*(factor * term for term in sp.Add.make_args(expr)))


@lru_cache(maxsize=2048)
def by_rule(law: WallLaw, balance: Balance, start: Expr, inlet: Expr) -> ClosedForm | None:
    """The form that holds unless one of its divisors is zero."""
    return solve_balance(law, balance, start, inlet, Integrator())


def heat_gained(form: ClosedForm, balance: Balance, start: Expr, end: Expr) -> Expr:
    rise = at(form.rise, end)
    if form.method == "direct":
        rise = tidy(rise)
    heat = balance.heat(rise, end - start)
    return heat if balance.source == 0 or form.method != "direct" else tidy(sp.expand(heat))


def mean_at(form: ClosedForm, inlet: Expr, position: Expr) -> Expr:
    if form.method == "direct":
        return inlet + tidy(at(form.rise, position))
    return at(form.Tm, position)


@lru_cache(maxsize=2048)
def wall_integral(form: ClosedForm, start: Expr, end: Expr) -> Expr | None:
    """The integral of Ts over the piece, if the rules give it and it is short enough to be of use."""
    if form.Ts.count_ops() > _LONGEST_TO_INTEGRATE:
        return None
    try:
        found = sp.Add(*(at(definite(Integrator(), term, start), end) for term in sp.Add.make_args(form.Ts)))
    except NoClosedForm:
        return None
    if found.has(*_NOT_FINITE_AND_REAL):
        return None
    return found


def length_mean(integral: Expr, length: Expr) -> Expr:
    return sp.Add(*(tidy(term / length) for term in sp.Add.make_args(integral)))
