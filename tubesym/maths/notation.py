"""Calculus that is written down and never carried out: the left-hand sides of steps."""

import sympy as sp

from .symbols import Expr, Symbol, x

xi = Symbol("ξ")  # the variable of integration


class Slope(sp.Function):
    """du/dx"""


class Curvature(sp.Function):
    """d²u/dx²"""


class Derived(sp.Function):
    """Derived(u, variable): the slope of any expression in that variable."""


class Integrated(sp.Function):
    """Integrated(u, variable, low, high)"""


class Summed(sp.Function):
    """Summed(u): the sum of u over all the modes of a series."""


class At(sp.Function):
    """At(profile, position), as in Tm(x)."""


class Chained(sp.Function):
    """A product that keeps the order of its factors."""


def with_profiles_named(expr: Expr) -> Expr:
    """`expr` with each At(Tm, x) as one symbol called "Tm(x)", so that it can be given a value."""
    return expr.xreplace({call: Symbol(f"{call.args[0]}(x)") for call in expr.atoms(At) if call.args[1] == x})
