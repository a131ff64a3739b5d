"""The order in which a textbook writes terms and factors. Every printer uses it."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import sympy as sp

from .symbols import Expr, mdot, x

# These symbols lead a product, in this order. The others follow by the alphabet, and positions come last.
_EARLY = (
    "mdot",
    "cp",
    "outer_mdot",
    "effectiveness",
    "f",
    "emissivity",
    "sigma_SB",
    "Nu",
    "Nu_o",
    "Re",
    "Re_o",
    "outer_Re",
    "Pr",
    "rho",
    "um",
    "decay_rate",
    "U",
    "D",
    "perimeter",
    "L",
    "h",
)
_POSITIONS = ("x", "ξ", "η")
_FRACTION_DENOMINATORS = (
    1,
    2,
    3,
    4,
    8,
    16,
    32,
    64,
)  # halves, quarters and so on read better as fractions than as decimals
_MOST_PLACES = 120  # a decimal that needs more is left as a fraction
_FEWEST_FIGURES, _MOST_FIGURES = 3, 30  # shown of a floating-point number
_BITS_PER_FIGURE = 3.33  # log₂ 10, rounded up


class Quotient(NamedTuple):
    """A product as it is written: a sign, and the factors above and below the line, each in order."""

    is_negative: bool
    above: list[Expr]
    below: list[Expr]


def is_negative(term: Expr) -> bool:
    """Is it written with a minus sign in front?"""
    if term.is_Mul or term.is_Number:
        return bool(term.as_coeff_Mul()[0].is_negative)
    return False


def negated(term: Expr) -> Expr:
    """-term, with no number multiplied into a bracket."""
    number, factors = term.as_coeff_mul(rational=False)
    if not factors:
        return -term
    if number == -1:
        return sp.Mul(*factors, evaluate=False)
    return sp.Mul(-number, *factors, evaluate=False)


def _complexity(expr: Expr) -> float:
    """A count of symbols, sums and calls, in which x³ counts as three."""
    if expr.is_Number:
        return 0
    if expr.is_Pow and expr.exp.is_Number:
        return _complexity(expr.base) * max(float(expr.exp), 1)
    inside = sum(map(_complexity, expr.args))
    if expr.is_Mul:
        return inside
    return inside + 1


def _term_rank(term: Expr) -> tuple[object, ...]:
    body = term.as_coeff_Mul()[1]
    names = sorted(symbol.name for symbol in body.free_symbols)
    tie_break = (type(body).__name__, len(body.args))  # cheap, and the same on every run
    return not term.is_Number, not body.is_Symbol, term.has(x), not term.has(mdot), _complexity(body), names, tie_break


def terms_in_order(expr: Expr) -> list[Expr]:
    """Numbers and bare temperatures, then what is constant, then what the flow carries. A positive term leads."""
    terms = sorted(expr.args, key=_term_rank)
    leader = next((term for term in terms if not is_negative(term)), terms[0])
    if leader is not terms[0] and leader.has(sp.Symbol("η")):  # rising powers, and the constant last
        terms.sort(key=lambda term: not term.has(sp.Symbol("η")))
    return [leader, *(term for term in terms if term is not leader)]


def is_simple(factor: Expr) -> bool:
    """A number, a symbol, or a fixed power of one."""
    if factor.is_Pow:
        return not factor.base.args and bool(factor.exp.is_Number)
    return not factor.args


def _atom_rank(atom: Expr) -> tuple[int, str]:
    if not atom.is_Symbol:
        return -1, ""
    if atom.name in _EARLY:
        return _EARLY.index(atom.name), atom.name
    if atom.name in _POSITIONS:
        return len(_EARLY) + 1, atom.name
    return len(_EARLY), atom.name


def _factor_rank(factor: Expr) -> tuple[object, ...]:
    """Constants and symbols, then brackets, then functions, of which an exponential is the first."""
    base = factor.base if factor.is_Pow else factor
    if not base.args:
        return 0, *_atom_rank(base)
    if base.is_Add or base.is_Mul:
        return 1, factor.has(x)
    return 2, factor.has(x), type(base).__name__ != "exp"


def _factors(expr: Expr) -> list[Expr]:
    if not expr.is_Mul:
        return [expr]
    return [part for factor in expr.args for part in _factors(factor)]


def _goes_below_the_line(factor: Expr) -> bool:
    """1/u and 1/√u do. A power such as Re^(-1/5) stays as it is, unless its base is a sum."""
    if not (factor.is_Pow and factor.exp.is_Rational and factor.exp < 0):
        return False
    return bool(factor.exp.q <= 2 or factor.base.is_Add)


def _in_order(number: Expr, factors: list[Expr]) -> list[Expr]:
    ordered = sorted(factors, key=_factor_rank)
    if number == 1:
        return ordered
    return [number, *ordered]


def fraction_of(expr: Expr) -> Quotient:
    number, above, below = sp.S.One, [], []
    for factor in _factors(expr):
        if factor.is_Number:
            number *= factor
        elif not _goes_below_the_line(factor):
            above.append(factor)
        elif factor.exp == -1:
            below.append(factor.base)
        else:
            below.append(sp.Pow(factor.base, -factor.exp, evaluate=False))
    top, bottom = abs(number), sp.S.One
    if not decimal_text(top):
        top, bottom = sp.Integer(top.p), sp.Integer(top.q)
    return Quotient(bool(number < 0), _in_order(top, above), _in_order(bottom, below))


def decimal_text(number: Expr) -> str:
    """The digits of a number that is best written as a decimal; otherwise nothing."""
    if number.is_Float:
        figures = min(_MOST_FIGURES, max(_FEWEST_FIGURES, int(number._prec / _BITS_PER_FIGURE)))
        return format(Decimal(str(sp.Float(number, figures))).normalize(), "f")
    if number.q in _FRACTION_DENOMINATORS or 10**_MOST_PLACES % number.q != 0:
        return ""
    places = next(n for n in range(_MOST_PLACES + 1) if 10**n % number.q == 0)
    digits = str(int(Fraction(abs(number.p), number.q) * 10**places)).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}"
    if number < 0:
        return f"-{text}"
    return text
