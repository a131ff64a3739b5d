"""Draw the varied values of each version, and measure what copying another's answers would earn."""

import math
import random
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from ..answers.scheme import markings
from ..errors import Caution, ProblemError
from ..maths.evaluate import Array
from ..problem.display import as_printed
from ..reader.notation.numbers import read_value
from ..reader.problem import Problem
from ..solver.variation import resolved
from ..solver.worked import Worked

Changes = dict[str, str]  # the typed value of each varied input
NEIGHBOURS = 2  # on either side in the list
_WIDER = 2.0  # the judge also excuses coarse rounding and other tables, so versions keep this many margins apart
_IMPOSSIBLE = 1e9  # points; more than any version shares with its neighbours
_COPIED = 0.02  # a larger share of the points for copying earns a warning


def in_order(problem: Problem, seed: int, count: int) -> Iterator[Changes]:
    axes = problem._reading.varied
    total = math.prod(axis.count for axis, _ in axes)
    draw, taken, seen = random.Random(seed), set[int](), set[tuple[str, ...]]()
    while len(taken) < min(total, 20 * count + 50):
        number = draw.randrange(total)
        taken.add(number)
        changes = {}
        for axis, kind in axes:
            number, index = divmod(number, axis.count)
            changes[axis.name] = axis.typed(index, kind)
        if tuple(changes.values()) not in seen:
            seen.add(tuple(changes.values()))
            yield changes


class Credit:
    """What earns credit for each answer, as shares of its distance from the inlet temperature or from zero."""

    def __init__(self, parts: Sequence[Worked]) -> None:
        self.answers: list[tuple[Worked, str]] = []
        self._windows: list[tuple[Array, float]] = []
        for worked in parts:
            for marking in markings(worked, with_slips=False):
                origin = float(self.origin(worked, marking.name, worked.values))
                size = marking.value - origin or 1.0
                centres = [
                    (value - origin) / size for value in (marking.value, *(each for _, each in marking.accepted))
                ]
                self.answers.append((worked, marking.name))
                self._windows.append((np.array(centres), marking.margin / abs(size)))
        self.points = np.array([float(worked.case.authored.points_for(name)) for worked, name in self.answers])

    @staticmethod
    def origin(worked: Worked, name: str, values: Mapping[str, Array]) -> Array:
        return np.asarray(values.get("Tmi", values.get("Tm", 0.0)) if worked.case.kind(name).absolute else 0.0)

    def earned(self, own: Array, origins: Array, copied: Array, widening: float = 1.0) -> Array:
        """For each answer on the last axis: does `copied` earn credit where `own` is right?"""
        own, origins, copied = np.broadcast_arrays(own, origins, copied)
        found = np.zeros(own.shape, bool)
        for n, (centres, margin) in enumerate(self._windows):
            size, gap = (own - origins)[..., n, None], (copied - origins)[..., n, None]
            found[..., n] = (np.abs(gap - centres * size) <= widening * margin * np.abs(size)).any(-1)
        return found


