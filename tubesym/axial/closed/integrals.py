"""Antiderivatives in x: by rule where one fits, else by SymPy under a time limit."""

import math
from dataclasses import dataclass, field

import sympy as sp

from ...maths.evaluate import exact
from ...maths.symbols import Expr, linear, x
from ...maths.timelimit import seconds_used, within
from .terms import Shape, terms_of

SYMPY_SECONDS = 1.5  # for all the integrals of one tube
_LONGEST = 160  # terms; a longer closed form is of no use to a reader
_LEAST_SECONDS = 0.05  # with less time left, SymPy is not asked
_MOST_REMEMBERED = 500  # of SymPy's answers


class NoClosedForm(Exception):
    """No antiderivative was found."""


_OF_A_LINE = {  # the antiderivative of each function, for an argument that is linear in x
    sp.sinh: sp.cosh,
    sp.cosh: sp.sinh,
    sp.tanh: lambda u: sp.log(sp.cosh(u)),
    sp.log: lambda u: u * sp.log(u) - u,
    sp.erf: lambda u: u * sp.erf(u) + sp.exp(-(u**2)) / sp.sqrt(sp.pi),
}


def _length_of_integral(shape: Shape) -> int:
    """About how many terms integration by parts gives."""
    if shape.wave == 1:
        return shape.power + 1
    return (shape.power + 1) ** 2


def _frequency_and_partner(wave: Expr) -> tuple[Expr, Expr]:
    """The partner of a wave is its integral with respect to its angle. Both are zero where there is no wave."""
    if wave == 1:
        return sp.S.Zero, sp.S.Zero
    angle = wave.args[0]
    if isinstance(wave, sp.sin):
        return angle.diff(x), -sp.cos(angle)
    return angle.diff(x), sp.sin(angle)


