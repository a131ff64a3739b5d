"""From a SymPy expression to the layout that a textbook would give it, in symbols or with numbers put in."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import sympy as sp

from ...maths.conditions import AllOf, AnyOf, Comparison, Where, cases_in
from ...maths.notation import At, Chained, Curvature, Derived, Integrated, Slope, Summed
from ...maths.order import decimal_text, fraction_of, is_negative, is_simple, negated, terms_in_order
from ...maths.symbols import Expr
from ...problem.case import Case
from ...problem.display import figures
from .letters import letter
from .nodes import (
    Braced,
    Fenced,
    Fraction,
    Integral,
    Letter,
    Node,
    Number,
    Prose,
    Radical,
    Raised,
    Sign,
    Word,
    fenced,
    row,
    separated,
)

_COMPARISONS = {"<=": "≤", ">=": "≥"}
SPACE, EQUALS, _MINUS = Sign(" "), Sign("="), Sign("−")
_FUNCTIONS = {
    "log": "ln",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "Least": "min",
    "Greatest": "max",
    "Segmented": "piecewise",
}
_FENCES = {"Magnitude": "||", "floor": "⌊⌋", "ceiling": "⌈⌉"}
_POWER_ON_NAME = ("sin", "cos", "tan", "sinh", "cosh", "tanh")  # as in sin²(x)
# A number this large, or longer than this, is printed as results are, with separators or a power of ten.
_LARGE, _LONGEST_PLAIN = 10_000, 7
_MOST_DIGITS = 15  # all that a float holds


def _number(number: Expr) -> Node:
    """A decimal if the number has a short one, or else a fraction."""
    text = str(number) if number.is_Integer else decimal_text(number)
    if not text:
        return Fraction(Number(str(number.p)), Number(str(number.q)))
    if len(text) > _LONGEST_PLAIN or abs(number) >= _LARGE:
        digits = max(len(text.replace(".", "").strip("-0")), 1)
        return Number(*figures(float(number), min(digits, _MOST_DIGITS), trim=True))
    return Number(text)


def _signs_before(factor: Node) -> list[Node]:
    """What stands between a factor and the one before it."""
    if isinstance(factor, Number) or (isinstance(factor, Raised) and isinstance(factor.base, Number)):
        return [Sign("×")]
    if isinstance(factor, Fenced):
        return []
    return [SPACE]


def _shared_power(factors: list[Expr]) -> Expr | None:
    """The exponent above 1 that all of these simple factors have, if there is one."""
    if not all(factor.is_Pow and is_simple(factor) for factor in factors):
        return None
    power, *others = {factor.exp for factor in factors}
    if not others and power > 1:
        return power
    return None


@dataclass(frozen=True)
class Layout:
    """Call it with an expression to get the nodes that print it."""

    case: Case
    numbers: Mapping[str, Number] = field(default_factory=dict)  # put in for these names

    def __call__(self, expr: Expr) -> Node:
        if expr.is_Symbol:
            return self._symbol(expr.name)
        if expr.is_Number:
            if expr < 0:
                return row(_MINUS, _number(-expr))
            return _number(expr)
        if expr is sp.pi:
            return Letter("π")
        if not expr.args:
            return Letter("e")
        if expr.is_Add:
            return self._sum(expr)
        if expr.is_Mul or (expr.is_Pow and fraction_of(expr)[2]):
            return self._product(expr)
        if expr.is_Pow:
            return self._power(expr.base, expr.exp)
        if isinstance(expr, Comparison):
            return row(self(expr.args[0]), Sign(_COMPARISONS.get(expr.sign, expr.sign)), self(expr.args[1]))
        if isinstance(expr, AllOf | AnyOf):
            return self._compound(expr)
        if isinstance(expr, Where):
            return self._braced(expr)
        if type(expr) in _NOTATION:
            return _NOTATION[type(expr)](self, *expr.args)
        return self._call(type(expr).__name__, expr.args)

    def _compound(self, condition: Expr) -> Node:
        word = Prose("and" if isinstance(condition, AllOf) else "or")
        parts = (fenced(self(part)) if isinstance(part, AllOf | AnyOf) else self(part) for part in condition.args)
        return row(*[node for part in parts for node in (word, part)][1:])

    def _braced(self, formula: Expr) -> Node:
        cases, otherwise = cases_in(formula)
        rows, word = [], "if"
        for condition, value in cases:
            rows.append((self(value), row(Prose(word), self(condition))))
            word = "else if"
        return Braced((*rows, (self(otherwise), Prose("otherwise"))))

    def _symbol(self, name: str) -> Node:
        if name in self.numbers:
            return self.numbers[name]
        if probe := self.case.probes.get(name):
            return row(letter(self.case, probe.profile), Fenced(self._probe_position(name, probe.position)))
        return letter(self.case, name)

    def _probe_position(self, name: str, position: Expr) -> Node:
        """Where a name such as `Ts(50 cm)` is taken: as it was typed, if that is plain enough to print."""
        if not position.is_Number:
            return self(position)
        typed = re.sub(r"^ ?[xry] ?=", "", name[name.index("(") + 1 : -1]).strip()
        if re.fullmatch(r"[\w ./,]+", typed, re.ASCII):
            return Word(typed)
        return row(self(position), SPACE, Word("m"))

    def _sum(self, expr: Expr) -> Node:
        items: list[Node] = []
        for term in terms_in_order(expr):
            if is_negative(term):
                items.append(_MINUS)
                term = negated(term)
            elif items:
                items.append(Sign("+"))
            node = self(term)
            doubles_a_sign = bool(items) and isinstance(node, Number) and node.digits.startswith("-")
            if term.is_Add or doubles_a_sign:
                node = fenced(node)
            items.append(node)
        return row(*items)

    def _factors(self, factors: list[Expr], alone: bool = True) -> Node:
        """`alone` says that nothing else stands beside them, as above or below a fraction's line."""
        if alone and not factors:
            return Number("1")
        if alone and len(factors) == 1:
            return self(factors[0])
        items: list[Node] = []
        for factor in factors:
            node = self(factor)
            if factor.is_Add or factor.is_Mul or (factor.is_Symbol and isinstance(node, Number)):
                node = fenced(node)
            if items:
                items += _signs_before(node)
            items.append(node)
        return row(*items)

    def _product(self, expr: Expr) -> Node:
        negative, above, below = fraction_of(expr)
        if below:
            node = self._quotient(above, below)
        elif len(above) == 1 and above[0].is_Symbol and not self._is_negative_number(above[0]):
            node = self(above[0])
        else:
            node = self._factors(above, alone=not negative)
        if negative:
            return row(_MINUS, node)
        return node

    def _is_negative_number(self, symbol: Expr) -> bool:
        return symbol.name in self.numbers and self.numbers[symbol.name].digits.startswith("-")

    def _quotient(self, above: list[Expr], below: list[Expr]) -> Node:
        """A fraction of the small factors, followed by the large ones, where the book would set them apart."""
        if above and (power := _shared_power(above + below)) is not None:
            ratio = Fraction(*(self._factors([factor.base for factor in side]) for side in (above, below)))
            return Raised(fenced(ratio), self._exponent(power))
        small = [factor for factor in above if is_simple(factor)]
        large = [factor for factor in above if not is_simple(factor)]
        if not small and below == [sp.pi]:
            return row(Fraction(Number("1"), Letter("π")), SPACE, self._factors(large, alone=False))
        is_sum_over_number = all(factor.is_Number for factor in below) and all(factor.is_Add for factor in large)
        if not small or not large or is_sum_over_number:
            return Fraction(self._factors(above), self._factors(below))
        return row(Fraction(self._factors(small), self._factors(below)), SPACE, self._factors(large, alone=False))

    def _exponent(self, power: Expr) -> Node:
        """A fraction such as 1/3 is set on one line."""
        if not power.is_Rational or power.is_Integer or decimal_text(power):
            return self(power)
        ratio = row(Number(str(abs(power.p))), Sign("/"), Number(str(power.q)))
        if power < 0:
            return row(_MINUS, ratio)
        return ratio

    def _power(self, base: Expr, power: Expr) -> Node:
        if power == sp.S.Half:
            return Radical(self(base))
        if type(base).__name__ in _POWER_ON_NAME and power.is_Integer and power > 0:
            return row(Raised(Word(type(base).__name__), self(power)), fenced(self(base.args[0])))
        node = self(base)
        is_bare = (isinstance(node, Letter) and not node.primes) or (base.is_Integer and 0 < base < _LARGE)
        if not is_bare:
            node = fenced(node)
        return Raised(node, self._exponent(power))

    def _call(self, name: str, arguments: tuple[Expr, ...]) -> Node:
        inside = separated(map(self, arguments), Sign(","))
        if name in _FENCES:
            return Fenced(inside, _FENCES[name])
        return row(Word(_FUNCTIONS.get(name, name)), fenced(inside))

    def _operand(self, body: Expr) -> Node:
        """What follows d, ∫ or Σ."""
        if body.is_Add or is_negative(body):
            return fenced(self(body))
        return self(body)

    def _slope(self, profile: Expr) -> Node:
        return Fraction(row(Letter("d"), self._operand(profile)), row(Letter("d"), Letter("x")))

    def _curvature(self, profile: Expr) -> Node:
        two = Number("2")
        return Fraction(
            row(Raised(Letter("d"), two), self._operand(profile)), row(Letter("d"), Raised(Letter("x"), two))
        )

    def _derived(self, body: Expr, variable: Expr) -> Node:
        """d/dr stands before a bracket, and takes a plain profile above its line."""
        d, below = Letter("d"), self(variable)
        if isinstance(body, Derived) and isinstance(body.args[0], At):
            two = Number("2")
            return Fraction(row(Raised(d, two), self(body.args[0].args[0])), row(d, Raised(below, two)))
        if isinstance(body, At):
            return Fraction(row(d, self(body.args[0])), row(d, below))
        return row(Fraction(d, row(d, below)), fenced(self(body)))

    def _integrated(self, body: Expr, variable: Expr, low: Expr, high: Expr) -> Node:
        return row(Integral(self(low), self(high)), self._operand(body), SPACE, Letter("d"), self(variable))

    def _summed(self, body: Expr) -> Node:
        return row(Letter("Σ", subscript="n"), SPACE, self._operand(body))

    def _at(self, profile: Expr, position: Expr) -> Node:
        return row(letter(self.case, profile.name), Fenced(self(position)))

    def _chained(self, *factors: Expr) -> Node:
        nodes: list[Node] = []
        for factor in factors:
            if factor.is_Add or (nodes and is_negative(factor)):
                nodes.append(fenced(self(factor)))
            elif factor != 1:
                nodes.append(self(factor))
        return separated(nodes, SPACE)


_NOTATION: dict[type, Callable[..., Node]] = {
    Slope: Layout._slope,
    Curvature: Layout._curvature,
    Derived: Layout._derived,
    Integrated: Layout._integrated,
    Summed: Layout._summed,
    At: Layout._at,
    Chained: Layout._chained,
}
