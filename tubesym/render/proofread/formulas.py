"""The value of a formula as it stands on the page, and that of the expression which it was meant to show.

Calculus, conditions and cases are not carried out: the check of the steps does that. Here each counts as a piece of
arithmetic in which all its parts matter, the same on the page and in the expression. So Tm(x) counts as Tm times x.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...maths.conditions import Comparison, Where, cases_in
from ...maths.evaluate import Real, mp
from ...maths.notation import At, Derived
from ...maths.symbols import Expr
from ..typeset import nodes
from ..typeset.nodes import Fenced, Letter, Node, Number, Prose, Raised, Sign, Word
from .units import Unreadable

_HUGE = 1e15  # mpmath is ever slower with a larger exponent or angle
_RELATIONS = {"<": 2, "≤": 3, "<=": 3, ">": 5, "≥": 7, ">=": 7}  # any weights will do that differ
RELATIONS = tuple(map(Sign, "<≤>≥"))
_SAME_NAME = ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth", "exp", "erf", "erfc")


def _weighted(*parts: Real) -> Real:
    return mp.fsum(place * part for place, part in enumerate(parts, 1))


_PRINTED: dict[str, Callable[..., Real]] = {
    **{name: getattr(mp, name) for name in _SAME_NAME},
    **{"ln": mp.log, "arcsin": mp.asin, "arccos": mp.acos, "arctan": mp.atan, "min": min, "max": max},
    **{"piecewise": _weighted, "()": mp.mpf, "[]": mp.mpf, "||": abs, "⌊⌋": mp.floor, "⌈⌉": mp.ceil},
}
_MEANT: dict[str, Callable[..., Real]] = {
    **{name: getattr(mp, name) for name in (*_SAME_NAME, "log", "asin", "acos", "atan", "floor")},
    **{"Least": min, "Greatest": max, "Magnitude": abs, "ceiling": mp.ceil, "Segmented": _weighted},
    **dict.fromkeys(("Add", "AnyOf"), lambda *terms: mp.fsum(terms)),
    **dict.fromkeys(("Mul", "AllOf", "Chained", "At", "Summed"), lambda *factors: mp.fprod(factors)),
    **{"Pi": lambda: +mp.pi, "Exp1": lambda: +mp.e, "Pow": mp.power},
}
_COSTLY = {mp.power, *(getattr(mp, name) for name in _SAME_NAME)}


def _applied(function: Callable[..., Real] | None, arguments: Sequence[Real]) -> Real:
    if function is None or (function in _COSTLY and abs(arguments[-1]) > _HUGE):
        raise Unreadable
    value = function(*arguments)
    if not isinstance(value, mp.mpf) or not mp.isfinite(value):
        raise Unreadable
    return value


def meant(expr: Expr, value_of: Callable[[str], Real]) -> Real:
    """The value of an expression."""
    if expr.is_Symbol:
        return value_of(expr.name)
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if expr.is_Float:
        return mp.mpf(expr)
    if isinstance(expr, Where):
        cases, otherwise = cases_in(expr)
        rows = (meant(value, value_of) * meant(condition, value_of) for condition, value in cases)
        return _weighted(*rows, meant(otherwise, value_of))
    if isinstance(expr, Derived):  # the page leaves out the position of the profile
        body, variable = expr.args[0], meant(expr.args[1], value_of)
        if isinstance(body, Derived) and isinstance(body.args[0], At):
            return value_of("d") * meant(body.args[0].args[0], value_of) / variable**2
        return meant(body.args[0] if isinstance(body, At) else body, value_of) / variable
    parts = [meant(part, value_of) for part in expr.args]
    if isinstance(expr, Comparison):
        return parts[0] + _RELATIONS[expr.sign] * parts[1]
    match type(expr).__name__, parts:
        case "Slope", [profile]:
            return profile / value_of("x")
        case "Curvature", [profile]:
            return value_of("d") * profile / value_of("x") ** 2
        case "Integrated", [body, variable, low, high]:
            return _weighted(low, high) * body * value_of("d") * variable
    return _applied(_MEANT.get(type(expr).__name__), parts)


def digits_of(number: Number) -> Real:
    """The number without its unit."""
    try:
        return mp.mpf(f"{number.digits.replace(',', '')}e{number.tens}")
    except ValueError:
        raise Unreadable from None


def items_of(node: Node) -> tuple[Node, ...]:
    return node.items if isinstance(node, nodes.Row) else (node,)


def split(items: Sequence[Node], *joints: Node) -> list[tuple[Any, list[Node]]]:
    """The runs between joints, each with the joint before it. The first has None."""
    runs: list[tuple[Any, list[Node]]] = [(None, [])]
    for item in items:
        if item in joints:
            runs.append((item, []))
        else:
            runs[-1][1].append(item)
    return runs


class Reader:
    """Works out what stands on the page, by the usual order of operations."""

    def __init__(self, letters: Mapping[Letter, Real]) -> None:
        self._letters = {Letter("π"): +mp.pi, Letter("e"): +mp.e, Letter("Σ", subscript="n"): mp.one, **letters}

    def value(self, items: Sequence[Node]) -> Real:
        if len(items) == 1:
            return self._single(items[0])
        for word, combined in ((Prose("or"), mp.fsum), (Prose("and"), mp.fprod)):
            if len(runs := split(items, word)) > 1:
                return combined([self.value(run) for _, run in runs])
        match split(items, *RELATIONS):
            case [(_, left), (relation, right)]:
                return self.value(left) + _RELATIONS[relation.text] * self.value(right)
        terms = split(items, Sign("+"), Sign("−"))
        return mp.fsum(self._product(run) * (-1 if sign == Sign("−") else 1) for sign, run in terms if sign or run)

    def _product(self, items: Sequence[Node]) -> Real:
        waiting, product = [item for item in items if item not in (Sign(" "), Sign("×"))], mp.one
        if not waiting:
            raise Unreadable
        while waiting:
            match waiting:
                case [Word(name), Fenced(body), *waiting]:
                    product *= self._call(name, body)
                case [Raised(Word(name), power), Fenced(body), *waiting]:
                    product *= _applied(mp.power, [self._call(name, body), self._single(power)])
                case [Sign("/"), divisor, *waiting]:
                    product /= self._single(divisor)
                case [factor, *waiting]:
                    product *= self._single(factor)
        return product

    def _call(self, name: str, body: Node) -> Real:
        arguments = split(items_of(body), Sign(","))
        return _applied(_PRINTED.get(name), [self.value(run) for _, run in arguments])

    def _single(self, node: Node) -> Real:
        match node:
            case Letter() if node in self._letters:
                return self._letters[node]
            case Number():
                return digits_of(node)
            case nodes.Row(items):
                return self.value(items)
            case nodes.Fraction(above, below):
                return self._single(above) / self._single(below)
            case Raised(base, exponent):
                return _applied(mp.power, [self._single(base), self._single(exponent)])
            case nodes.Radical(body):
                return _applied(mp.sqrt, [self._single(body)])
            case Fenced(body, pair):
                return self._call(pair, body)
            case nodes.Integral(low, high):
                return _weighted(self._single(low), self._single(high))
            case nodes.Braced((*cases, (otherwise, _))):
                rows = (self._single(value) * self.value(items_of(condition)[1:]) for value, condition in cases)
                return _weighted(*rows, self._single(otherwise))
        raise Unreadable
