"""Verdicts on formulas: tested at other values of every parameter, and proved in symbols where that is quick."""

import math
import random
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from ..errors import ProblemError, counted, listing
from ..maths.conditions import Where, as_segments
from ..maths.evaluate import as_floats, exact, mp, to_float
from ..maths.identity import proved_zero
from ..maths.symbols import Expr, Symbol, names_in, rational, substitute, x
from ..maths.text import formula_text
from ..problem.display import amount_text, in_unit, unit_for
from ..quantities.dimensions import DimensionBalance, Unbalanced
from ..quantities.kinds import LENGTH
from ..quantities.units import read_unit
from ..result.verdict import Grade, Verdict, sentence
from ..solver.solve import solve_case
from ..solver.variation import varied
from ..solver.worked import SCAFFOLDING, Worked
from .causes import exact_slips
from .claims import ACROSS_THE_SECTION, Claim, may_change_sign, sign_note
from .hand_steps import HandSteps, worked_through
from .methods import CHOICES
from .other_cases import other_cases
from .rework import Reworker
from .tolerances import Tolerances

_DRAWS = 8
_NARROWING = 0.85  # each draw that leaves the regime brings the next ones this much nearer to the problem
_PROOF_SECONDS = 1.5
_PLACES = ("0.6180339887", "0.2360679775", "0.8541019662", "0.4721359550", "0.0901699437", "1", "0")
_ROUNDED_CONSTANT = 0.005  # what a constant of three figures does to a formula
_ROUNDED_NUMBERS = 0.01  # what the problem's numbers do, when each is put in with three figures
_PLAIN_ERROR = 0.002  # a counterexample this far off shows in four figures
_NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(?:[eE][-+]?\d+)?")
_PLAIN_NUMBERS = {1.0, 2.0, 3.0, 4.0, 8.0}  # these occur in formulas in their own right, unless an input is one
_PUT_IN = ("q", "Tmo", "h", "U", "UA", "NTU", "mdot", "cp", "Re", "Pr", "Nu")  # results that are written as numbers

_Finding = tuple[Grade, str, str]  # the verdict, its cause, and what it rests on


@dataclass(frozen=True)
class _Trial:
    worked: Worked
    position: Any
    claimed: Any  # None if the formula has no real value there
    right: Any

    scale: Any = None  # beside which an error is measured, if the profile has one of its own

    def error(self, is_temperature: bool, is_of_whole: bool = False) -> Any:
        """Relative to the right value; for a temperature, to its range. A flux `is_of_whole` if to its mean too."""
        if self.claimed is None:
            return mp.inf
        values = self.worked.values
        size = abs(self.right)
        if self.scale is not None:
            size = self.scale
        elif is_of_whole and not is_temperature:
            size = max(size, abs(values["q"] / (values["perimeter"] * values["L"])))
        elif is_temperature and self.worked.along is None:
            size = abs(self.right - values.get("Tm", 0)) or size
        elif is_temperature:
            size = max(abs(values[name] - values["Tmi"]) for name in ("Tmo", "Ts_max", "Ts_min")) or size
        gap = abs(self.claimed - self.right)
        return gap / size if size > 1e-45 else mp.zero if gap < 1e-45 else mp.inf


def _regime(worked: Worked) -> tuple[Any, ...]:
    """A formula is judged only where the same correlations hold and the same points are hottest and coldest."""
    options = [(name, option.expr) for name, option in worked.options.items()]
    if worked.along is None:
        return (options,)
    winners = [(w.kind, w.piece, w.root) for w in worked.outputs.winners.values()]
    return options, len(worked.axial.pieces), winners


def _across(worked: Worked, name: str) -> list[tuple[Any, Any]]:
    """Positions across the section, each with the right temperature or slope. In a rod, those of its core."""
    derivation, doubles = worked.model.across[0], as_floats(worked.values)
    start, end = (exact(each, worked.values) for each in (derivation.span.start, derivation.span.end))
    places = [start + (end - start) * mp.mpf(place) for place in _PLACES]
    if (formula := derivation.formula_of(name)) is not None:
        with suppress(ArithmeticError):
            return [(at, exact(formula, {**worked.values, derivation.span.coordinate.name: at})) for at in places]
    found = derivation.values_of(name, doubles, np.array(places, dtype=float))
    return [(place, mp.mpf(value)) for place, value in zip(places, found, strict=True)]


def _is_proved_zero(difference: Expr) -> bool:
    return not difference.has(Where) and proved_zero(difference, _PROOF_SECONDS)


