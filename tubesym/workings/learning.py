"""What a statement says, as Facts from which the person's later lines may follow."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..answers.books import FIRST_GUESS, ZERO_CELSIUS
from ..quantities.spelling import ascii_name
from ..result.working import Term
from .arithmetic import systems_for
from .beliefs import Beliefs
from .links import Link, half_unit, meanings_behind, meanings_in, varies
from .readings import Reading
from .vocabulary import Vocabulary, places_in
from .worlds import GRID, Fact, World, running_integral

_PASSES = 30  # of Picard's iteration on a person's own differential equation; enough for an NTU of 8
_MOST_ROUNDING = 0.02  # of a stated value; more is no rounding that a later line may lean on


def subject_of(link: Link) -> str:
    """The name that the link works out: on the left if possible, and the latest there in the order of the work."""
    vocabulary, worked = link.vocabulary, link.vocabulary.worked
    if link.left.is_a_name and link.left.text != "x":
        return link.left.text.lstrip("-")
    profiles = [name for name in link.profiles if name not in vocabulary.uniform]
    profiles.sort(key=lambda name: name.removesuffix("(x)") in worked.case.profiles)  # what is prescribed comes last
    if link.varies:
        return next(
            iter([*(name for name in _with_slopes(link) if name in profiles), *profiles, "x_max" * bool(worked.along)])
        )
    order = [*vocabulary.own, *vocabulary.derived, *worked.options, *worked.model.outputs, *worked.case.unknowns]
    for side in (link.left, link.right):
        if found := [name for name in meanings_in(side) if name in order and not vocabulary.is_given(name)]:
            return max(found, key=order.index)
    return next(reversed(meanings_in(link.left)), "")  # all are given, so one of them was miscopied


def _written_out(term: Term, world: World) -> Term:
    """With the definition of each of the writer's names in its place."""
    fact = world.said.get(term.text) if term.is_a_name else None
    if fact and fact.definition:
        return _written_out(fact.definition, world)
    return term._replace(args=tuple(_written_out(argument, world) for argument in term.args))


def _with_slopes(link: Link) -> list[str]:
    slopes = (term for side in (link.left, link.right) for term in side.walk() if term.op == "d")
    return meanings_in(*slopes)


