"""The smallest change that makes a wrong link hold, found by trying small changes in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..maths.timelimit import seconds_used
from ..problem.display import figures as to_figures
from ..reader.notation.numbers import read_value
from ..result.working import Term
from .dimensions import imbalance
from .links import Link, figures, half_unit, meanings_in, varies
from .worlds import World

_SECONDS = 0.4  # of the processor, for one search
_NEAR = 0.05  # relatively; only a change that comes this near gets the full test
_FUNCTIONS = (("sin", "cos", "tan"), ("asin", "acos", "atan"), ("ln", "log10", "exp", "log"), ("sinh", "cosh", "tanh"))
_POWERS = ("2", "3", "4", "0.5", "0.8", "0.4", "0.3", "0.25", "0.2")
_COEFFICIENTS = ("2", "3", "4", "6", "8")
_OTHER_SIGN = {"+": "-", "-": "+", "*": "/", "/": "*"}
_USUAL = ("D", "L", "x", "mdot", "cp", "h", "k", "mu", "rho", "Tmi", "Tmo", "dTlm", "U", "um", "area", "Re", "Pr")


class Mend(NamedTuple):
    words: str
    link: Link
    cost: float = 0


class _Change(NamedTuple):
    size: int  # smaller ones are tried first
    words: str
    term: Term


def _number(text: str, unit: str = "") -> Term:
    return Term("number", text=text, value=read_value(f"{text} {unit}".strip()))


def _negated(term: Term) -> Term:
    if term.op in ("*", "/"):
        return term._replace(args=(_negated(term.args[0]), term.args[1]))
    return term.args[0] if term.op == "neg" else Term("neg", (term,))


def _times(factor: Term, term: Term) -> Term:
    """With the factor first, but after any sign."""
    if term.op in ("*", "/", "neg"):
        return term._replace(args=(_times(factor, term.args[0]), *term.args[1:]))
    return Term("*", (factor, term))


def _written(value: float, like: Term, least: int = 3) -> Term:
    """The number with as many figures as another has, and with its unit."""
    mantissa, power = to_figures(value, max(figures(like), least))
    text = mantissa.replace("−", "-").replace(",", "") + (f"e{power}" if power else "")
    return _number(text, like.value.unit_text if like.value else "")


def worked_out(link: Link, world: World) -> Term | None:
    """The number that should stand on the right of a link, in the unit of the one that does."""
    setting = link.setting(world, np.array([world.values["x_max"]]) if link.varies else None)
    assert link.right.value is not None
    with np.errstate(all="ignore"):
        here, beside = (link.gap(replace(setting, shifts={id(link.right): np.asarray(shift)})) for shift in (0.0, 1.0))
        value = float(link.right.value.number) + float(np.ravel(here / (here - beside))[0])
    return (
        _written(value, link.right, 3 + (link.reading.is_temperature and value >= 100))
        if abs(value) < 1e99 and not 0 < abs(value) < 1e-99
        else None
    )


class Search:
    def __init__(self, link: Link, world: World) -> None:
        vocabulary = link.vocabulary
        known = [*vocabulary.case.values, *vocabulary.worked.model.missing, *world.said, *_USUAL]
        names = [name for name in dict.fromkeys(known) if vocabulary.knows(name) and name not in vocabulary.constants]
        self._names = [
            Term("name", text=vocabulary.meanings(name)[0], typed=vocabulary.typed_as.get(name, name)) for name in names
        ]
        self._names = [name for name in self._names if link.varies or not varies(name, vocabulary)]
        self._link, self._setting = link, link.setting(world)
        self._stated = [abs(printed) for fact in world.facts for printed in fact.printed]
        self._is_unbalanced = bool(imbalance(link, world))

    def _is_right(self, number: Term) -> bool:
        """Is it a number of the problem or of an earlier line? Such a one is not what was miscopied."""
        size = abs(float(number.value.number)) if number.value else np.nan
        return self._link.vocabulary.is_a_given_number(size) or any(
            abs(size - each) <= half_unit(number) for each in self._stated if figures(number) > 1
        )

    def _is_stated(self, term: Term) -> bool:
        """Is it a value that earlier lines gave, or a sum of such?"""
        if term.op in ("+", "-"):
            return all(map(self._is_stated, term.args))
        return self._is_right(term) if term.is_an_amount else term.text in self._link.vocabulary.own

    def _size_of_leaving_out(self, term: Term) -> int:
        return 3 if term.is_an_amount and self._is_right(term) and term.text not in _COEFFICIENTS else 1

    def _one_for_another(self, term: Term) -> Iterator[Term]:
        if term.op == "name":
            kind = self._link.vocabulary.kind(term.text)
            yield from (name for name in self._names if self._link.vocabulary.kind(name.text) == kind)
        elif term.value is not None and term.is_an_amount:
            unit = term.value.unit
            for name in self._names:
                kind, value = self._link.vocabulary.kind(name.text), np.ravel(self._setting(name))
                if term.value.unit_text and kind and kind.dimension == unit.dimension:
                    value = unit.from_si(np.ravel(self._setting.in_si(name.text)), kind.absolute)
                elif term.value.unit_text:
                    continue
                if len(value) == 1 and 1e-30 < abs(value[0]) < 1e30:
                    yield _number(f"{value[0]:.4g}", term.value.unit_text)

    def _of_a_number(self, term: Term) -> Iterator[Term]:
        text, unit = term.text, term.value.unit_text if term.value else ""
        for place in range(len(text) - 1):
            if text[place : place + 2].isdigit() and "e" not in text[:place] and "^" not in text:
                yield _number(text[:place] + text[place + 1] + text[place] + text[place + 2 :], unit)
        if term.value is not None and term.value.number:
            yield from (_written(float(term.value.number) * 10.0**power, term, 1) for power in (-3, -2, -1, 1, 2, 3))

    def _here(self, term: Term, is_a_term: bool) -> Iterator[_Change]:
        """The changes to this node. `is_a_term` if it is a side, a term of a sum or the argument of a function."""
        others: list[tuple[int, Term]] = [(2, other) for other in self._one_for_another(term)]
        if term.is_an_amount and not self._is_right(term):
            others += [(1, other) for other in self._of_a_number(term)]
        if term.text in _COEFFICIENTS and term.is_an_amount and not self._is_unbalanced:
            others += [(1 + self._is_right(term), _number(other)) for other in _COEFFICIENTS]
        if term.op == "call":
            others += [(0, term._replace(text=name)) for names in _FUNCTIONS if term.text in names for name in names]
        if term.op == "^":
            others += [(1, term.args[0]), *((1, Term("^", (term.args[0], _number(power)))) for power in _POWERS)]
        elif term.op in ("name", "number"):
            others += [(2, Term("^", (term, _number("2"))))]
        if term.op in _OTHER_SIGN:
            first, second = term.args
            size = 0 if term.op in "+-" else 2
            yield _Change(
                size,
                f"write {_OTHER_SIGN[term.op]} for the {term.op} before {second}",
                term._replace(op=_OTHER_SIGN[term.op]),
            )
            yield _Change(self._size_of_leaving_out(second), f"leave out {second}", first)
            others += [(1, Term(term.op, (second, first)))] * (term.op == "/")
            if term.op in "+*":
                yield _Change(self._size_of_leaving_out(first), f"leave out {first}", second)
        yield from (
            _Change(size, f"write {other} for {term}", other) for size, other in others if str(other) != str(term)
        )
        if is_a_term:
            is_stated = self._is_stated(term)
            yield from (change._replace(size=change.size + is_stated) for change in self._of_a_term(term))

    def _of_a_term(self, term: Term) -> Iterator[_Change]:
        yield _Change(0, f"change the sign of {term}", _negated(term))
        factors = [
            (1, _number("2")),
            (1, Term("name", text="pi")),
            (2, _number("4")),
            (2, _number("1000")),
            (2, _number("3600")),
        ]
        kind = self._link.vocabulary.kind(term.text) if term.op == "name" else None
        if kind and kind.absolute:  # a multiple of a temperature means nothing
            return
        if self._is_unbalanced:  # then a number that happens to be a length is no mend
            factors = []
        names = self._names if meanings_in(term) else []  # a name has no place in bare arithmetic
        for size, factor in (*factors, *((3, name) for name in names)):
            yield _Change(size, f"multiply {term} by {factor}", _times(factor, term))
            yield _Change(size, f"divide {term} by {factor}", Term("/", (term, factor)))
        for name in names:
            yield _Change(3, f"add {name} to {term}", Term("+", (name, term)))
            yield _Change(3, f"subtract {name} from {term}", Term("-", (term, name)))

    def changes(self, term: Term, is_a_term: bool = True) -> Iterator[_Change]:
        if term.op == "dx" or (term.op == "d" and not is_a_term):
            return
        yield from self._here(term, is_a_term)
        for index, argument in enumerate(term.args[: 1 if term.op == "^" else 0 if term.is_a_name else None]):
            for size, words, changed in self.changes(
                argument, term.op in ("+", "-", "call", "integral") and argument.op != "dx"
            ):
                yield _Change(size, words, term._replace(args=(*term.args[:index], changed, *term.args[index + 1 :])))


def is_near(link: Link, world: World) -> bool:
    setting = link.setting(world)
    if link.free or link.may_be_a_condition:
        return True
    left, right = link.value(link.left, setting), link.value(link.right, setting)
    return bool(np.any(np.abs(left - right) <= _NEAR * np.max(np.abs(left)) + link.reading.is_temperature))


def mend_for(link: Link, worlds: Sequence[World], is_first: bool) -> Mend | None:
    """The `worlds` are those in which it would do, the person's own last.

    Unless the link `is_first` in its chain, its left side is known to be right.
    """
    if link.right.is_an_amount and link.sign in "=≈" and not (link.varies and link.profiles):
        if (number := worked_out(link, worlds[-1])) is None or str(number) == str(link.right):
            return None
        typed = link.right.text.replace(",", "")
        is_swapped = sorted(number.text) == sorted(typed) and number.text.find(".") == typed.find(".")
        return Mend(
            f"write {number} for {link.right}" + ", whose digits are swapped" * is_swapped, replace(link, right=number)
        )
    search, deadline = Search(link, worlds[-1]), seconds_used() + _SECONDS
    with np.errstate(all="ignore"):
        found = [(change, replace(link, right=change.term)) for change in search.changes(link.right)]
        if is_first and not link.left.is_a_name:
            found += [(change, replace(link, left=change.term)) for change in search.changes(link.left)]
        mends = list[Mend]()
        for change, changed in sorted(found, key=lambda pair: pair[0].size):
            if seconds_used() > deadline or any(mend.cost < change.size for mend in mends):
                break
            misfit = min((changed.misfit(world) for world in worlds if is_near(changed, world)), default=np.inf)
            if misfit <= 1 and not _is_circular(changed) and not imbalance(changed, worlds[-1]):
                mends.append(Mend(change.words, changed, cost_of(change.size, misfit)))
    return min(mends, key=lambda mend: (mend.cost, len(f"{mend.link.left}{mend.link.right}")), default=None)


def cost_of(size: int, misfit: float) -> float:
    """A change that only just fits may do so by chance, so a larger one that fits well is preferred to it."""
    return size + round(4 * misfit) / 2


def _is_circular(link: Link) -> bool:
    return str(link.left) == str(link.right) or (link.left.is_a_name and link.left.text in meanings_in(link.right))
