"""The parameter study: a family of profiles for a short list, and curves of results for a range."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import sympy as sp

from ..errors import ProblemError
from ..maths.evaluate import Array
from ..maths.symbols import Symbol
from ..physics.correlations import CORRELATIONS, LAMINAR_BELOW
from ..problem.authored import Plot
from ..problem.axis import Axis
from ..problem.display import DIGITS, amount_text
from ..quantities.allowed import is_possible
from ..quantities.kinds import DIFFERENCE, Kind
from ..result.check import Check
from ..result.pictures import CurveFamily, ResultCurves, ResultFamily
from ..result.steps import Amount, Listing, Says, Step, Words
from ..solver.solve import solve_case
from ..solver.worked import Worked
from ..studies.sweep import Sweep, axes_of, default_results, run_sweep
from ..studies.trends import Trend, crossings, trend
from .curves import curves_of

_SHORT_LIST = 6
_MOST_POINTS = 2000  # in a figure
_MOST_CROSSINGS = 3  # of one limit of Re
_MOST_COLUMNS, _MOST_PLOTS = 5, 4
_HEAT_IN = ("q", "qprime", "flux")  # negative for a loss, which falls as they rise


def _for_a_figure(axis: Axis) -> Axis:
    if axis.count > _MOST_POINTS and not axis.listed:
        axis = replace(axis, count=_MOST_POINTS, step=axis.step * (axis.count - 1) / (_MOST_POINTS - 1))
    return replace(axis, listed=tuple(sorted(axis.listed)))


class Study:
    """`steps` report each entry of the part's sweep. Each member of a short list is solved and checked in full."""

    def __init__(self, worked: Worked) -> None:
        self._worked, self._case = worked, worked.case
        self.steps: list[Step] = []
        self.failed_checks: list[Check] = []
        if not worked.case.sweep or (worked.case.is_along_tube and not worked.has("Tmo")):
            return
        results = default_results(worked)
        if not results:
            return
        axes, plots = {axis.name: axis for axis in axes_of(worked)}, worked.case.authored.plots
        for plot in plots:
            self._chosen(plot, axes)
        for axis in (
            axis for name, axis in axes.items() if not any(name in (each.against, each.curves) for each in plots)
        ):
            if axis.listed and axis.count <= _SHORT_LIST:
                names = [name for name in results if name in (*worked.wanted, "Ts_max", "Tmo")]
                self._family(axis, names[:_MOST_COLUMNS])
            else:
                extra = ["Ts_max"] if worked.model.wall.sets_flux else ["h", "dp"]
                names = [name for name in dict.fromkeys((*worked.wanted, "Tmo", "q", *extra)) if name in results]
                self._curves(axis, names[:_MOST_PLOTS])

    def _variant(self, name: str, value: Fraction) -> Worked | None:
        case = self._case
        if not is_possible(case.entry(name), np.array(float(value))):
            return None
        if name in case.targets:
            changed = replace(case, targets={**case.targets, name: value})
        else:
            changed = replace(case, values={**case.values, name: value})
        try:
            member = solve_case(changed)
        except ProblemError:
            return None
        where = f"{name} = {amount_text(case, value, case.kind(name), trim=True)}"
        self.failed_checks += [replace(c, name=f"{c.name}, at {where}") for c in member.checks if not c.passed]
        return member

    def _cell(self, member: Worked | None, name: str) -> Words:
        if member is None or name not in member.values:
            return ("no solution",)
        return (Amount(float(member.values[name]), self._case.kind(name)),)

    def _family(self, axis: Axis, names: list[str]) -> None:
        worked, varied = self._worked, axis.name
        base = {**self._case.values, **self._case.targets}[varied]
        notes = {value: f" ({label})" for value, label in zip(axis.listed, axis.labels, strict=True) if "%" in label}
        notes[base] = " (as given)"
        members = {value: self._variant(varied, value) for value in axis.listed if value != base} | {base: worked}
        members = dict(sorted(members.items()))
        rows = []
        for value, member in members.items():
            label = (Amount(float(value), self._case.kind(varied), trim=True), notes.get(value, ""))
            rows.append((label, *(self._cell(member, name) for name in names)))
        table = Listing(tuple((Symbol(name),) for name in (varied, *names)), tuple(rows))
        words = (f"The effect of {{{varied}}}, with the other given values held:",)
        self.steps.append(Step(f"table for {varied}", words, listing=table))
        solved = {float(value): member for value, member in members.items() if member}
        if worked.has_profile("Ts") and worked.has_profile("Tm"):
            family = CurveFamily(varied, tuple((value, curves_of(member)) for value, member in solved.items()))
            caption = f"Wall (left) and fluid (right) temperatures for each {{{varied}}}."
            if worked.model.tube.further:
                caption = f"Temperatures along the tube for each {{{varied}}}."
            if any(curves.hottest for _, curves in family.members):
                caption += " Dots mark the hottest points."
            self.steps.append(Step(f"figure for {varied}", (caption,), picture=family))
        if len(solved) > 1:
            columns = {
                name: np.array([float(member.values[name]) for member in solved.values()])
                for name in (*names, "Re")
                if worked.has(name) and all(name in member.values for member in solved.values())
            }
            self._findings(varied, np.array(list(solved)), columns, names)

    def _curves(self, axis: Axis, names: list[str]) -> None:
        axis, varied = _for_a_figure(axis), axis.name
        sweep = run_sweep(self._worked, [axis], [*names, *filter(self._worked.has, ["Re"])])
        values = sweep.values
        good = np.flatnonzero(np.isfinite(values[names[0]]))
        if len(good) > 1:
            curves = ResultCurves(varied, values[varied], {name: values[name] for name in names})
            caption = f"Results against {{{varied}}}. The dot is this problem."
            self.steps.append(Step(f"figure for {varied}", (caption,), picture=curves))
            self._findings(varied, values[varied][good], {name: column[good] for name, column in values.items()}, names)
        self._flagged(sweep, varied)

    def _chosen(self, plot: Plot, axes: dict[str, Axis]) -> None:
        """A plot that the author asks for."""
        worked, across = self._worked, _for_a_figure(axes[plot.against])
        if not worked.has(plot.result) or plot.result not in worked.model.known:
            cause, case = f"{plot.result} is not a result of this problem that has a number", self._case
            raise ProblemError(cause, "Plot another result", key="plot", part=case.name, file=case.file)
        family = [axes[plot.curves]] if plot.curves else []
        sweep = run_sweep(worked, [*family, across], [plot.result])
        rows = sweep.values[plot.result].reshape(-1, across.count)
        members = tuple(zip(family[0].values() if family else [np.nan], rows, strict=True))
        caption = f" against {{{plot.against}}}{f', for each {{{plot.curves}}}' * bool(family)}."
        if np.isfinite(rows).any():
            picture = ResultFamily(plot.result, plot.against, across.values(), plot.curves, members)
            self.steps.append(Step(f"plot of {plot}", (Symbol(plot.result), caption), picture=picture))
        self._flagged(sweep, str(plot))

    def _flagged(self, sweep: Sweep, varied: str) -> None:
        for note, points in sweep._flags.items():
            what = f"the warning {note}"
            if note.startswith("failed"):
                what = f"no result ({note.removeprefix('failed: ')})"
            if note.startswith("unmet"):
                what = f"a limit that is not met ({note.removeprefix('unmet: ')})"
            if points.any():
                words = f"Of the {len(points)} points, {points.sum()} {'has' if points.sum() == 1 else 'have'} {what}."
                self.steps.append(Step(f"{note} for {varied}", (words,), style="warning"))

    def _findings(self, varied: str, inputs: Array, columns: dict[str, Array], names: list[str]) -> None:
        """`columns` holds the results at `inputs`, each of which has a solution."""
        kind, names = self._case.kind(varied), [name for name in names if name in columns]
        start, end = (Amount(value, kind, trim=True) for value in (inputs[0], inputs[-1]))
        words: Words = (f"As {{{varied}}} goes from ", start, " to ", end)
        for name in names:
            joint = ", and " if name == names[-1] and len(names) > 1 else ", "
            subject, values = f"{{{name}}}", columns[name]
            if name in _HEAT_IN and name not in self._case.parameters and values.max() <= 0 < -values.min():
                subject, values = f"the heat lost (−{subject})", -values
            movement = self._movement(trend(self._worked, name, values), self._case.kind(name))
            words += (f"{joint}{subject} ", *movement)
        if names:
            self.steps.append(Step(f"trends for {varied}", (*words, ".")))
        if "Re" in columns:
            self._crossings(varied, inputs, columns["Re"])

    def _distinct(self, first: float, last: float, kind: Kind) -> tuple[Amount, Amount]:
        """Both to three figures, or to as many more as tell them apart."""
        for digits in range(3, 3 * DIGITS + 1):
            if amount_text(self._case, first, kind, digits) != amount_text(self._case, last, kind, digits):
                break
        return Amount(first, kind, digits), Amount(last, kind, digits)

    def _movement(self, found: Trend, kind: Kind) -> Words:
        if found.sign == 0:
            return ("ends where it began",) if found.turns else ("does not change",)
        change = found.last - found.first
        words: Words = (Says("rises" if found.sign > 0 else "falls", sp.Float(change)),)
        if kind.absolute:
            words += (" by ", Amount(abs(change), DIFFERENCE, 3))
        else:
            first, last = self._distinct(found.first, found.last, kind)
            words += (" from ", first, " to ", last)
        if found.turns:
            words += (" (not steadily)",)
        return words

    def _crossings(self, varied: str, inputs: Array, reynolds: Array) -> None:
        kind = self._case.kind(varied)
        for number, crossing in enumerate(crossings(self._worked, varied, inputs, reynolds, _MOST_CROSSINGS), 1):
            words: Words = (f"At {{{varied}}} = ", Amount(crossing.low, kind, 3))
            if not crossing.is_located:
                low, high = self._distinct(crossing.low, crossing.high, kind)
                words = (f"Between {{{varied}}} = ", low, " and ", high)
            words += (f", {{Re}} passes {crossing.limit:,}",)
            if crossing.limit == LAMINAR_BELOW:
                words += (", the limit of laminar flow",)
            if crossing.correlations:
                below, above = (CORRELATIONS[key].title for key in crossing.correlations)
                words += (f". Just below there, {{h}} comes from {below}, and just above from {above}",)
            self.steps.append(Step(f"crossing {number} for {varied}", (*words, ".")))
