"""The page on which one part is written up: sentences, equations, and numbers that reproduce their results."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy as sp

from ...maths.conditions import Where
from ...maths.evaluate import Real, exact, to_exact, to_float
from ...maths.notation import Chained
from ...maths.symbols import Expr, Symbol, names_in
from ...problem.display import DIGITS, PLACEHOLDER, as_printed, figures, in_unit, unit_for
from ...quantities.kinds import LENGTH, NUMBER, Kind
from ...result.part import Part
from ...result.steps import Amount, Equal, Phrase, Says, Stated
from ..document import Block, Equation, Heading, Inline, Paragraph, Strong, Table, Text
from ..typeset.breaking import parts_a_bracket
from ..typeset.layout import EQUALS, Layout
from ..typeset.marks import ShowsAmount, ShowsFormula
from ..typeset.nodes import Node, Number, Row, row, width

_WIDEST_SUBSTITUTION, _SHORT = 150, 8  # ems
_GIVEN_DIGITS, _MOST_DIGITS = 6, 9
_ROUNDED = 1e-8  # by so much may a number of nine figures be off
_ZERO = 1e-9  # a result that is found by a search is no nearer to zero than this


class Page:
    def __init__(self, part: Part) -> None:
        self.part, self.case = part, part.case
        self.blocks: list[Block] = []

    def layout(self, expr: Expr) -> Node:
        """The formula in symbols, marked for the proofreader."""
        node = Layout(self.case)(expr)
        first, *rest = node.items if isinstance(node, Row) and node.items else (node,)
        return row(replace(first, mark=ShowsFormula(self.part, expr, 1 + len(rest))), *rest)

    def symbol(self, name: str) -> Node:
        return self.layout(Symbol(name))

    def digits(self, value: Real | Fraction | float, kind: Kind) -> int:
        """A temperature gets enough figures to show three of its distance from the fluid's at the inlet or section."""
        origin = next(filter(self.part.has, ("Tmi", "Tm")), None)
        if not kind.absolute or origin is None:
            return DIGITS
        gap = abs(to_float(value - self.part.values[origin]))
        size = abs(in_unit(value, kind, self.case.scale))
        if gap < 1e-7 or not size:
            return DIGITS
        return min(max(DIGITS, math.floor(math.log10(size)) - math.floor(math.log10(gap)) + 3), 8)

    def digits_of(self, name: str) -> int:
        if name == "pressure_out":  # it differs little from the inlet's
            return _GIVEN_DIGITS
        return self.digits(self.part.values[name], self.case.kind(name))

    def amount(
        self, value: Real | Fraction | float, kind: Kind, digits: int = 0, trim: bool = False, unit: str | None = None
    ) -> Number:
        unit = unit_for(self.case, kind) if unit is None else unit
        mark = ShowsAmount(self.part, value, kind, digits or self.digits(value, kind))
        return Number(*figures(in_unit(value, kind, unit), mark.figures, trim), as_printed(unit), mark=mark)

    def value(self, name: str) -> Number:
        is_given = name in self.part.given
        value, kind = self.part.values[name], self.case.kind(name)
        is_whole = not any(kind.dimension) and value == int(value)
        digits = _GIVEN_DIGITS if is_given else self.digits_of(name)
        return marked(self.amount(value, kind, digits, trim=is_given or is_whole), name=name)

    def text(self, *phrases: Phrase) -> Text:
        """Our own words, in which {Re} stands for the symbol and {=Re} for the value. Never for users' text."""
        return tuple(item for phrase in phrases for item in self._set(phrase))

    def _set(self, phrase: Phrase) -> Iterator[Inline]:
        match phrase:
            case str():
                yield from self._filled(phrase)
            case Amount(value, kind, digits, trim, is_bare):
                number = self.amount(value, kind, digits, trim)
                yield marked(replace(number, unit=""), unit_elsewhere=number.unit) if is_bare else number
            case Stated(name):
                yield self.stated(name)
            case Equal(left, right):
                yield row(self.layout(left), EQUALS, self.layout(right))
            case Says(word, _, is_strong):
                yield Strong(word) if is_strong else word
            case _:
                yield self.layout(phrase)

    def _filled(self, template: str) -> Iterator[Inline]:
        pieces = PLACEHOLDER.split(template)
        for index in range(0, len(pieces), 3):
            yield from filter(None, [pieces[index]])
            if index + 2 < len(pieces):
                sign, name = pieces[index + 1 : index + 3]
                yield self.value(name) if sign and self.part.has(name) else self.symbol(name)

    def stated(self, name: str) -> Node:
        """`Re = 12,884`, or the bare symbol if it has no number."""
        return row(self.symbol(name), EQUALS, self.value(name)) if self.part.has(name) else self.symbol(name)

    def heading(self, text: str, level: int = 2) -> None:
        self.blocks.append(Heading(level, text))

    def say(self, *phrases: Phrase, style: str = "plain") -> None:
        self.blocks.append(Paragraph(self.text(*phrases), style))

    def equation(self, left: Expr, *sides: Expr, boxed: bool = False, then: Node | None = None) -> None:
        distinct = [side for index, side in enumerate(sides) if side != (left, *sides)[index]]
        nodes = [row(EQUALS, self.layout(side)) for side in distinct or sides[-1:]]
        self.blocks.append(Equation(self.layout(left), (*nodes, *filter(None, [then])), boxed))

    def table(self, header: Sequence[str | Text], rows: Iterable[Sequence[Inline | Text]]) -> None:
        cells = tuple(tuple(cell if isinstance(cell, tuple) else (cell,) for cell in cells) for cells in rows)
        if cells:
            self.blocks.append(Table(tuple(header), cells))

    def at(self, place: Expr | None) -> "Page":
        """The same page, on which x has this value."""
        if place is None or not place.is_number:
            return self
        case = replace(self.case, parameters={**self.case.parameters, "x": LENGTH})
        there = Page(replace(self.part, case=case, values={**self.part.values, "x": exact(place, {})}))
        there.blocks = self.blocks
        return there

    def worked_out(self, name: str, formulas: Sequence[Expr], with_symbols: bool = True) -> list[Node]:
        """The sides that lead to a name's value: each formula, then the last with its numbers put in."""
        sides = [row(EQUALS, self.layout(formula)) for formula in formulas]
        if not formulas or not self.part.has(name) or formulas[-1].is_Symbol:
            return sides
        if formulas[-1].is_Number:
            return sides[:-1] if isinstance(self.layout(formulas[-1]), Number) else sides
        numbers = self._substituted(name, formulas[-1].replace(Chained, sp.Mul)) if names_in(formulas[-1]) else []
        if numbers and not with_symbols:
            return numbers
        return sides + numbers

    def result(self, name: str, formulas: Sequence[Expr], is_answer: bool) -> None:
        """With a boxed answer on a line of its own."""
        left, sides = self.symbol(name), self.worked_out(name, formulas)
        if self.part.has(name):
            if is_answer and sum(map(width, sides)) > _SHORT:
                self.blocks.append(Equation(left, tuple(sides)))
                sides = []
            sides.append(row(EQUALS, self.value(name)))
        if sides:
            self.blocks.append(Equation(left, tuple(sides), is_answer))

    def _substituted(self, name: str, formula: Expr) -> list[Node]:
        """In the first units, and with the fewest digits, in which the numbers as shown give the result as shown.

        If there are none, and rounding is not the reason, the line is printed as it is, for the proofreader to fail.
        """
        case, names = self.case, sorted(names_in(formula))
        if formula.has(Where) or not all(map(self.part.has, names)):
            return []
        for system, is_absolute in dict.fromkeys([(case.system, False), (case.system, True), ("SI", True)]):
            units = {each: self._unit(case.kind(each), system, is_absolute) for each in (name, *names)}
            kind, digits = case.kind(name), self.digits_of(name)
            if kind.absolute and units[name] != case.scale:  # 273 more needs one more figure
                digits += 1
            answer = self.amount(self.part.values[name], kind, digits, unit=units[name])
            converted = [row(EQUALS, answer)] if units[name] != unit_for(case, kind) else []
            for digits in range(DIGITS, _MOST_DIGITS + 1):
                numbers = {each: self._put_in(each, digits, units[each]) for each in names}
                if _reproduces(formula, numbers, answer):
                    side = self._unparted(name, formula, numbers, answer)
                    return [side, *converted] if width(side) < _WIDEST_SUBSTITUTION else []
        if self._is_spoiled_by_rounding(formula, numbers, answer):
            return []
        return [row(EQUALS, Layout(case, numbers)(formula)), *converted]

    def _is_spoiled_by_rounding(self, formula: Expr, numbers: dict[str, Number], answer: Number) -> bool:
        """Are these SI numbers right, and would they give the answer if they were not rounded?"""
        values = self.part.values
        if not all(math.isclose(_read(numbers[name]), values[name], rel_tol=_ROUNDED) for name in numbers):
            return False
        try:
            return bool(abs(exact(formula, values) - _read(answer)) <= max(_last_place(answer), _ZERO))
        except ArithmeticError:  # the result is a limit of the formula
            return True

    def _unparted(self, name: str, formula: Expr, numbers: dict[str, Number], answer: Number) -> Node:
        """The formula with its numbers. If that would break within brackets, its inner sums are worked out."""
        left, whole = self.symbol(name), row(EQUALS, Layout(self.case, numbers)(formula))
        groups = {group: Symbol(f"sum {index}") for index, group in enumerate(_inner_sums(formula))}
        if not groups or not parts_a_bracket(left, whole):
            return whole
        shorter, shown = formula.xreplace(groups), {each: _read(number) for each, number in numbers.items()}
        for digits in range(DIGITS, _MOST_DIGITS + 1):
            sums = {each.name: self.amount(exact(group, shown), NUMBER, digits, True) for group, each in groups.items()}
            side = row(EQUALS, Layout(self.case, numbers | sums)(shorter))
            if _reproduces(shorter, numbers | sums, answer) and not parts_a_bracket(left, side):
                return side
        return whole

    def _put_in(self, name: str, digits: int, unit: str) -> Number:
        least = self.digits_of(name)
        if name in self.case.typed and self.case.system == "SI":
            least = _GIVEN_DIGITS
        number = self.amount(self.part.values[name], self.case.kind(name), max(digits, least), True, unit)
        return marked(number, name=name)

    def _unit(self, kind: Kind, system: str, is_absolute: bool) -> str:
        if kind.absolute and not is_absolute:
            return self.case.scale
        if all(power.denominator == 1 for power in kind.dimension):
            return kind.unit(system)
        return kind.unit()


def marked(number: Number, **facts: Any) -> Number:
    """The same amount, with more in its mark."""
    assert isinstance(number.mark, ShowsAmount)
    return replace(number, mark=replace(number.mark, **facts))


def _inner_sums(formula: Expr) -> list[Expr]:
    """Those such as 1 + h R, which are pure numbers and hold no other sum and no function."""
    sums = [each for each in formula.atoms(sp.Add) if each != formula and any(term.is_Number for term in each.args)]
    return sorted((each for each in sums if len(each.atoms(sp.Add, sp.Function)) == 1), key=str)


def _read(number: Number) -> Real:
    return to_exact(float(f"{number.digits.replace(',', '')}e{number.tens}"))


def _last_place(number: Number) -> float:
    return 10.0 ** (number.tens - len(number.digits.partition(".")[2]))


def _reproduces(formula: Expr, numbers: dict[str, Number], answer: Number) -> bool:
    try:
        found = exact(formula, {name: _read(number) for name, number in numbers.items()})
    except ArithmeticError:
        return False
    return bool(abs(found - _read(answer)) <= 0.5001 * (_last_place(answer) if _read(answer) else _ZERO))