class Draws:
    """For one problem. Without `is_apart`, they come in the seed's own order."""

    def __init__(
        self, problem: Problem, credit: Credit, seed: int, count: int, is_apart: bool, may_repeat: bool
    ) -> None:
        self._credit, self._is_apart, self._may_repeat = credit, is_apart, may_repeat
        total = math.prod(axis.count for axis, _ in problem._reading.varied)
        if total < count and not may_repeat:
            cause = f"it allows only {total} different versions"
            raise ProblemError(cause, "Add values, or ask for fewer", key="vary", file=problem._file)
        self._candidates = list(in_order(problem, seed, count))
        self._uses, self._chosen = np.zeros(len(self._candidates)), dict[int, int]()  # the candidate at each place
        if is_apart:
            self._values, self._origins = self._estimates(problem)
            self._varies = np.nan_to_num(np.nanstd(self._values, axis=0)) > 0
            self._uses[np.isnan(self._values).any(-1)] = count  # tried only when nothing else is left
            self._crowding = np.zeros(len(self._candidates))

    def _estimates(self, problem: Problem) -> tuple[Array, Array]:
        """Each candidate's answers, on arrays."""
        kinds = {axis.name: kind for axis, kind in problem._reading.varied}
        inputs = {
            name: np.array([float(read_value(each[name]).si(kinds[name])) for each in self._candidates])
            for name in kinds
        }
        values, origins = np.zeros((2, len(self._candidates), len(self._credit.answers)))
        for worked in {id(worked): worked for worked, _ in self._credit.answers}.values():
            columns = {n: name for n, (own, name) in enumerate(self._credit.answers) if own is worked}
            changes = {
                name: each for name, each in inputs.items() if name in (*worked.case.values, *worked.case.targets)
            }
            with suppress(ProblemError, KeyError):
                found = resolved(worked, changes, columns.values()).values
                for n, name in columns.items():
                    values[:, n], origins[:, n] = found[name], self._credit.origin(worked, name, found)
        return values, origins

    def _shared_with(self, candidate: int) -> Array:
        """For each candidate, the points that it and this one could earn from each other."""
        one, every = (self._values[candidate], self._origins[candidate]), (self._values, self._origins)
        either = self._credit.earned(*one, self._values, _WIDER) | self._credit.earned(*every, one[0], _WIDER)
        return np.asarray((either & self._varies) @ self._credit.points)

    def take(self, place: int) -> Changes | None:
        """The values for this place in the list. Any that it had before would not do. None if none are left."""
        if place in self._chosen:
            self._uses[self._chosen.pop(place)] = np.inf
        is_free = np.isfinite(self._uses)
        if not self._may_repeat:
            is_free[list(self._chosen.values())] = False
        if not is_free.any():
            return None
        keys = [self._uses]
        if self._is_apart:
            near = (self._chosen.get(place + step) for step in range(-NEIGHBOURS, NEIGHBOURS + 1))
            shared = sum((self._shared_with(each) for each in near if each is not None), np.zeros(len(is_free)))
            keys = [self._crowding, self._uses, shared + np.isnan(self._values).any(-1) * _IMPOSSIBLE]
        chosen = self._chosen[place] = int(np.lexsort([*keys, ~is_free])[0])
        self._uses[chosen] += 1
        if self._is_apart:
            self._crowding += self._shared_with(chosen)
        return self._candidates[chosen]


def copying(problem: Problem, credit: Credit, answers: Array, origins: Array, is_apart: bool) -> Iterator[Caution]:
    """`answers` has a row for each version, in the order of the list."""
    if len(answers) < 2 or not credit.points.sum():
        return
    steps = [step for step in range(-NEIGHBOURS, NEIGHBOURS + 1) if 0 < abs(step) < len(answers)]
    pairs = np.array([(n, n + step) for step in steps for n in range(len(answers)) if 0 <= n + step < len(answers)])
    earned = credit.earned(answers[pairs[:, 0]], origins[pairs[:, 0]], answers[pairs[:, 1]]).mean(0)
    if (share := earned @ credit.points / credit.points.sum()) > _COPIED:
        same = [name for (_, name), each in zip(credit.answers, earned, strict=True) if each == 1]
        remedy = "Widen the ranges under [vary]." if is_apart else "Add --apart to draw versions further apart."
        if same:
            remedy = (
                f"{', '.join(dict.fromkeys(same))} hardly differs between versions: vary an input that it rests on."
            )
        message = f"{problem.title}: copying a neighbour's answers would earn about {100 * share:.0f} % of the points."
        yield Caution("copying", f"{message} {remedy}")


def typed_literally(problem: Problem) -> Iterator[Caution]:
    """A statement that holds a varied value as a number would show every student the original's."""
    texts = [problem._reading.texts, *(case.texts for case in problem._cases.values())]
    statements = " ".join(each.get("statement", "") for each in texts)
    for axis, _ in problem._reading.varied:
        for typed in {case.typed[axis.name] for case in problem._cases.values() if axis.name in case.typed}:
            digits = ",? ?".join(f"{float(abs(typed.number)):.12g}".replace(".", "_")).replace("_", "[.,]")
            unit = re.escape(as_printed(typed.unit_text).lstrip("°")[:1]) or "(?!\\d)"
            if literal := re.search(rf"(?<![\w.,]){digits}(?:[.,]?0*)?[ -]?(?:°|deg ?)?{unit}\S*", statements):
                message = (
                    f'{problem.title}: the statement says "{literal[0].rstrip(".,;")}", and {axis.name} is varied.'
                )
                yield Caution(
                    "stale-statement", f"{message} Write {{{axis.name}}} there, so that each version shows its own."
                )
                break
