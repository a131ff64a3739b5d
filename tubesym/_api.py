"""The Python interface."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .answers.judge import judged, solve_and_judge, with_answers
from .answers.scheme import marked
from .errors import Caution, ProblemError, listing
from .explain.curves import curves_of
from .explain.finish import explained
from .explain.without_steps import summarized
from .maths.conditions import in_stock_classes
from .maths.evaluate import exact, to_float
from .maths.symbols import plain
from .physics.entry import no_local_nusselt, uses_graetz
from .quantities.spelling import standard_name
from .quantities.suggestions import suggestion
from .reader.problem import Problem
from .reader.problem import load as load
from .render import output, summary
from .render.document import Document
from .render.pictures import on_axes, plots
from .render.proofread.lines import NAME as PRINTED_LINES
from .render.report.assemble import checked_solutions
from .result.check import Check
from .result.margins import Requirement
from .result.part import ExplainedPart, Part, Solved
from .result.verdict import Verdict
from .result.working import LineVerdict
from .saving import write_atomically
from .solver.reading_back import text_of
from .solver.solve import solve_case
from .solver.worked import Worked
from .studies.sweep import Sweep, sweeps_of
from .workings.parts import lines_of, with_working


class Solution:
    """A solved and cross-checked problem, from `solve`. Numbers are in SI, with temperatures in kelvins.

    For a problem with several parts, take a part first, as in `solution.parts["b"].results`. Otherwise whatever belongs
    to one part raises `ProblemError`.

    Example:
        >>> import tubesym
        >>> problem = tubesym.Problem(L=2, D=0.02, mdot=0.1, cp=4000, h=1000, Tmi="300 K", qprime="1 kW/m")
        >>> solution = tubesym.solve(problem)
        >>> round(solution.results["Tmo"], 6), round(solution.Tm(1.0), 6), solution.passed
        (305.0, 302.5, True)
    """

    def __init__(self, _problem: Problem, _parts: tuple[Worked, ...]) -> None:
        self._problem, self._parts = _problem, _parts

    @property
    def _one(self) -> Worked:
        if len(self._parts) > 1:
            remedy = f'Take one first, as in solution.parts["{self._parts[0].case.name}"]'
            raise ProblemError(f"this problem has the parts {listing(list(self.parts))}", remedy)
        return self._parts[0]

    @cached_property
    def _summary(self) -> Solved[Part]:
        solved = summary.read_back(Solved(self._problem._reading, tuple(map(summarized, self._parts))))
        _warn_if_failed(solved.parts, stacklevel=5, only=PRINTED_LINES)
        return solved

    @cached_property
    def _explained(self) -> Solved[ExplainedPart]:
        parts = tuple(explained(*judged(worked)) for worked in self._parts)
        _warn_if_failed(parts, stacklevel=6)
        return Solved(self._problem._reading, parts)

    def _document(self, detail: str = "brief") -> Document:
        solved = self._explained
        if detail == "scheme":
            solved = Solved(solved.problem, tuple(map(marked, solved.parts, self._parts)))
        document, [solved] = checked_solutions([solved], detail=detail)
        _warn_if_failed(solved.parts, stacklevel=4, only=PRINTED_LINES)
        return document

    @property
    def parts(self) -> dict[str, "Solution"]:
        """The solution of each part, by name. A problem without parts has one, called "main"."""
        return {worked.case.name: Solution(self._problem, (worked,)) for worked in self._parts}

    @property
    def results(self) -> dict[str, float]:
        """Each result that has a number, by name: in SI, with temperatures in kelvins."""
        return {name: to_float(self._one.values[name]) for name in self._one.results if self._one.has(name)}

    @property
    def uncertainties(self) -> dict[str, float]:
        """The standard uncertainty of each result, in SI. Empty unless an input has a ±."""
        return {name: found.value for name, found in self._one.uncertainties.items()}

    @property
    def requirements(self) -> list[Requirement]:
        """How each limit under `require` stands."""
        return list(self._one.requirements)

    @property
    def allowed(self) -> dict[str, list[list[float | None]]]:
        """With `require` and one "?": each [low, high] that is allowed for that input, in SI. An open end is None."""
        return {self._one.allowed.name: self._one.allowed.as_numbers()} if self._one.allowed else {}

    @property
    def formulas(self) -> dict[str, Any]:
        """SymPy expressions in plain symbols named as in the problem: the profiles, and results with a closed form."""
        return {name: plain(in_stock_classes(formula)) for name, formula in self._one.closed_forms().items()}

    @property
    def checks(self) -> list[Check]:
        """Every check that was made, of all the parts."""
        return [check for worked in self._parts for check in worked.checks]

    @property
    def passed(self) -> bool:
        """Did every check pass?"""
        return all(check.passed for check in self.checks)

    @property
    def warnings(self) -> list[Caution]:
        """What a reader should know before trusting the solution, of all the parts."""
        return [caution for worked in self._parts for caution in worked.cautions]

    def quantity(self, name: str) -> Any:
        """Give a result as a Pint quantity, in the registry of the problem's own quantities if it was given any.

        Args:
            name: of the result, such as "Tmo" or "T_out".

        Raises:
            ProblemError: if there is no such result, or it has no number.
        """
        import pint

        results, name = self.results, standard_name(name, self._one.case.parameters)
        if name not in results:
            raise ProblemError("this result has no number", suggestion(name, results) + "See .results", key=name)
        kind = self._one.case.kind(name)
        given = (*(change.raw for change in self._problem._changes), *self._problem._source.entries.values())
        typed = (value for value in given if hasattr(value, "magnitude"))
        make = next(map(type, typed), pint.get_application_registry().Quantity)
        return make(results[name], kind.ascii_unit() if kind.unit() else "")

    def Tm(self, x: Any) -> Any:
        """Evaluate the fluid's mean temperature along the tube.

        Args:
            x: the distance from the inlet: a number or an array in metres, or a Pint quantity.

        Returns:
            Kelvins in the same form, with nan outside the tube.

        Raises:
            ProblemError: if the part has no such profile, or lacks an input that it needs.
        """
        return self._profile("Tm", x, "K")

    def Ts(self, x: Any) -> Any:
        """The wall temperature, as for `Tm`. At a jump, the value just upstream."""
        return self._profile("Ts", x, "K")

    def outer_Tm(self, x: Any) -> Any:
        """The mean temperature of a second stream, as for `Tm`."""
        return self._profile("outer_Tm", x, "K")

    def Tsolid(self, x: Any) -> Any:
        """The temperature of a heated rod's centre line, or of a heated wall's insulated face, as for `Ts`."""
        return self._profile("Tsolid", x, "K")

    def flux(self, x: Any) -> Any:
        """The heat flux into the fluid in W/m², as for `Tm`."""
        return self._profile("flux", x, "W/m^2")

    def Nu(self, x: Any) -> Any:
        """The local Nusselt number of `correlation = "graetz"`, as for `Tm`. Where Ts = Tm it is inf or nan."""
        if not uses_graetz(self._one.case):
            raise no_local_nusselt("Nu")
        return self._profile("Nu", x, "")

    def T(self, r: Any) -> Any:
        """Evaluate the temperature across one section: in the fluid, or else in a solid that generates heat.

        Args:
            r: the distance from the axis, or between plates from the mid-plane, in any form that `Tm` takes.

        Returns:
            Kelvins in the same form, with nan outside the section.

        Raises:
            ProblemError: if the part has no such profile, or lacks an input that it needs.
        """
        worked = self._one
        worked.case.refuse_unless_it_has("T_across", "T")
        if not worked.model.across:
            worked = solve_case(replace(worked.case, profiles_sought=("T_across",)))
            _warn_if_failed([worked])
        if not worked.has_profile_across or not worked.has("Ts") or worked.undetermined & {"T_axis", "Tsolid"}:
            raise ProblemError("T has no numbers, as an input is not given", "Give it, or use .formulas", key="T")
        positions = np.asarray(r.m_as("m") if hasattr(r, "m_as") else r, dtype=float)
        low, high = (float(exact(end, worked.values)) for end in worked.model.across[0].reach)
        values = np.where((low <= positions) & (positions <= high), worked.temperature_across(positions), np.nan)
        found = values if values.ndim else float(values)
        return type(r)(found, "K") if hasattr(r, "m_as") else found

    def _profile(self, name: str, x: Any, unit: str) -> Any:
        worked = self._one
        worked.case.refuse_unless_it_has(name, name)
        if worked.along is None:
            remedy = "Give Tmi, L and a wall condition, or use .results"
            raise ProblemError("this part has no solution along the tube", remedy, key=name)
        if not worked.has_profile(name):
            cause = f"{name}(x) has no numbers without {listing(worked.model.missing)}"
            raise ProblemError(cause, "Give the missing inputs, or use .formulas", key=name)
        positions = np.asarray(x.m_as("m") if hasattr(x, "m_as") else x, dtype=float)
        values = worked.axial.profile(name, positions.ravel()).reshape(positions.shape)
        found = values if values.ndim else float(values)
        return type(x)(found, unit) if hasattr(x, "m_as") else found

    def plot(self, ax: Any = None) -> Any:
        """Draw Tm(x) and Ts(x), in the units of the problem.

        Args:
            ax: the matplotlib axes to draw on. By default new ones are made.

        Returns:
            The axes.

        Raises:
            ProblemError: as for `Tm`.
        """
        self._profile("Tm", 0.0, "K")
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        on_axes.draw(plots.profile_panel(self._one.case, curves_of(self._one)), ax)
        return ax

    def to_dict(self) -> dict[str, Any]:
        """What `tubesym solve --json` prints."""
        return summary.as_json(self._summary)

    def report(
        self, path: str | os.PathLike[str], *, paper: str = "a4", fragment: bool = False, detail: str = "brief"
    ) -> None:
        """Write the worked solution to a file, whole or not at all.

        Args:
            path: its suffix sets the format: .pdf, .tex, .md or .html. LaTeX and Markdown get figures beside them.
            paper: "a4" or "letter".
            fragment: for LaTeX, write a body to input into a document of your own.
            detail: "brief", "full", "answers", "question" or "scheme".

        Raises:
            ProblemError: for another suffix or choice, or if the file cannot be written.
        """
        files, cautions = output.files_of(self._document(detail), Path(path), paper, fragment)
        write_atomically(files)
        for caution in cautions:
            warnings.warn(caution.message, stacklevel=2)

    def html(self, detail: str = "brief") -> str:
        """The worked solution as HTML to put in a page: a style, and one element with MathML and SVG inside it."""
        return output.for_page(self._document(detail))

    def _repr_markdown_(self) -> str:
        return output.for_notebook(self._document())

    def __repr__(self) -> str:
        return summary.solution_text(self._summary)


def _warn_if_failed(parts: Sequence[Worked | Part], stacklevel: int = 3, only: str = "") -> None:
    for check in (check for worked in parts for check in worked.checks if not check.passed):
        if only and check.name != only:
            continue
        warnings.warn(f"Check failed: {check.name}. Do not trust this solution.", RuntimeWarning, stacklevel=stacklevel)


def solve(problem: Problem) -> Solution:
    """Derive, evaluate and cross-check every part of a problem.

    Args:
        problem: from `load` or `Problem`.

    Returns:
        The `Solution`. A check that fails also issues a `RuntimeWarning`.

    Raises:
        ProblemError: if the problem is impossible, or does not determine what it asks for.

    Example:
        >>> import tubesym
        >>> str(tubesym.solve(tubesym.Problem(qprime="q0")).formulas["q"])
        'L*q0'
    """
    parts = tuple(map(solve_case, problem._cases.values()))
    _warn_if_failed(parts)
    return Solution(problem, parts)


def read(problem: Problem, part: str | None = None) -> str:
    """Say what a problem was understood to be, as `tubesym read` does.

    Args:
        problem: from `load` or `Problem`.
        part: the name of one part, to have it alone. A value that it takes from an earlier part is then worked out.

    Returns:
        The text of a problem file in standard names, with what was inferred marked in comments. It solves to the same
        results, and reading it again changes nothing.

    Raises:
        ProblemError: if there is no such part.

    Example:
        >>> import tubesym
        >>> print(tubesym.read(tubesym.Problem(radius="2 cm", T_in="25 °C", flux="1 kW/m²")), end="")
        radius = "2 cm"
        Tmi = "25 °C"  # typed as T_in
        flux = "1 kW/m²"
        D = "2*radius"  # inferred: from radius
    """
    return text_of(problem._reading, part)


def verify(problem: Problem, answers: Mapping[str, Any] | None = None) -> list[Verdict]:
    """Judge printed answers, and name the slip behind each that is wrong.

    Args:
        problem: from `load` or `Problem`.
        answers: values with units, or formulas, by name; `b.Tmo` is that of part b. By default the problem's own.

    Returns:
        A `Verdict` for each answer.

    Raises:
        ProblemError: if the problem is refused, or an answer cannot be read or names no result.

    Example:
        >>> import tubesym
        >>> problem = tubesym.Problem(L=2, D=0.02, mdot=0.1, cp=4000, h=1000, Tmi="300 K", qprime="1 kW/m")
        >>> [each.verdict for each in tubesym.verify(problem, {"q": "2 kW", "Tmo": "350 K"})]
        ['correct', 'wrong']
    """
    solved = [solve_and_judge(case) for case in with_answers(problem, answers) if case.answers]
    _warn_if_failed([worked for worked, _ in solved])
    return [verdict for _, verdicts in solved for verdict in verdicts]


def verify_working(problem: Problem, working: str | None = None, *, part: str | None = None) -> list[LineVerdict]:
    """Judge someone's own lines, and find the first that is wrong.

    Args:
        problem: from `load` or `Problem`.
        working: the lines, typed as formulas or in LaTeX. By default the problem's own, in all its parts.
        part: the one that `working` is for, if the problem has several.

    Returns:
        A `LineVerdict` for each line that has mathematics.

    Raises:
        ProblemError: if the problem is refused, or the working is too long.

    Example:
        >>> import tubesym
        >>> problem = tubesym.Problem(L=2, D=0.02, mdot=0.1, cp=4000, h=1000, Tmi="300 K", qprime="1 kW/m")
        >>> lines = tubesym.verify_working(problem, "q = qprime*L/2 = 1 kW \\n Tmo = Tmi + q/(mdot*cp) = 302.5 K")
        >>> [(each.verdict, each.mend) for each in lines]
        [('wrong', 'q = qprime*L = 2.00 kW'), ('follows', '')]
    """
    cases = [case for case in problem._cases.values() if "working" in case.texts and part in (None, case.name)]
    if working is not None:
        cases = [with_working(list(problem._cases.values()), working, part)]
    solved = list(map(solve_case, cases))
    _warn_if_failed(solved)
    return [line for worked in solved for line in lines_of(worked) or ()]


def sweep(problem: Problem, *, grid: bool = False, results: Sequence[str] | None = None) -> list[Sweep]:
    """Tabulate results over the inputs that the problem's `sweep` lists.

    Args:
        problem: from `load` or `Problem`.
        grid: cross the entries of each part, in place of varying each on its own.
        results: the names of the columns. By default they are what the problem asks for.

    Returns:
        A `Sweep` for each entry, or with `grid` for each part.

    Raises:
        ProblemError: if there is nothing to sweep, or a column has no numbers.

    Example:
        >>> import tubesym
        >>> tube = {"D": 0.02, "mdot": 0.1, "cp": 4000, "h": 1000, "Tmi": "300 K", "qprime": "1 kW/m"}
        >>> [table] = tubesym.sweep(tubesym.Problem(**tube, L=2, sweep={"L": [1, 3]}))
        >>> table.values["q"].round().tolist()
        [1000.0, 3000.0]
    """
    tables = sweeps_of(problem, grid, [results] if isinstance(results, str) else results)
    _warn_if_failed([table._worked for table in tables])
    return tables
