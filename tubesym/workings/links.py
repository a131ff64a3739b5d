"""Does one link of a chain hold in a World? The tolerance is what the rounding of its numbers and names can do."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..maths.evaluate import Array
from ..result.working import Term
from .arithmetic import Setting
from .readings import Reading, has_a_bare_number
from .vocabulary import Vocabulary, places_in
from .worlds import Fact, World

_FRACTIONS = np.array([0.0902, 0.2361, 0.4721, 0.6180, 0.8541])  # of a piece, where no formula is likely to be special
_MOST_PIECES = 12
_EXACT = 1e-6  # of a value of the true solution: far above the errors of doubles, quadrature and differences
_CARRIED = 5e-4  # of a value that the person has stated, who may have carried more digits than they show
_IN_SYMBOLS = 0.0015  # of any other value in a formula, as earlier rounding leaves it
_BY_HAND = 0.003  # of one that is compared with a number: a few steps that are not shown, each to three figures
_TRUNCATED = 0.001  # of a printed result, besides half of its last digit
_TRUNCATED_KELVINS = 0.03  # the same for a temperature
_ROUGHLY = 0.01  # what ≈ adds
_CEILING = 0.05  # the most that rounding excuses, however few digits are written
_NUDGE = 1e-6  # relatively; the step of a difference quotient


def varies(term: Term, vocabulary: Vocabulary) -> bool:
    """Does its value depend on x?"""
    if term.op == "integral":
        return len(term.args) == 1 or any(varies(end, vocabulary) for end in term.args[1:])
    if term.op == "name":
        return term.text == "x" or vocabulary.is_a_profile(term.text)
    if term.op == "at" and not vocabulary.is_a_profile(term.text):
        return False
    return any(varies(argument, vocabulary) for argument in term.args)


def _holds_the_position(term: Term) -> bool:
    """Other than as the argument of a profile."""
    return term.op != "at" and ((term.op, term.text) == ("name", "x") or any(map(_holds_the_position, term.args)))


def meanings_in(*terms: Term) -> list[str]:
    names = (each.text.lstrip("-") for term in terms for each in term.walk() if each.op in ("name", "at"))
    return [name for name in dict.fromkeys(names) if name != "pi"]


def meanings_behind(facts: Sequence[Fact], *terms: Term) -> list[str]:
    """Those in the terms, and in any definition of those, and so on."""
    found = meanings_in(*terms)
    for name in found:
        definitions = (fact.definition for fact in facts if fact.name == name and fact.definition)
        found += [each for each in meanings_in(*definitions) if each not in found]
    return found


def figures(number: Term) -> int:
    digits = re.match(r"[-\d., ]*", number.text)
    plain = re.sub(r"[-, ]", "", digits[0] if digits else "")
    return len((plain.replace(".", "") if "." in plain else plain.rstrip("0")).lstrip("0"))


def half_unit(number: Term) -> float:
    """Of its last digit. The zeros that end a whole number only hold places, down to two figures."""
    assert number.value is not None
    size, half = abs(float(number.value.number)), float(number.value.last_digit) / 2
    if figures(number) <= 2 and size >= 100 and "." not in number.text:
        half = max(half, 10 ** np.floor(np.log10(size) - 1) / 2)
    return half


def _inner_numbers(term: Term, is_a_power: bool = False) -> Iterator[tuple[Term, bool]]:
    if term.is_an_amount:
        yield term, is_a_power
    for index, argument in enumerate(term.args):
        yield from _inner_numbers(argument, term.op == "^" and index == 1)


@dataclass(frozen=True, eq=False)
class Link:
    left: Term
    sign: str
    right: Term
    reading: Reading
    vocabulary: Vocabulary

    @cached_property
    def meanings(self) -> list[str]:
        return meanings_in(self.left, self.right)

    @cached_property
    def varies(self) -> bool:
        return self.reading.position is None and (
            varies(self.left, self.vocabulary) or varies(self.right, self.vocabulary)
        )

    @cached_property
    def profiles(self) -> list[str]:
        return [name for name in self.meanings if self.vocabulary.is_a_profile(name)]

    @property
    def may_be_a_condition(self) -> bool:
        """As dTs/dx = 0 is: true at the hottest point alone. A formula for a profile or its slope never is."""
        is_zero = any(side.value is not None and side.value.number == 0 for side in (self.left, self.right))
        is_along = self.vocabulary.worked.along is not None
        return is_along and self.varies and (is_zero or not set(self.profiles) - self.vocabulary.uniform)

    @cached_property
    def _is_numerical(self) -> bool:
        numbers = (number for side in (self.left, self.right) for number, _ in _inner_numbers(side))
        return not meanings_in(self.left) or not meanings_in(self.right) or any(figures(each) > 2 for each in numbers)

    @property
    def free(self) -> str:
        """A constant of integration is free in a formula for a profile, and wherever it has not yet been met."""
        constant = self.reading.constant
        is_free = (self.varies and bool(self.profiles)) or constant not in self.vocabulary.constants
        return constant if constant in self.meanings and is_free else ""

    def setting(self, world: World, x: Array | None = None) -> Setting:
        """By default at a few points on each piece of the tube."""
        setting = Setting(world, self.vocabulary, self.reading.system, np.zeros(1))
        if x is not None:
            return replace(setting, x=x)
        if self.reading.position is not None:
            return replace(setting, x=np.ravel(setting.in_metres(setting(self.reading.position))))
        if not self.varies:
            return setting
        if world.worked.along is None:
            return replace(setting, x=places_in(world.worked, world.values, _FRACTIONS))
        pieces, stretch = world.worked.axial.pieces[:_MOST_PIECES], world.values["L"] / float(world.worked.values["L"])
        places = [float(piece.start) + float(piece.end - piece.start) * _FRACTIONS for piece in pieces]
        return replace(setting, x=stretch * np.concatenate(places))

    def value(self, side: Term, setting: Setting) -> Array:
        reading = self.reading
        if side.value is not None and side.value.unit_text:
            return setting.amount(side, reading.is_temperature)
        if reading.unit is not None and has_a_bare_number(side):
            return reading.system.number(setting(side), reading.unit, reading.is_temperature)
        return setting(side)

    def gap(self, setting: Setting) -> Array:
        return np.asarray(self.value(self.left, setting) - self.value(self.right, setting))

    def solved_for(self, name: str, setting: Setting, start: Array | float) -> Array:
        """The value of `name` at which the link holds, by Newton's method; nan if none is found."""

        def gap(value: Array) -> Array:
            if name == "x":
                return self.gap(replace(setting, x=value))
            return self.gap(replace(setting, forced={**setting.forced, name: value}))

        value = np.asarray(start, dtype=float)
        size = np.abs(value) + (value == 0)
        for _ in range(40):
            here, nudge = gap(value), _NUDGE * (np.abs(value) + size)
            step = here * nudge / (here - gap(value + nudge))
            for _ in range(8):  # back from where a root or a logarithm is not real
                if not np.any(is_lost := np.isfinite(step) & ~np.isfinite(gap(value + step))):
                    break
                step = np.where(is_lost, step / 4, step)
            value = value + step
            if not np.any(is_moving := np.abs(step) > nudge):
                break
        return np.where(is_moving, np.nan, value)

    def with_its_constant(self, setting: Setting, at: Array | None = None) -> Setting:
        """With the free constant chosen so that the link holds at the first point, or `at` another."""
        if not self.free:
            return setting
        there = replace(setting, x=np.asarray(setting.x)[..., :1] if at is None else at)
        return replace(setting, forced={self.free: self.solved_for(self.free, there, 1.0)})

    def misfit(self, world: World) -> float:
        """1 or less if it holds: all along one piece of the tube, or else at the hottest or coldest point."""
        with np.errstate(all="ignore"):
            found = self._misfit(self.setting(world))
            for name in ("x_max", "x_min") if found > 1 and self.may_be_a_condition else ():
                if 0 < world.values[name] < world.values["L"] or (name in world.said and not self.profiles):
                    found = min(found, self._misfit(self.setting(world, np.array([world.values[name]])), name))
            for end in (0.0, 1.0) if found > 1 and self._may_be_a_boundary_condition else ():
                place = places_in(world.worked, world.values, np.array([end]))
                found = min(found, self._misfit(self.setting(world, place)))
        return found

    @property
    def _may_be_a_boundary_condition(self) -> bool:
        """Across a section, `flux = k dT/dr` is written for the wall alone, and `dT/dr = 0` for the axis."""
        sides = (self.left, self.right)
        is_a_formula = any(side.op == "at" for side in sides) or any(map(_holds_the_position, sides))
        return self.vocabulary.worked.along is None and self.varies and not is_a_formula and not self.free

    def _misfit(self, setting: Setting, place: str = "") -> float:
        doubts = {key: doubt for key, doubt in self._doubts(setting) if doubt}
        rows = np.eye(len(doubts) + 2)[:, 2:, None]  # the first has no shift, and the second one of x
        shifted = replace(setting, shifts={key: doubt * rows[:, n] for n, (key, doubt) in enumerate(doubts.items())})
        if place:
            shifted = replace(shifted, x=setting.x + self._doubt(place, setting) * (np.arange(len(rows)) == 1)[:, None])
        shifted = self.with_its_constant(shifted)
        shape = (len(rows), len(setting.x))
        left, right = (np.broadcast_to(self.value(side, shifted), shape) for side in (self.left, self.right))
        gaps, size = left - right, np.maximum(np.abs(left[0]), np.abs(right[0]))
        allowed = np.nansum(np.abs(gaps[1:] - gaps[0]), axis=0) + 1e-11 * size + 1e-300
        if self.sign == "≈" and not self.reading.is_temperature:
            allowed += _ROUGHLY * size
        excess = {"<": gaps[0], "≤": gaps[0], ">": -gaps[0], "≥": -gaps[0]}.get(self.sign, np.abs(gaps[0]))
        pieces = max(len(setting.x) // len(_FRACTIONS), 1)
        worst = excess.reshape(pieces, -1).max(axis=1) / allowed.reshape(pieces, -1).max(axis=1)
        return float(np.nan_to_num(worst, nan=np.inf).min())

    def _doubts(self, setting: Setting) -> Iterator[tuple[object, float]]:
        """How far each number and each name may be off."""
        for side in (self.left, self.right):
            for number, is_a_power in _inner_numbers(side):
                yield (
                    id(number),
                    self._of_a_result(number) if number is side else self._of_a_number(number, is_a_power, setting),
                )
        for name in meanings_behind(list(setting.world.said.values()), self.left, self.right):
            if name != "x" and name not in (self.free, *(each.text for each in self._integrals())):
                yield name, self._doubt(name, setting)

    def _integrals(self) -> Iterator[Term]:
        return (term for side in (self.left, self.right) for term in side.walk() if term.op == "integral")

    def _of_a_result(self, number: Term) -> float:
        assert number.value is not None
        size = abs(float(number.value.number))
        if self.reading.is_temperature:
            return min(half_unit(number), max(0.5 + (self.sign == "≈"), _BY_HAND * size)) + _TRUNCATED_KELVINS
        return min(half_unit(number), _CEILING * size) + _TRUNCATED * size

    def _of_a_number(self, number: Term, is_a_power: bool, setting: Setting) -> float:
        """A short number is exact, unless it is a rounding of one that the person has stated."""
        assert number.value is not None
        size, half = abs(float(number.value.number)), half_unit(number)
        if is_a_power:
            return half if number.text.endswith(("33", "67")) else 0.0
        if self.vocabulary.is_a_given_number(size) or (size < 10 and size == int(size) and "." not in number.text):
            return 0.0
        if figures(number) > 2:
            return half
        gaps = (abs(size - abs(printed)) for fact in setting.world.facts for printed in fact.printed)
        return max((gap for gap in gaps if gap <= min(half, _CEILING * size)), default=0.0)

    def _doubt(self, name: str, setting: Setting) -> float:
        """In SI; for a profile or a name of the writer's, as a share."""
        world, fact, kind = setting.world, setting.world.said.get(name), self.vocabulary.kind(name)
        share = _BY_HAND if self._is_numerical else _IN_SYMBOLS
        if world.is_true or (self.vocabulary.is_given(name) and not fact) or name in self.vocabulary.uniform:
            share = _EXACT
        elif fact and fact.value is not None:
            share = _CARRIED
        if kind is None:
            return share if not fact or not fact.definition else fact.rounding * (not world.is_true)
        has_tables = self._is_numerical and share == _BY_HAND
        if self.vocabulary.is_a_profile(name):
            gauge = "q" if has_tables and world.values.get("q") else ""
            return share + (world.table_errors.get(gauge, 0) / abs(world.values["q"]) if gauge else 0)
        value = float(np.ravel(replace(setting, shifts={}).in_si(name))[0])
        origin = world.values.get("Tmi", world.values.get("Tm", 0)) if kind.absolute else 0
        doubt = share * abs(value - origin) + _EXACT**2 * abs(value) + (fact.rounding if fact else 0)
        return doubt + (world.table_errors.get(name, 0) if has_tables else 0)
