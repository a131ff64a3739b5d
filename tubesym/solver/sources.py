"""How each uncertain value moves what a part starts from: directly, by a formula, or through an earlier part."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ..maths.evaluate import as_floats, floats
from ..problem.case import Case
from ..problem.sources import Source
from ..quantities.kinds import Kind

STEP = 1e-2  # of an uncertainty. A slope is then good to 1e-5 or so, and a march's noise does not show
Moves = dict[Source, dict[str, float]]  # the change in each input or given result, for one uncertainty of the source


def moves_of(case: Case) -> Moves:
    stated, found = {**case.values, **case.targets}, Moves()
    for name, value in case.typed.items():
        if value.spread and name in stated:
            spread, path = (
                float(value.spread * Fraction(value.unit.factor)),
                case.origins[name].path if name in case.origins else (),
            )
            found[Source(name, path or (case.name,), spread, Kind(case.kind(name).dimension), case.name)] = {
                name: spread
            }
    for name in case.references.keys() & stated.keys():
        reference = case.references[name]
        for source, change in reference.source.changes.get(reference.name, {}).items():
            found.setdefault(source, {})[name] = change
    for name, value in case.typed.items():
        for own in (
            own
            for own in found.values()
            if value.formula is not None and name in stated and value.rests_on & own.keys()
        ):
            up, down = (
                {key: number + way * own.get(key, 0) for key, number in as_floats(stated).items()}
                for way in (STEP, -STEP)
            )
            own[name] = float(floats(value.formula, up) - floats(value.formula, down)) / (2 * STEP)
    return found


def moved(case: Case, steps: Mapping[Source, float]) -> Case:
    """The part, with each of these sources changed by that many of its uncertainties."""
    moves = moves_of(case)

    def changed(numbers: Mapping[str, Fraction]) -> dict[str, Fraction]:
        shifts = {name: sum(step * moves[source].get(name, 0) for source, step in steps.items()) for name in numbers}
        return {name: number + Fraction(shifts[name]) for name, number in numbers.items()}

    return replace(case, values=changed(case.values), targets=changed(case.targets))
