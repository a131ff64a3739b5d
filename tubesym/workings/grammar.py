"""One statement, parsed into Terms. The text is never evaluated.

A problem file must have one reading. A line of working need only have one that holds, so each is returned.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from .. import limits
from ..errors import ProblemError, shorten
from ..problem.value import Value
from ..quantities.spelling import letters_of, readings
from ..reader.notation.formula_units import unit_among
from ..reader.notation.numbers import read_value
from ..result.working import Chain, Term
from .arithmetic import FUNCTIONS
from .statements import SIGN
from .vocabulary import Vocabulary

_DIGITS = r"(?:[1-9]\d{0,2}(?:[, ]\d{3})+(?!\d)(?:\.\d+)?|\d+\.?\d*|\.\d+)"
_NUMBER = re.compile(rf"{_DIGITS}(?:[eE][-+]?\d+| ?[x×*·] ?10\^(?:\([-+]?\d+\)|[-+]?\d+)(?![.\d]))?")
_NAME = re.compile(r"π|[^\W\d_π](?:[^\Wπ]|['∞])*")
_SUBSCRIPT = re.compile(r",[a-z]{1,3}\b")
_UNIT_END = re.compile(r"(?<=[\w)%°])(?=$|[-+*·×÷/(),\[\] ])")
_LONGEST_UNIT = 30  # characters
_MOST_INTEGRALS = 2  # one within another; each multiplies the work by the nodes of a quadrature
_CLOSING = ("", ")", ",", "+", "-", "|")
_SAME_MARKS = str.maketrans("[]{}·×÷", "()()**/")
_NAMED_SLOPES = {"dtm": "dTdx", "dt": "dTdx", "dp": "dpdx"}  # where there is no profile to take them from
_INTEGRALS = ("integral", "integrate", "int")


class Style(NamedTuple):
    """How the writer may have meant what is ambiguous."""

    has_inner_units: bool  # the m of `4 m/(pi D mu)` is a unit, and not a name
    is_tight: bool  # `a/b c` is a/(b c)
    has_points: bool  # `flux(a)` is the flux at a, and not a product


def _amount(digits: str, unit: str) -> Value:
    return read_value(f"{digits} {unit}".strip())


class _Parser:
    """Precedence, loosest first: sums; products; signs; powers."""

    def __init__(self, text: str, vocabulary: Vocabulary, style: Style) -> None:
        self.text, self.vocabulary, self.style = text.strip(), vocabulary, style
        self.position = self.depth = self.integrals = self.bars = 0

    def error(self, cause: str) -> ProblemError:
        return ProblemError(cause, "Write it with numbers, names, + - * / ^, brackets and functions such as sin")

    @property
    def rest(self) -> str:
        return self.text[self.position :].lstrip()

    @property
    def next(self) -> str:
        return self.rest[:1].translate(_SAME_MARKS)

    def take(self, count: int = 1) -> str:
        taken = self.rest[:count]
        self.position = len(self.text) - len(self.rest) + count
        return taken.translate(_SAME_MARKS)

    def expect(self, mark: str) -> None:
        if self.take() != mark:
            raise self.error("a bracket is never closed" if mark == ")" else f'"{mark}" is missing')

    def whole(self) -> Term:
        term = self.sum()
        if self.next:
            raise self.error(
                "a bracket closes that was never opened" if self.next == ")" else f'it holds "{self.next}"'
            )
        return term

    def sum(self) -> Term:
        term = self.product()
        while self.next in ("+", "-"):
            term = Term(self.take(), (term, self.product()))
        return term

    def product(self) -> Term:
        term = self.signed()
        while not self.ends_a_product():
            if self.next == "/":
                self.take()
                below = self.signed()
                while self.style.is_tight and not self.ends_a_product() and self.next not in "*/":
                    below = Term("*", (below, self.power()))
                term = Term("/", (term, below))
            elif self.next == "*" or (re.match(r"x \(?[\d.]", self.rest) and self.follows_a_number()):
                self.take()
                term = Term("*", (term, self.signed()))
            else:
                term = Term("*", (term, self.power()))
        return term

    def follows_a_number(self) -> bool:
        return bool(re.search(r"[\d)] ?$", self.text[: self.position]))

    def ends_a_product(self) -> bool:
        if self.next == "|":
            return self.bars > 0
        return self.next in _CLOSING or (self.integrals > 0 and self.differential() is not None)

    def differential(self) -> str | None:
        """The variable of the `dx` that ends an integrand, if that comes next."""
        name = _NAME.match(self.rest.lstrip("*·× ").replace("d ", "d", 1))
        is_one = name and name[0][0] == "d" and len(name[0]) > 1
        return name[0][1:] if name and is_one and (name[0] == "dT" or not self.vocabulary.knows(name[0])) else None

    def signed(self) -> Term:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise self.error("it is nested too deeply")
        if self.next not in ("+", "-"):
            term = self.power()
        else:
            term = Term("neg", (self.signed(),)) if self.take() == "-" else self.signed()
        self.depth -= 1
        return term

    def power(self) -> Term:
        if re.match(r"e ?\^", self.rest):
            self.take(self.rest.index("^") + 1)
            return Term("call", (self.signed(),), "exp")
        base = self.atom()
        if self.next != "^":
            return base
        self.take()
        exponent = self.signed() if not _NUMBER.match(self.rest) else self.number(may_have_a_unit=False)
        if base.op == "*" and base.text == "glued":  # πD^2
            return Term("*", (base.args[0], Term("^", (base.args[1], exponent))))
        return Term("^", (base, exponent))

    def unit(self) -> str:
        """The longest unit that comes next, which is then taken."""
        rest = self.rest[: _LONGEST_UNIT + 1]
        for end in reversed([end.start() for end in _UNIT_END.finditer(rest)]):
            unit, is_last = rest[:end], end == len(self.rest)
            is_closed = unit.count("(") == unit.count(")") and not re.search(
                r"[*·×/(] ?[\d.]", re.sub(r"\^\(?", "^", unit)
            )
            if (is_last or self.style.has_inner_units) and is_closed and unit_among(unit, self.vocabulary.not_units):
                self.take(end)
                return unit
        return ""

    def number(self, may_have_a_unit: bool = True) -> Term:
        found = _NUMBER.match(self.rest)
        assert found is not None
        self.take(found.end())
        value = _amount(found[0], self.unit() if may_have_a_unit else "")
        return Term("number", text=found[0], value=value)

    def bracket(self) -> list[Term]:
        self.expect("(")
        outside, self.integrals = self.integrals, 0
        items = [self.sum()]
        while self.next == ",":
            self.take()
            items.append(self.sum())
        self.integrals = outside
        self.expect(")")
        return items

    def one_in_brackets(self) -> Term:
        first, *more = self.bracket()
        if more:
            raise self.error("it holds a stray comma")
        return first

    def atom(self) -> Term:
        if _NUMBER.match(self.rest):
            return self.number()
        if self.next == "(":
            inner = self.one_in_brackets()
            is_bare = all(each.op != "name" and not (each.value and each.value.unit_text) for each in inner.walk())
            unit = self.unit() if is_bare and self.style.has_inner_units and self.next != "(" else ""
            return (
                Term("unit", (inner,), value=_amount("1", unit))
                if unit
                else inner._replace(text=inner.text * (inner.op != "*"))
            )
        if self.next == "|":
            return self.magnitude()
        if self.next == "√":
            self.take()
            return Term("call", (self.atom(),), "sqrt")
        if self.next == "∫":
            return self.integral()
        if name := _NAME.match(self.rest):
            more = _SUBSCRIPT.match(self.rest, name.end())
            has_more = more is not None and (
                bool(readings(name[0] + more[0])) or self.vocabulary.knows(name[0] + more[0])
            )
            return self.named(self.take(more.end() if more and has_more else name.end()))
        raise self.error(f'"{self.next}" stands where a number or a name should' if self.next else "it ends too early")

    def magnitude(self) -> Term:
        self.take()
        self.bars += 1
        inner = self.sum()
        self.bars -= 1
        self.expect("|")
        return Term("call", (inner,), "abs")

    def named(self, name: str) -> Term:
        vocabulary = self.vocabulary
        if name in _INTEGRALS and self.next == "(":
            return self.integral_call()
        if name.casefold() in FUNCTIONS and not vocabulary.knows(name):
            return self.function(name.casefold())
        if name == "diff" and self.next == "(":
            return Term("/", (Term("d", (self.bracket()[0],)), Term("dx", typed=f"d{self.vocabulary.position}")))
        if slope := self.slope(name):
            return slope
        if (
            re.match(rf"\( ?{vocabulary.position} ?[)=]", self.rest)
            and (vocabulary.position == "x" or vocabulary.varies(name))
        ) or (self.style.has_points and self.next == "(" and vocabulary.varies(name)):
            self.text = self.text[: self.position] + re.sub(r"^\( ?x ?@", "(", self.rest)
            return Term("at", (self.one_in_brackets(),), name)
        first, *others = (Term("name", text=each) for each in vocabulary.factors(name))
        for other in others:
            first = Term("*", (first, other), "glued")
        return first

    def slope(self, name: str) -> Term | None:
        """`dTm` is the slope of Tm along x and `dx` is 1, so that dTm/dx needs no rule of its own."""
        at = self.vocabulary.position
        if name == f"d{at}":
            return Term("dx", typed=name)
        if second := re.match(rf"\^2 ?(\w+)\)? ?/ ?\(?d{at}\^2\)?", self.rest) if name == "d" else None:
            self.take(second.end())
            first = Term("d", (Term("at", (Term("name", text=at),), second[1]),))
            return Term("/", (Term("d", (Term("/", (first, Term("dx", typed=f"d{at}"))),)), Term("dx", typed=f"d{at}")))
        if (
            name == "d"
            and (operator := re.match(rf"\)? ?/ ?\(?d{at}\)?(?= ?[(\[\w])", self.rest))
            and ")" not in operator[0][:1]
        ):
            self.take(operator.end())
            return Term("/", (Term("d", (self.power(),)), Term("dx", typed=f"d{at}")))
        if name == "d" and (self.next == "(" or self.vocabulary.varies(self.rest.partition("/")[0].strip(" )"))):
            return Term("d", (self.atom(),)) if f"d{at}" in self.text else None
        is_a_quotient = bool(re.match(rf"(?:\({at}\))? ?\)? ?/ ?\(?d ?{at}", self.rest))
        is_free = not self.vocabulary.knows(name) or (name == "dT" and self.vocabulary.has_differentials)
        is_along = at != "x" and re.match(r" ?\)? ?/ ?\(?d ?[xz]", self.rest)
        if name[0] == "d" and self.vocabulary.has_a_slope(name[1:]) and (is_a_quotient or is_free) and not is_along:
            self.take(3 * self.rest.startswith(f"({at})"))
            return Term("d", (Term("at", (Term("name", text=at),), name[1:]),))
        along = re.match(r" ?\)? ?/ ?\(?d ?[xz]\b\)?", self.rest)
        if along and at != "x" and letters_of(name) in _NAMED_SLOPES:
            self.take(along.end() - (along[0].count(")") > along[0].count("(")))
            return Term("name", text=_NAMED_SLOPES[letters_of(name)])
        if is_a_quotient and (slope := _NAMED_SLOPES.get(letters_of(name))):
            return Term("*", (Term("name", text=slope), Term("dx", typed=f"d{self.vocabulary.position}")))
        return None

    def function(self, name: str) -> Term:
        exponent = None
        if self.next == "^":
            self.take()
            exponent = self.signed() if self.next == "-" else self.atom()
        arguments = self.bracket() if self.next == "(" else [self.signed()]
        if (len(arguments) > 1) != (name in ("min", "max")):
            raise self.error(f"{name} has the wrong number of arguments")
        if exponent and exponent.op == "neg" and f"a{name}" in FUNCTIONS:
            name, exponent = f"a{name}", None
        call = Term("call", tuple(arguments), name)
        return Term("^", (call, exponent)) if exponent else call

    def integral_call(self) -> Term:
        integrand, *rest = self.bracket()
        if len(rest) not in (1, 3) or rest[0].op != "name":
            raise self.error("an integral is written as integral(f, x, a, b)")
        return Term("integral", (integrand, *rest[1:]), rest[0].text)

    def limit(self) -> Term:
        return self.number(may_have_a_unit=False) if _NUMBER.match(self.rest) else self.one_name_or_bracket()

    def one_name_or_bracket(self) -> Term:
        name = _NAME.match(self.rest)
        return Term("name", text=self.take(name.end())) if name else self.one_in_brackets()

    def integral(self) -> Term:
        self.take()
        ends = []
        if self.next == "@":
            self.take()
            ends.append(self.limit())
            self.expect("^")
            ends.append(self.limit())
        if above := re.match(
            r"\(\((d ?\w+)\)/(\(.*?\))\)(?= |$)|(d\w+) ?/ ?(\([^()]*\)|\w+)", self.rest
        ):  # ∫ dT/(Ts - T)
            variable, below = filter(None, above.groups())
            self.text = f"{self.text[: self.position]} 1/{below} {variable}{self.rest[above.end() :]}"
        self.integrals += 1
        integrand = Term("number", text="1", value=_amount("1", "")) if self.differential() else self.sum()
        self.integrals -= 1
        if (over := self.differential()) is None:
            raise self.error("an integral does not end with its dx")
        self.take(self.rest.index(over, self.rest.index("d") + 1) + len(over))
        return Term("integral", (integrand, *ends), over)


def _side(text: str, vocabulary: Vocabulary, style: Style) -> Term:
    """A unit at the end of bare arithmetic is that of the whole."""
    for gap in re.finditer(r"(?<=[\d)]) ?(?=[^\W\d]|°)", text) if style.has_inner_units else ():
        if unit_among(unit := text[gap.end() :].strip(), vocabulary.not_units):
            with suppress(ProblemError):
                front = _Parser(text[: gap.start()], vocabulary, style).whole()
                names = {each.text for each in front.walk() if each.op in ("name", "at")} - {
                    vocabulary.position,
                    "L",
                    "pi",
                    "π",
                }
                has_units = any(each.value and each.value.unit_text for each in front.walk())
                if not names and not has_units and len(list(front.walk())) > 1 + (front.op == "neg"):
                    return Term("unit", (front,), value=_amount("1", unit))
            break
    term = _Parser(text, vocabulary, style).whole()
    if term.op == "neg" and (number := term.args[0]).value:  # −5 °C is one temperature
        return Term("number", text=f"-{number.text}", value=_amount(f"-{number.text}", number.value.unit_text))
    return term


def _nesting(term: Term) -> int:
    return (term.op in ("integral", "d")) + max(map(_nesting, term.args), default=0)


def _chain(text: str, vocabulary: Vocabulary, style: Style) -> Chain:
    text = re.sub(rf"(?<=\w)\( ?{vocabulary.position} ?= ?", "(", text)
    text = re.sub(r"\(\(d\)/\((d[xry])\)\)", r"d/\1 ", text)
    sides = tuple(_side(side, vocabulary, style) for side in SIGN.split(text))
    if max(map(_nesting, sides)) > _MOST_INTEGRALS:
        raise ProblemError("it has too many integrals and slopes within one another", f"Keep to {_MOST_INTEGRALS}")
    return Chain(sides, tuple(SIGN.findall(text)))


def chains_of(text: str, vocabulary: Vocabulary) -> Iterator[Chain]:
    """Each way to read a statement, the likeliest first. Raises the first refusal if there is none."""
    if len(text) > limits.WORKING_LINE_LENGTH:
        raise ProblemError(f'"{shorten(text)}" is too long', f"Keep a line to {limits.WORKING_LINE_LENGTH} characters")
    if vocabulary.case.commas != "group" or re.search(r"(?<![\w,.])0,\d+(?![\d,)])", text):
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    vocabulary.has_differentials = bool(re.search(rf"(?<![A-Za-z])d{vocabulary.position}|∫", text))
    found, errors = list[Chain](), list[ProblemError]()
    for style in product((True, False), (False, True), (True, False)):
        try:
            if (chain := _chain(text, vocabulary, Style(*style))) not in found:
                found.append(chain)
                yield chain
        except ProblemError as error:
            errors.append(error)
    if not found:
        raise errors[0]
