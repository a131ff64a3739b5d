"""Integrals across the section. Where no rule gives one, it stays in the formula, for `quadrature` to work out."""

import math
from contextlib import suppress

import sympy as sp

from ..axial.closed.form import at
from ..axial.closed.integrals import Integrator, NoClosedForm
from ..maths.symbols import KINKS, Expr, Greatest, Least, Magnitude, Segmented, Symbol, x
from .geometry import Span, eta

_MOST_TERMS = 400  # in multiplying out; more would take long, and give a formula that nobody reads
_MOST_KEPT = 24  # terms of a closed form
_MOST_TO_FACTOR = 4  # symbols; factoring a long polynomial in more is slow
_NOT_FINITE_AND_REAL = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I)
_from_the_wall = Symbol("1 - η")


class Running(sp.Function):
    """Running(f): the integral of f over η, from 0 to η."""


class Picked(sp.Function):
    """Picked(f, place): f where η has this value."""


class Eigenvalue(sp.Function):
    """Eigenvalue(flow, weight): the least λ with (weight ψ')' + λ weight flow ψ = 0, ψ'(0) = 0 and ψ(1) = 0."""


class Mode(sp.Function):
    """Mode(flow, weight): that ψ, of any size."""


NUMERICAL = (Running, Picked, Eigenvalue, Mode)


def is_closed(expr: Expr) -> bool:
    return not expr.has(*NUMERICAL)


def _term_count(expr: Expr) -> int:
    """At most how many terms multiplying out gives."""
    if expr.is_Pow and expr.exp.is_Rational and expr.exp > 1:
        count, power = _term_count(expr.base), int(expr.exp)
        return math.comb(min(power, _MOST_TERMS) + count - 1, count - 1)
    counts = [_term_count(part) for part in expr.args] if expr.is_Add or expr.is_Mul else [1]
    return min(sum(counts) if expr.is_Add else math.prod(counts), _MOST_TERMS + 1)


def factored(expr: Expr) -> Expr:
    """A constant, as one fraction if that is quick to find."""
    if not is_closed(expr) or expr.has(*KINKS) or _term_count(expr) > _MOST_TERMS:
        return expr
    if len(expr.free_symbols) > _MOST_TO_FACTOR:
        return sp.factor_terms(expr, clear=False)
    return min(sp.factor(expr), sp.factor_terms(expr, clear=False), key=lambda form: form.count_ops())


def _terms(expr: Expr, variable: Expr) -> dict[Expr, Expr]:
    """The coefficient of each function of the variable, which is never negative."""
    constants = {part: sp.Dummy() for part in expr.atoms(sp.Pow) if not part.has(variable) and part.base.is_Add}
    expr = expr.xreplace(constants).replace(
        lambda part: part.is_Pow and part.base.is_Mul and part.base.has(variable),
        lambda part: sp.Mul(*(factor**part.exp for factor in part.base.as_independent(variable))),
    )
    found: dict[Expr, Expr] = {}
    for term in sp.Add.make_args(sp.expand(expr, power_exp=False, power_base=False, log=False)):
        coefficient, shape = term.as_independent(variable, as_Add=False)
        shape = sp.powsimp(shape, combine="exp")
        found[shape] = found.get(shape, 0) + coefficient.xreplace({dummy: part for part, dummy in constants.items()})
    return found


def gathered(expr: Expr, variable: Expr = eta) -> Expr:
    """One term for each function of the variable."""
    if not is_closed(expr) or expr.has(*KINKS) or _term_count(expr) > _MOST_TERMS:
        return expr
    return sp.Add(*(sp.Mul(factored(coefficient), shape) for shape, coefficient in _terms(expr, variable).items()))


def _put(expr: Expr, variable: Expr, place: Expr) -> Expr:
    """`at`, for another variable than x."""
    along = sp.Dummy()
    return at(expr.xreplace({x: along, variable: x}), place).xreplace({along: x})


def _antiderivative(body: Expr, variable: Expr) -> Expr:
    if not is_closed(body) or body.has(*KINKS) or _term_count(body) > _MOST_TERMS:
        raise NoClosedForm
    terms = _terms(body, variable)
    if len(terms) > _MOST_KEPT:
        raise NoClosedForm
    return sp.Add(
        *(size * Integrator()(shape.xreplace({variable: x})).xreplace({x: variable}) for shape, size in terms.items())
    )


def _by_rule(body: Expr, variable: Expr, low: Expr) -> Expr:
    """From `low` to the variable."""
    try:
        found = _antiderivative(body, variable)
    except NoClosedForm:
        if variable != eta:
            raise
        turned = _antiderivative(body.xreplace({eta: 1 - _from_the_wall}), _from_the_wall)  # as for (1 - η)^(1/7)
        return _put(turned, _from_the_wall, 1 - low) - turned.xreplace({_from_the_wall: 1 - eta})
    if low != 0:
        found = found.xreplace({sp.log(variable): sp.log(variable / low)})
    return gathered(found - _put(found, variable, low), variable)


def running(body: Expr) -> Expr:
    """The integral over η, from 0 to η."""
    with suppress(NoClosedForm):
        if not (found := _by_rule(body, eta, sp.S.Zero)).has(*_NOT_FINITE_AND_REAL):
            return found
    return Running(body)


def running_outward(body: Expr, span: Span) -> Expr:
    """The integral over the coordinate, from the start of the span."""
    with suppress(NoClosedForm):
        if not (found := _by_rule(body, span.coordinate, span.start)).has(*_NOT_FINITE_AND_REAL):
            return found
    return span.width * Running(span.in_eta(body))


def picked(expr: Expr, place: Expr | int, variable: Expr = eta) -> Expr:
    """The value of a profile at one place."""
    if is_closed(expr) and not (found := _put(expr, variable, sp.sympify(place))).has(*_NOT_FINITE_AND_REAL):
        return factored(found)
    return Picked(expr, place)


def mean(body: Expr, span: Span) -> Expr:
    """Over the area of the section."""
    return picked(running(span.mean_factor * span.weight(eta) * body), 1)


def slope(expr: Expr, variable: Expr) -> Expr:
    """The derivative of a formula that may hold abs, min, max and segments, away from their corners."""
    expr = expr.replace(Least, lambda *terms: _by_magnitudes(terms, -1))
    expr = expr.replace(Greatest, lambda *terms: _by_magnitudes(terms, 1))
    kinks = {kink: sp.Dummy() for kink in expr.atoms(Magnitude, Segmented)}
    smooth = expr.xreplace(kinks)
    found = smooth.diff(variable)
    for kink, name in kinks.items():
        if isinstance(kink, Magnitude):
            own = kink / kink.args[0] * slope(kink.args[0], variable)
        else:
            own = Segmented(*(slope(part, variable) if n % 2 else part for n, part in enumerate(kink.args)))
        found += smooth.diff(name) * own
    return found.xreplace({name: kink for kink, name in kinks.items()})


def _by_magnitudes(terms: tuple[Expr, ...], sign: int) -> Expr:
    found, *others = terms
    for other in others:
        found = (found + other + sign * Magnitude(found - other)) / 2
    return found
