"""Mark the answers to one part of one version."""

import math
from dataclasses import dataclass, replace

from ..answers.claims import Claim, name_of, read_claim, with_points
from ..answers.credit import earn_their_points, is_empty_of_work
from ..answers.grounds import without_unearned_credit
from ..answers.judge import judge_sets
from ..errors import ProblemError, shorten
from ..files.cells import text_of
from ..problem.case import Case
from ..problem.display import in_unit, unit_for
from ..reader.notation.numbers import has_decimal_comma
from ..result.verdict import Verdict
from ..solver.solve import solve_case
from ..solver.worked import Worked
from .cell_answers import Expected, answer_in, other_label, unwrapped
from .marks import Mark
from .roster import DOUBTFUL_POINT
from .students import Response, Slot, Student

_NOT_JUDGED = Mark("unreadable", cause="This answer could not be evaluated.")


@dataclass(frozen=True)
class PartToMark:
    """One part of one version, and the students who had it."""

    case: Case
    students: list[Student]
    commas: str


def _commas_of(student: Student, usual: str) -> str:
    """A student who shows a decimal comma may mean one in `3,263` too, whatever the class does."""
    typed = [unwrapped(answer.cell) for answer in student.answers.values() if isinstance(answer.cell, str)]
    if usual == "group" and any(map(has_decimal_comma, typed)):
        return "unsure"
    return usual


def _claim(worked: Worked, label: str, answer: Response, commas: str, points_are_doubtful: bool) -> Claim | Mark:
    """The claim that a cell makes, or its mark if it makes none."""
    text = unwrapped(text_of(answer.cell))
    if not text:
        return Mark("blank")
    if isinstance(answer.cell, int | float):
        commas, points_are_doubtful = "group", False
    elif not isinstance(answer.cell, str):
        return Mark("unreadable", cause="The spreadsheet took this answer for a date or a time.")
    remark = ""
    try:
        name = name_of(worked.case, answer.question.key)
        plain = name.removesuffix("(x)")
        if plain in worked.values or plain != name:
            expected = Expected(plain, worked.case.kind(plain), answer.question.unit, worked.values.keys(), commas)
            typed, text = text, answer_in(text, expected)
            if other := other_label(typed, expected):
                remark = f"The cell calls it {other}, but {plain} was asked for."
        if points_are_doubtful and DOUBTFUL_POINT.fullmatch(text):
            raise ProblemError(f'"{shorten(text)}" is ambiguous beside decimal commas', "Retype it")
        return replace(read_claim(worked, label, name, text, commas), remark=remark)
    except ProblemError as error:
        return Mark("unreadable", cause=f"{error.cause[:1].upper()}{error.cause[1:]}.")
    except (ArithmeticError, RecursionError):
        return _NOT_JUDGED


def _judged(worked: Worked, sets: list[list[Claim]]) -> list[list[Verdict | None]]:
    """Each set is one student's claims. If one defeats the judge, it is found by halving, and the rest are marked."""
    try:
        return [list(verdicts) for verdicts in judge_sets(worked, sets)]
    except (ProblemError, ArithmeticError, RecursionError):
        if len(sets) > 1:
            half = len(sets) // 2
            return _judged(worked, sets[:half]) + _judged(worked, sets[half:])
        if len(sets[0]) > 1:
            return [[_judged(worked, [[claim]])[0][0] for claim in sets[0]]]
        return [[None] * len(sets[0])]


def _place(worked: Worked, name: str) -> int:
    """In the order of work: what the tube's solution needs, then that solution, and then what comes from it."""
    relations = list(worked.options)
    before = worked.model.upstream(worked.model.core)
    if name not in relations:
        return len(relations)
    return relations.index(name) + (len(relations) + 1) * (name not in before)


def _marks(worked: Worked, claims: dict[Slot, Claim], verdicts: list[Verdict | None]) -> dict[Slot, Mark]:
    """One student's marks, from a verdict on each claim that could be judged."""
    judged = {slot: verdict for slot, verdict in zip(claims, verdicts, strict=True) if verdict}
    own = [claims[slot] for slot in judged]
    final = without_unearned_credit(worked, own, list(judged.values()))
    marks = dict.fromkeys(claims, _NOT_JUDGED)
    for slot, claim, one, earns in zip(judged, own, final, earn_their_points(worked, own, final), strict=True):
        kind = worked.case.kind(claim.name)
        marks[slot] = Mark(
            one.verdict,
            one.exact,
            f"{claim.remark} {one.cause}".strip(),
            one._slips,
            one.follows,
            earns,
            _place(worked, claim.name),
            in_unit(claim.value, kind, unit_for(worked.case, kind)) if claim.typed else math.nan,
            claim.value if claim.typed else None,
            not is_empty_of_work(worked, claim),
        )
    return marks


def answers_to(case: Case, student: Student) -> dict[Slot, Response]:
    return {slot: answer for slot, answer in student.answers.items() if answer.question.part in ("", case.name)}


def mark_part(job: PartToMark) -> tuple[dict[tuple[int, Slot], Mark], bool]:
    """The marks, and whether the solution that they rest on passed its checks."""
    keys = [answer.question.key for student in job.students for answer in answers_to(job.case, student).values()]
    worked = solve_case(with_points(job.case, list(dict.fromkeys(keys))))
    marks: dict[tuple[int, Slot], Mark] = {}
    claims: list[dict[Slot, Claim]] = []
    for student in job.students:
        commas = _commas_of(student, job.commas)
        points_are_doubtful = commas == "decimal" or _commas_of(student, "group") == "unsure"
        claims.append({})
        for slot, answer in answers_to(job.case, student).items():
            read = _claim(worked, slot[0], answer, commas, points_are_doubtful)
            if isinstance(read, Mark):
                marks[student.row, slot] = read
            else:
                claims[-1][slot] = read
    judged = _judged(worked, [list(own.values()) for own in claims])
    for student, slots, own in zip(job.students, claims, judged, strict=True):
        marks |= {(student.row, slot): mark for slot, mark in _marks(worked, slots, own).items()}
    return marks, worked.passed
