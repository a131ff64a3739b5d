"""Lay out panels and their legend on a canvas. Lengths are in millimetres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...maths.evaluate import Array
from ..drawing import Drawing, Label, Point, label_width
from ..typeset.nodes import Letter
from .canvas import Canvas
from .panels import Axis, Curve, Panel
from .scales import Scale, Tick

_SMALL = 8.0  # points: the size of the numbers on an axis, and of a legend
_CURVE_WEIGHT, _FRAME_WEIGHT, _GRID_WEIGHT = 1.4, 0.6, 0.5  # points
_GRID_COLOUR = "#e4e4e4"
_ROW = 4.2  # the height of a line of text
_TICK, _GAP = 1.1, 0.9  # the length of a tick, and the space beside a label
_SAMPLE = 7.0  # the length of a line in a legend
_LEGEND_GAP = 3.0
_STEP_ACROSS, _STEP_UP = 10.0, 5.5  # the least distance between ticks
_BETWEEN_NUMBERS = 4.0  # about three digits; with less, long numbers read as one
_MOST_STEPS = 8
_MOST_COLUMNS = 3
_FINEST_MOVE = 0.25  # a curve that has moved less than this, across and up, needs no new point


@dataclass(frozen=True)
class _Box:
    left: float
    top: float
    right: float
    bottom: float

    def holds(self, points: Array) -> int:
        across, down = points.T
        return int(np.sum((self.left <= across) & (across <= self.right) & (self.top <= down) & (down <= self.bottom)))


@dataclass(frozen=True)
class _Frame:
    """A panel's axes, in place on the canvas."""

    box: _Box
    across: Scale
    up: Scale

    def x(self, values: Array | float) -> Array:
        return self.box.left + self.across.share(values) * (self.box.right - self.box.left)

    def y(self, values: Array | float) -> Array:
        return self.box.bottom - self.up.share(values) * (self.box.bottom - self.box.top)


def _ticks(axis: Axis, scale: Scale, length: float, least_step: float) -> Sequence[Tick]:
    if axis.ticks is not None:
        return axis.ticks
    return scale.ticks(max(2, min(_MOST_STEPS, int(length / least_step))))


def _widest(ticks: Sequence[Tick]) -> float:
    return max((label_width(label, size=_SMALL) for _, label in ticks), default=0.0)


def _run_together(ticks: Sequence[Tick], scale: Scale, length: float) -> bool:
    for (first, left), (second, right) in pairwise(ticks):
        taken = (label_width(left, size=_SMALL) + label_width(right, size=_SMALL)) / 2
        if length * float(scale.share(second) - scale.share(first)) < taken + _BETWEEN_NUMBERS:
            return True
    return False


def _ticks_across(axis: Axis, scale: Scale, length: float) -> Sequence[Tick]:
    """As many as leave clear space between their numbers."""
    if axis.ticks is not None:
        return axis.ticks
    for most in range(max(2, min(_MOST_STEPS, int(length / _STEP_ACROSS))), 1, -1):
        ticks = scale.ticks(most)
        if not _run_together(ticks, scale, length):
            return ticks
    while _run_together(ticks, scale, length):
        ticks = ticks[::2]
    return ticks


def _axes(canvas: Canvas, panel: Panel, room: _Box) -> _Frame:
    """Draw the grid, the frame, the numbers and the titles, all within `room`."""
    across, up = panel.scales()
    top, bottom = room.top + 1, room.bottom - _ROW - _TICK
    if panel.across.ticks is None:  # or else its ticks say what it is
        bottom -= _ROW
    up_ticks = _ticks(panel.up, up, bottom - top, _STEP_UP)
    left = room.left + _ROW + _widest(up_ticks) + _TICK + 2 * _GAP
    widest = _widest(_ticks(panel.across, across, room.right - left, _STEP_ACROSS))
    right = room.right - max(widest / 2, 2)
    frame = _Frame(_Box(left, top, right, bottom), across, up)
    for value, label in _ticks_across(panel.across, across, right - left):
        x = float(frame.x(value))
        canvas.line((x, top), (x, bottom), weight=_GRID_WEIGHT, colour=_GRID_COLOUR)
        canvas.line((x, bottom), (x, bottom + _TICK), weight=_FRAME_WEIGHT)
        canvas.label((x, bottom + _TICK + _ROW / 2), label, size=_SMALL)
    for value, label in up_ticks:
        y = float(frame.y(value))
        canvas.line((left, y), (right, y), weight=_GRID_WEIGHT, colour=_GRID_COLOUR)
        canvas.line((left - _TICK, y), (left, y), weight=_FRAME_WEIGHT)
        canvas.label((left - _TICK - _GAP, y), label, align="right", size=_SMALL)
    canvas.line((left, top), (right, top), (right, bottom), (left, bottom), (left, top), weight=_FRAME_WEIGHT)
    if panel.across.ticks is None:
        canvas.label(((left + right) / 2, room.bottom - _ROW / 2), *panel.across.title)
    canvas.label((room.left + _ROW / 2 - 0.3, (top + bottom) / 2), *panel.up.title, upward=True)
    return frame


def _strokes(frame: _Frame, curve: Curve) -> list[list[Point]]:
    """The runs of the curve between the points at which it has no value, without points too close to tell apart."""
    strokes: list[list[Point]] = [[]]
    for point in zip(frame.x(curve.across).tolist(), frame.y(curve.up).tolist(), strict=True):
        stroke = strokes[-1]
        if not all(map(math.isfinite, point)):
            strokes.append([])
        elif len(stroke) > 1 and max(math.dist(stroke[-2], point), math.dist(*stroke[-2:])) < _FINEST_MOVE:
            stroke[-1] = point
        else:
            stroke.append(point)
    return [stroke for stroke in strokes if stroke]


