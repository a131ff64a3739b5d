"""Formulas as people type them, parsed into SymPy trees. The text is never evaluated."""

import math
import re
from collections.abc import Callable, Collection
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from ... import limits
from ...errors import ProblemError, shorten
from ...maths.conditions import COMPARISONS, AllOf, Comparison, Where, all_of, any_of, as_segments
from ...maths.evaluate import floats
from ...maths.symbols import Expr, Greatest, Least, Magnitude, Segmented, Symbol, names_in, rational, substitute
from ...quantities.spelling import ascii_name
from ...quantities.suggestions import forgiving_case
from ...quantities.table import LATER_NAMES, NAMES
from ...quantities.units import is_unit_word, tidy
from .ambiguity import DIMENSIONLESS_GROUPS, Token, doubt_about_commas, doubt_about_name, doubt_about_power
from .excel import from_excel, without_bars
from .typed_latex import from_latex

FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{name: getattr(sp, name) for name in "sin cos tan asin acos atan sinh cosh tanh exp log sqrt erf floor".split()},  # noqa: SIM905
    "ln": sp.log,
    "log10": lambda u: sp.log(u) / sp.log(10),
    "arcsin": sp.asin,
    "arccos": sp.acos,
    "arctan": sp.atan,
    "ceil": sp.ceiling,
    "abs": Magnitude,
    "min": Least,
    "max": Greatest,
    "piecewise": Segmented,
}
# Functions that are written out in those above. Each counts only before a bracket, and yields to a parameter.
WRITTEN_OUT = {
    "sec": "1/cos(u)",
    "csc": "1/sin(u)",
    "cot": "cos(u)/sin(u)",
    "sech": "1/cosh(u)",
    "csch": "1/sinh(u)",
    "coth": "1/tanh(u)",
    **dict.fromkeys(("acot", "arccot"), "pi/2 - atan(u)"),
    "erfc": "1 - erf(u)",
    **dict.fromkeys(("asinh", "arsinh", "arcsinh"), "ln(u + sqrt(u^2 + 1))"),
    **dict.fromkeys(("acosh", "arcosh", "arccosh"), "ln(u + sqrt(u - 1)*sqrt(u + 1))"),
    **dict.fromkeys(("atanh", "artanh", "arctanh"), "ln((1 + u)/(1 - u))/2"),
}
_MOST_WRITTEN_OUT = 6  # in one formula, since each may triple the size of its argument
_TOKEN = re.compile(
    r" ?(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?P<name>π|[A-Za-zΑ-ορ-ω][A-Za-z0-9_₀-₉Α-ορ-ω]*)"
    r"|(?P<mark>\*\*|[<>]=?|[-+*/^(),]))",
    re.ASCII,
)
_SIGNS = str.maketrans({"·": "*", "×": "*", "÷": "/", "[": "(", "]": ")", "{": "(", "}": ")", "√": " sqrt "})
_SIGNS |= str.maketrans({"≤": "<=", "≥": ">="})
_COMPARISONS = {kind.sign: kind for kind in COMPARISONS}
_SUPERSCRIPT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_FIRST_NAMES = NAMES.keys() - LATER_NAMES
_ALWAYS_KNOWN = {"x", "L", "D", *(name for name in _FIRST_NAMES if len(name) > 1)}
_HINTS = {
    **dict.fromkeys("½¼¾", "Write the fraction with /, as in q0/2"),
    "°": "Give each value that has a unit a name of its own",
}
_OF_SEVERAL = ("min", "max", "piecewise")  # the functions that take more than one argument
_CLOSING = ("", ")", ",", "+", "-", *_COMPARISONS)  # the words that end a product
_NOT_REAL = (sp.zoo, sp.nan, sp.oo, -sp.oo, sp.I, sp.AccumBounds)
_LONG_DENOMINATOR = 1000  # SymPy factorises a number raised to a longer fraction, which can take hours
_MOST_BITS = 4 * limits.EXPONENT  # of an exact number: a little more than 10 to the largest exponent needs
_LARGEST_ARGUMENT = 1e30  # of any function; far above real use


