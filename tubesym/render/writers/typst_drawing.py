"""A drawing made of Typst's shapes, so that its labels are set like the equations."""

from ..drawing import Area, Dot, Drawing, Line, Photo, Point, Shape, Words
from . import svg
from .characters import stand_in, visible
from .typesetter import FONT, compiled, coverage
from .typst_math import quoted, typst_math

_LABEL_ROOM = 300  # millimetres: the width of the frame in which a label is aligned, so wide that none wraps
_PIXELS_PER_INCH = 110


def _at(point: Point) -> str:
    return f"({point[0]:.2f}mm, {point[1]:.2f}mm)"


def _line(line: Line) -> str:
    first, *rest = map(_at, line.points)
    path = ", ".join([f"curve.move({first})", *(f"curve.line({point})" for point in rest)])
    stroke = f'paint: rgb("{line.colour}"), thickness: {line.weight}pt, join: "round"'
    if pattern := line.pattern():
        stroke += f", dash: ({', '.join(f'{length:.2f}pt' for length in pattern)})"
    return f"place(curve(stroke: ({stroke}), {path}))"


def _words(words: Words, missing: set[str]) -> str:
    stand_ins = {ord(character): stand_in(character) for character in missing}
    source = ""
    for part in words.parts:
        if isinstance(part, str):
            source += f"#{quoted(visible(part).translate(stand_ins))};"
        else:
            source += f"${typst_math(part)}$"
    body = f"text(size: {words.size}pt)[{source}]"
    if words.backed:
        body = f"fill: white, outset: 2pt, {body}"
    left = words.point[0] - {"left": 0, "center": _LABEL_ROOM / 2, "right": _LABEL_ROOM}[words.align]
    body = f"box({body})"
    if words.upward:
        body = f"rotate(-90deg, origin: {words.align} + horizon, {body})"
    frame = f"box(width: {_LABEL_ROOM}mm, height: 8mm, align({words.align} + horizon, {body}))"
    return f"place(dx: {left:.2f}mm, dy: {words.point[1] - 4:.2f}mm, {frame})"


def _shape(shape: Shape, missing: set[str]) -> str:
    match shape:
        case Line():
            return _line(shape)
        case Area(points, colour):
            return f'place(polygon(fill: rgb("{colour}"), {", ".join(map(_at, points))}))'
        case Dot((x, y), radius, colour):
            place = f"dx: {x - radius:.2f}mm, dy: {y - radius:.2f}mm"
            return f'place({place}, circle(radius: {radius}mm, fill: rgb("{colour}"), stroke: 0.6pt))'
        case Words():
            return _words(shape, missing)
        case Photo(_, (width, height)):  # within SVG, since that is text and so needs no file
            alone = quoted(svg.write(Drawing(width, height, (shape,), "")).replace("\n", ""))
            return f'place(dx: -1mm, dy: -1mm, image(bytes({alone}), format: "svg", width: {width + 2:.2f}mm))'


def source_of(drawing: Drawing, missing: set[str]) -> str:
    """An expression in Typst. Each `missing` character is printed as its code."""
    shapes = "\n".join(_shape(shape, missing) for shape in drawing.shapes)
    size = f"width: {drawing.width:.0f}mm, height: {drawing.height:.0f}mm"
    return f"box({size}, {{\nset align(left + top)\n{shapes}\n}})"


def write(drawing: Drawing, form: str) -> bytes:
    """The drawing alone, as "pdf" or "png"."""
    more_fonts, missing = coverage(set(visible("".join(drawing.literal_texts()))))
    page = f"#set page(width: auto, height: auto, margin: 1mm)\n{FONT}\n#{source_of(drawing, missing)}"
    return compiled(page, form, more_fonts, ppi=_PIXELS_PER_INCH)
