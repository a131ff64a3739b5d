"""The document as HTML, with MathML and SVG inside it. It has no script, and loads nothing."""

from collections.abc import Iterator
from itertools import pairwise

from ..document import Beside, Block, Bullets, Document, Equation, Figure, Heading, Paragraph, Strong, Table, Text
from ..typeset.nodes import Node, Row, Sign, width
from . import svg
from .characters import escaped_for_html as escaped
from .html_style import STYLE
from .mathml import displayed, ends_a_value, inline

__all__ = ["STYLE", "body", "write"]

_HEADING_CLASSES = ("problem", "part", "section", "topic")
_TEXT_WIDTH = 46  # ems, of which a figure has its share
_SMALLEST_FIGURE = 0.65  # of its full size; in a narrower window it scrolls, so that its labels can be read
_WIDEST_INLINE = 16  # ems; a wider formula may not fit in a narrow window
_RELATIONS = "=≈<>≤≥"
_STOPS = tuple(".,;:)")
_PAGE_STYLE = "body { margin: 0; padding: 1.5rem 1rem; background: #fff; } @page { margin: 18mm; }"
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def _cut(items: tuple[Node, ...], signs: str) -> list[tuple[Node, ...]]:
    """The items cut before each of these signs that follows a value."""
    groups: list[tuple[Node, ...]] = [()]
    for item in items:
        if isinstance(item, Sign) and item.text in signs and groups[-1] and ends_a_value(groups[-1][-1]):
            groups.append(())
        groups[-1] += (item,)
    return groups


def _formula(node: Node, stop: str) -> str:
    """A formula in a sentence, on one line with the punctuation after it."""
    source = inline(node)
    if stop:
        source = f'<span class="unbroken">{source}{stop}</span>'
    if width(node) > _WIDEST_INLINE:
        source = f'<span class="long-formula scrolls">{source}</span>'
    return source


def _text(text: Text) -> str:
    source, stop = "", ""
    for item, following in pairwise((*text, "")):
        written, stop = stop, ""
        if isinstance(item, str):
            source += escaped(item.removeprefix(written))
        elif isinstance(item, Strong):
            source += f"<strong>{escaped(item.text)}</strong>"
        else:
            if isinstance(following, str) and following.startswith(_STOPS):
                stop = following[0]
            source += _formula(item, stop)
    return source


def _paragraph(paragraph: Paragraph) -> str:
    if paragraph.style in ("warning", "failure"):
        return f'<p class="{paragraph.style}" role="note">{_text(paragraph.text)}</p>'
    return f'<p class="{paragraph.style}">{_text(paragraph.text)}</p>'


def _line(line: Node, continues: bool) -> str:
    """A narrow window wraps it between its sides first, and then between the terms of a side."""
    items: tuple[Node, ...] = (line,)
    if isinstance(line, Row):
        items = line.items
    source = ""
    for side in _cut(items, _RELATIONS):
        terms = "<wbr>".join(displayed(term, follows_a_value=True) for term in _cut(side, "+−×"))
        source += f'<span class="side">{terms}</span>'
    if continues:
        return f'<div class="line continues">{source}</div>'
    return f'<div class="line">{source}</div>'


def _equation(equation: Equation) -> str:
    """Its sentence shares its line if the window has room for both."""
    lead, number, look = "", "", "sides"
    if equation.lead:
        lead = f"<p>{_text(equation.lead)}</p>"
    if equation.number:
        number = f'<span class="number">({equation.number})</span>'
    if equation.boxed:
        look += " boxed"
    left = displayed((equation.left,), follows_a_value=False)
    lines = "".join(_line(*line) for line in equation.lines())
    sides = f'<div class="scrolls"><div class="{look}">{left}<div>{lines}</div></div></div>'
    return f'<div class="step">{lead}<div class="equation">{sides}{number}</div></div>'


def _table(table: Table) -> str:
    head = "".join(f'<th scope="col">{_text(cell)}</th>' for cell in table.head())
    rows = ("".join(f"<td>{_text(cell)}</td>" for cell in cells) for cells in table.rows)
    rest = "\n".join(f"<tr>{cells}</tr>" for cells in rows)
    return f'<div class="scrolls"><table><thead><tr>{head}</tr></thead><tbody>\n{rest}</tbody></table></div>'


def _figure(figure: Figure) -> str:
    size = _TEXT_WIDTH * figure.width
    room = f"max-width: {size:.1f}em; min-width: {_SMALLEST_FIGURE * size:.1f}em"
    drawing = f'<div class="scrolls"><div class="drawing" style="{room}">{svg.write(figure.draw())}</div></div>'
    if figure.caption:
        return f"<figure>{drawing}<figcaption>{_text(figure.caption)}</figcaption></figure>"
    return f"<figure>{drawing}</figure>"


def _block(block: Block) -> str:
    match block:
        case Paragraph():
            return _paragraph(block)
        case Equation():
            return _equation(block)
        case Bullets(items):
            return f"<ul>{''.join(f'<li>{_text(item)}</li>' for item in items)}</ul>"
        case Table():
            return _table(block)
        case Figure():
            return _figure(block)
        case Beside(paragraphs, figure):
            return f'<div class="beside"><div>{"".join(map(_paragraph, paragraphs))}</div>{_figure(figure)}</div>'
    raise TypeError(f"a heading needs its rank: {block}")


def _heading(heading: Heading, rank: int, anchor: str) -> str:
    look = _HEADING_CLASSES[heading.level]
    if heading.new_page:
        look += " new-page"
    return f'<h{rank} class="{look}"{anchor}>{escaped(heading.text)}</h{rank}>'


def _blocks(document: Document) -> Iterator[str]:
    """A heading's rank is one more than that of the heading over it, since a screen reader expects none skipped."""
    open_levels: list[int] = []
    problems = 0
    for block in document.blocks:
        if not isinstance(block, Heading):
            yield _block(block)
            continue
        open_levels = [*(level for level in open_levels if level < block.level), block.level]
        anchor = ""
        if document.contents and block.level == 0:
            problems += 1
            anchor = f' id="problem-{problems}"'
        yield _heading(block, len(open_levels) + document.contents, anchor)


def _contents(document: Document) -> str:
    titles = [block.text for block in document.blocks if isinstance(block, Heading) and block.level == 0]
    links = "".join(f'<li><a href="#problem-{n}">{escaped(title)}</a></li>' for n, title in enumerate(titles, 1))
    return f'<h1 class="title">{escaped(document.title)}</h1>\n<nav aria-label="Contents"><ol>{links}</ol></nav>'


def body(document: Document) -> str:
    """One element, to stand in a page that has `STYLE`."""
    parts = list(_blocks(document))
    if document.contents:
        parts.insert(0, _contents(document))
    return "\n".join(['<article class="tubesym">', *parts, "</article>"])


def write(document: Document) -> str:
    """A whole page."""
    lines = [
        "<!DOCTYPE html>",
        '<html lang="en">',
        "<head>",
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{escaped(document.title)}</title>",
        f"<style>{_PAGE_STYLE}{STYLE}</style>",
        "</head>",
        f"<body><main>{body(document)}</main></body>",
        "</html>\n",
    ]
    return "\n".join(lines)
