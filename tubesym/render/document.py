"""The one document model. Every writer says the same from it. A plain string is always literal text."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from .drawing import Drawing
from .typeset.breaking import lines_of
from .typeset.nodes import Node, width

LINES_AT_ONCE = 8  # of an equation; a page may break between such runs


@dataclass(frozen=True)
class Strong:
    text: str


Inline = str | Strong | Node
Text = tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    level: int  # 0 for a problem, 1 for a part, 2 for a section, 3 within one
    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: str = "plain"  # "lead" stays with what follows; "aside" is small; "warning" and "failure" are framed


@dataclass(frozen=True)
class Equation:
    left: Node
    sides: tuple[Node, ...]  # each starts with its relation
    boxed: bool = False
    number: int = 0  # by which it is cited, if it is
    lead: Text = ()  # the sentence before it, which may share its line

    def lines(self) -> list[tuple[Node, bool]]:
        return lines_of(self.left, list(self.sides), 2 * self.boxed + 2.5 * bool(self.number))

    def runs(self) -> list[tuple[Node | None, list[tuple[Node, bool]]]]:
        """The lines in runs that stay on one page, each with its left side. Only the first run has one."""
        lines = self.lines()
        return [
            (None if start else self.left, lines[start : start + LINES_AT_ONCE])
            for start in range(0, len(lines), LINES_AT_ONCE)
        ]


@dataclass(frozen=True)
class Bullets:
    items: tuple[Text, ...]


@dataclass(frozen=True)
class Table:
    header: tuple[str | Text, ...]
    rows: tuple[tuple[Text, ...], ...]

    def head(self) -> list[Text]:
        return [(cell,) if isinstance(cell, str) else cell for cell in self.header]

    def widths(self, page: float = 45.0) -> list[float]:
        """Shares of the text width. Only columns of prose give way when the page is too narrow."""
        columns = list(zip(self.head(), *self.rows, strict=True))
        natural = [min(max(sum(map(_span, cell)) for cell in column) + 2, 42) for column in columns]
        least = [min(max(_longest(cell) for cell in column) + 2, 20) for column in columns]
        least = [max(low, min(high, 12)) for low, high in zip(least, natural, strict=True)]
        if sum(natural) <= page or sum(natural) == sum(least):
            return [size / max(page, sum(natural)) for size in natural]
        give = min(1.0, (sum(natural) - page) / (sum(natural) - sum(least)))
        sizes = [high - give * (high - low) for high, low in zip(natural, least, strict=True)]
        return [size / sum(sizes) for size in sizes]


def _span(item: Inline) -> float:
    return (
        0.5 * len(item) if isinstance(item, str) else 0.58 * len(item.text) if isinstance(item, Strong) else width(item)
    )


def _longest(cell: Text) -> float:
    return max(
        (_span(max(item.split() or [""], key=len)) if isinstance(item, str) else _span(item) for item in cell),
        default=0,
    )


@dataclass(frozen=True)
class Figure:
    caption: Text
    draw: Callable[[], Drawing]  # called only by a writer that shows figures
    width: float  # a share of the text width


@dataclass(frozen=True)
class Beside:
    """Text, with a narrow figure to its right."""

    paragraphs: tuple[Paragraph, ...]
    figure: Figure


Block = Heading | Paragraph | Equation | Bullets | Table | Figure | Beside


def one_by_one(blocks: Iterable[Block]) -> Iterator[Block]:
    """For a format in which nothing stands side by side."""
    for block in blocks:
        if isinstance(block, Beside):
            yield from block.paragraphs
            yield block.figure
        elif isinstance(block, Equation) and block.lead:
            yield from (Paragraph(block.lead, "lead"), replace(block, lead=()))
        else:
            yield block


@dataclass
class Document:
    title: str
    blocks: list[Block]
    contents: bool = False
    macros: dict[str, Node] = field(default_factory=dict)  # results, for use in the reader's own LaTeX

    def for_reader(self, name: str) -> "Document":
        """With a student's name at its head, if there is one."""
        return replace(self, blocks=[*[Paragraph((Strong(name),), "lead")] * bool(name), *self.blocks])


def joined(items: Iterable[Inline], joint: str) -> list[Inline]:
    return [part for item in items for part in (joint, item)][1:]


def literal_texts(document: Document) -> list[str]:
    """Every piece of text that could hold a character of the user's."""
    found: list[Inline] = [document.title]
    for block in one_by_one(document.blocks):
        match block:
            case Heading(_, text):
                found.append(text)
            case Paragraph(text) | Figure(text):
                found += text
            case Bullets(items):
                found += [item for text in items for item in text]
            case Table(_, rows):
                found += [item for cells in (block.head(), *rows) for text in cells for item in text]
    return [item if isinstance(item, str) else item.text for item in found if isinstance(item, str | Strong)]