class Learner:
    def __init__(self, beliefs: Beliefs, vocabulary: Vocabulary) -> None:
        self._beliefs, self._vocabulary = beliefs, vocabulary
        self._profiles: dict[str, Link] = {}  # the formula in which each constant of integration was last free

    def learn(self, reading: Reading, line: int, origin: int | None) -> None:
        """`origin` is the wrong line or the guess from which the statement comes, if it is not sound."""
        sides, vocabulary = reading.chain.sides, self._vocabulary
        equals = next((index for index, sign in enumerate(reading.chain.signs) if sign not in "=≈"), len(sides) - 1)
        link = Link(sides[0], "=", sides[equals], reading, vocabulary)
        with np.errstate(all="ignore"):
            if reading.defines is not None:
                facts = self._definition(link, line, origin)
            else:
                facts = self._said(link, line, origin) if equals else iter(())
            for fact in facts:
                self._beliefs.facts.append(fact)

    def _definition(self, link: Link, line: int, origin: int | None) -> Iterator[Fact]:
        assert link.reading.defines is not None
        name, last = ascii_name(link.reading.defines.text), link.right
        formula = last if link.reading.unit is not None else link.left
        formula = self._beliefs.with_names(formula, [])
        if name in meanings_behind(self._beliefs.facts, formula, last):  # it would be defined by itself
            return
        self._vocabulary.own[name] = varies(formula, self._vocabulary)
        printed, rounding = _printed(last), 0.0
        if last.value and last.value.number:
            rounding = min(half_unit(last) / abs(float(last.value.number)), _MOST_ROUNDING)
        yield Fact(name, line, rounding=rounding, definition=formula, printed=printed)
        if origin is not None:
            yield Fact(name, line, origin, rounding=rounding, definition=last, printed=printed)

    def _said(self, link: Link, line: int, origin: int | None) -> Iterator[Fact]:
        world = self._beliefs.honest if origin is None else self._beliefs.own
        if link.varies:  # what is said of theta = Ts - Tm is said of Tm
            link = replace(link, left=_written_out(link.left, world), right=_written_out(link.right, world))
        vocabulary, subject = self._vocabulary, subject_of(link)
        if constant := link.free:
            vocabulary.constants.add(constant)
            vocabulary.own[constant], self._profiles[constant] = False, link
            yield Fact(constant, line, origin, constant=self._in_each_system(link, constant, world, np.zeros(1)))
        if link.left.op == "name":
            vocabulary.typed_as[link.left.text] = link.left.typed
        second = link.reading.chain.sides[1]
        if link.left.is_a_name and origin != line and meanings_in(second) and not link.varies and not link.free:
            self._beliefs.formulas[link.left.text] = second
        if origin is None:
            is_stated = (
                link.left.is_a_name and link.right.is_an_amount and not link.varies and subject not in vocabulary.own
            )
            if is_stated and (not vocabulary.is_given(subject) or subject in world.worked.model.missing):
                yield from self._value(link, subject, world, line, None)
        elif link.left.op == "at" and not link.varies:  # a point has no name, so it is given one
            yield from self._definition(
                replace(link, reading=replace(link.reading, defines=Term("name", text=str(link.left)))), line, origin
            )
        elif subject in vocabulary.own and not link.varies:
            found = self._in_each_system(link, subject, world, np.zeros(1))
            yield Fact(subject, line, origin, constant=found, printed=_printed(link.right))
            if formula := self._profiles.get(subject):
                yield from self._curve(formula, line, origin)
        elif subject.endswith("(x)") and link.varies:
            yield from self._curve(link, line, origin)
        elif link.varies and world.worked.along is None:  # along a tube, it would place the hottest point
            return
        elif subject and subject not in vocabulary.own and not vocabulary.is_a_profile(subject):
            yield from self._value(link, subject, world, line, origin)

    def _in_each_system(self, link: Link, name: str, world: World, x: np.ndarray) -> dict[str, float]:
        found = {}
        for system in systems_for(self._vocabulary.case):
            there = replace(link, reading=replace(link.reading, system=system))
            values = (there.solved_for(name, there.setting(world, place), 1.0).ravel()[0] for place in (x, None))
            found[system.scale] = float(next(filter(np.isfinite, values), np.nan))
        return found

    def _value(self, link: Link, name: str, world: World, line: int, origin: int | None) -> Iterator[Fact]:
        setting, kind = link.setting(world, None if not link.varies else np.zeros(1)), self._vocabulary.kind(name)
        start = float(np.ravel(setting.in_si(name))[0])
        starts = start * np.array([1, 0.3, 3, -1])  # a pole may lie between the right value and theirs
        value = float(next(filter(np.isfinite, link.solved_for("x" if link.varies else name, setting, starts)), np.nan))
        if not np.isfinite(value) or kind is None:
            return
        printed, rounding = [value, *[value - ZERO_CELSIUS] * kind.absolute], 0.0
        if link.left.is_a_name and (amount := link.right.value) and link.right.is_an_amount:
            printed += _printed(link.right)
            unit = amount.unit if amount.unit_text else link.reading.system.unit(kind)
            rounding = min(
                half_unit(link.right) * float(unit.factor), 0.5 if kind.absolute else _MOST_ROUNDING * abs(value)
            )
        yield Fact(name, line, origin, value, rounding, printed=tuple(printed))

    def _curve(self, link: Link, line: int, origin: int) -> Iterator[Fact]:
        """The profile that the person's formula gives, or their differential equation from the true inlet."""
        name, world = subject_of(link), self._beliefs.own
        if not name.endswith("(x)"):
            return
        setting = link.setting(world, places_in(world.worked, world.values, GRID))
        curve = setting.in_si(name) * np.ones_like(GRID)
        has_a_slope = name in _with_slopes(link)
        if has_a_slope and world.worked.along is None:  # its conditions stand at two ends, so it is not marched
            return
        if not has_a_slope:
            curve = link.solved_for(name, setting, curve)
        for _ in range(_PASSES if has_a_slope else 0):
            slope = link.solved_for(f"d{name}", replace(setting, forced={name: curve}), np.ones_like(GRID))
            before, curve = curve, curve[0] + running_integral(slope) * world.values["L"]
            if np.allclose(before, curve, rtol=1e-6):
                break
        if np.isfinite(curve[1:]).all():
            yield Fact(name, line, origin, curve=np.where(np.isfinite(curve), curve, curve[1]))

    def guess(self, reading: Reading, line: int) -> None:
        """A guess of the outlet also sets the temperature at which the properties are read."""
        self.learn(reading, line, line)
        world = self._beliefs.own
        if (fact := world.said.get("Tmo")) and fact.line == line and fact.value is not None:
            mean = (world.values["Tmi"] + fact.value) / 2
            is_fair = abs(mean - self._beliefs.honest.values.get("Tm_mean", np.nan)) <= FIRST_GUESS
            self._beliefs.facts.append(Fact("Tm_mean", line, None if is_fair else line, mean))


def _printed(side: Term) -> tuple[float, ...]:
    if not side.is_an_amount or side.value is None:
        return ()
    return float(side.value.number), float(side.value.number * side.value.unit.factor)
