"""The responses to a quiz that `assign` wrote. Each question's text says its version, and what each field answers."""

import re
from collections.abc import Iterator, Sequence

from ..errors import ProblemError
from ..files.cells import Cell, CellGrid, cell_at, text_at
from .headings import Headings, Question
from .markup import without_markup
from .quiz_questions import TAG
from .students import Response, Student

_HOW_TO_EXPORT = "In Moodle's report of responses, tick the question text before you download it"
_FIELD = re.compile(r"(?:^|; )[^\d;:]*(\d+)[^\d;:]*:(?: |$|(?=;))")  # Moodle's "part 2: ", in any language


def _tag_in(text: str, headings: Headings) -> tuple[str, list[Question]] | None:
    tag = TAG.search(without_markup(text)) if "answers:" in text else None
    if tag is None:
        return None
    questions = [headings.question(each) for each in " ".join(tag[2].split()).split("; ")]
    if None in questions:
        raise ProblemError(f"the quiz asks for {tag[2]}, and this set does not", "Give the set that the quiz came from")
    return tag[1], list(filter(None, questions))


def _fields_in(response: Cell, count: int) -> list[Cell]:
    if not isinstance(response, str):
        return [response, *[""] * (count - 1)]
    _, *pieces = _FIELD.split(response.strip())
    found = dict(zip(map(int, pieces[::2]), pieces[1::2], strict=True))
    return [found.get(number, "") for number in range(1, count + 1)]


def _moodles(table: CellGrid, headings: Headings) -> Iterator[Student]:
    """A question's text stands in each row, and the response to it in the next column."""
    for number, row in enumerate(table.rows[1:]):
        student = Student(number, was_asked_all=False)
        for index in range(len(row)):
            version, questions = _tag_in(text_at(row, index), headings) or ("", [])
            for question, cell in zip(questions, _fields_in(cell_at(row, index + 1), len(questions)), strict=False):
                student.answers[question.label, 0] = Response(question, number, cell, version)
        if student.answers:
            yield student


def _canvases(table: CellGrid, headings: Headings) -> Iterator[Student]:
    """Each version's text heads a column. Its points stand in the next, unless the student was not set that version."""
    header = table.rows[0]
    tags = {index: tag for index in range(len(header)) if (tag := _tag_in(text_at(header, index), headings))}
    for number, row in enumerate(table.rows[1:] if tags else ()):
        student = Student(number)
        for index, (version, [question, *_]) in tags.items():
            if text_at(row, index):
                student.answers[question.label, 0] = Response(question, number, cell_at(row, index), version)
        yield student


def students_of_a_quiz(tables: Sequence[CellGrid], headings: Headings) -> tuple[CellGrid, list[Student]] | None:
    """None if the sheet is no export of such a quiz."""
    found = ((table, [*_canvases(table, headings)] or [*_moodles(table, headings)]) for table in tables if table.rows)
    answered = [(table, students) for table, students in found if any(student.answers for student in students)]
    return max(answered, key=lambda each: len(each[0].rows[0]), default=None)  # the right delimiter parts the most


def hint_for(tables: Sequence[CellGrid]) -> list[str]:
    """For a sheet that was refused: does it hold Moodle's embedded answers without their questions?"""
    cells = (text_at(row, index) for table in tables[:1] for row in table.rows[:20] for index in range(len(row)))
    return [f"{_HOW_TO_EXPORT}."] if any(_FIELD.match(cell) for cell in cells) else []
