"""Someone's working, typeset as they wrote it, with each line marked and the first error on top."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...problem.case import Case
from ...problem.display import as_printed, figures
from ...quantities.spelling import ascii_name, readings
from ...result.working import Chain, LineVerdict, Term, first_error
from ..document import Block, Equation, Paragraph, Strong, Text
from ..typeset.letters import letter, plain_letter
from ..typeset.nodes import Fenced, Fraction, Integral, Letter, Node, Number, Radical, Raised, Sign, Word, fenced, row

_SPACE = Sign(" ")
_SIGNS = {"+": Sign("+"), "-": Sign("−")}
_PLAIN_UNIT = re.compile(r"[A-Za-z0-9°μ%/·()^ .⁰¹²³⁴⁵⁶⁷⁸⁹⁻-]*")


class _Setter:
    def __init__(self, case: Case) -> None:
        self._case = case

    def name(self, typed: str) -> Node:
        """A name of several letters that has one standard meaning gets that symbol. Any other stays the writer's."""
        if len(typed) > 1 and len(found := readings(typed)) == 1 and typed not in self._case.parameters:
            return letter(self._case, found[0])
        return replace(plain_letter(ascii_name(typed.replace("'", ""))), primes=typed.count("'"))

    def within(self, term: Term, binding: int) -> Node:
        return fenced(self(term)) if term.binding < binding and term.op != "/" else self(term)

    def __call__(self, term: Term) -> Node:
        if term.value is not None:
            return self._amount(term)
        if term.op == "name":
            return self.name(term.typed or term.text)
        if term.op == "dx":
            return row(Letter("d"), Letter((term.typed or "x")[-1]))
        first = term.args[0]
        if term.op in _SIGNS:
            return row(
                self(first), _SIGNS[term.op], self.within(term.args[1], term.binding + 1 + (term.args[1].op == "neg"))
            )
        if term.op == "neg":
            return row(_SIGNS["-"], self.within(first, term.binding + 1))
        if term.op == "*":
            return self._product(term)
        if term.op == "/":
            return Fraction(self(first), self(term.args[1]))
        if term.op == "^":
            base = fenced(self(first)) if first.binding <= term.binding else self(first)
            return Raised(base, self(term.args[1]))
        return self._operation(term)

    def _amount(self, term: Term) -> Node:
        assert term.value is not None
        unit = as_printed(term.value.unit_text)
        if term.op == "unit":
            return row(fenced(self(term.args[0])), _SPACE, Word(unit))
        digits, tens = term.text.lstrip("-"), 0
        if power := re.fullmatch(r"([\d., ]+?) ?(?:[eE]|[x×*·] ?10\^)\(?([-+]?\d+)\)?", digits):
            digits, tens = power[1], int(power[2])
        elif not re.fullmatch(r"[\d., ]+", digits):
            digits, tens = figures(abs(float(term.value.number)), 6, trim=True)
        return row(*[_SIGNS["-"]] * term.text.startswith("-"), Number(digits.replace(" ", ","), tens, unit))

    def _product(self, term: Term) -> Node:
        left, right = term.args
        first = self(left) if left.op == "neg" else self.within(left, term.binding)
        second, start = self.within(right, term.binding), right
        while start.op in ("*", "^"):
            start = start.args[0]
        needs_a_sign = (start.op == "number" or (start.op == "/" and left.op == "number")) and not isinstance(
            second, Fenced
        )
        return row(first, Sign("×") if needs_a_sign else _SPACE, second)

    def _operation(self, term: Term) -> Node:
        first, name = term.args[0], term.typed or term.text
        if term.op == "d":
            return row(Letter("d"), self.name(first.typed or first.text) if first.is_a_name else fenced(self(first)))
        if term.op == "integral":
            low, high = [self(end) for end in term.args[1:]] or [_SPACE, _SPACE]
            return row(Integral(low, high), self.within(first, 1), _SPACE, Letter("d"), self.name(name))
        if term.op == "at":
            return row(self.name(name), Fenced(self(first)))
        if name == "sqrt":
            return Radical(self(first))
        arguments = [node for argument in term.args for node in (Sign(","), self(argument))][1:]
        return row(Word(name.replace("_", "")), fenced(row(*arguments)))


def _can_be_set(chain: Chain) -> bool:
    """Names and units in other scripts stay text, since the fonts of mathematics may lack them."""
    terms = [term for side in chain.sides for term in side.walk()]
    names = (ascii_name(term.typed or term.text) for term in terms if term.op in ("name", "at", "integral"))
    units = (term.value.unit_text for term in terms if term.value)
    return all(re.fullmatch(r"[A-Za-z][A-Za-z0-9_,']*(?:inf|∞)?", name) for name in names) and all(
        map(_PLAIN_UNIT.fullmatch, units)
    )


def _set(chains: tuple[Chain, ...], typed: str, lead: Text, case: Case) -> Iterator[Block]:
    if not chains or not all(map(_can_be_set, chains)):
        yield Paragraph((*lead, f" {typed}"))
        return
    setter = _Setter(case)
    for index, chain in enumerate(chains):
        sides = (row(Sign(sign), setter(side)) for sign, side in zip(chain.signs, chain.sides[1:], strict=True))
        yield Equation(setter(chain.sides[0]), tuple(sides), lead=() if index else lead)


def _mark(line: LineVerdict) -> Text:
    verdict = f"follows from line {line.rests_on}" if line.rests_on else line.verdict
    return f"Line {line.line}, ", Strong(verdict) if line._is_at_fault else verdict, ":"


def erratum(lines: tuple[LineVerdict, ...], case: Case) -> Iterator[Block]:
    if first := first_error(lines):
        yield Paragraph((Strong(f"The first error is in line {first.line}. "), first.cause), "failure")
        yield from _set(first._chains, first.text, ("It reads:",), case)
        if first._mended:
            yield from _set((first._mended,), first.mend, ("It should read:",), case)
    else:
        unread = any(line._is_at_fault for line in lines)
        yield Paragraph(("No line that could be read is wrong." if unread else "No line is wrong.",))
    yield Paragraph((Strong("The working, line by line."),), "lead")
    for line in lines:
        yield from _set(line._chains * (line.verdict != "unreadable"), line.text, _mark(line), case)
        if line.cause and not line.rests_on and not line.says_nothing and line is not first:
            yield Paragraph((line.cause,), "aside")
