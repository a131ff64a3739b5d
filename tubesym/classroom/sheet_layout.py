"""Find a sheet's row of headings, and the columns that hold answers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..errors import ProblemError, shorten
from ..files.cells import Cell, CellGrid, cell_at, letters_of, text_at
from .headings import Headings, Question
from .markup import without_markup
from .response_columns import paired_columns

_ROWS_SEARCHED = 12  # titles and notes may stand above the headings
_COLUMNS_SEARCHED = 500
_ROWS_SAMPLED = 200  # enough to tell a column of answers from one of names

_PART = re.compile(r"(?:part \(?|\()([a-z])\)?", re.IGNORECASE)
_VERSION = re.compile(r"(?:\d+: ?)?(?:version|variant)\b", re.IGNORECASE)
UNIQUE = re.compile(r"user|id\b|mail", re.IGNORECASE)  # such a column tells two people of one name apart
SITTING = re.compile(r"attempt|version|variant", re.IGNORECASE)  # such a column names no person
IDENTITY = re.compile(
    r"(?:(?:first|last|full|given|family|sur|user|student|sis|org defined)[ _]?)?(?:name|id)|students?|user|sid"
    r"|id number|e-?mail(?: address)?|attempt(?: #| number)?|version|variant",
    re.IGNORECASE,
)
NUMERAL = re.compile(r"[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")
_LIKE_AN_ANSWER = re.compile(r"^[-+−~≈.,]?\d|[=*/^+]")
_NO_HEADING = re.compile(r"^[-+−~≈.,]?\d|[=*+]")  # a unit may hold / and ^
_ROLES = ("", "version", "question", "response")


def _folded(text: str) -> str:
    return " ".join(without_markup(text).split()).casefold()


class Renaming:
    """The headings and questions that `--column` gives another meaning."""

    def __init__(self, options: Sequence[str], headings: Headings) -> None:
        self._meanings = dict(self._parsed(option, headings) for option in options)

    @staticmethod
    def _parsed(option: str, headings: Headings) -> tuple[str, str]:
        """Either side may hold an equals sign of its own."""
        for equals in re.finditer("=", option):
            heading, meaning = option[: equals.start()].strip(), option[equals.end() :].strip()
            if heading and (meaning in _ROLES or headings.question(meaning)):
                return heading, meaning
        cause = f'"{shorten(option)}" is not a heading, an equals sign and the name of a result'
        raise ProblemError(cause, 'Write it like --column "Response 1=Tmo [°C]"', key="--column")

    def among(self, texts: Sequence[str]) -> tuple[dict[str, str], list[str]]:
        """The new meaning of each text that is named, in full or by words that it alone holds; and what is left."""
        folded = {text: _folded(text) for text in texts}
        renamed: dict[str, str] = {}
        unmatched = []
        for heading, meaning in self._meanings.items():
            words = re.compile(rf"(?<!\w){re.escape(_folded(heading))}(?!\.?\w)")
            matches = [text for text in folded if folded[text] == _folded(heading)]
            if not matches:
                matches = [text for text in folded if words.search(folded[text])]
            if len({folded[text] for text in matches}) == 1:
                renamed |= dict.fromkeys(matches, meaning)
            else:
                unmatched.append(heading)
        return renamed, unmatched


@dataclass(frozen=True)
class SheetLayout:
    table: CellGrid
    start: int  # the row of headings
    header: list[Cell]
    headings: list[str]  # after renaming
    headed: dict[int, Question]  # the columns whose heading names a result
    paired: dict[int, int]  # each column of responses, and the column that holds its question
    asked: dict[str, Question]  # the texts in those columns that name a result
    renamed: dict[str, str]
    unmatched: list[str]  # headings that `--column` names in vain

    @property
    def rows(self) -> list[list[Cell]]:
        return self.table.rows[self.start + 1 :]

    @cached_property
    def columns(self) -> dict[str, int]:
        """The columns by the letters of their headings."""
        return {letters_of(text): index for index, text in enumerate(self.headings)}

    def question_count(self) -> int:
        return len(self.headed) + len(set(self.asked.values()))

    def is_version(self, text: str) -> bool:
        return bool(_VERSION.match(without_markup(self.renamed.get(text, text))))


def continues_headings(header: list[Cell], row: list[Cell]) -> bool:
    """Is this one more row of headings? It names no student, but repeats the first heading or lies merged with it."""
    first, above = text_at(row, 0), text_at(header, 0)
    texts = [text_at(row, index) for index in range(len(row))]
    if any(map(NUMERAL.fullmatch, texts)):
        return False
    if first:
        return letters_of(first) == letters_of(above) or first.startswith('{"ImportId"')  # Qualtrics's third row
    return bool(above) and not any(map(_NO_HEADING.search, texts))


def _header(table: CellGrid, start: int) -> list[Cell]:
    """The row at `start`, with the headings that are merged into it from above, and the part that spans each."""
    row = table.rows[start]
    if not start or not continues_headings(above := table.rows[start - 1], row):
        return row
    header: list[Cell] = []
    spanning = ""
    for index in range(max(len(above), len(row))):
        spanning = text_at(above, index) or spanning
        own, part = text_at(row, index), _PART.fullmatch(spanning)
        if own and part:
            own = f"({part[1].lower()}) {own}"
        header.append(own or cell_at(above, index))
    return header


def _layout(table: CellGrid, start: int, headings: Headings, renaming: Renaming) -> SheetLayout:
    header = _header(table, start)
    typed = [text_at(header, index) for index in range(min(len(header), _COLUMNS_SEARCHED))]
    renamed, _ = renaming.among(typed)
    paired = paired_columns([renamed.get(text, text) for text in typed], table.rows[start + 1 :], headings)
    texts = list(dict.fromkeys(text_at(row, index) for index in paired.values() for row in table.rows[start + 1 :]))
    more, unmatched = renaming.among(typed + texts)
    renamed |= more
    meant = [renamed.get(text, text) for text in typed]
    headed = {index: question for index, text in enumerate(meant) if (question := headings.question(text))}
    asked = {text: question for text in texts if (question := headings.question(renamed.get(text, text)))}
    return SheetLayout(table, start, header, meant, headed, paired, asked, renamed, unmatched)


def _names_the_students(layout: SheetLayout) -> bool:
    return any(map(IDENTITY.fullmatch, layout.headings)) or bool(layout.paired)


def _could_be_a_student(layout: SheetLayout) -> bool:
    """A surname such as Ho or Re, or an answer such as `Tmo`, reads like a heading."""
    if _names_the_students(layout):
        return False
    if any(map(NUMERAL.fullmatch, layout.headings)) and not any(q.unit for q in layout.headed.values()):
        return not _has_answers(layout.rows, layout) or layout.start > 0
    if layout.start == 0:
        return False
    above = layout.table.rows[layout.start - 1]
    if len(above) >= len(layout.header) and _has_answers([above], layout) and layout.start > 1:
        return not any(question.unit for question in layout.headed.values())
    return not _has_answers(layout.rows, layout)


def _has_answers(rows: list[list[Cell]], layout: SheetLayout) -> bool:
    return any(_LIKE_AN_ANSWER.search(text_at(row, index)) for row in rows[:_ROWS_SAMPLED] for index in layout.headed)


def layouts(table: CellGrid, headings: Headings, renaming: Renaming) -> Iterator[SheetLayout]:
    """A layout for each row that could be the headings, whether or not it names a result."""
    for start in range(min(_ROWS_SEARCHED, len(table.rows))):
        layout = _layout(table, start, headings, renaming)
        if not _could_be_a_student(layout):
            yield layout
        goes_on = any(continues_headings(layout.header, row) for row in layout.rows[:1])
        if layout.paired or (layout.headed and _names_the_students(layout) and not goes_on):
            return
