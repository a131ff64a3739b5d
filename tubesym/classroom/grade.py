"""Mark a class: a verdict and a cause for every answer."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..answers.claims import Claim, name_of, read_claim, with_points
from ..answers.credit import earn_their_points
from ..answers.grounds import without_unearned_credit
from ..answers.judge import judge_sets
from ..errors import ProblemError, counted, shorten
from ..files.cells import text_of
from ..problem.case import Case
from ..problem.display import in_unit, unit_for
from ..reader.notation.numbers import has_decimal_comma
from ..reader.problem import load
from ..result.verdict import Verdict
from ..solver.solve import solve_case
from ..solver.worked import Worked
from ..studies.parallel import in_parallel
from ..studies.sweep import Progress
from .cell_answers import Expected, answer_in, other_label, unwrapped
from .class_list import Versions, identity_in
from .copies import without_copied_credit
from .headings import Question
from .marks import Mark, Marks, Worth
from .roster import DOUBTFUL_POINT, Roster, read_roster
from .sets import KEY, cases_of, version_key, versions_in
from .students import Response, Slot, Student

_SHIFTED = "The row has more cells than there are headings, so its answers may have shifted."
_NOT_LISTED = "The key does not say which version this student had. Add a column headed version."
_NOT_JUDGED = Mark("unreadable", cause="This answer could not be evaluated.")


@dataclass(frozen=True)
class _PartToMark:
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


def _marks(worked: Worked, claims: dict[Slot, Claim], verdicts: list[Verdict | None]) -> dict[Slot, Mark]:
    """One student's marks, from a verdict on each claim that could be judged."""
    judged = {slot: verdict for slot, verdict in zip(claims, verdicts, strict=True) if verdict}
    own = [claims[slot] for slot in judged]
    final = without_unearned_credit(worked, own, list(judged.values()))
    marks, order = dict.fromkeys(claims, _NOT_JUDGED), [*worked.options]
    for slot, claim, one, earns in zip(judged, own, final, earn_their_points(worked, own, final), strict=True):
        kind = worked.case.kind(claim.name)
        marks[slot] = Mark(
            one.verdict,
            one.exact,
            f"{claim.remark} {one.cause}".strip(),
            one._slips,
            one.follows,
            earns,
            order.index(claim.name) if claim.name in order else len(order),
            in_unit(claim.value, kind, unit_for(worked.case, kind)) if claim.typed else math.nan,
        )
    return marks


def _answers_to(case: Case, student: Student) -> dict[Slot, Response]:
    return {slot: answer for slot, answer in student.answers.items() if answer.question.part in ("", case.name)}


def _mark_part(job: _PartToMark) -> tuple[dict[tuple[int, Slot], Mark], bool]:
    """The marks, and whether the solution that they rest on passed its checks."""
    keys = [answer.question.key for student in job.students for answer in _answers_to(job.case, student).values()]
    worked = solve_case(with_points(job.case, list(dict.fromkeys(keys))))
    marks: dict[tuple[int, Slot], Mark] = {}
    claims: list[dict[Slot, Claim]] = []
    for student in job.students:
        commas = _commas_of(student, job.commas)
        points_are_doubtful = commas == "decimal" or _commas_of(student, "group") == "unsure"
        claims.append({})
        for slot, answer in _answers_to(job.case, student).items():
            read = _claim(worked, slot[0], answer, commas, points_are_doubtful)
            if isinstance(read, Mark):
                marks[student.row, slot] = read
            else:
                claims[-1][slot] = read
    judged = _judged(worked, [list(own.values()) for own in claims])
    for student, slots, own in zip(job.students, claims, judged, strict=True):
        marks |= {(student.row, slot): mark for slot, mark in _marks(worked, slots, own).items()}
    return marks, worked.passed


def _with_versions(roster: Roster, source: Path, sheet: Path) -> None:
    """Give each student the version that the key lists for them, unless the sheet says which it was."""
    if not source.is_dir():
        named = {
            version_key(answer.version or one.version) for one in roster.students for answer in one.answers.values()
        }
        if len(named - {""}) > 1:
            remedy = "Give the set's folder, not one file"
            raise ProblemError("the students have different versions", remedy, key="version", file=str(sheet))
        return
    listed = Versions(source / KEY)
    if not roster.has_versions and not listed:
        remedy = 'Add a column headed version, or name one with --column "HEADING=version"'
        raise ProblemError("a set of versions needs this column", remedy, key="version", file=str(sheet))
    for student in roster.students:
        if not any(answer.version for answer in student.answers.values()):
            student.version = student.version or listed.of(identity_in(roster.header, roster.rows[student.row]))


def _by_version(marks: Marks, versions: Collection[str]) -> dict[str, list[Student]]:
    """Each student with the answers to one version. Those that belong to none get their mark here."""
    groups = defaultdict[str, list[Student]](list)
    for student in marks.roster.students:
        own = defaultdict[str, dict[Slot, Response]](dict)
        for slot, answer in student.answers.items():
            typed = answer.version or student.version
            key = "" if "" in versions else version_key(typed)
            if student.is_shifted:
                marks.given[student.row, slot] = Mark("unreadable", cause=_SHIFTED)
            elif key in versions:
                own[key][slot] = answer
            elif unwrapped(text_of(answer.cell)):
                cause = (
                    f'There is no version "{shorten(typed)}".' if typed or marks.roster.has_versions else _NOT_LISTED
                )
                marks.given[student.row, slot] = Mark("unreadable", cause=cause)
        for key, answers in own.items():
            groups[key].append(replace(student, answers=answers))
    return groups


def _worth(cases: Mapping[str, Case], question: Question) -> Worth:
    case = cases.get(question.part) or next(iter(cases.values()))
    name = name_of(with_points(case, [question.key]), question.key)
    return Worth((case.name, name), case.authored.points_for(name))


def grade(source: Path, sheet: Path, progress: Progress, columns: Sequence[str] = (), encoding: str = "") -> Marks:
    versions = versions_in(source)
    first = cases_of(list(map(load, next(iter(versions.values())))))
    roster = read_roster(sheet, first, columns, encoding)
    _with_versions(roster, source, sheet)
    questions = {slot: answer.question for student in roster.students for slot, answer in student.answers.items()}
    marks = Marks(roster, {slot: _worth(first, question) for slot, question in questions.items()})
    groups = _by_version(marks, versions)
    jobs = [
        _PartToMark(case, students, roster.commas)
        for key, students in groups.items()
        for case in cases_of(list(map(load, versions[key]))).values()
        if any(_answers_to(case, student) for student in students)
    ]
    for done, (given, passed) in enumerate(in_parallel(_mark_part, jobs), 1):
        marks.given |= given
        marks.passed &= passed
        if len(groups) > 1:
            progress(done * len(groups) // len(jobs), len(groups))
    if copies := without_copied_credit(marks, source / KEY):
        roster.warnings.append(
            f"{counted(copies, 'student')} gave another version's answers. Check which version they had."
        )
    return marks
