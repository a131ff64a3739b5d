"""Blocks as the plain HTML that a quiz keeps: no style sheet, mathematics in LaTeX, and pictures as PNG files."""

from collections.abc import Callable, Iterable

from ..document import Block, Bullets, Equation, Figure, Heading, Paragraph, Strong, Table, Text, one_by_one
from . import typst_drawing
from .characters import escaped_for_html
from .latex_math import aligned, latex

# A brace could start an embedded question and @@ a file's address.
# A tag parts a dollar or a backslash from what follows.
_INERT = str.maketrans({"{": "&#123;", "}": "&#125;", "@": "&#64;", "$": "<span>$</span>", "\\": "<span>\\</span>"})


def escaped(text: str) -> str:
    return escaped_for_html(text).translate(_INERT)


def _mathematics(source: str) -> str:
    return rf"\({escaped_for_html(' '.join(source.split()))}\)"


def text_of(text: Text) -> str:
    written = ""
    for item in text:
        if isinstance(item, str):
            written += escaped(item)
        else:
            written += (
                f"<strong>{escaped(item.text)}</strong>" if isinstance(item, Strong) else _mathematics(latex(item))
            )
    return written


def _block(block: Block, place: Callable[[bytes], str]) -> str:
    match block:
        case Heading(_, text):
            return f"<h5>{escaped(text)}</h5>"
        case Paragraph(text):
            return f"<p>{text_of(text)}</p>"
        case Equation():
            body = aligned(block.left, block.lines())
            body = rf"\boxed{{{body}}}" if block.boxed else body
            number = f" ({block.number})" if block.number else ""
            return f'<p style="text-align: center">{_mathematics(chr(92) + "displaystyle " + body)}{number}</p>'
        case Bullets(items):
            return f"<ul>{''.join(f'<li>{text_of(item)}</li>' for item in items)}</ul>"
        case Table(_, rows):
            lines = ("".join(f"<td>{text_of(cell)}</td>" for cell in cells) for cells in (block.head(), *rows))
            return f'<table cellpadding="4">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'
        case Figure(caption):
            drawing = block.draw()
            address = place(typst_drawing.write(drawing, "png"))
            words = escaped_for_html(drawing.description).replace("{", "(").replace("}", ")").replace("@", "")
            return f'<p><img src="{address}" alt="{words}" style="max-width: 100%"><br>{text_of(caption)}</p>'
    raise TypeError(f"nothing stands side by side here: {block}")


def write(blocks: Iterable[Block], place: Callable[[bytes], str]) -> str:
    """`place` stores a picture and returns its address."""
    return "\n".join(_block(block, place) for block in one_by_one(blocks))
