"""One student's answers, as they stand on a sheet."""

from dataclasses import dataclass, field

from ..files.cells import Cell
from .headings import Question

# A question's label, and how often it came before in the same student's answers.
Slot = tuple[str, int]


@dataclass(frozen=True)
class Response:
    question: Question
    row: int
    cell: Cell
    version: str = ""  # where a quiz drew one for each question


@dataclass
class Student:
    row: int  # the first, if there are several
    answers: dict[Slot, Response] = field(default_factory=dict)
    version: str = ""
    is_shifted: bool = False  # a row has more cells than there are headings
    unmatched: list[str] = field(default_factory=list)  # questions that were answered, but name no result
    was_asked_all: bool = True  # false where a quiz shows that it set this student only some of the questions