@dataclass
class Integrator:
    """A rule divides by some expressions, noted in `divisors`. One listed in `zeros` takes its limiting rule."""

    zeros: frozenset[Expr] = frozenset()
    deadline: float = 0.0  # in processor time; until then SymPy may be asked
    divisors: list[Expr] = field(default_factory=list)
    asked_sympy: bool = False

    def _vanishes(self, divisor: Expr) -> bool:
        if divisor in self.zeros or divisor == 0 or (divisor.is_Add and sp.expand(divisor) == 0):
            return True
        self.divisors.append(divisor)
        return False

    def __call__(self, expr: Expr) -> Expr:
        if not expr.has(x):
            return expr * x
        if expr.is_Add:
            return sp.Add(*map(self, expr.args))
        constant, varying = expr.as_independent(x, as_Add=False)
        if varying.is_Add:
            return constant * self(varying)
        return constant * self._single(varying)

    def particular(self, expr: Expr, rate: Expr) -> Expr:
        """A solution p of p' + rate p = expr, for a constant rate."""
        if (terms := terms_of(expr)) is not None:
            if sum(map(_length_of_integral, terms)) > _LONGEST:
                raise NoClosedForm
            return sp.Add(*(coefficient * self._term(shape, rate) for shape, coefficient in terms.items()))
        constant, varying = expr.as_independent(x, as_Add=False)
        if varying.is_Add:
            return sp.Add(*(constant * self.particular(term, rate) for term in varying.args))
        return sp.exp(-rate * x) * self(sp.powsimp(sp.exp(rate * x) * expr))

    def _single(self, expr: Expr) -> Expr:
        """`expr` is no sum, and has no constant factor."""
        if (found := self._of_a_line(expr)) is not None:
            return found
        if terms_of(expr) is not None:
            return self.particular(expr, sp.S.Zero)
        if isinstance(expr, sp.exp) and (bell := self._gaussian(expr.args[0])) is not None:
            return bell
        brackets = [factor for factor in sp.Mul.make_args(expr) if factor.is_Add]
        if len(brackets) == 1:
            return sp.Add(*(self(term * (expr / brackets[0])) for term in brackets[0].args))
        return self._ask_sympy(expr)

    def _of_a_line(self, expr: Expr) -> Expr | None:
        """The integral of a constant power of a + b x, or of a tabulated function of it."""
        if expr.is_Pow and not expr.exp.has(x):
            inner = expr.base
        elif expr.func in _OF_A_LINE:
            inner = expr.args[0]
        else:
            return None
        if not inner.has(x) or (line := linear(inner, x)) is None:
            return None
        slope = line[0]
        if self._vanishes(slope):
            return expr * x
        if not expr.is_Pow:
            return _OF_A_LINE[expr.func](inner) / slope
        raised = expr.exp + 1
        if self._vanishes(raised):
            return sp.log(inner) / slope
        return inner**raised / raised / slope

    def _term(self, shape: Shape, shift: Expr) -> Expr:
        """exp(-shift x) times the integral of exp(shift x) times the shape, by parts on the power of x."""
        rate, n = shape.growth.diff(x) + shift, shape.power
        frequency, partner = _frequency_and_partner(shape.wave)
        size = rate**2 + frequency**2
        if frequency == 0:
            divisor = rate
        elif rate == 0:
            divisor = frequency
        else:
            divisor = size
        if self._vanishes(divisor):
            return shape.expr * x / (n + 1)
        terms = []
        for k in range(1, n + 2):
            # The real and imaginary parts of (rate + i frequency)^k.
            powers = [(-1) ** (j // 2) * math.comb(k, j) * rate ** (k - j) * frequency**j for j in range(k + 1)]
            front = (-1) ** (k - 1) * math.perm(n, k - 1) * x ** (n + 1 - k) * sp.exp(shape.growth) / size**k
            terms += [front * sp.Add(*powers[::2]) * shape.wave, front * sp.Add(*powers[1::2]) * partner]
        return sp.Add(*terms)

    def _gaussian(self, exponent: Expr) -> Expr | None:
        slope = linear(exponent.diff(x), x)
        if slope is None:
            return None
        sharpness = sp.powdenest(sp.sqrt(sp.factor(-slope[0] / 2)), force=True)
        if self._vanishes(slope[0]) or sharpness.has(sp.I):
            return None
        centre = sp.expand(-slope[1] / slope[0])
        height = sp.exp(sp.expand(exponent.xreplace({x: centre})))
        return height * sp.sqrt(sp.pi) / (2 * sharpness) * sp.erf(sharpness * (x - centre))

    def _ask_sympy(self, expr: Expr) -> Expr:
        seconds = self.deadline - seconds_used()
        if self.deadline and expr not in _ANSWERS and seconds > _LEAST_SECONDS:
            if len(_ANSWERS) > _MOST_REMEMBERED:
                _ANSWERS.clear()
            _ANSWERS[expr] = within(seconds, lambda: _by_sympy(expr))
        if not self.deadline or _ANSWERS.get(expr) is None:
            raise NoClosedForm
        self.asked_sympy = True
        return _ANSWERS[expr]


_ANSWERS: dict[Expr, Expr | None] = {}


def _by_sympy(expr: Expr) -> Expr | None:
    """Its answer may hold only for some signs or jump between branches, so the caller must test it on numbers."""
    positive = {symbol: sp.Symbol(symbol.name, positive=True) for symbol in expr.free_symbols}
    try:
        found = sp.integrate(expr.xreplace(positive), positive[x], conds="none", meijerg=False)
    except Exception:  # SymPy fails in many ways, and each only means "not found"
        return None
    found = found.xreplace({assumed: symbol for symbol, assumed in positive.items()})
    found = found.replace(sp.asinh, lambda u: sp.log(u + sp.sqrt(u**2 + 1)))
    printable = all(type(call).__name__ in exact.functions for call in found.atoms(sp.Function))
    if not printable or found.has(sp.Integral, sp.I, sp.RootSum, sp.floor, sp.nan, sp.zoo):
        return None
    return found
