"""A page for each student: their answers, the verdicts, the first error and why, and perhaps their own solution."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..errors import Caution, shorten
from ..explain.finish import explained
from ..files.cells import text_of
from ..reader.problem import load
from ..render.document import Block, Document, Heading, Paragraph, Strong, Table
from ..render.output import files_of
from ..render.report.assemble import solutions
from ..result.part import Solved
from ..solver.solve import solve_case
from ..studies.parallel import in_parallel
from ..studies.sweep import Progress
from .class_list import identity_in, name_of
from .marks import CHECK_FAILED, Mark, Marks, Score
from .sets import for_a_file, part_label, version_key
from .students import Student

_LONGEST_ANSWER = 200  # characters that are shown


@dataclass(frozen=True)
class _Page:
    """All that one student's page is made from."""

    path: Path
    name: str
    answers: list[tuple[str, str, Score]]  # the question, what was typed, and what it earned
    problems: list[Path]  # whose solutions follow
    paper: str
    passed: bool


def _verdict(mark: Mark) -> str | Strong:
    if mark.verdict == "wrong" and mark.earns:
        return f"follows from {mark.follows}"
    return Strong(mark.verdict) if mark.verdict in ("wrong", "unreadable") else mark.verdict


def _part_of(label: str) -> str:
    return re.split(r"[ (]", label)[0].rpartition(".")[0]


def _blocks(page: _Page) -> Iterator[Block]:
    yield Heading(0, f"Feedback for {page.name}")
    if not page.passed:
        yield Paragraph((CHECK_FAILED,), "failure")
    earned, possible = (
        sum(score.earned for *_, score in page.answers),
        sum(score.possible for *_, score in page.answers),
    )
    yield Paragraph((Strong(f"{float(earned):g} of {float(possible):g} points."),))
    rows = [
        (label, shorten(typed, _LONGEST_ANSWER), mark.exact, _verdict(mark), f"{float(got):g} of {float(worth):g}")
        for label, typed, (mark, got, worth) in page.answers
    ]
    yield Table(
        ("Question", "Your answer", "Exact", "Verdict", "Points"), tuple(tuple((cell,) for cell in row) for row in rows)
    )
    marked = [(label, score.mark) for label, _, score in page.answers]
    errors = [(label, mark) for label, mark in marked if mark.verdict == "wrong" and not mark.follows]
    in_one_part = [each for each in errors if _part_of(each[0]) == _part_of(errors[0][0])]
    first = min(in_one_part, key=lambda each: each[1].place, default=None)
    if first:
        yield Paragraph((Strong(f"The first error is in {first[0]}."), f" {first[1].cause}"), "warning")
    for label, mark in (each for each in marked if each[1].cause and each != first):
        yield Paragraph((Strong(f"{label}."), f" {mark.cause}"))


def _write(page: _Page) -> list[Caution]:
    blocks = list(_blocks(page))
    for problem in map(load, page.problems):
        parts = tuple(explained(solve_case(case)) for case in problem._cases.values())
        blocks += solutions([Solved(problem._reading, parts)]).blocks
    files, cautions = files_of(Document(f"Feedback for {page.name}", blocks), page.path, page.paper)
    for path, content in files.items():
        path.write_bytes(content)
    return cautions


def _problems_of(student: Student, versions: Mapping[str, list[Path]]) -> list[Path]:
    """In a quiz, each problem may have come in another version."""
    if "" in versions or version_key(student.version) in versions:
        return versions.get("") or versions[version_key(student.version)]
    found = {}
    for answer in student.answers.values():
        files = versions.get(version_key(answer.version), [])
        for number, path in enumerate(files, 1):
            label = part_label(number, len(files), "main")
            if len(files) == 1 or (
                answer.question.part.startswith(label) and not answer.question.part[len(label) :][:1].isdigit()
            ):
                found[number, path] = path
    return [found[key] for key in sorted(found)]


def write_feedback(
    marks: Marks, versions: Mapping[str, list[Path]] | None, folder: Path, form: str, paper: str, progress: Progress
) -> list[Caution]:
    """With `versions`, each page ends in that student's solutions. A file's name begins with the student's place."""
    roster, pages, cautions = marks.roster, [], []
    for place, student in enumerate(roster.students, 1):
        name = name_of(identity_in(roster.header, roster.rows[student.row]))
        stem = "-".join(filter(None, (f"{place:0{len(str(len(roster.students)))}}", for_a_file(name))))
        typed = {slot: f"{text_of(each.cell)}".strip() for slot, each in student.answers.items()}
        units = {slot: f" [{each.question.unit}]" * bool(each.question.unit) for slot, each in student.answers.items()}
        answers = [
            (slot[0] + units.get(slot, ""), typed.get(slot, ""), each)
            for slot, each in marks.of_student(student).items()
        ]
        problems = _problems_of(student, versions) if versions else []
        pages.append(
            _Page(folder / f"{stem}.{form}", name or f"student {place}", answers, problems, paper, marks.passed)
        )
    for done, found in enumerate(in_parallel(_write, pages), 1):
        cautions += found
        progress(done, len(pages))
    return cautions
