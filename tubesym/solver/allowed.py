"""The values of one input that keep every limit. The part itself is solved at the first limit that is reached."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..errors import Caution, ProblemError, listing
from ..maths.evaluate import Array, Values, as_floats, mp
from ..model.cautions.all_rules import cautions_at, names_read
from ..model.cautions.rule import Points
from ..model.forward import QUICK, forward
from ..model.graph import Model
from ..model.unknowns.goal import Goal
from ..model.unknowns.scan import trials_and_roots
from ..problem.case import Case
from ..problem.points import SCALE
from ..result.check import measured
from ..result.margins import Allowed, End, Interval, in_words
from .margins import add_requirements
from .solve import solve_case
from .trials import trial_values, typical
from .worked import Worked

_BESIDE_AN_END = 1e-4  # relatively; far beyond the error of the scan
_JUMP = 1e-5  # of a bound; a smooth margin changes far less across an end that has been narrowed
_OTHER_TRIAL = 1.07  # times each trial value; a margin that this changes rests on an input that is not given
_SAME_ROOT = 1e-6  # relatively; the scan marches quickly, and is good to 1e-7
_HALVINGS, _PARTS = 9, 17  # each of so many rounds narrows an end 16 times


class _Scan:
    """Each limit's margin along the input's whole range."""

    def __init__(self, case: Case) -> None:
        self.case, self.name = case, case.free
        model = Model(case)
        self._inputs = as_floats(model.values | next(iter(trial_values(model))))
        self.model = model
        self._names = [limit.name for limit in case.limits]
        if lacking := [name for name in self._names if name not in (*model.known, self.name)]:
            raise ProblemError(f"{lacking[0]} is no result of this problem", "Limit one that it has", key="require")
        goals = (Goal(model, self._inputs, {each.name: np.asarray(float(each.bound))}) for each in case.limits)
        scans = [trials_and_roots(goal, self.name) for goal in goals]
        roots = np.unique([root for _, own in scans for root in own])
        trials = np.unique(np.concatenate([*(own for own, _ in scans), (roots[1:] + roots[:-1]) / 2]))
        is_at_a_root = np.isclose(trials[:, None], roots, rtol=_SAME_ROOT, atol=0).any(1)  # where noise decides
        self.trials = trials[~is_at_a_root]
        self._margins = self.margins(self.trials)
        self._refuse_what_is_missing()

    def _refuse_what_is_missing(self) -> None:
        if not (missing := self.model.missing):
            return
        other = self.margins(self.trials, {name: self._inputs[name] * _OTHER_TRIAL for name in missing})
        if np.any(np.abs(other - self._margins) > _SAME_ROOT * (1 + np.abs(other))):
            raise ProblemError(
                "the limits rest on an input that is not given", f"Give {listing(missing)}", key="require"
            )

    def margins(self, trials: Array, changes: Values | None = None) -> Array:
        """A row for each limit; nan where the problem has no solution."""
        goal = Goal(self.model, {**self._inputs, **(changes or {})}, dict.fromkeys(self._names, np.zeros(())))
        values = dict(zip(goal.targets, goal.misses({self.name: trials})[0], strict=True))
        return np.array([limit.margin(values[limit.name]) for limit in self.case.limits])

    def _end(self, inside: float, outside: float, rows: list[int]) -> End:
        for _ in range(_HALVINGS):
            trials = np.linspace(inside, outside, _PARTS)
            margins = self.margins(trials)[rows]
            first = max(int(np.argmin(np.append(np.all(margins[:, :-1] >= 0, axis=0), False))), 1)
            inside, outside, beyond = trials[first - 1], trials[first], margins[:, first]
        if np.isnan(beyond).any():
            return End(float(inside), None)
        row = int(beyond.argmin())
        limit, leap = self.case.limits[rows[row]], margins[row, first - 1] - beyond[row]
        return End(float(inside), limit, is_a_jump=leap > _JUMP * (abs(float(limit.bound)) or 1))

    def warnings(self) -> list[str]:
        """The codes of those that some allowed trial earns."""
        trials = self.trials[(self._margins >= 0).all(0)]
        names = [name for name in names_read(self.model) if name in self.model.known]
        state = forward(self.model, {**self._inputs, self.name: trials}, names, QUICK)
        has_numbers = {name for name in state.values if self.model.upstream([name]).isdisjoint(self.model.missing)}
        return sorted({each.code for each in cautions_at(Points(self.model, state, has_numbers)) if np.any(each.where)})

    def intervals(self, rows: list[int]) -> Iterator[Interval]:
        """Where these limits all hold."""
        holds = np.concatenate([[False], (self._margins[rows] >= 0).all(0), [False]])
        changes, trials = np.flatnonzero(holds[1:] != holds[:-1]), self.trials
        for start, stop in zip(changes[::2], changes[1::2], strict=True):
            low = self._end(trials[start], trials[start - 1], rows) if start else None
            yield low, self._end(trials[stop - 1], trials[stop], rows) if stop < len(trials) else None


def _nothing_is_allowed(scan: _Scan) -> ProblemError:
    """Names the fewest limits that clash."""
    case, rows = scan.case, list(range(len(scan.case.limits)))
    for row in list(rows):
        others = [each for each in rows if each != row]
        if others and next(scan.intervals(others), None) is None:
            rows = others
    needs = []
    for row in rows:
        alone = listing([in_words(case, scan.name, interval) for interval in scan.intervals([row])] or [""], "or")
        needs.append(f"{case.limits[row].text} " + (f"needs {scan.name} {alone}" if alone else "never holds"))
    cause = f"no value of {scan.name} is allowed: {listing(needs)}"
    return ProblemError(cause, "Relax a limit, or change another input", key="require")


def _at_the_limit(case: Case, end: End) -> Worked | None:
    """Solved for the input as an unknown. None if that leads elsewhere, as at a jump or to another root."""
    with suppress(ProblemError):
        if (limit := end.limit) and limit.name != case.free and not end.is_a_jump:
            worked = solve_case(replace(case, unknowns=(case.free,), targets={limit.name: limit.bound}, limits=()))
            if abs(worked.values[case.free] - end.value) <= _SAME_ROOT * abs(end.value):
                if not limit.bound:  # or the search's last error would be printed as its value
                    worked.values[limit.name] = mp.zero
                return worked
    return None


def _with_the_value(case: Case, value: float) -> Case:
    return replace(case, values={**case.values, case.free: Fraction(value)}, unknowns=(), limits=())


def _disagreements(case: Case, intervals: Sequence[Interval]) -> int:
    """At how many ends a solve just inside, and another just outside, say otherwise than the scan."""

    def is_allowed(value: float) -> bool:
        with suppress(ProblemError):
            found = solve_case(_with_the_value(case, value), checked=False)
            return all(limit.margin(float(found.values[limit.name])) >= 0 for limit in case.limits)
        return False

    values, count = [end.value for interval in intervals for end in interval if end], 0
    for interval in intervals:
        for end, inward in zip(interval, (1, -1), strict=True):
            if end and end.limit and end.value:
                gaps = [abs(end.value - other) / 3 for other in values if other != end.value]
                step = inward * min([_BESIDE_AN_END * abs(end.value), *gaps])
                count += not is_allowed(end.value + step) or is_allowed(end.value - step)
    return count


def _well_within(interval: Interval, usual: float) -> float:
    low, high = interval
    if low and high:
        return (low.value + high.value) / 2
    if low:
        return max(usual, low.value + abs(low.value) / 10)
    return min(usual, high.value - abs(high.value) / 10) if high else usual


def _as_reported(end: End | None, name: str, worked: Worked, there: Worked | None) -> End | None:
    """`there` is the part as solved at that end, if it could be. The heat rate is in proportion to its flux."""
    if end is None:
        return None
    if there is None:
        return replace(
            end,
            value=end.value * float(worked.values[name] / worked.values[worked.case.free])
            if name == "q"
            else end.value,
        )
    formula = there.closed_forms().get(name) if name in there.formulas and name != "q" else None
    spread = there.uncertainties[name].value if name in there.uncertainties else 0.0
    return replace(end, value=float(there.values[name]), formula=formula, spread=spread)


def solve_within_limits(case: Case) -> Worked:
    scan, name = _Scan(case), case.free
    intervals = list(scan.intervals(list(range(len(case.limits)))))
    if not intervals:
        raise _nothing_is_allowed(scan)
    ends = [end for interval in intervals for end in interval if end]
    solved: dict[End | None, Worked] = {end: worked for end in ends if (worked := _at_the_limit(case, end))}
    if solved:
        worked, note = next(iter(solved.values())), f"The solution is that at which {{{name}}} just reaches a limit."
    else:
        value = _well_within(intervals[0], typical(scan.model, name))
        worked = solve_case(_with_the_value(case, float(f"{value:.6g}")))
        note = f"The solution is that at {{{name}}} = {{={name}}}, as an example of what is allowed."
    worked.model.case = replace(worked.case, limits=case.limits, notes=(*worked.case.notes, note))
    worked.cautions = [each for each in worked.cautions if each.code != "several-solutions"]  # those are the other ends
    add_requirements(worked)
    if (
        case.is_inferred(name)
        and name in (SCALE, "flux")
        and worked.has("q")
        and worked.values["q"] * worked.values[name] > 0
    ):
        name = "q"  # which is what was asked for
    reported = [[_as_reported(end, name, worked, solved.get(end)) for end in interval] for interval in intervals]
    worked.allowed = Allowed(name, tuple((low, high) for low, high in reported))
    if codes := [code for code in scan.warnings() if code not in {each.code for each in worked.cautions}]:
        message = f"The limits alone set what is allowed. Parts of that range earn the warning {listing(codes, 'or')}"
        worked.cautions.append(
            Caution("within-range", f"{message}, so solve again at the value that you choose.", ("require",))
        )
    others = (other for other in solved.values() if other is not worked)
    worked.checks += [check for other in others for check in other.checks if not check.passed]
    method = "solved again to either side of each end"
    worked.checks.append(measured("Allowed range", _disagreements(case, intervals), 1e-9, method))
    return worked
