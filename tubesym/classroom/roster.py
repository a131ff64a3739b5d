"""Who answered what: a class's sheet, read into students and their answers."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path

from .. import limits
from ..errors import ProblemError, listing, shorten
from ..files.cells import Cell, CellGrid, cell_at, text_at, text_of
from ..files.tables import tables_of
from ..files.text_files import read_bytes
from ..problem.case import Case
from ..quantities.units import read_unit
from ..reader.notation.numbers import has_decimal_comma
from .cell_answers import unwrapped
from .headings import Headings
from .markup import without_markup
from .other_rows import is_a_rule, summary_rows, units_in
from .quiz_exports import hint_for, students_of_a_quiz
from .response_columns import response_column
from .sheet_layout import IDENTITY, SITTING, UNIQUE, Renaming, SheetLayout, continues_headings, layouts
from .students import Response, Slot, Student

_POINT = re.compile(r"\d\.\d")
DOUBTFUL_POINT = re.compile(r"[-+−]?[1-9]\d{0,2}\.\d{3}(?![\deE,]).*")
_OUTVOTES = 4  # one decimal mark is the sheet's if it is this many times as common as the other
_HEADINGS_SHOWN = 12
_NAME_A_COLUMN = 'Head each answer like "Tmo [°C]", or say what a column holds, as in --column "Response 1=Tmo [°C]"'


@dataclass(frozen=True)
class Roster:
    header: list[Cell]
    rows: list[list[Cell]]  # all that lie below the header
    students: list[Student]
    slots: list[Slot]
    has_versions: bool
    delimiter: str  # empty for a workbook
    commas: str  # how "3,263" is read, unless the student's own answers show decimal commas
    notes: list[str]  # how the sheet was understood
    warnings: list[str]


def _listed(texts: Sequence[str]) -> str:
    shown = [shorten(" ".join(without_markup(text).split())) for text in texts[:_HEADINGS_SHOWN]]
    if len(texts) > _HEADINGS_SHOWN:
        shown.append(f"{len(texts) - _HEADINGS_SHOWN:,} more")
    return listing(shown)


def _unmarked(layout: SheetLayout) -> list[str]:
    """The headings and questions that name no result."""
    used = {*layout.headed, *layout.paired, *layout.paired.values()}
    used.update(*(_answer_columns(layout, row) for row in layout.rows))
    texts = [text_at(layout.header, index) for index in range(len(layout.header)) if index not in used]
    asked = [text_at(row, index) for index in layout.paired.values() for row in layout.rows]
    others = dict.fromkeys([*(text for text in asked if text not in layout.asked and text != "-"), *texts])
    return [text for text in others if text and not layout.is_version(text)]


def _merit(layout: SheetLayout) -> tuple[int, ...]:
    units = sum(bool(question.unit) for question in layout.headed.values())
    return -len(layout.unmatched), layout.question_count(), units, len(layout.table.rows[layout.start]), -layout.start


def _best(options: list[SheetLayout]) -> SheetLayout:
    if not options:
        raise ProblemError("the sheet has no row of headings", _NAME_A_COLUMN)
    layout = max(options, key=_merit)
    if layout.unmatched:
        cause = f'"{shorten(layout.unmatched[0])}" picks out no single heading or question'
        raise ProblemError(cause, f"Choose among {_listed(_unmarked(layout))}", key="--column")
    if not layout.question_count():
        cause = f"no column is headed with the name of a result (there are {_listed(_unmarked(layout))})"
        raise ProblemError(cause, _NAME_A_COLUMN)
    return layout


def _with_units(layout: SheetLayout, units: dict[int, str]) -> SheetLayout:
    headed = dict(layout.headed)
    for index, unit in units.items():
        own = headed[index].unit
        if own and read_unit(own) != read_unit(unit):
            cause = f"the heading says {shorten(own)}, but the row of units says {shorten(unit)}"
            raise ProblemError(cause, "Correct one of them", key=layout.headings[index])
        headed[index] = replace(headed[index], unit=unit)
    return replace(layout, headed=headed)


def _check_questions(layout: SheetLayout, headings: Headings) -> None:
    headed = {layout.headings[index]: question for index, question in layout.headed.items()}
    for text, question in (headed | layout.asked).items():
        try:
            headings.check(question)
        except ProblemError as error:
            raise ProblemError(error.cause, error.remedy, key=text) from None


def _answer_columns(layout: SheetLayout, row: list[Cell]) -> dict[int, int]:
    """For each column of this row that holds a response, the column of its question."""
    found = {response_column(layout.columns, row, index): asked for index, asked in layout.paired.items()}
    return {index: asked for index, asked in found.items() if index is not None}


def _comma_rule(layout: SheetLayout) -> str:
    typed = (cell_at(row, index) for row in layout.rows for index in (*layout.headed, *_answer_columns(layout, row)))
    cells = [unwrapped(cell) for cell in typed if isinstance(cell, str)]
    commas = sum(map(has_decimal_comma, cells))
    pointed = list(filter(_POINT.search, cells))
    points = sum("," not in cell and not DOUBTFUL_POINT.fullmatch(cell) for cell in pointed)
    has_semicolons = layout.table.delimiter == ";"
    if commas > _OUTVOTES * points or (has_semicolons and not pointed):
        return "decimal"
    if _OUTVOTES * commas > points or (has_semicolons and commas):
        return "unsure"
    return "group"


def _student_in(layout: SheetLayout, number: int, row: list[Cell]) -> Student:
    found = dict(layout.headed)
    unmatched = []
    versions = [index for index, text in enumerate(layout.headings) if layout.is_version(text)]
    for response, index in _answer_columns(layout, row).items():
        if text_at(row, index) in layout.asked:
            found[response] = layout.asked[text_at(row, index)]
        elif layout.is_version(text_at(row, index)):
            versions.append(response)
        elif text_at(row, index) not in layout.renamed and unwrapped(text_at(row, response)):
            unmatched.append(_listed([text_at(row, index)]))
    student, seen = Student(number, unmatched=unmatched, was_asked_all=len(layout.paired) < 2), Counter[str]()
    for index, question in sorted(found.items()):
        student.answers[question.label, seen[question.label]] = Response(question, number, cell_at(row, index))
        seen[question.label] += 1
    if versions:
        student.version = unwrapped(text_at(row, versions[0]))
    if layout.table.delimiter:
        student.is_shifted = any(text_of(cell).strip() for cell in row[len(layout.header) :])
    return student


def _who(layout: SheetLayout, row: list[Cell]) -> tuple[str, ...]:
    """What tells this row's student from the others. Names vary in spelling, so an ID comes first."""
    columns = {index: text for index, text in enumerate(layout.headings) if IDENTITY.fullmatch(text)}
    if not columns:
        before_question = enumerate(layout.headings[: min(layout.paired.values())])
        columns = {index: text for index, text in before_question if not text.lower().startswith("q")}
    if any(UNIQUE.search(text) and text_at(row, index) for index, text in columns.items()):
        columns = {index: text for index, text in columns.items() if UNIQUE.search(text) or SITTING.match(text)}
    return tuple(unicodedata.normalize("NFKC", text_at(row, index)).casefold() for index in columns)