class _Parser:
    """Precedence, loosest first: sums; products, written or implied; signs; powers."""

    def __init__(self, text: str, known: Collection[str]) -> None:
        self.text, self.known = text, known
        self.tokens: list[Token] = []
        self.written_out: list[int] = []  # the places of such functions among the tokens
        self.bound: dict[str, Expr] = {}
        plain = without_bars(from_excel(from_latex(text, known)))
        bracketed = _SUPERSCRIPT.sub(lambda raised: f"^({tidy(raised[0])[1:]})", plain)  # its end is never in doubt
        source, position = tidy(bracketed).replace("ṁ", " mdot ").translate(_SIGNS), 0
        source = " ".join(source.split())
        while position < len(source):
            token = _TOKEN.match(source, position)
            if token is None or token.lastgroup is None:
                found = source[position:].lstrip()[0]
                raise self.error(f'it holds "{shorten(found)}"', _HINTS.get(found, ""))
            self.tokens += self.split(token.lastgroup, token[token.lastgroup], glued=source[position] != " ")
            position = token.end()
        self.tokens.append(Token("end", ""))
        self.index = self.depth = self.open_conditions = 0

    def split(self, kind: str, word: str, glued: bool) -> list[Token]:
        if kind != "name":
            return [Token(kind, word.replace("**", "^"), glued)]
        name = ascii_name(word)
        if name not in self.known and name[:-1] in self.known and name[-1] == "x" and name != "max":
            if name[:-1] in DIMENSIONLESS_GROUPS:
                raise self.error(f"{name} is not defined", f"Write a local value out, or {name[:-1]}*x for a product")
            return [Token(kind, name[:-1], glued), Token(kind, "x", True)]  # `ax`, where only `a` is defined
        return [Token(kind, name, glued)]

    def error(self, cause: str, remedy: str = "") -> ProblemError:
        remedy = remedy or "Use numbers, names, + - * / ^, brackets, and functions such as sin and exp"
        return ProblemError(f'the formula "{shorten(self.text)}" cannot be read: {cause}', remedy, code="bad-formula")

    @property
    def next(self) -> str:
        return self.tokens[self.index].word

    def take(self) -> tuple[str, str]:
        self.index = min(self.index + 1, len(self.tokens))
        kind, word, _ = self.tokens[self.index - 1]
        return kind, word

    def whole(self) -> Expr:
        expr = self.sum()
        if self.next == ",":
            raise self.error("it holds a stray comma", "In a formula, write numbers with a decimal point and no commas")
        if self.next in _COMPARISONS:
            raise self.error(f'it holds "{self.next}"', "A comparison belongs in where(condition, a, b)")
        if self.next:
            raise self.error("a bracket closes that was never opened")
        self.refuse_doubts()
        return expr

    def refuse_doubts(self) -> None:
        for index, token in enumerate(self.tokens):
            doubt = None
            if index in self.written_out or index - 1 in self.written_out:
                continue
            if token.kind == "name":
                doubt = doubt_about_name(self.tokens, index, self.known, FUNCTIONS)
            elif token.word == "^" and self.tokens[index - 1].word.lower() not in FUNCTIONS:
                is_e = self.tokens[index - 1].word == "e" and "e" not in self.known
                doubt = doubt_about_power(self.tokens, index, is_e, FUNCTIONS)
            if doubt:
                raise self.error(*doubt)

    def condition(self) -> Expr:
        """Comparisons, joined by `and` and then by `or`."""
        if sum(token.word in _COMPARISONS for token in self.tokens) > limits.COMPARISONS:
            raise self.error("it has too many comparisons", f"Keep to {limits.COMPARISONS}")
        if self.open_conditions > limits.FORMULA_DEPTH:
            raise self.error("it is nested too deeply", f"Keep nesting to {limits.FORMULA_DEPTH} levels")
        self.open_conditions += 1
        alternatives = [self.comparisons()]
        while self.next in ("and", "or"):
            if self.take()[1] == "or":
                alternatives.append([])
            alternatives[-1] += self.comparisons()
        self.open_conditions -= 1
        return any_of([all_of(conditions) for conditions in alternatives])

    def comparisons(self) -> list[Expr]:
        """One, a chain such as 0 < a < L, or a condition in brackets."""
        if self.next == "(" and self.brackets_a_comparison():
            self.take()
            inner = self.condition()
            if self.take()[1] != ")":
                raise self.error("a bracket is never closed")
            return [inner]
        left, found = self.sum(), []
        while self.next in _COMPARISONS:
            kind, right = _COMPARISONS[self.take()[1]], self.sum()
            found.append(kind(left, right))
            left = right
        if not found:
            raise self.error("a condition compares nothing", "Use <, <=, > or >=, as in Le >= L")
        return found

    def brackets_a_comparison(self) -> bool:
        depth = 0
        for token in self.tokens[self.index :]:
            depth += (token.word == "(") - (token.word == ")")
            if depth == 0 or (depth == 1 and token.word in (*_COMPARISONS, "and", "or")):
                break
        return depth == 1

    def cases(self) -> Expr:
        """The bracket after `where`."""
        self.take()
        parts = [self.condition()]
        while self.next == ",":
            self.take()
            parts.append(self.sum())
        if len(parts) != 3 or self.take()[1] != ")":
            raise self.error("where takes a condition and two values", "Write it as in where(x < L/2, q0, 0)")
        return Where(*parts)

    def sum(self) -> Expr:
        terms = [self.product()]
        while self.next in ("+", "-"):
            if self.take()[1] == "+":
                terms.append(self.product())
            else:
                terms.append(-self.product())
        return sp.Add(*terms)

    def product(self) -> Expr:
        expr, divided = self.signed(), False
        while self.next not in _CLOSING and not (self.open_conditions and self.next in ("and", "or")):
            if self.next in ("*", "/"):
                divided = self.take()[1] == "/"
                if divided:
                    expr = expr / self.signed()
                else:
                    expr = expr * self.signed()
                continue
            self.refuse_doubtful_product(divided)
            expr = expr * self.power()
        return expr

    def refuse_doubtful_product(self, divided: bool) -> None:
        (before, left, _), (kind, word, glued) = self.tokens[self.index - 1 : self.index + 1]
        is_lost_power = left == ")" and glued and len(word) == 1  # (x/L)² as it is pasted from a PDF
        if kind == "number" and (before == "number" or left == "x" or is_lost_power):
            raise self.error(f"nothing joins {left} and {word}", "Write * for a product, and 1e4 or 10^4 for a power")
        if before == "number" and is_unit_word(word) and word not in self.known and not self.is_written_out(self.index):
            raise self.error(f"it holds the unit {word}", 'Give the value a name of its own, as in a0 = "500 W/m³"')
        if divided and not (word in FUNCTIONS or word == "(" or self.is_written_out(self.index)):
            remedy = "Add brackets, as in x/(2 L) or (x/2) L"
            above = self.tokens[max(self.index - 3, 0)]
            if before == above.kind == "number" and self.tokens[self.index - 2].word == "/":
                product = f"{above.word}*{word}".removeprefix("1*")
                remedy = f"Write {product}/{left} or {above.word}/({left}*{word})"
            raise self.error(f"it is unclear whether {word} is above or below the line", remedy)

    def signed(self) -> Expr:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise self.error("it is nested too deeply", f"Keep nesting to {limits.FORMULA_DEPTH} levels")
        if self.next not in ("+", "-"):
            expr = self.power()
        elif self.take()[1] == "+":
            expr = self.signed()
        else:
            expr = -self.signed()
        self.depth -= 1
        return expr

    def power(self) -> Expr:
        is_e = self.next == "e" and "e" not in self.known
        base = self.atom()
        if self.next != "^":
            return base
        self.take()
        if is_e:
            return self.call("exp", [self.signed()])
        return self.raised(base, self.signed())

    def raised(self, base: Expr, exponent: Expr) -> Expr:
        size = _size_of(exponent)
        digits = max((max(abs(n.p), n.q).bit_length() for n in base.atoms(sp.Rational)), default=1)
        inner = max((_size_of(power.exp) for power in base.atoms(sp.Pow)), default=1)
        if not size * max(inner, 1) <= limits.EXPONENT or size * digits > _MOST_BITS:
            raise self.error("a power is too large", f"Keep exponents to {limits.EXPONENT} and values to 1e300")
        return base ** _long_fractions_as_floats(exponent)

    def atom(self) -> Expr:
        kind, word = self.take()
        if kind == "number":
            return self.number(word)
        if word == "(":
            return self.bracket()[0]
        if kind == "end":
            raise self.error("it ends too early")
        if kind != "name":
            raise self.error(f'"{word}" stands where a number or a name should')
        if word.lower() in FUNCTIONS and word not in self.known:
            return self.function(word.lower())
        if word == "where" and word not in self.known and self.next == "(":
            return self.cases()
        if word in self.bound:
            return self.bound[word]
        if self.is_written_out(self.index - 1):
            self.written_out.append(self.index - 1)
            return self.function(word.lower())
        if word.lower() == "pi" and word not in self.known:
            return sp.pi
        if self.next == "(" and word not in self.known and len(word) > 2 and word.isalpha():
            raise self.error(f"{word} is not a known function", f"Use one of {', '.join(FUNCTIONS)}, or write {word}*(")
        following = "".join(token.word for token in self.tokens[self.index : self.index + 5])
        if word in ("Ts", "Tm", "flux", "qprime", "h") and following.startswith("(x)"):
            self.index += 3
        elif word in ("Ts", "Tm", "flux") and re.match(r"\((?:[\d.]+|L(?:/\d+)?)\)", following):
            remedy = f"Use a result such as Tmo or Tso, or write {word}*( for a product"
            raise self.error(f"a formula cannot take {word} at a point", remedy)
        return Symbol(word)

    def is_written_out(self, index: int) -> bool:
        word = self.tokens[index].word
        following = "".join(token.word for token in self.tokens[index + 1 : index + 7])
        is_called = re.match(r"(?:\^\(?-?\d+\)?)?\(", following)
        return bool(word.lower() in WRITTEN_OUT and word not in self.known and is_called)

    def write_out(self, name: str, argument: Expr) -> Expr:
        if name[1:] in FUNCTIONS and "a" in self.known:
            raise self.error(f"{name} could be one function or a product", f"Write arc{name[1:]} or a*{name[1:]}")
        if len(self.written_out) > _MOST_WRITTEN_OUT:
            raise self.error(f"it has too many functions such as {name}", f"Keep to {_MOST_WRITTEN_OUT}")
        definition = _Parser(WRITTEN_OUT[name], ())
        definition.text, definition.bound = self.text, {"u": argument}
        return definition.sum()

    def number(self, word: str) -> Expr:
        if len(word) < limits.VALUE_LENGTH and not re.search(r"[eE][-+]?\d{5}", word):
            number = Decimal(word)
            if not number or abs(number.adjusted()) <= limits.DECADES:
                return rational(Fraction(number))
        raise self.error(f"{shorten(word)} is out of range", f"Keep numbers below 1e{limits.DECADES}")

    def function(self, name: str) -> Expr:
        exponent = None
        if self.next == "^":  # sin^2(u), and tan^-1(u) for the arctangent
            self.take()
            if self.next == "-":
                self.take()
                exponent = -self.atom()
            else:
                exponent = self.atom()
            if exponent == -1 and name in ("sin", "cos", "tan"):
                name, exponent = "a" + name, None
            elif exponent == -1:
                raise self.error(f"{name}^-1 could be an inverse or a reciprocal", f"Write it out, or as 1/{name}(...)")
        if self.take()[1] != "(":
            raise self.error(f"{name} has no brackets", f"Write {name}(...)")
        expr = self.call(name, self.bracket(name))
        if exponent is None:
            return expr
        return self.raised(expr, exponent)

    def call(self, name: str, arguments: list[Expr]) -> Expr:
        if name in _OF_SEVERAL and (len(arguments) < 2 or (name == "piecewise" and len(arguments) % 2)):
            raise self.error(f"{name} has the wrong number of arguments")
        first = arguments[0]
        if name in WRITTEN_OUT:
            return self.write_out(name, first)
        if name in ("sin", "cos", "tan") and first.is_Symbol:  # there is nothing to simplify, and looking is slow
            return FUNCTIONS[name](first, evaluate=False)
        if name == "sqrt":
            return self.raised(first, sp.S.Half)
        if not first.free_symbols or first.has(sp.log):
            decays = name == "exp" and first.is_Number and bool(first.is_negative)
            limit = _LARGEST_ARGUMENT
            if name in ("exp", "sinh", "cosh") and not decays:
                limit = limits.EXPONENT
            unbounded = {}
            if first.free_symbols:
                unbounded = dict.fromkeys(first.atoms(sp.log), sp.S.One)
            if not _size_of(first.xreplace(unbounded)) <= limit:
                raise self.error(f"the argument of {name} is too large", f"Keep it below {limit:g}")
            if name == "exp" and not decays:
                first = _long_fractions_as_floats(first)
        return FUNCTIONS[name](first, *arguments[1:])

    def bracket(self, function: str = "") -> list[Expr]:
        """What stands between a bracket that was just opened and its end."""
        start, commas = self.index - 1, []
        items = [self.sum()]
        while self.next == ",":
            if function not in _OF_SEVERAL:
                raise self.error("it holds a stray comma", "In a formula, write numbers with a decimal point")
            commas.append(self.index - start)
            self.take()
            items.append(self.sum())
        if self.take()[1] != ")":
            raise self.error("a bracket is never closed")
        if doubt := doubt_about_commas(function, self.tokens[start : self.index], commas):
            raise self.error(*doubt)
        return items


