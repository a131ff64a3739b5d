"""Judge sets of answers against one solved part."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from ..errors import ProblemError, listing
from ..problem.case import Case
from ..problem.lines import Origin, with_lines
from ..reader.problem import Problem
from ..result.verdict import Verdict
from ..solver.solve import solve_case
from ..solver.worked import Worked
from .claims import Claim, claims_of, with_points
from .formulas import FormulaJudge
from .numbers import NumberJudge


def judge_sets(worked: Worked, sets: Sequence[Sequence[Claim]]) -> list[list[Verdict]]:
    """A verdict on each claim. A set holds all of one person's answers, whose numbers are judged together."""
    numbers = NumberJudge(worked, [[claim for claim in claims if claim.typed] for claims in sets]).verdicts()
    on_formula = cache(FormulaJudge(worked).verdict)
    return [
        [next(on_numbers) if claim.typed else on_formula(claim) for claim in claims]
        for claims, on_numbers in zip(sets, map(iter, numbers), strict=True)
    ]


def solve_and_judge(case: Case) -> tuple[Worked, list[Verdict]]:
    return judged(solve_case(_with_answered_points(case)))


def judged(worked: Worked) -> tuple[Worked, list[Verdict]]:
    """The part and the verdicts on its answers. It is solved again only if they name points that it lacks."""
    case = _with_answered_points(worked.case)
    if (case.probes, case.profiles_sought) != (worked.case.probes, worked.case.profiles_sought):
        worked = solve_case(case)
    if not case.answers:
        return worked, []
    try:
        claims = list(claims_of(worked))
    except ProblemError as error:
        raise with_lines(error, case.origins, ()) from None
    return worked, judge_sets(worked, [claims])[0]


def _with_answered_points(case: Case) -> Case:
    return with_points(case, [str(key) for key in case.answers])


def _without_answers(case: Case) -> dict[str, Origin]:
    return {name: origin for name, origin in case.origins.items() if not name.startswith("answers.")}


def with_answers(problem: Problem, answers: Mapping[str, Any] | None) -> list[Case]:
    """The parts, with `answers` in place of their own if any are given. `b.Tmo` is an answer to part b."""
    cases = problem._cases
    if not answers:
        return list(cases.values())
    by_part: dict[str, dict[str, Any]] = {}
    for typed, claim in answers.items():
        prefix, dot, rest = typed.partition(".")
        part, key = (prefix, rest) if dot and prefix in cases else (next(iter(cases)), typed)
        if key == typed and len(cases) > 1:
            cause = f"the problem has the parts {listing(list(cases))}"
            if dot and prefix.isidentifier():  # a part that is not there, rather than the point of Ts(1.5 m)
                key = rest
            raise ProblemError(cause, f"Name the part, as in {part}.{key}", key=typed, file=problem._file)
        by_part.setdefault(part, {})[key] = claim
    return [replace(cases[part], answers=own, origins=_without_answers(cases[part])) for part, own in by_part.items()]
