"""Someone's own lines of mathematics, and the judgement on each."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..problem.display import as_printed
from ..problem.value import Value

_BINDINGS = {"+": 0, "-": 0, "neg": 1, "*": 2, "/": 2, "^": 3}


class Term(NamedTuple):
    """Mathematics as it was written: nothing is reordered, cancelled or worked out.

    `op` is "number" (with its `value`), "name", one of + - * / ^, "neg", "call" (of the function `text`),
    "at" (the name `text` at a position), "d" (the slope of its argument along x), "dx", "unit" (its argument is a
    number of the unit of `value`) or "integral" (over the variable `text`: the integrand, then both limits or none).
    """

    op: str
    args: tuple["Term", ...] = ()
    text: str = ""
    value: Value | None = None
    typed: str = ""  # a name as it was written, once `text` is its meaning

    def walk(self) -> Iterator["Term"]:
        yield self
        for argument in self.args:
            yield from argument.walk()

    @property
    def is_an_amount(self) -> bool:
        return self.op == "number"

    @property
    def is_a_name(self) -> bool:
        """Alone, or as a whole profile such as Tm(x)."""
        return self.op == "name" or (self.op == "at" and self.args[0].text in ("x", "r", "y"))

    def __str__(self) -> str:
        def inner(index: int, binding: int) -> str:
            argument = self.args[index]
            is_a_leading_sign = argument.op == "neg" and index == 0 and self.op in "*/"
            return f"({argument})" if argument.binding < binding and not is_a_leading_sign else str(argument)

        name, unit = self.typed or self.text, as_printed(self.value.unit_text) if self.value else ""
        if self.op in _BINDINGS and self.op != "neg":
            gap = " " * (self.op in "+-")
            left, right = self.binding + (self.op == "^"), self.binding + (self.op != "*" and self.op != "+")
            return f"{inner(0, left)}{gap}{self.op}{gap}{inner(1, max(right, _BINDINGS['neg'] + 1))}"
        if self.op == "d":
            return f"d{self.args[0].typed or self.args[0].text}" if self.args[0].is_a_name else f"d({self.args[0]})"
        if self.op == "integral":
            return f"integral({', '.join(map(str, (self.args[0], name, *self.args[1:])))})"
        if self.op in ("call", "at"):
            return f"{name}({', '.join(map(str, self.args))})"
        if self.op == "neg":
            return f"-{inner(0, _BINDINGS['*'])}"
        return f"({self.args[0]}) {unit}" if self.op == "unit" else f"{name or self.op} {unit}".strip()

    @property
    def binding(self) -> int:
        """How tightly it holds together. It needs brackets within what binds more tightly."""
        if self.value and (self.value.unit_text or self.text.startswith("-") or "^" in self.text):
            return _BINDINGS["neg"]
        return _BINDINGS.get(self.op, len(_BINDINGS))


class Chain(NamedTuple):
    """One statement, such as a = b = 3.2 kW. There is one sign fewer than there are sides."""

    sides: tuple[Term, ...]
    signs: tuple[str, ...]  # each is one of = ≈ < > ≤ ≥

    def __str__(self) -> str:
        return " ".join(f"{sign} {side}" for sign, side in zip(("", *self.signs), self.sides, strict=True)).strip()


@dataclass(frozen=True)
class LineVerdict:
    """The judgement on one line of a working, from `verify_working`.

    Attributes:
        part: the name of the part, which is "main" in a problem without parts.
        line: its number within the working, from 1. Blank lines and prose count.
        text: the line as it was typed.
        verdict: "correct", "follows", "wrong" or "unreadable".
        cause: what a wrong line breaks, with a counterexample; or a remark on another line.
        rests_on: the number of the earlier line from which this one follows, if it does.
        mend: a wrong line after the smallest change that was found to make it hold, if one was.
        hints: for a wrong line, three steps: where to look, the principle, and the line.
        says_nothing: it holds only because it defines a name or repeats itself.
    """

    part: str
    line: int
    text: str
    verdict: str
    cause: str = ""
    rests_on: int | None = None
    mend: str = ""
    hints: tuple[str, ...] = ()
    says_nothing: bool = False
    _chains: tuple[Chain, ...] = field(default=(), repr=False)
    _mended: Chain | None = field(default=None, repr=False)

    @property
    def _is_at_fault(self) -> bool:
        return self.verdict in ("wrong", "unreadable")


def first_error(lines: tuple[LineVerdict, ...]) -> LineVerdict | None:
    return next((line for line in lines if line.verdict == "wrong"), None)