def _long_fractions_as_floats(exponent: Expr) -> Expr:
    long = [number for number in exponent.atoms(sp.Rational) if number.q > _LONG_DENOMINATOR]
    return exponent.xreplace({number: sp.Float(number, 100) for number in long})


def _size_of(expr: Expr) -> float:
    """A rough size for an exponent: its largest value with the symbols set near 0 and near 1."""
    try:
        sizes = [abs(float(floats(expr, dict.fromkeys(names_in(expr), trial)))) for trial in (0.013, 0.987)]
    except ArithmeticError:
        return float("inf")
    if real := [size for size in sizes if not math.isnan(size)]:
        return max(real)
    if expr.free_symbols:
        return 1.0
    return float("inf")


def read_conditions(text: str, known: Collection[str]) -> list[Expr]:
    """The comparisons of an assumption, all of which hold."""
    if len(text) > limits.FORMULA_LENGTH:
        raise ProblemError("the condition is too long", f"Keep it to {limits.FORMULA_LENGTH} characters")
    parser = _Parser(text, known)
    condition = parser.condition()
    if parser.next or condition.has(*_NOT_REAL, Where):
        raise parser.error("it is not a plain comparison", "Write it like Le >= L")
    parser.refuse_doubts()
    parts = list(condition.args) if isinstance(condition, AllOf) else [condition]
    if not all(isinstance(part, Comparison) for part in parts):
        raise ProblemError(f'"{shorten(text)}" is not a plain condition', "Give each comparison on its own, without or")
    return parts


