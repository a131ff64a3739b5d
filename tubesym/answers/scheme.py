"""A marking scheme: for each answer, what earns credit and what likely slips give. The judge confirms each value."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..problem.display import in_unit, unit_for
from ..result.marking import Marking
from ..result.part import ExplainedPart
from ..solver.worked import Worked
from .claims import may_change_sign, read_claim
from .departures import Departure
from .judge import judge_sets
from .methods import CHOICES
from .rework import Reworker
from .slips import SLIPS
from .tolerances import Tolerances

_MOST_SLIPS = 4  # for one answer
_MOST_TRIED = 12
_PLAUSIBLE = 20  # a slip that is out by a larger factor is noticed by whoever makes it


def _values(part: Reworker, departures: Iterable[Departure]) -> Iterator[tuple[str, dict[str, float]]]:
    for departure in departures:
        if prediction := part.predict(departure):
            yield departure.words, {name: float(values[0]) for name, values in prediction.values.items()}


def _apart(found: Iterable[tuple[str, float]], taken: list[float], gap: float) -> list[tuple[str, float]]:
    """Those that lie clear of `taken` and of each other."""
    kept: list[tuple[str, float]] = []
    for words, value in found:
        if (
            words not in dict(kept)
            and math.isfinite(value)
            and all(abs(value - other) > gap for other in taken)
            and len(kept) < _MOST_TRIED
        ):
            kept.append((words, value))
            taken = [*taken, value]
    return kept


def _judged(worked: Worked, name: str, found: list[tuple[str, float]], is_wrong: bool) -> list[tuple[str, float]]:
    """Those on which our verdict is as expected."""
    kind = worked.case.kind(name)
    unit = unit_for(worked.case, kind)
    sets = [[read_claim(worked, name, name, f"{in_unit(value, kind, unit):.5g} {unit}", "group")] for _, value in found]
    verdicts = judge_sets(worked, sets) if sets else []
    return [each for each, [verdict] in zip(found, verdicts, strict=True) if (verdict.verdict == "wrong") == is_wrong]


def marked(part: ExplainedPart, worked: Worked) -> ExplainedPart:
    return replace(part, markings=markings(worked))


def markings(worked: Worked, with_slips: bool = True) -> tuple[Marking, ...]:
    """One for each answer that is asked for and has a number."""
    names = list(filter(worked.has, worked.wanted))
    if not names:
        return ()
    part, case, found = Reworker(worked, names), worked.case, []
    methods = list(_values(part, (way for choice in CHOICES for way in choice(part))))
    slips = [departure for record in SLIPS for departure in record(part)] if with_slips else []
    slipped = list(_values(part, (slip for slip in slips if not slip.is_per_answer)))
    for name in names:
        right, margin = part.right(name), Tolerances(part).allowance(name)
        origin = float(worked.values.get("Tmi", worked.values.get("Tm", 0))) if case.kind(name).absolute else 0
        others = [(words, values[name]) for words, values in methods]
        others += [("the opposite sign convention", -right)] * may_change_sign(case, name)
        accepted = _judged(worked, name, _apart(others, [right], margin / 2), is_wrong=False)
        size = abs(right - origin)
        likely = [(words, values[name]) for words, values in slipped if abs(values[name] - origin) <= _PLAUSIBLE * size]
        likely = [
            (words, value)
            for words, value in likely
            if abs(value - origin) >= size / _PLAUSIBLE and (value > 0 or not origin)
        ]
        clear = _apart(likely, [right, *(value for _, value in accepted)], 2 * margin)
        found.append(
            Marking(name, right, margin, tuple(accepted), tuple(_judged(worked, name, clear, True)[:_MOST_SLIPS]))
        )
    return tuple(found)
