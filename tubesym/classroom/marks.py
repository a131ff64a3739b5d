"""A class's marks, as a table beside the answers and as a summary by question."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..files.cells import Cell, text_of
from ..studies.workbook import Styled, bold, refuse_oversize, workbook_bytes
from .class_list import identity_in
from .roster import DOUBTFUL_POINT, Roster
from .students import Slot, Student

COLOURS = {"correct": "C6EFCE", "close": "FFEB9C", "wrong": "FFC7CE", "blank": "E7E6E6", "unreadable": "BDD7EE"}
VERDICTS = tuple(COLOURS)
CHECK_FAILED = "A check FAILED. Do not trust these marks."
_CREDITED = ("correct", "close")
_DETAILS = ("verdict", "exact", "cause")
# A leading zero or a sixteenth digit would be lost in a spreadsheet, as from a student's ID.
_PLAIN_NUMBER = re.compile(r"(?=.{1,15}$)-?(?:0|[1-9]\d*)(?:\.\d+)?")


@dataclass(frozen=True)
class Mark:
    verdict: str
    exact: str = ""
    cause: str = ""
    slips: tuple[str, ...] = ()
    follows: str = ""
    earns: bool = False
    place: int = 0  # in the order in which the results of its part are worked out
    number: float = math.nan  # the answer, in the unit of the key
    value: float | None = None  # and in SI
    is_work: bool = False  # could an answer that follows from this one earn its points?


class Worth(NamedTuple):
    about: tuple[str, str]  # the part and the result. Two columns about one result earn its points once
    points: Fraction


class Score(NamedTuple):
    mark: Mark
    earned: Fraction
    possible: Fraction


@dataclass
class Marks:
    roster: Roster
    worth: dict[Slot, Worth]
    given: dict[tuple[int, Slot], Mark] = field(default_factory=dict)  # by the student's first row
    passed: bool = True
    unplaced: set[int] = field(default_factory=set)  # the rows of students whose version is not known

    def _of(self, slot: Slot) -> list[Mark]:
        return [self._mark(student, slot) for student in self.roster.students]

    def _mark(self, student: Student, slot: Slot) -> Mark:
        """A question that the student was not set, or may have met in other words, has no verdict."""
        if slot not in student.answers and (student.unmatched or not student.was_asked_all):
            return Mark("")
        return self.given.get((student.row, slot), Mark("blank"))

    def of_student(self, student: Student) -> dict[Slot, Score]:
        """The questions that they were set. Of several answers about one result, the first that is not blank counts."""
        marks = {slot: mark for slot in self.worth if (mark := self._mark(student, slot)).verdict}
        counting: dict[tuple[str, str], Slot] = {}
        for slot in sorted(marks, key=lambda slot: marks[slot].verdict == "blank"):
            counting.setdefault(self.worth[slot].about, slot)
        possible = {slot: self.worth[slot].points * (slot in counting.values()) for slot in marks}
        return {slot: Score(mark, possible[slot] * mark.earns, possible[slot]) for slot, mark in marks.items()}

    def _total(self, student: Student) -> float | str:
        if student.row in self.unplaced:
            return ""
        return float(sum(score.earned for score in self.of_student(student).values()))

    def gradebook(self) -> list[list[str]]:
        """Only who each student is, and their total."""
        roster = self.roster
        people = [identity_in(roster.header, roster.rows[student.row]) for student in roster.students]
        rows = [
            [*who.values(), text_of(self._total(student))] for who, student in zip(people, roster.students, strict=True)
        ]
        return [[*identity_in(roster.header, []), "points"], *rows]

    def _width(self) -> int:
        return max(len(row) for row in (self.roster.header, *self.roster.rows))

    def _lines(self) -> list[list[Cell]]:
        """Every cell that was read, then the marks. Each stands in its answer's row, and the score in the first."""
        roster, width = self.roster, self._width()
        added = [f"{label} {detail}" for label, _ in roster.slots for detail in _DETAILS]
        if any(student.unmatched for student in roster.students):
            added.append("answered but not marked")
        added += ["correct or close", "points"]
        header, *lines = ([*row, *[""] * (width + len(added) - len(row))] for row in (roster.header, *roster.rows))
        header[width:] = added
        for place, slot in enumerate(roster.slots):
            start = width + len(_DETAILS) * place
            for student, mark in zip(roster.students, self._of(slot), strict=True):
                row = student.row
                if slot in student.answers:
                    row = student.answers[slot].row
                lines[row][start : start + len(_DETAILS)] = mark.verdict, mark.exact, mark.cause
        scores = Counter(row for (row, _), mark in self.given.items() if mark.verdict in _CREDITED)
        for student in roster.students:
            lines[student.row][-2:] = scores[student.row], self._total(student)
            if student.unmatched:
                lines[student.row][-3] = "; ".join(student.unmatched)
        return [header, *lines]

    def table(self) -> list[list[str]]:
        """The rows to write as CSV."""
        return [list(map(text_of, line)) for line in self._lines()]

    def verdict_counts(self) -> list[tuple[str, list[int]]]:
        """For each question, how many students got each of `VERDICTS`."""
        tallies = [(slot[0], Counter(mark.verdict for mark in self._of(slot))) for slot in self.roster.slots]
        return [(label, [tally[verdict] for verdict in VERDICTS]) for label, tally in tallies]

    def slip_counts(self) -> list[tuple[str, int, str]]:
        """For each question, how many wrong answers each slip explains, the commonest first.

        An answer counts once. Where several slips would explain it, it counts for that list of them.
        """
        counts = []
        for slot in self.roster.slots:
            tally = Counter[str]()
            for mark in self._of(slot):
                if mark.verdict == "wrong" and mark.follows:
                    tally[f"{mark.follows} was carried forward"] += 1
                elif mark.verdict == "wrong" and mark.slips:
                    tally["; or ".join(mark.slips)] += 1
            counts += [(slot[0], tally[slip], slip) for slip in sorted(tally, key=lambda slip: (-tally[slip], slip))]
        return counts

    def _as_number(self, cell: Cell) -> Cell:
        """Text from a CSV that can only be a number becomes one. A workbook's own text stays text."""
        roster = self.roster
        if not isinstance(cell, str) or not roster.delimiter:
            return cell
        if roster.commas != "group" and DOUBTFUL_POINT.fullmatch(cell):
            return cell
        digits = cell
        if roster.commas == "decimal":
            digits = cell.replace(",", ".")
        if _PLAIN_NUMBER.fullmatch(digits):
            return Decimal(digits)
        return cell

    def _coloured(self, line: list[Cell], width: int) -> list[Cell | Styled]:
        cells: list[Cell | Styled] = [*map(self._as_number, line[:width]), *line[width:]]
        for index in range(width, width + len(_DETAILS) * len(self.roster.slots), len(_DETAILS)):
            if line[index]:
                cells[index] = Styled(line[index], COLOURS[str(line[index])])
        return cells

    def workbook(self) -> bytes:
        header, *lines = self._lines()
        refuse_oversize(len(lines) + 1, len(header))
        width = self._width()
        summary: list[list[Cell | Styled]] = [
            [*bold(["question"]), *(Styled(verdict, colour, is_bold=True) for verdict, colour in COLOURS.items())]
        ]
        summary += [[label, *counts] for label, counts in self.verdict_counts()]
        if slips := self.slip_counts():
            gap = [""] * (len(VERDICTS) - 1)  # long texts go in a column of their own
            summary += [[], bold(["question", "students", *gap, "slip"])]
            summary += [[label, count, *gap, slip] for label, count, slip in slips]
        if not self.passed:
            summary += [[], bold([CHECK_FAILED])]
        marks = [bold(header), *(self._coloured(line, width) for line in lines)]
        return workbook_bytes({"Marks": marks, "Summary": summary})
