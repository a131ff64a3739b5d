"""The author's own entries: points, comments, assumptions, a figure and plots. They change no result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from .. import limits
from ..errors import ProblemError, listing, shorten
from ..problem.authored import Authored, Plot
from ..problem.case import Case
from ..quantities.spelling import ascii_name, letters_of, result_called, standard_name
from ..quantities.suggestions import suggestion
from ..quantities.table import AUTHORS, NAMES
from .beside import Beside, image_of
from .draft import Finding
from .notation.backslashes import restore_backslashes
from .notation.points import is_the_profile_across, whole_profile
from .parse import Given
from .values import as_words

_PLOT = '{ result = "Tmo", against = "mdot", curves = "ho" }'
_MOST_CURVES = 7  # that dashes can tell apart


def the_authors(givens: Iterable[Given]) -> set[Given]:
    """The lines under one of these keys, unless a formula uses that key as a name."""
    givens = list(givens)
    candidates = {given for given in givens if given.key.casefold() in AUTHORS and not given.name}
    words = {word.casefold() for given in givens if given not in candidates for word in given.words}
    return {given for given in candidates if given.key.casefold() not in words}


def _result_of(case: Case, typed: str) -> str | None:
    """The standard name of a result that the part may have."""
    if profile := "T_across" if is_the_profile_across(typed) else whole_profile(typed):
        return profile if profile == "T_across" else f"{profile}(x)"
    spelled = ascii_name(standard_name(typed, case.parameters))
    names = (spelled, case.spellings.get(letters_of(typed)), result_called(typed))
    return next((name for name in names if name in (*NAMES, *case.parameters, *case.probes, *case.unknowns)), None)


def _is_asked(case: Case, name: str) -> bool:
    asked = (*case.find, *case.unknowns, *case.own_results, *case.profiles_sought)
    return not (case.find or case.profiles_sought) or name.removesuffix("(x)") in asked


def _points(raw: object, cases: Sequence[Case]) -> dict[str, dict[str, Fraction]]:
    if not isinstance(raw, Mapping):
        raise ProblemError("this must say what each answer is worth", "Write points = { q = 2, Tmo = 3 }")
    found: dict[str, dict[str, Fraction]] = {case.name: {} for case in cases}
    for typed, worth in raw.items():
        try:
            number = Decimal(str(worth))
            is_sound = 0 <= number <= limits.POINTS and number == round(number, 2)
        except InvalidOperation:
            is_sound = False
        if not is_sound:
            cause = f'{shorten(typed)} cannot be worth "{shorten(str(worth))}"'
            raise ProblemError(cause, f"Give a number from 0 to {limits.POINTS:,}, with at most two decimals")
        names = {case.name: name for case in cases if (name := _result_of(case, typed)) and _is_asked(case, name)}
        if not names:
            asked = [name for case in cases for name in (*case.find, *case.unknowns)]
            raise ProblemError(
                f"{shorten(typed)} is not asked for", f"{suggestion(typed, asked)}Add it to find, or remove it"
            )
        for part, name in names.items():
            found[part][name] = Fraction(number)
    return found


def _plot(raw: object, case: Case) -> Plot:
    if not isinstance(raw, Mapping) or not {"result", "against"} <= raw.keys() <= {"result", "against", "curves"}:
        raise ProblemError("a plot needs result and against, and may have curves", f"Write plot = {_PLOT}")
    names = {field: _result_of(case, as_words(typed)) or shorten(as_words(typed)) for field, typed in raw.items()}
    plot = Plot(**names)
    if lacking := [name for name in (plot.against, plot.curves) if name and name not in case.sweep]:
        raise ProblemError(f"the plot needs values of {listing(lacking)}", "List them under [sweep]", code="lacks")
    if _result_of(case, plot.result) is None or len(set(names.values())) < len(names):
        raise ProblemError(f"{plot.result} is no result to plot against these", f"Write plot = {_PLOT}")
    listed = case.sweep.get(plot.curves, [])
    if not isinstance(listed, list) or len(listed) > _MOST_CURVES:
        raise ProblemError(
            f"there is a curve for each value of {plot.curves}", f"List up to {_MOST_CURVES} under [sweep]"
        )
    return plot


def _plots(raw: object, cases: Sequence[Case]) -> dict[str, tuple[Plot, ...]]:
    """Above the parts, a plot belongs to each part that sweeps its inputs."""
    items = raw if isinstance(raw, list) else [raw]
    if len(items) > limits.PLOTS:
        raise ProblemError("there are too many plots", f"Keep to {limits.PLOTS}", code="over-limit")
    found = dict.fromkeys((case.name for case in cases), tuple[Plot, ...]())
    for item in items:
        refusals = []
        for case in cases:
            try:
                found[case.name] += (_plot(item, case),)
            except ProblemError as refusal:
                refusals.append(refusal)
        if len(refusals) == len(cases):
            raise refusals[0]
    return found


def _text(raw: object) -> str:
    return restore_backslashes(as_words(raw))


def _lines(raw: object) -> tuple[str, ...]:
    lines = list(map(_text, raw)) if isinstance(raw, list) else _text(raw).splitlines()
    return tuple(filter(None, map(str.strip, as_words("\n".join(lines)).splitlines())))


class AuthorsLines:
    """Texts and a figure belong where they stand: to the whole, or to one part. Points and plots are inherited."""

    def __init__(self, cases: Mapping[str, Case], beside: Beside) -> None:
        self._cases, self.findings = cases, list[Finding]()
        self.whole, self.parts = Authored(), dict.fromkeys(cases, Authored())
        self._readers: dict[str, Callable[[object], Any]] = {
            "comments": _text,
            "assumptions": _lines,
            "figure": lambda raw: image_of(beside.read(_text(raw), limits.FIGURE_BYTES)),
        }

    def read(self, given: Given, part: str) -> None:
        """`part` is empty for a line above the parts. Those come first."""
        key, cases = given.key.casefold(), [self._cases[part]] if part else list(self._cases.values())
        here = self.parts[part] if part else self.whole
        here = replace(here, typed={**here.typed, key: given.raw})
        try:
            if key in self._readers:
                here = replace(here, **{key: self._readers[key](given.raw)})
            if part:
                self.parts[part] = here
            else:
                self.whole = here
            for name, points in _points(given.raw, cases).items() if key == "points" else ():
                self.parts[name] = replace(self.parts[name], points={**self.parts[name].points, **points})
            for name, plots in _plots(given.raw, cases).items() if key == "plot" else ():
                self.parts[name] = replace(self.parts[name], plots=plots)
        except ProblemError as error:
            self.findings.append(Finding(error.at(key=given.key, part=part), given))
