"""The document as a PDF, through Typst."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest

from ...errors import Caution
from ..document import (
    LINES_AT_ONCE,
    Beside,
    Block,
    Bullets,
    Document,
    Equation,
    Figure,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    literal_texts,
)
from .characters import missing_glyphs, stand_in, visible
from .typesetter import FONT, compiled, coverage
from .typst_drawing import source_of
from .typst_math import quoted, typst_math

_DOT = "#h(-0.2em);·#h(-0.2em);"  # the font's own is too wide for units
_LONG_WORD = re.compile(r"([!-~]{32,})")  # it might not fit in a table's column
_UNBROKEN = 4  # characters of a long word between the places where it may break
_ROWS_KEPT_TOGETHER = 14  # a longer table may go on over the page
_LONGEST_TITLE = 200  # characters, in the file's metadata
_PAPERS = {"a4": "a4", "letter": "us-letter"}
_MARGINS = ("22mm", "(x: 22mm, y: 17mm)", "(x: 17mm, y: 14mm)")
_STUB = "70mm"  # from the top of the paper: about ten lines
_ENDS_ON = "it ends on page "  # Typst tells where a document ends only by refusing it
_FRAME_COLOURS = {"warning": "orange", "failure": "red"}
_STYLE = """
#set par(justify: true, spacing: 0.95em)
#set list(spacing: 0.7em, indent: 0.5em)
#show heading: set par(justify: false)
#show heading.where(level: 1): set text(size: 16pt)
#show heading.where(level: 2): set text(size: 13pt)
#show heading.where(level: 2): it => block(above: 1.5em, below: 0.8em, width: 100%, sticky: true,
  stroke: (bottom: 0.5pt), inset: (bottom: 5pt), it.body)
#show heading.where(level: 3): set text(size: 11.5pt)
#show heading.where(level: 4): set text(size: 10.5pt, weight: "regular", style: "italic")
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading.where(level: 1): set block(above: 2.4em)
#show table: set text(size: 9.5pt)
#show table: set par(justify: false)
#let fit(body) = layout(room => {
  let size = measure(body).width
  if size > room.width { scale(room.width / size * 100%, reflow: true, box(width: size, body)) } else { body }
})
#let answer(body) = box(stroke: 0.7pt, inset: 3pt, text(top-edge: "bounds", bottom-edge: "bounds", body))
// The sentence shares the equation's line if there is room for both.
#let shown(body, boxed, sticky, number, words, lines) = block(width: 100%, sticky: sticky, breakable: false,
  above: 1em, below: 1.1em, layout(room => {
    let body = if boxed { box(stroke: 0.7pt, inset: 6pt, body) } else { box(body) }
    let (said, size) = (measure(words).width, measure(body).width)
    let end = if number == [] { 0pt } else { 24pt }
    if said + size + end + 14pt > room.width or said == 0pt or lines > 1 {
      if said > 0pt { block(below: 0.9em, words) }
      grid(columns: (1fr, end), align: (center + horizon, right + horizon), fit(body), number)
    } else {
      let start = calc.max(said + 14pt, (room.width - size) / 2)
      grid(columns: (start, 1fr, end), align: (left + horizon, left + horizon, right + horizon), words, body, number)
    }
  }))
#let framed(colour, body) = block(width: 100%, inset: 7pt, fill: colour.lighten(92%),
  stroke: (left: 2.5pt + colour), body)