def _gathered(layout: SheetLayout, lines: list[Student]) -> Iterator[Student]:
    """Join each student's rows, where a row holds one question. A question that returns starts a new attempt.

    A row with no name lies under a merged cell, and is the student's above.
    """
    latest: dict[tuple[str, ...], Student] = {}
    rows = layout.rows
    who: tuple[str, ...] = ()
    for line in lines:
        if any(named := _who(layout, rows[line.row])):
            who = named
        student = latest.get(who)
        if student is not None and not student.answers.keys() & line.answers.keys():
            student.answers |= line.answers
            student.version = student.version or line.version
            student.unmatched += line.unmatched
            student.is_shifted |= line.is_shifted
        elif line.answers or any(text.strip("-") for text in who):
            latest[who] = line
            yield line


def _notes(layout: SheetLayout, others: set[int]) -> list[str]:
    notes = []
    headed = {text_at(layout.header, index): question for index, question in layout.headed.items()}
    for text, question in (headed | layout.asked).items():
        if not text.startswith(question.label):
            unit = f" [{question.unit}]" * bool(question.unit)
            notes.append(f'Read "{_listed([text])}" as {shorten(question.label + unit)}')
    if unmarked := _unmarked(layout):
        notes.append(f"Copied, not marked: {_listed(unmarked)}")
    if others:
        rows = layout.rows
        shown = ['"' + " ".join(map(text_of, rows[number])).strip() + '"' for number in sorted(others)]
        notes.append(f"Rows that are no student's: {_listed(shown)}")
    return notes


