"""Entries that are lists of tables: layers, segments, and a property against temperature."""

from collections.abc import Mapping
from itertools import pairwise

from .. import limits
from ..errors import ProblemError, listing, shorten
from ..problem.case import TableRow
from ..quantities.allowed import refuse_impossible
from ..quantities.kinds import TEMPERATURE
from ..quantities.table import NAMES
from .notation.amounts import read_amount
from .notation.numbers import as_text

_EXAMPLE_LAYERS = '{ thickness = "3 mm", k = "15 W/m·K" }, { R = "0.002 m²·K/W" }'
_EXAMPLE_SEGMENTS = '{ until = "1 m", value = "..." }, { until = "L", value = "..." }'
_EXAMPLE_ROWS = '{ T = "20 °C", value = "..." }, { T = "40 °C", value = "..." }'


def items_of(key: str, raw: object, fields: tuple[str, ...], limit: int, example: str) -> list[dict[str, str]]:
    """The tables of a list, with their fields in small letters. Each has just the `fields`, if any are named."""
    remedy = f"Write {key} = [{example}, ...]"
    items = [raw] if isinstance(raw, Mapping) else raw
    if not isinstance(items, list) or not all(isinstance(item, Mapping) for item in items):
        raise ProblemError("this must be a list of tables", remedy)
    if len(items) > limit:
        raise ProblemError("the list is too long", f"Keep it to {limit} entries", code="over-limit")
    for index, item in enumerate(items, 1):
        names = sorted(name.lower() for name in item)
        if len(set(names)) < len(names):
            raise ProblemError(f"entry {index} has a field twice", remedy)
        if fields and names != sorted(map(str.lower, fields)):
            found = shorten(listing(list(item))) or "nothing"
            raise ProblemError(f"entry {index} needs {listing(fields)}, and has {found}", remedy)
    return [{name.lower(): as_text(value) for name, value in item.items()} for item in items]


def segment_fields(key: str, raw: object) -> list[tuple[str, str]]:
    """The end and the value of each segment, as typed."""
    items = items_of(key, raw, ("until", "value"), limits.SEGMENTS, _EXAMPLE_SEGMENTS)
    if not items:
        raise ProblemError("the list is empty", f"Write {key} = [{_EXAMPLE_SEGMENTS}]")
    return [(item["until"], item["value"]) for item in items]


def layer_fields(raw: object, has_outer_diameter: bool) -> list[dict[str, str]]:
    """Each layer's `thickness` and `k`, or its `R_wall`, as typed."""
    layers = items_of("layers", raw, (), limits.LAYERS, _EXAMPLE_LAYERS)
    for index, layer in enumerate(layers, 1):
        reaches_the_outside = layer.keys() == {"k"} and index == len(layers) and has_outer_diameter
        if layer.keys() == {"r"}:
            layer["R_wall"] = layer.pop("r")
        elif layer.keys() != {"thickness", "k"} and not reaches_the_outside:
            cause = f"entry {index} needs thickness and k, and has {shorten(listing(list(layer))) or 'nothing'}"
            remedy = f"Write layers = [{_EXAMPLE_LAYERS}, ...]. With D_outer, the last needs no thickness"
            raise ProblemError(cause, remedy)
    return layers


def property_table(key: str, raw: object, commas: str) -> tuple[TableRow, ...]:
    """The rows in SI, from the coldest up."""
    rows = []
    for item in items_of(key, raw, ("T", "value"), limits.TABLE_ROWS, _EXAMPLE_ROWS):
        temperature = read_amount(item["t"], commas, "T", TEMPERATURE)
        value = read_amount(item["value"], commas, key, NAMES[key].kind)
        row = TableRow(temperature.si(TEMPERATURE), value.si(NAMES[key].kind), temperature, value)
        if row.temperature <= 0:
            raise ProblemError(f"{temperature.text} is at or below absolute zero", "Check the value and its unit")
        refuse_impossible(NAMES[key], row.value)
        rows.append(row)
    if len(rows) < 2:
        raise ProblemError("a table needs at least two rows", f"Write {key} = [{_EXAMPLE_ROWS}], or give one value")
    if len({bool(row.typed_value.unit_text) for row in rows}) > 1:
        raise ProblemError("only some values of the table have a unit", "Give each of them its unit")
    rows.sort(key=lambda row: row.temperature)
    for row, following in pairwise(rows):
        if row.temperature == following.temperature:
            raise ProblemError(f"the table has two rows for {row.typed_temperature.text}", "Keep one of them")
    return tuple(rows)
