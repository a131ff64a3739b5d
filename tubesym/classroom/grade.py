"""Mark a class: a verdict and a cause for every answer."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..answers.claims import name_of, with_points
from ..errors import ProblemError, counted, listing, shorten
from ..files.cells import text_of
from ..problem.case import Case
from ..reader.problem import Problem, load
from ..studies.parallel import in_parallel
from ..studies.sweep import Progress
from .cell_answers import unwrapped
from .class_list import Versions, identity_in
from .class_list import name_of as name_of_student
from .copies import without_copied_credit
from .headings import Question
from .later_parts import followed, with_their_answers
from .marks import Mark, Marks, Worth
from .part_marks import PartToMark, answers_to, mark_part
from .roster import Roster, read_roster
from .sets import KEY, cases_of, part_label, version_key, versions_in
from .students import Response, Slot, Student

_SHIFTED = "The row has more cells than there are headings, so its answers may have shifted."
_NOT_LISTED = "The key does not say which version this student had, so the sheet needs an ID or a version."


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
                marks.unplaced.add(student.row)
        for key, answers in own.items():
            groups[key].append(replace(student, answers=answers))
    return groups


def _worth(cases: Mapping[str, Case], question: Question) -> Worth:
    case = cases.get(question.part) or next(iter(cases.values()))
    name = name_of(with_points(case, [question.key]), question.key)
    return Worth((case.name, name), case.authored.points_for(name))


def _later_parts(
    marks: Marks, problems: Sequence[Problem], student: Student
) -> Iterator[tuple[PartToMark, list[tuple[str, Mark]]]]:
    """Each part in which this student went wrong, after a wrong answer that it rests on; and those earlier answers."""
    own = {marks.worth[slot].about: (slot[0], marks.given[student.row, slot]) for slot in student.answers}
    for number, problem in enumerate(problems, 1):
        names = {part_label(number, len(problems), name): name for name in problem._cases}
        answers = {(names[part], result): each for (part, result), each in own.items() if part in names}
        for label, name in names.items():
            case, carried = with_their_answers(problem._cases[name], answers)
            if carried and any(part == name and mark.verdict == "wrong" for (part, _), (_, mark) in answers.items()):
                yield PartToMark(replace(case, name=label), [student], marks.roster.commas), carried


def _mark_if_possible(job: PartToMark) -> dict[tuple[int, Slot], Mark]:
    """A wrong earlier answer may leave a part with no solution."""
    try:
        given, passed = mark_part(job)
    except ProblemError:
        return {}
    return given if passed else {}


def grade(source: Path, sheet: Path, progress: Progress, columns: Sequence[str] = (), encoding: str = "") -> Marks:
    versions = versions_in(source)
    first = cases_of(list(map(load, next(iter(versions.values())))))
    roster = read_roster(sheet, first, columns, encoding)
    _with_versions(roster, source, sheet)
    questions = {slot: answer.question for student in roster.students for slot, answer in student.answers.items()}
    marks = Marks(roster, {slot: _worth(first, question) for slot, question in questions.items()})
    groups = _by_version(marks, versions)
    problems = {key: list(map(load, versions[key])) for key in groups}
    jobs = [
        PartToMark(case, students, roster.commas)
        for key, students in groups.items()
        for case in cases_of(problems[key]).values()
        if any(answers_to(case, student) for student in students)
    ]
    for done, (given, passed) in enumerate(in_parallel(mark_part, jobs), 1):
        marks.given |= given
        marks.passed &= passed
        if len(groups) > 1:
            progress(done * len(groups) // len(jobs), len(groups))
    later = [
        job for key, students in groups.items() for one in students for job in _later_parts(marks, problems[key], one)
    ]
    for (_, carried), given in zip(later, in_parallel(_mark_if_possible, [job for job, _ in later]), strict=True):
        marks.given |= {place: followed(marks.given[place], mark, carried) for place, mark in given.items()}
    if marks.unplaced:
        names = [
            shorten(name_of_student(identity_in(roster.header, roster.rows[row]))) for row in sorted(marks.unplaced)
        ]
        who = f"{counted(len(names), 'student')} could not be matched to a version"
        roster.warnings.append(f"{who}, and got no total: {listing(names[:10])}.")
    if copies := without_copied_credit(marks, source / KEY):
        roster.warnings.append(
            f"{counted(copies, 'student')} gave another version's answers. Check which version they had."
        )
    return marks
