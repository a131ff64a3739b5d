"""The one symbol table. Symbols carry no assumptions, so `Symbol("x")` anywhere is our x."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

import sympy as sp

Expr: TypeAlias = sp.Expr
Symbol = sp.Symbol

x, L, Tm, Ts, Tmi, h, mdot, cp = sp.symbols("x L Tm Ts Tmi h mdot cp")


# SymPy's own Abs, Min and Max rewrite themselves for complex arguments and are slow to build. These stay as typed.
class Magnitude(sp.Function):
    """abs(u)"""


class Least(sp.Function):
    """min(u, v, ...)"""


class Greatest(sp.Function):
    """max(u, v, ...)"""


class Segmented(sp.Function):
    """piecewise(x, value, until, value, until, ..., value): each value holds up to and including its `until`."""


KINKS = (Magnitude, Least, Greatest, Segmented)


def outermost(expr: Expr, kinds: tuple[type, ...]) -> Iterator[Expr]:
    """The parts of `expr` that are of these kinds, without any that lie inside one of them."""
    if isinstance(expr, kinds):
        yield expr
    else:
        for part in expr.args:
            yield from outermost(part, kinds)


@lru_cache(maxsize=4096)
def names_in(expr: Expr) -> frozenset[str]:
    return frozenset(symbol.name for symbol in expr.free_symbols)


def derivative(expr: Expr) -> Expr:
    """Along x. SymPy's own product rule is slow, so it is spared the constant factors and the powers of x."""
    if expr.is_Add:
        return sp.Add(*map(derivative, expr.args))
    if not expr.has(x):
        return sp.S.Zero
    varying = [factor for factor in sp.Mul.make_args(expr) if factor.has(x)]
    if expr.is_Mul and len(varying) == 1:
        return sp.Mul(*(derivative(factor) if factor is varying[0] else factor for factor in expr.args))
    base, power = expr.as_base_exp()
    return power * x ** (power - 1) if base == x and power.is_Integer else expr.diff(x)


def rational(value: Fraction | int | str) -> Expr:
    exact = Fraction(value)
    return sp.Rational(exact.numerator, exact.denominator)


def substitute(expr: Expr, by_name: Mapping[str, Expr]) -> Expr:
    return expr.xreplace({Symbol(name): by_name[name] for name in names_in(expr) if name in by_name})


def plain(expr: Expr) -> Expr:
    """The same expression in stock SymPy classes."""

    def piecewise(position: Expr, *rest: Expr) -> Expr:
        branches = [(value, position <= until) for value, until in zip(rest[::2], rest[1::2], strict=False)]
        return sp.Piecewise(*branches, (rest[-1], True), evaluate=False)

    for ours, stock in ((Magnitude, sp.Abs), (Least, sp.Min), (Greatest, sp.Max), (Segmented, piecewise)):
        if expr.has(ours):
            expr = expr.replace(ours, stock)
    return expr


def linear(expr: Expr, variable: Expr) -> tuple[Expr, Expr] | None:
    """(slope, intercept) if `expr` is a straight line in `variable`."""
    if not expr.has(variable):
        return sp.S.Zero, expr
    if any(call.has(variable) for call in expr.atoms(sp.Function)):
        return None
    slope = expr.diff(variable)
    if slope.has(variable):
        return None
    return slope, expr.xreplace({variable: sp.S.Zero})


def x_in_numerators(expr: Expr) -> Expr:
    """`expr` written so that its reciprocal has a value at x = 0: (a/x)^p as (x/a)^-p, taken out of any sum."""
    turned = {
        power: (1 / power.base) ** -power.exp
        for power in expr.atoms(sp.Pow)
        if power.base.has(x) and not (power.base * x).has(x)
    }
    return sp.Mul(*map(_with_its_pole_outside, sp.Mul.make_args(expr.xreplace(turned))))


def _with_its_pole_outside(factor: Expr) -> Expr:
    """A sum such as a + b x^-p, written as x^-p (a x^p + b)."""
    if not factor.is_Add:
        return factor
    poles = [
        part
        for term in factor.args
        for part in sp.Mul.make_args(term)
        if part.is_Pow and part.exp.is_negative and part.base.has(x) and not (part.base / x).has(x)
    ]
    if not poles:
        return factor
    strongest = min(poles, key=lambda pole: pole.exp)
    return strongest * sp.Add(*(term / strongest for term in factor.args))