def _roster(layout: SheetLayout, headings: Headings, warnings: list[str]) -> Roster:
    _check_questions(layout, headings)
    rows, commas = layout.rows, _comma_rule(layout)
    others = summary_rows(rows, {*layout.headed, *layout.paired}, commas)
    others |= {number for number, row in enumerate(rows) if row == layout.header or is_a_rule(row)}
    if 0 not in layout.headed and not layout.paired:  # else an empty first cell is an answer's, or a merged name's
        others.update(takewhile(lambda number: continues_headings(layout.header, rows[number]), range(len(rows))))
    if rows and (units := units_in(rows[0], layout.headed, layout.header)):
        layout = _with_units(layout, units)
        _check_questions(layout, headings)
        others.add(0)
    students = [_student_in(layout, number, row) for number, row in enumerate(rows) if number not in others]
    if len(layout.paired) == 1 and not layout.headed:
        students = list(_gathered(layout, students))
    slots = list(dict.fromkeys(slot for one in (_student_in(layout, 0, []), *students) for slot in one.answers))
    has_versions = any(map(layout.is_version, layout.headings)) or any(student.version for student in students)
    notes = _notes(layout, others)
    return Roster(layout.header, rows, students, slots, has_versions, layout.table.delimiter, commas, notes, warnings)


def _of_a_quiz(table: CellGrid, students: list[Student], warnings: list[str]) -> Roster:
    slots = sorted(
        {slot: None for student in students for slot in student.answers}, key=lambda slot: _problem_of(slot[0])
    )
    return Roster(table.rows[0], table.rows[1:], students, slots, True, table.delimiter, "unsure", [], warnings)


def _problem_of(label: str) -> int:
    return int(number[1]) if (number := re.match(r"P(\d+)", label)) else 0


def read_roster(path: Path, cases: Mapping[str, Case], columns: Sequence[str] = (), encoding: str = "") -> Roster:
    """`columns` holds the texts given with `--column`."""
    headings = Headings(cases)
    renaming = Renaming(columns, headings)
    tables, warnings = list[CellGrid](), list[str]()
    try:
        tables, warnings = tables_of(read_bytes(path, limits.SHEET_BYTES), encoding)
        if quiz := None if columns else students_of_a_quiz(tables, headings):
            return _of_a_quiz(*quiz, warnings)
        options = [layout for table in tables for layout in layouts(table, headings, renaming)]
        layout = _best(options)
        if len({option.table.title for option in options if option.question_count()}) > 1:
            warnings.append(f'Several worksheets hold answers. Only "{shorten(layout.table.title)}" was marked.')
        return _roster(layout, headings, warnings)
    except ProblemError as error:
        remedy = " ".join([f"{error.remedy}.", *warnings, *hint_for(tables)]).removesuffix(
            "."
        )  # a wrong encoding may be the cause
        raise ProblemError(error.cause, remedy, key=error.key, file=str(path)) from None