"""


def _boolean(value: bool) -> str:
    return str(value).lower()


def _breakable(word: str) -> str:
    """A long word, with invisible places to break."""
    return "".join(f"#box({quoted(word[n : n + _UNBROKEN])});" for n in range(0, len(word), _UNBROKEN))


def _stays_with_next(equation: Equation, following: Block | None) -> bool:
    """A short equation stays on the page of the boxed answer that it leads to."""
    leads_to_answer = isinstance(following, Equation) and following.boxed and not equation.boxed
    return leads_to_answer and len(equation.lines()) < LINES_AT_ONCE


class _Writer:
    """Each method returns the Typst source for one kind of content."""

    def __init__(self, missing: set[str]) -> None:
        self._missing = missing
        self._stand_ins = {ord(character): stand_in(character) for character in missing}

    def literal(self, text: str) -> str:
        source = ""
        for run in _LONG_WORD.split(visible(text).translate(self._stand_ins)):
            if _LONG_WORD.fullmatch(run):
                source += _breakable(run)
            else:
                source += _DOT.join(f"#{quoted(part)};" for part in run.split("·"))
        return source

    def text(self, text: Text) -> str:
        parts = []
        for item in text:
            if isinstance(item, str):
                parts.append(self.literal(item))
            elif isinstance(item, Strong):
                parts.append(f"#strong[{self.literal(item.text)}];")
            else:
                parts.append(f"#box(${typst_math(item)}$);")
        return f"[{''.join(parts)}]"

    def heading(self, heading: Heading) -> str:
        source = f"#heading(level: {heading.level + 1})[{self.literal(heading.text)}]"
        if heading.new_page:
            return "#pagebreak(weak: true)" + source
        return source

    def equation(self, equation: Equation, stays_with_next: bool) -> Iterator[str]:
        for left, lines in equation.runs():
            rows = []
            for line, continues in lines:
                if continues:
                    rows.append(f"& quad zws {typst_math(line)}")
                else:
                    rows.append(f"& {typst_math(line)}")
            body = " \\\n".join(rows)
            number, words = "[]", "[]"
            if left is not None:
                body, words = typst_math(left) + body, self.text(equation.lead)
                if equation.number:
                    number = f"[({equation.number})]"
            look = f"{_boolean(equation.boxed)}, {_boolean(stays_with_next)}"
            yield f"#shown($ {body} $, {look}, {number}, {words}, {len(lines)})"

    def table(self, table: Table) -> str:
        columns = "".join(f"{100 * share:.1f}%, " for share in table.widths())
        header = ", ".join(f"emph({self.text(cell)})" for cell in table.head())
        rows = [", ".join(map(self.cell, cells)) for cells in table.rows]
        heavy, light = "table.hline(stroke: 0.7pt)", "table.hline(stroke: 0.4pt)"
        look = f"columns: ({columns}), stroke: none, align: left, inset: (x: 5pt, y: 3.6pt)"
        body = ",\n".join([look, heavy, f"table.header({header})", light, *rows, heavy])
        breakable = _boolean(len(rows) > _ROWS_KEPT_TOGETHER)
        return f"#block(width: 100%, breakable: {breakable}, align(center, table({body})))"

    def cell(self, cell: Text) -> str:
        is_formula = len(cell) == 1 and not isinstance(cell[0], str | Strong)
        if is_formula:
            return f"fit({self.text(cell)})"
        return self.text(cell)

    def paragraph(self, paragraph: Paragraph) -> str:
        text = self.text(paragraph.text)
        if paragraph.style in _FRAME_COLOURS:
            return f"#framed({_FRAME_COLOURS[paragraph.style]}, {text})"
        if paragraph.style == "aside":
            return f'#text(size: 9.5pt, style: "italic", {text})'
        if paragraph.style == "lead":
            return f"#block(sticky: true, width: 100%, {text})"
        return f"#{text}"

    def figure(self, figure: Figure) -> str:
        picture = f"fit({source_of(figure.draw(), self._missing)})"
        caption = ""
        if figure.caption:
            caption = f"\n#text(size: 9.5pt, {self.text(figure.caption)})"
        return f"#block(width: 100%, breakable: false, align(center)[#{picture}\n{caption}])"

    def block(self, block: Block, following: Block | None) -> Iterator[str]:
        match block:
            case Heading():
                yield self.heading(block)
            case Paragraph():
                yield self.paragraph(block)
            case Equation():
                yield from self.equation(block, _stays_with_next(block, following))
            case Bullets(items):
                yield f"#list({', '.join(map(self.text, items))})"
            case Table():
                yield self.table(block)
            case Figure():
                yield self.figure(block)
            case Beside(paragraphs, figure):
                words = "\n\n".join(map(self.paragraph, paragraphs))
                cells = f"[{words}], [{self.figure(figure)}]"
                look = f"columns: (1fr, {100 * figure.width:.0f}%), column-gutter: 14pt"
                yield f"#block(breakable: false, grid({look}, {cells}))"


def _without_a_stub(source: str, more_fonts: bool) -> bytes:
    """If the last page would be nearly empty, the first narrower margin that saves it is taken."""
    import typst

    def ending_with(condition: str, margin: str) -> bytes:
        test = f'#context assert({condition}, message: "{_ENDS_ON}" + str(here().page()))'
        return compiled(f"#set page(margin: {margin})\n{source}\n\n{test}", "pdf", more_fonts)

    usual, *narrower = _MARGINS
    try:
        return ending_with(f"here().page() == 1 or here().position().y > {_STUB}", usual)
    except typst.TypstError as error:
        if (last := re.search(rf"{_ENDS_ON}(\d+)", str(error))) is None:
            raise
    for margin in narrower:
        with suppress(typst.TypstError):
            return ending_with(f"here().page() < {last[1]}", margin)
    return ending_with("true", usual)


def write(document: Document, paper: str) -> tuple[bytes, list[Caution]]:
    """The PDF, and a warning if no font has some of its characters."""
    more_fonts, missing = coverage(set(visible("".join(literal_texts(document)))))
    writer = _Writer(missing)
    source = [
        f"#set document(title: {quoted(visible(document.title)[:_LONGEST_TITLE])}, date: none)",
        f'#set page(paper: "{_PAPERS[paper]}", numbering: "1")',
        FONT + _STYLE,
    ]
    if document.contents:
        source.append(f'#align(center, text(size: 20pt, weight: "bold")[{writer.literal(document.title)}])')
        source.append("#outline(depth: 2)")
    for block, following in zip_longest(document.blocks, document.blocks[1:]):
        source.extend(writer.block(block, following))
    return _without_a_stub("\n\n".join(source), more_fonts), missing_glyphs(missing, "Install a font that has it.")
