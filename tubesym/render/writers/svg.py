"""A drawing as SVG. Its labels are text, so they take a font from whatever shows them."""

import base64
from collections.abc import Iterator
from typing import NamedTuple

from ..drawing import BLACK, POINT, Area, Dot, Drawing, Line, Photo, Point, Shape, Words, label_width
from ..typeset.nodes import Fenced, Fraction, Letter, Node, Number, Raised, Row, Sign
from .characters import escaped_for_html as escaped
from .plain_math import is_product, plain, reads_as_one

_FONTS = "'STIX Two Text', 'Times New Roman', 'Liberation Serif', 'Latin Modern Roman', 'Latin Modern Math', serif"
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_MARGIN = 1.0  # millimetres
# In ems.
_TO_BASELINE = 0.33  # from halfway up a capital
_SUBSCRIPT, _SUPERSCRIPT = 0.22, -0.38  # how far each is lowered
_SCRIPT_SIZE = 0.72


class _Run(NamedTuple):
    """Characters that are set alike."""

    text: str
    is_italic: bool = False
    drop: float = 0.0


def _grouped(node: Node) -> Node:
    if reads_as_one(node):
        return node
    return Fenced(node)


def _row_runs(items: tuple[Node, ...]) -> Iterator[_Run]:
    for before, item, after in zip((None, *items), items, (*items[1:], None), strict=False):
        if isinstance(item, Fraction) and after is not None and (after == Sign(" ") or not isinstance(after, Sign)):
            yield from _runs(Fenced(item))  # or the next factor would seem to divide too
        elif item == Sign("−") and (before is None or isinstance(before, Sign)):
            yield _Run("−")
        else:
            yield from _runs(item)


def _runs(part: str | Node) -> Iterator[_Run]:
    match part:
        case str():
            yield _Run(part)
        case Letter(base, accent, primes, subscript):
            yield _Run(plain(Letter(base, accent, primes)), is_italic=True)
            if subscript:
                is_letters = all(len(index) == 1 and index.isalpha() for index in subscript.split(","))
                yield _Run(subscript, is_letters, _SUBSCRIPT)
        case Number(digits, tens, unit) if tens:
            yield _Run(f"{plain(Number(digits))} × 10")
            yield _Run(plain(Number(str(tens))), drop=_SUPERSCRIPT)
            yield _Run(f" {plain(Number('', unit=unit))}".rstrip())
        case Row(items):
            yield from _row_runs(items)
        case Fraction(above, below):
            if not is_product(above):
                above = _grouped(above)
            yield from (*_runs(above), _Run("/"), *_runs(_grouped(below)))
        case Fenced(body, pair):
            yield from (_Run(pair[0]), *_runs(body), _Run(pair[1]))
        case Raised(base, exponent):
            yield from (*_runs(_grouped(base)), _Run(plain(exponent), drop=_SUPERSCRIPT))
        case _:
            yield _Run(plain(part))


def _spans(words: Words) -> Iterator[str]:
    em, level = words.size * POINT, 0.0
    for run in (run for part in words.parts for run in _runs(part) if run.text):
        look = ""
        if run.is_italic:
            look += ' font-style="italic"'
        if run.drop:
            look += f' font-size="{_SCRIPT_SIZE * em:.2f}"'
        if run.drop != level:
            look += f' dy="{(run.drop - level) * em:.2f}"'
        level = run.drop
        yield f"<tspan{look}>{escaped(run.text)}</tspan>"


def _words(words: Words) -> str:
    (x, y), em = words.point, words.size * POINT
    look = f'x="{x:.2f}" y="{y + _TO_BASELINE * em:.2f}" font-size="{em:.2f}" text-anchor="{_ANCHORS[words.align]}"'
    if words.upward:
        look += f' transform="rotate(-90 {x:.2f} {y:.2f})"'
    source = f"<text {look}>{''.join(_spans(words))}</text>"
    if words.backed:
        size = label_width(*words.parts, size=words.size)
        left = x - {"left": 0, "center": size / 2, "right": size}[words.align]
        place = f'x="{left - em / 3:.2f}" y="{y - em / 2:.2f}" width="{size + 2 * em / 3:.2f}" height="{em:.2f}"'
        source = f'<rect {place} fill="#fff"/>{source}'
    return source


def _points(points: tuple[Point, ...]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def _shape(shape: Shape) -> str:
    match shape:
        case Line(points, weight, _, colour):
            look = f'fill="none" stroke="{colour}" stroke-width="{weight * POINT:.2f}"'
            if pattern := shape.pattern():
                look += f' stroke-dasharray="{" ".join(f"{length * POINT:.2f}" for length in pattern)}"'
            return f'<polyline points="{_points(points)}" {look}/>'
        case Area(points, colour):
            return f'<polygon points="{_points(points)}" fill="{colour}"/>'
        case Dot((x, y), radius, colour):
            look = f'fill="{colour}" stroke="{BLACK}" stroke-width="{0.6 * POINT:.2f}"'
            return f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" {look}/>'
        case Words():
            return _words(shape)
        case Photo(image, (width, height)):
            address = f"data:image/{image.form};base64,{base64.b64encode(image.data).decode()}"
            return f'<image width="{width:.2f}" height="{height:.2f}" href="{address}"/>'


def write(drawing: Drawing) -> str:
    """One element, which serves as a file or within HTML. It has a white ground, so it reads on a dark page."""
    width, height = drawing.width + 2 * _MARGIN, drawing.height + 2 * _MARGIN
    size = f'width="{width:.1f}mm" height="{height:.1f}mm" viewBox="{-_MARGIN} {-_MARGIN} {width:.1f} {height:.1f}"'
    look = f'font-family="{_FONTS}" stroke-linejoin="round" text-rendering="geometricPrecision"'
    meaning = f'role="img" aria-label="{escaped(drawing.description)}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {look} {meaning}>',
        f'<rect x="{-_MARGIN}" y="{-_MARGIN}" width="100%" height="100%" fill="#fff"/>',
        *map(_shape, drawing.shapes),
        "</svg>",
    ]
    return "\n".join(lines)
