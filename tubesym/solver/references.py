"""Put the results of earlier parts in the place of the references to them."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ..errors import ProblemError, listing
from ..maths.evaluate import mp
from ..problem.case import Case, EarlierPart
from ..problem.value import number_from
from ..quantities.allowed import refuse_impossible
from .sources import moves_of
from .worked import Worked

_DIGITS_CARRIED = 40  # far more than any check of a result looks at


def with_earlier_results(case: Case, solve: Callable[[Case], Worked]) -> Case:
    if not case.awaits_references:
        return case
    values, targets = dict(case.values), dict(case.targets)
    for key, reference in case.references.items():
        results = _results_of(reference.source, solve, key)
        if reference.name not in results:
            part = reference.source.case.name
            remedy = f"Give part {part} the inputs that this needs, and list it under that part's find"
            raise ProblemError(f"part {part} gives no number for {reference.name}", remedy, key=key)
        refuse_impossible(case.entry(key), results[reference.name])
        if key in targets:
            targets[key] = results[reference.name]
        else:
            values[key] = results[reference.name]
    return _with_formulas_worked_out(replace(case, values=values, targets=targets, awaits_references=False))


def _with_formulas_worked_out(case: Case) -> Case:
    """A given result that is a formula, as in `dp = 0.5*a.dp`, has so far been worked out from stand-ins."""
    typed, values, targets = dict(case.typed), dict(case.values), dict(case.targets)
    for key, value in case.typed.items():
        if value.formula is not None and value.rests_on & case.references.keys():
            try:
                si = number_from(value.formula, {**values, **targets})
            except ProblemError as error:
                raise error.at(key=key) from None
            refuse_impossible(case.entry(key), si)
            (targets if key in targets else values)[key] = si
            number = Fraction(value.unit.from_si(si, case.kind(key).absolute))
            typed[key] = replace(value, number=number, last_digit=abs(number) / 10**9)
    return replace(case, typed=typed, values=values, targets=targets)


def standing_alone(case: Case, solve: Callable[[Case], Worked]) -> Case:
    """The case with each reference written as the value that it has, so that it needs no other part."""
    case, typed = with_earlier_results(case, solve), dict(case.typed)
    origins = dict(case.origins)
    for key, reference in case.references.items():
        value, si = typed[key], {**case.values, **case.targets}[key]
        number = float(value.unit.from_si(si, case.kind(key).absolute))
        typed[key] = replace(value, text=f"{number:.15g} {value.unit_text}".strip())
        origins[key] = replace(origins[key], reason=f"the value of {reference.text}")
    return replace(case, typed=typed, origins=origins, references={})


def _results_of(source: EarlierPart, solve: Callable[[Case], Worked], key: str) -> dict[str, Fraction]:
    """A part is solved once, however many others refer to it."""
    if not source.results:
        worked = solve(source.case)
        if failed := [check.name for check in worked.checks if not check.passed]:
            cause = f"this rests on part {source.case.name}, which fails a check: {listing(failed)}"
            raise ProblemError(cause, "Solve that part on its own, or give the value here", key=key)
        numbers = filter(worked.has, worked.values)
        source.results.update({name: Fraction(mp.nstr(worked.values[name], _DIGITS_CARRIED)) for name in numbers})
        moves = moves_of(worked.case)
        source.changes.update(
            {name: {each: moves[each].get(name, 0) for each in moves} for own in moves.values() for name in own}
        )
        source.changes.update({name: found.changes for name, found in worked.uncertainties.items()})
    return source.results
