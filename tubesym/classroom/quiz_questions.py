"""One version of one problem as a quiz would ask it, whatever the platform."""

import re
import zlib
from dataclasses import dataclass
from fractions import Fraction

from ..problem.display import in_unit, unit_for
from ..quantities.kinds import Kind
from ..render.report.assemble import solutions
from ..render.report.page import Page
from ..render.report.question import answer_words, asked_of, givens_blocks
from ..render.writers import quiz_html
from ..result.marking import Marking
from ..result.part import ExplainedPart, Solved
from ..result.verdict import sentence
from .sets import part_label

PICTURES = "@@PLUGINFILE@@/"  # what stands before each picture's name, until a platform's writer puts its own
# Each question begins so, and a quiz's export repeats that. From it, `grade` knows what each response answers.
TAG = re.compile(r"Version\s+(\d+),\s+answers:\s+((?:[^;\[\]]+\[[^\[\]]*\];\s+)*[^;\[\]]+\[[^\[\]]*\])\.")


@dataclass(frozen=True)
class Field:
    """One number to enter. Values are in the unit that `words` states."""

    part: int
    heading: str  # such as "P2b.Tmo [°C]"
    words: str  # HTML
    points: Fraction
    margin: float
    right: list[tuple[float, str]]  # each value that earns the points, with a message. Ours comes first
    slips: list[tuple[float, str]]


@dataclass(frozen=True)
class QuizQuestion:
    version: str
    opening: str  # HTML, as are the next two
    parts: list[str]
    solution: str
    fields: list[Field]
    pictures: dict[str, bytes]

    def tag(self, fields: list[Field]) -> str:
        words = f"Version {self.version}, answers: {'; '.join(each.heading for each in fields)}."
        return f"<p><small>{quiz_html.escaped(words)}</small></p>"


def _field(part: ExplainedPart, index: int, label: str, marking: Marking) -> Field:
    kind = part.case.kind(marking.name)
    unit = unit_for(part.case, kind)

    def shown(value: float) -> float:
        return float(in_unit(value, kind, unit))

    return Field(
        index,
        f"{label}{marking.name} [{unit or '-'}]",
        quiz_html.text_of(answer_words(Page(part), marking.name)),
        part.case.authored.points_for(marking.name),
        float(in_unit(marking.margin, Kind(kind.dimension), unit)),
        [
            (shown(marking.value), "Correct."),
            *((shown(v), f"This agrees with {words}.") for words, v in marking.accepted),
        ],
        [(shown(value), sentence([f"this is what comes out if {words}"])) for words, value in marking.slips],
    )


def questions_of(solved: Solved[ExplainedPart], version: str, number: int, count: int) -> QuizQuestion:
    """Only answers that are numbers are asked."""
    pictures: dict[str, bytes] = {}

    def place(picture: bytes) -> str:
        name = f"P{number}-v{version}-{zlib.crc32(picture):08x}.png"
        pictures[name] = picture
        return PICTURES + name

    fields = []
    for index, part in enumerate(solved.parts):
        label = f"{part_label(number, count, part.case.name)}." * (count > 1 or len(solved.parts) > 1)
        fields += [_field(part, index, label, each) for each in part.markings if each.name in asked_of(part)]
    opening, parts = givens_blocks(solved)
    solution = quiz_html.write(solutions([solved]).blocks[1:], place)
    return QuizQuestion(
        version,
        quiz_html.write(opening, place),
        [quiz_html.write(each, place) for each in parts],
        solution,
        fields,
        pictures,
    )
