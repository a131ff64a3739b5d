"""Whether a wrong answer earns its points by following through an earlier error."""

import math
from collections.abc import Sequence

from ..result.verdict import Verdict
from ..solver.worked import Worked
from .claims import Claim

_ABSURD = 100  # an answer that is out by this factor shows no work that could be carried on
_SAME = 1e-3  # relatively; a given value, copied to three figures


def is_empty_of_work(worked: Worked, claim: Claim) -> bool:
    """Is it zero, a given value, or of absurd size?"""
    case, values = worked.case, worked.values
    if claim.typed is None:
        return False
    kind = case.kind(claim.name)
    origin = float(values.get("Tmi", values.get("Tm", 0))) if kind.absolute else 0.0
    size, right = abs(claim.value - origin), abs(float(values[claim.name]) - origin)
    givens = {**case.values, **case.targets}
    is_copied = any(
        abs(claim.value - float(value)) <= _SAME * size for name, value in givens.items() if case.kind(name) == kind
    )
    is_retyped = any(math.isclose(claim.typed.number, typed.number) for typed in case.typed.values())
    return not claim.typed.number or is_copied or is_retyped or not right / _ABSURD < size < right * _ABSURD


def earn_their_points(worked: Worked, claims: Sequence[Claim], verdicts: Sequence[Verdict]) -> list[bool]:
    """For each of one person's answers."""
    by_label = {claim.label: (claim, verdict) for claim, verdict in zip(claims, verdicts, strict=True)}

    def rests_on_work(verdict: Verdict) -> bool:
        seen = set[str]()
        while verdict.follows in by_label.keys() - seen:
            seen.add(verdict.follows)
            claim, verdict = by_label[verdict.follows]
            if is_empty_of_work(worked, claim):
                return False
        return bool(seen)

    return [verdict.verdict != "wrong" or rests_on_work(verdict) for verdict in verdicts]