def read_formula(text: str, known: Collection[str] = (), keeps_cases: bool = False) -> Expr:
    """`known` holds the names that have a meaning in this problem. Without `keeps_cases`, where(...) is segments."""
    if len(text) > limits.FORMULA_LENGTH:
        raise ProblemError("the formula is too long", f"Keep a formula to {limits.FORMULA_LENGTH} characters")
    parser = _Parser(text, known)
    try:
        expr = parser.whole()
    except IndexError:
        raise parser.error("it ends too early") from None
    if expr.has(*_NOT_REAL):
        raise ProblemError(f'the formula "{shorten(text)}" is not finite and real', "Look for a division by zero")
    if any(max(abs(n.p), n.q).bit_length() > _MOST_BITS for n in expr.atoms(sp.Rational)):
        raise parser.error("a number in it is too large", "Keep values to 1e300")
    return expr if keeps_cases else as_segments(expr)


def formula_among(text: str, given: Collection[str], keeps_cases: bool = False) -> Expr:
    """A formula whose names are respelled as the `given` or standard names that they match but for letter case."""
    known = {*given, *_ALWAYS_KNOWN}
    expr = read_formula(text, known, keeps_cases)
    respelled = {}
    for name in names_in(expr) - known - _FIRST_NAMES:
        meant = forgiving_case(name, known - ({"D"} - set(given)))
        if meant and meant not in names_in(expr):
            respelled[name] = Symbol(meant)
    return substitute(expr, respelled)