class FormulaJudge:
    def __init__(self, worked: Worked) -> None:
        self.worked = worked
        self._other_cases = cache(partial(other_cases, worked))

    @cached_property
    def _variations(self) -> list[Worked]:
        draw, found = random.Random(1), list[Worked]()
        for attempt in range(5 * _DRAWS):
            failures = attempt - len(found)
            factor = 2 ** (_NARROWING**failures)
            case = replace(varied(self.worked, draw, factor), probes=self.worked.case.probes)
            with suppress(ProblemError):
                other = solve_case(case, checked=False)
                if _regime(other) == _regime(self.worked) and other.values.keys() >= self.worked.options.keys():
                    found.append(other)
            if len(found) == _DRAWS:
                break
        return found

    def _trials(self, claim: Claim, worked: Worked) -> Iterator[_Trial]:
        if claim.name in ACROSS_THE_SECTION:
            rights = _across(worked, claim.name)
        elif claim.is_profile:
            tube = worked.axial
            places = [worked.values["L"] * mp.mpf(place) for place in _PLACES]
            places += [(piece.start + piece.end) / 2 for piece in tube.pieces[:40]] + [worked.values["x_max"]]
            rights = [(place, tube.state(tube.index_at(place), place)[claim.name]) for place in places]
        else:
            rights = [(None, worked.values[claim.name])]
        profile = [right for _, right in rights]
        scale = (max(profile) - min(profile) or abs(profile[0])) if claim.name in ACROSS_THE_SECTION else None
        for position, right in rights:
            try:
                claimed = exact(claim.formula, {**worked.values, "x": position})
            except (ArithmeticError, KeyError):
                claimed = None
            yield _Trial(worked, position, claimed, right, scale)

    def verdict(self, claim: Claim) -> Verdict:
        worked = self.worked
        if self._restates(claim):
            cause = f"It only restates the question: it gives {claim.name} in terms of itself."
            grade, basis = "wrong", "its form"
        else:
            grade, cause, basis = self._judged(claim)
        case, right = worked.case, self._right_formula(claim)
        left, read = case.whole_profile(claim.name) if claim.is_profile else Symbol(claim.name), claim.formula
        if claim.name in ACROSS_THE_SECTION and read is not None:
            left, read = left if claim.name == "T_across" else None, read.xreplace({x: case.coordinate})
            right = right if right is None else worked.written_out(right).xreplace({x: case.coordinate})
        elif right is not None:
            forms = worked.closed_forms()
            right = forms.get(claim.name if claim.is_profile else f"mean {claim.name}", forms.get(claim.name, right))
        exact_text = "no closed form" if right is None else formula_text(right)
        return Verdict(
            case.name, claim.label, grade, claim.text, exact_text, "", cause, basis, _sides=(left, read), _right=right
        )

    def _right_formula(self, claim: Claim) -> Expr | None:
        if claim.name in ACROSS_THE_SECTION:
            formula = self.worked.model.across[0].formula_of(claim.name)
            return None if formula is None else formula.xreplace({self.worked.case.coordinate: x})
        if claim.is_profile:
            return self.worked.profile_formula(claim.name)
        return self.worked.formulas.get(claim.name)

    def _restates(self, claim: Claim) -> bool:
        """Would the formula agree with any value at all of the result? Our own second names for it count as it."""
        values = self.worked.values
        if claim.name not in values:
            return False
        right = values[claim.name]
        aliases = {name for name in SCAFFOLDING if name in values and mp.almosteq(values[name], right, 1e-9, 0)}
        own = names_in(claim.formula) & {claim.name, *aliases}
        if not own:
            return False
        other = right * mp.mpf("1.0371") or mp.one  # any other value would do
        try:
            follows = exact(claim.formula, {**values, "x": values.get("L", mp.one) / 3, **dict.fromkeys(own, other)})
        except ArithmeticError:
            return False
        return bool(abs(abs(follows) - abs(other)) < abs(other - right) / 2)

    def _judged(self, claim: Claim) -> _Finding:
        assert claim.formula is not None
        readings = [(claim, "")]
        if may_change_sign(self.worked.case, claim.name):
            readings.append((replace(claim, formula=-claim.formula), sentence([sign_note(claim.name)])))
        for judge in (self._in_general, self._by_another_method, self._with_numbers_put_in):
            for reading, note in readings:
                if found := judge(reading):
                    grade, cause, basis = found
                    return grade, f"{note} {cause}".strip(), basis
        is_temperature = self.worked.case.kind(claim.name).absolute
        is_in_numbers = not self.worked.undetermined and not names_in(claim.formula) - {"x"}
        if is_in_numbers or (is_temperature and not self.worked.undetermined and self._has_numbers_put_in(claim)):
            claim = min((replace(claim, formula=each) for each, _ in self._in_each_unit(claim)), key=self._error_here)
            is_in_numbers = True
        trials = self._all_trials(claim)
        plain = min(_PLAIN_ERROR, self._worst_error(claim) / 2)
        shown = next((trial for trial in trials if trial.error(is_temperature) > plain), trials[0])
        cause = f"{sentence(self._faults(claim, shown, is_in_numbers))} {self._counterexample(claim, shown)}"
        return "wrong", cause.strip(), "a counterexample"

    def _all_trials(self, claim: Claim) -> list[_Trial]:
        others = (self.worked, *self._variations, *self._other_cases(claim))
        return [trial for other in others for trial in self._trials(claim, other)]

    def _worst_error(self, claim: Claim) -> float:
        is_temperature = self.worked.case.kind(claim.name).absolute
        return float(max(trial.error(is_temperature) for trial in self._all_trials(claim)))

    def _in_general(self, claim: Claim) -> _Finding | None:
        """The finding on a formula that holds, or nearly holds, at all the sets of parameters."""
        worked, right, worst = self.worked, self._right_formula(claim), self._worst_error(claim)
        digits, noise = 16, 1e-8
        if (worked.along is None or worked.axial.is_closed) and not worked.iteration and right is not None:
            digits, noise = 100, 1e-30
        count = 1 + len(self._variations) + len(self._other_cases(claim))
        tested = f"tested at {counted(count, 'set')} of parameters, at {digits} digits"
        if worst <= noise:
            expected = Symbol(claim.name) if claim.name in worked.case.unknowns else right
            if expected is not None and _is_proved_zero(worked.written_out(claim.formula - expected)):
                return "correct", "", f"proved in symbols, and {tested}"
            return "correct", "", f"{tested}; not proved in symbols"
        if worst <= _ROUNDED_CONSTANT and len(self._variations) > 2 and "." in claim.text:
            return (
                "close",
                f"It is never more than {100 * worst:.2g} % off, as a rounded constant would make it.",
                tested,
            )
        return None

    def _by_another_method(self, claim: Claim) -> _Finding | None:
        """The finding on a formula that is what an accepted method gives, at all the sets of parameters."""
        if claim.is_profile or self.worked.undetermined:
            return None
        part, used = Reworker(self.worked, [claim.name]), names_in(claim.formula) - {claim.name}
        steps = HandSteps(part)
        for method in (method for choice in CHOICES for method in choice(part)):
            for route in steps.routes(claim.name, used, (method,))[:1]:
                found = [
                    (t.claimed, worked_through(route, as_floats(t.worked.values))) for t in self._all_trials(claim)
                ]
                if all(own is not None and math.isclose(own, other, rel_tol=_ROUNDED_NUMBERS) for own, other in found):
                    return (
                        "close",
                        f"It agrees with {method.words}.",
                        f"tested at {counted(len(found), 'set')} of parameters",
                    )
        return None

    def _error_here(self, claim: Claim) -> float:
        """The worst error at this problem's own numbers."""
        is_temperature = self.worked.case.kind(claim.name).absolute
        return float(max(trial.error(is_temperature, claim.is_profile) for trial in self._trials(claim, self.worked)))

    def _with_numbers_put_in(self, claim: Claim) -> _Finding | None:
        """The finding on a formula written for this problem's numbers, in SI or in the problem's own units."""
        worked, case = self.worked, self.worked.case
        if worked.undetermined or not self._has_numbers_put_in(claim):
            return None
        gauge = "q"  # the result by which the error of a property table is judged
        if not case.is_along_tube:
            gauge = claim.name if not claim.is_profile else "Ts"
        part = Reworker(worked, [gauge])
        limit = _ROUNDED_NUMBERS
        if part.looked_up and part.right(gauge):
            limit += Tolerances(part).allowance(gauge) / abs(part.right(gauge))
        for formula, units in self._in_each_unit(claim):
            worst = self._error_here(replace(claim, formula=formula))
            if worst <= limit:
                cause = f"It holds for this problem's numbers{units}, to within {100 * worst:.2g} %."
                return "close", cause, "tested at this problem's numbers only"
        return None

    def _has_numbers_put_in(self, claim: Claim) -> bool:
        """Has it no names, or a number that stands for one? Otherwise to hold here alone is a coincidence."""
        if not names_in(claim.formula) - {"x"} or (claim.is_profile and "." in claim.text):
            return True
        case, values = self.worked.case, self.worked.values
        names = [name for name in (*case.values, *case.targets, *_PUT_IN) if name in values and name != claim.name]
        known = [float(values[name]) for name in names]
        known += [in_unit(values[name], case.kind(name), unit_for(case, case.kind(name))) for name in names]
        absent = {float(values[name]) for name in case.values.keys() - names_in(claim.formula)}
        written = {1.0, *map(float, _NUMBER.findall(claim.text))} - (_PLAIN_NUMBERS - absent)
        return any(math.isclose(number, abs(value), rel_tol=_ROUNDED_NUMBERS) for number in written for value in known)

    def _in_each_unit(self, claim: Claim) -> Iterator[tuple[Expr, str]]:
        """The formula in SI, for each set of units that it may have been written in, with words for those units."""
        case, kind = self.worked.case, self.worked.case.kind(claim.name)
        yield claim.formula, ""
        temperatures = [name for name in names_in(claim.formula) - {"x"} if case.kind(name).absolute]
        for scale in dict.fromkeys((case.scale, "°C")):
            unit = read_unit(scale)
            zero, degree = rational(str(float(unit.to_si(0, True)))), rational(str(float(unit.factor)))
            formula = substitute(claim.formula, {name: (Symbol(name) - zero) / degree for name in temperatures})
            if kind.absolute:
                formula = zero + degree * formula
            yield formula, f" in {scale}"
            if case.system == "US":
                if not kind.absolute:
                    formula *= rational(str(float(read_unit(unit_for(case, kind)).factor)))
                yield substitute(formula, {"x": x / rational("0.3048")}), " in US units"

    def _faults(self, claim: Claim, trial: _Trial, is_in_numbers: bool) -> list[str]:
        case, values, faults = self.worked.case, trial.worked.values, []
        known = {
            name: LENGTH.dimension if name == "x" else case.kind(name).dimension for name in names_in(claim.formula)
        }
        try:
            if not is_in_numbers and not any(caution.code == "assumed-si" for caution in case.cautions):
                numbers = {name: float(values[name]) for name in known if name != "x" and not any(known[name])}
                DimensionBalance(known, numbers).require(as_segments(claim.formula), case.kind(claim.name).dimension)
        except Unbalanced as fault:
            faults.append(f"its dimensions do not balance: {fault}")
        if claim.name in ("x_max", "x_min") and trial.claimed is not None and not 0 <= trial.claimed <= values["L"]:
            faults.append("the location is outside the tube")
        if claim.name in ACROSS_THE_SECTION:
            *_, wall, middle = self._trials(claim, trial.worked)
            conditions = {"T_across": [(wall, "the wall's temperature")]}.get(
                claim.name, [(wall, "the flux at the wall"), (middle, "the zero slope where no heat crosses")]
            )
            faults += [f"it does not give {what}" for at, what in conditions if at.error(False) > _PLAIN_ERROR]
        elif claim.is_profile and claim.name != "flux":
            faults += self._broken_conditions(claim, trial.worked)
        elif claim.name in ("q", "Tmo"):
            faults.append("it breaks the energy balance")
        if (
            trial.worked is self.worked
            and trial.claimed is not None
            and not claim.is_profile
            and not self.worked.undetermined
        ):
            slips = exact_slips(self.worked, claim.name, to_float(trial.claimed))
            if slips:
                faults.append("; or ".join(slips))
        return faults

    def _broken_conditions(self, claim: Claim, worked: Worked) -> Iterator[str]:
        gaps = {t.position: t.claimed - t.right for t in self._trials(claim, worked) if t.claimed is not None}
        small = 1e-9 * worked.values["Tmi"]
        inlet = mp.zero
        if claim.name == "outer_Tm" and worked.case.options["arrangement"] == "counter":
            inlet = worked.values["L"]
        if abs(gaps.get(inlet, 0)) > small:
            yield "it breaks the inlet condition"
        if gaps and max(gaps.values()) - min(gaps.values()) > small:
            yield "it breaks the energy balance"

    def _counterexample(self, claim: Claim, trial: _Trial) -> str:
        case, values = self.worked.case, trial.worked.values
        names = [
            name
            for name in (*trial.worked.case.values, *trial.worked.model.missing)
            if trial.worked is not self.worked or name in self.worked.undetermined
        ]
        places = [f"{name} = {amount_text(case, values[name], case.kind(name), 7, trim=True)}" for name in names[:14]]
        position = case.coordinate if claim.name in ACROSS_THE_SECTION else x
        places += [f"{position} = {amount_text(case, trial.position, LENGTH, trim=True)}"] if claim.is_profile else []
        kind = case.kind(claim.name)
        digits = 4 if trial.claimed is None or abs(trial.claimed - trial.right) > 2e-3 * abs(trial.right) else 8
        gives = (
            "has no real value" if trial.claimed is None else f"gives {amount_text(case, trial.claimed, kind, digits)}"
        )
        where = f"At {listing(places)}" if places else "With this problem's numbers"
        return f"{where} it {gives}, and the right value is {amount_text(case, trial.right, kind, digits)}."