def _every_millimetre(stroke: Sequence[Point]) -> Array:
    points = np.array(stroke)
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    stops = np.arange(0, along[-1] + 1)
    return np.column_stack([np.interp(stops, along, values) for values in points.T])


def _place_words(canvas: Canvas, frame: _Frame, dot: Point, words: str | Letter, ink: Array) -> Array:
    """Write beside a dot, where the words cover the least `ink`. Return points that stand for the words' own."""
    half, inside = label_width(words) / 2 + _GAP, frame.box
    places = []
    for lift in (0.8 * _ROW, -0.8 * _ROW, 1.5 * _ROW, -1.5 * _ROW):
        for shift in (0, -half, half):
            x = max(inside.left + half, min(dot[0] + shift, inside.right - half))
            y = max(inside.top + _ROW / 2, min(dot[1] - lift, inside.bottom - _ROW / 2))
            places.append((x, y))
    x, y = min(places, key=lambda at: _Box(at[0] - half, at[1] - _ROW / 2, at[0] + half, at[1] + _ROW / 2).holds(ink))
    canvas.label((x, y), words)
    return _every_millimetre([(x - half, y - 1), (x + half, y - 1), (x + half, y + 1), (x - half, y + 1)])


def _draw_panel(canvas: Canvas, panel: Panel, room: _Box) -> None:
    frame = _axes(canvas, panel, room)
    ink = [np.zeros((0, 2))]
    for curve in panel.curves:
        for stroke in _strokes(frame, curve):
            canvas.line(*stroke, weight=_CURVE_WEIGHT, dash=curve.dash, colour=curve.colour)
            ink.append(_every_millimetre(stroke))
    for mark in sorted(panel.marks, key=lambda mark: -mark.up):  # the highest has first choice of a place
        dot = float(frame.x(mark.across)), float(frame.y(mark.up))
        if all(map(math.isfinite, dot)):
            canvas.dot(dot)
            if mark.words:
                ink.append(_place_words(canvas, frame, dot, mark.words, np.concatenate(ink)))


def _entry_width(curve: Curve) -> float:
    return _SAMPLE + _GAP + label_width(curve.name, size=_SMALL) + _LEGEND_GAP


def _entry(canvas: Canvas, curve: Curve, x: float, y: float) -> None:
    canvas.line((x, y), (x + _SAMPLE, y), weight=_CURVE_WEIGHT, dash=curve.dash, colour=curve.colour)
    canvas.label((x + _SAMPLE + _GAP, y), curve.name, align="left", size=_SMALL)


def _legend_above(canvas: Canvas, curves: Sequence[Curve]) -> _Box:
    """Draw it in as many rows as it needs, and return the room that is left."""
    indent = 2 * _ROW  # so that it stands over the frame, and not over the numbers
    rows: list[list[Curve]] = [[]]
    for curve in curves:
        if rows[-1] and sum(map(_entry_width, [*rows[-1], curve])) > canvas.width - indent:
            rows.append([])
        rows[-1].append(curve)
    for index, entries in enumerate(rows):
        x = (canvas.width + indent + _LEGEND_GAP - sum(map(_entry_width, entries))) / 2
        for curve in entries:
            _entry(canvas, curve, x, _ROW * (index + 0.5))
            x += _entry_width(curve)
    return _Box(0, _ROW * len(rows), canvas.width, canvas.height)


def _legend_beside(canvas: Canvas, curves: Sequence[Curve], title: Label) -> _Box:
    """Draw it at the right, on a taller canvas if it needs one, and return the room that is left."""
    canvas.height = max(canvas.height, _ROW * (len(curves) + 1))
    size = max(label_width(*title) + _LEGEND_GAP, *map(_entry_width, curves))
    left = canvas.width - size + _LEGEND_GAP
    top = max(_ROW / 2, (canvas.height - _ROW * (len(curves) + 2)) / 2)
    canvas.label(((left + canvas.width) / 2, top), *title)
    for index, curve in enumerate(curves, 1):
        _entry(canvas, curve, left, top + _ROW * index)
    return _Box(0, 0, canvas.width - size, canvas.height)


def chart(panels: Sequence[Panel], width: float, height: float, legend_title: Label | None = None) -> Drawing:
    """The legend names the first panel's curves. With a title it stands at the right, and otherwise above."""
    canvas = Canvas(width, height)
    named = [curve for curve in panels[0].curves if curve.name]
    room = _Box(0, 0, width, height)
    if named and legend_title:
        room = _legend_beside(canvas, named, legend_title)
    elif named:
        room = _legend_above(canvas, named)
    rows = row_count(len(panels))
    columns = math.ceil(len(panels) / rows)
    across, down = (room.right - room.left) / columns, (room.bottom - room.top) / rows
    for index, panel in enumerate(panels):
        left, top = room.left + across * (index % columns), room.top + down * (index // columns)
        _draw_panel(canvas, panel, _Box(left, top, left + across - _GAP, top + down))
    return canvas.drawing(" ".join(panel.description() for panel in panels))


def row_count(panel_count: int) -> int:
    return math.ceil(panel_count / _MOST_COLUMNS)
