"""A value as it was typed: an exact number, with its last printed digit known, and a unit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from .. import limits
from ..errors import ProblemError, shorten
from ..maths.evaluate import floats
from ..maths.symbols import Expr, names_in, rational, substitute
from ..quantities.kinds import NUMBER, Kind
from ..quantities.units import Unit


@dataclass(frozen=True)
class Value:
    text: str
    number: Fraction
    last_digit: Fraction  # the place of the last digit that counts
    unit_text: str
    unit: Unit
    origin: str = ""  # how the number came from the text, if it does not stand there
    assumed: str = ""  # a warning about what the text left open
    formula: Expr | None = None  # from which it was worked out, in the names of inputs that have values
    spread: Fraction = Fraction(0)  # its standard uncertainty, in its own unit

    @property
    def rests_on(self) -> frozenset[str]:
        return frozenset() if self.formula is None else frozenset(names_in(self.formula))

    def si(self, kind: Kind) -> Fraction:
        """The value in SI, if it is of this kind. A bare number is SI already, except for a temperature."""
        if kind.absolute and not self.unit_text:
            typed = shorten(self.text)
            remedy = f'Write "{typed} °C", "{typed} K" or "{typed} °F"'
            error = ProblemError("a temperature needs its unit", remedy, code="no-unit")
            raise error.respelled(f"{self.text} {scale}" for scale in ("°C", "K", "°F"))
        if self.unit_text and self.unit.dimension != kind.dimension:
            wanted = "no unit"
            if kind != NUMBER:
                wanted = f"a unit such as {kind.unit()}"
            cause = f'"{shorten(self.text)}" has the wrong dimension'
            raise ProblemError(cause, f"Give it with {wanted}", code="wrong-dimension")
        if kind.absolute and self.unit.is_difference:
            cause = f'"{shorten(self.text)}" is a difference (a delta), not a temperature'
            raise ProblemError(cause, "Give it in °C, K, °F or °R")
        if kind.absolute and not self.unit.scale:
            raise ProblemError(f'"{shorten(self.text)}" is not a temperature', "Give it in °C, K, °F or °R")
        return Fraction(self.unit.to_si(self.number, kind.absolute))


def number_from(expr: Expr, numbers: Mapping[str, Fraction]) -> Fraction:
    """Exact, unless the formula holds a function, a root or pi."""
    try:
        rough = float(floats(expr, {name: float(number) for name, number in numbers.items()}))
    except ArithmeticError:
        rough = math.nan
    if not abs(rough) <= 10**limits.DECADES or 0 < abs(rough) < 10**-limits.DECADES:
        raise ProblemError("the result is not a real number of usable size", "Look for a division by zero")
    if not expr.has(sp.Function) and all(power.exp.is_Integer for power in expr.atoms(sp.Pow)):
        exact = substitute(expr, {name: rational(number) for name, number in numbers.items()})
        if exact.is_Rational:
            return Fraction(exact.p, exact.q)
    return Fraction(repr(rough))
