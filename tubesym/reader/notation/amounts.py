"""Values that are more than a number and a unit: arithmetic, `6 ft 9 in`, `40 ± 1 mm`, `50 psig`, pipe sizes."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ... import limits
from ...errors import ProblemError, listing, shorten
from ...maths.symbols import names_in
from ...problem.display import as_printed
from ...problem.value import Value
from ...quantities.kinds import LENGTH, PRESSURE, Dimension, Kind
from ...quantities.units import read_unit, tidy
from .evaluated import worked_out
from .expressions import read_formula
from .formula_units import Constants, refuse_lost_power, unit_at_end
from .numbers import as_text, number_end, read_value
from .pipes import pipe_size
from .typed_latex import from_latex

_ATMOSPHERE = 101325  # Pa
_GAUGE = re.compile(r"(.*(?:psi|bar|Pa|atm|Hg|H2O|cm\^?2)) ?[-,]?(?:g|\(g\)|\(?(?:gauge|gage)\)?)", re.IGNORECASE)
_ABSOLUTE = re.compile(r"(.*(?:psi|bar|Pa|atm|Hg)) ?[-,]?(?:a|\(a\)|\(?abs(?:olute|\.)?\)?)", re.IGNORECASE)
_PRESSURE_DIFFERENCES = ("dp", "")  # a value without a name is the step of a range
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:ft\.?|feet|foot|['′’])[ ,-]*(\d[^-+*]*)")
_TOLERANCE = re.compile(r"\(?([^±()]+?) ?(?:±|\+/?-) ?([^±()]+?)(?:\) ?(.*))?")
_TWO_SIZES = re.compile(r"([\d.,/ ]+?) ?([A-Za-zµμ]*)\.? ?(?:[x×X*]|by) ?([\d.,/ ]+?) ?([A-Za-zµμ]+)\.?")
_RANGE = re.compile(r"(\d*\.?\d+) ?([^\d\s.-][^-]*?)? ?- ?(\d*\.?\d+) ?([^\d\s.*·×/-][^-]*)")


def _two_readings(cause: str, *meant: str) -> ProblemError:
    remedy = "Write " + listing([f'"{shorten(text)}"' for text in meant], "or")
    return ProblemError(cause, remedy, code="two-readings").respelled(meant)


def two_lengths(text: str) -> tuple[str, str] | None:
    """The two sizes of `25 x 2 mm` or `15 cm × 20 cm`, each with its unit."""
    if sizes := _TWO_SIZES.fullmatch(tidy(text)[:100]):
        first, second = f"{sizes[1]} {sizes[2] or sizes[4]}", f"{sizes[3]} {sizes[4]}"
        with suppress(ProblemError):
            if read_value(first).unit.dimension == read_value(second).unit.dimension == LENGTH.dimension:
                return first, second
    return None


def _refuse_tube_size(text: str, name: str, kind: Kind | None) -> None:
    """Tubes are sold as an outside diameter by a wall, as in 25 x 2 mm."""
    if kind == LENGTH and name not in ("L", "x", "") and "*" not in text and (sizes := two_lengths(text)):
        outside, wall = sizes
        meant = outside
        if name == "D":
            meant = f"{outside} - 2*{wall}"
        cause = f'"{shorten(text)}" could be a tube\'s outside diameter and wall, or a product'
        raise _two_readings(cause, meant, f"{outside.rpartition(' ')[0]}*{wall}")


def _gauge(text: str, commas: str, name: str) -> Value | None:
    if absolute_pressure := _ABSOLUTE.fullmatch(text):
        return read_value(absolute_pressure[1], commas)
    gauge = _GAUGE.fullmatch(text)
    if not gauge:
        return None
    if name in _PRESSURE_DIFFERENCES:
        error = ProblemError("a difference of pressures is not a gauge pressure", f'Write "{shorten(gauge[1])}"')
        raise error.respelled([gauge[1]])
    value = read_value(gauge[1], commas)
    absolute = (value.si(PRESSURE) + _ATMOSPHERE) / value.unit.factor
    return replace(value, number=absolute, origin=f"from {text}, with an atmosphere of 101.325 kPa")


def _feet_and_inches(text: str, commas: str) -> Value | None:
    both = _FEET_AND_INCHES.fullmatch(text)
    if not both or not re.search(r"(?:in\.?|inch|inches|[\"″”])$", text):
        return None
    if re.search(r"[a-z.]-| -|- ", text):
        inches = both[2].replace('"', " in")
        cause = f'the inches of "{shorten(text)}" could be added or taken away'
        raise _two_readings(cause, f"{both[1]} ft {inches}", f"({both[1]} ft) - ({inches})")
    inches = read_value(both[2], commas)
    if inches.unit != read_value("1 in").unit:
        return None
    number = int(both[1]) + inches.number / 12
    return replace(read_value("1 ft"), number=number, last_digit=inches.last_digit / 12, origin=f"from {text}")


def _with_a_tolerance(text: str, commas: str) -> Value | None:
    parts = _TOLERANCE.fullmatch(re.sub(r"/\(([^()]*)\)$", r"/\1", text))
    if not parts:
        return None
    value, tolerance = read_value(parts[1], commas), read_value(f"{parts[2]} {parts[3] or ''}", commas)
    if not value.unit_text and tolerance.unit_text == "%":
        raise _two_readings("the % could belong to the value or only to its tolerance", parts[1], f"{parts[1]} %")
    if not value.unit_text:
        value = read_value(f"{parts[1]} {tolerance.unit_text}", commas)
    elif tolerance.unit_text not in ("", "%") and tolerance.unit.dimension != value.unit.dimension:
        raise ProblemError(f'the tolerance in "{shorten(text)}" has the wrong dimension', "Correct its unit")
    spread = tolerance.number
    if tolerance.unit_text == "%" and value.unit_text != "%":
        spread *= value.number / 100
    elif tolerance.unit_text:
        spread *= Fraction(tolerance.unit.factor) / Fraction(value.unit.factor)
    return replace(value, origin=f"from {as_printed(text)}", spread=abs(spread))


def _refuse_range(text: str) -> None:
    ends = _RANGE.fullmatch(text)
    if ends and ends[2] in (None, ends[4]) and Fraction(ends[1]) < Fraction(ends[3]):
        remedy = f'Give one value, or write "({ends[1]} - {ends[3]}) {shorten(ends[4])}"'
        raise ProblemError(f'"{shorten(text)}" could be a range or a subtraction', remedy, code="two-readings")


def _numbers_then_unit(text: str, numbers: str, unit: str, kind: Kind | None) -> Value:
    """`0.85*180 W` and `(44 - 4) mm`, where the one unit is that of the result."""
    outside_brackets = numbers
    for _ in range(limits.FORMULA_DEPTH):
        outside_brackets = re.sub(r"\([^()]*\)", "1", outside_brackets)
    if re.search(r"[\d.] ?[-+]", outside_brackets) or (kind is None and re.search(r"/ ?[\d.]+$", numbers)):
        remedy = f'Write "({shorten(numbers)}) {unit}", or give each number its unit'
        cause = f'in "{shorten(text)}", {unit} could belong to the last number or to the whole'
        raise ProblemError(cause, remedy, code="two-readings").respelled([f"({numbers}) {unit}"])
    if re.search(r"\d ?\([\d.]+\)$", numbers):
        raise ProblemError(f'the bracket of "{shorten(text)}" could be a factor or a remark', "Write *, or remove it")
    result = worked_out(text, read_formula(numbers), {}, None)
    one = read_value(f"1 {unit}")
    return replace(result, unit_text=one.unit_text, unit=one.unit)


def _arithmetic(text: str, commas: str, kind: Kind | None, names: Collection[str]) -> Value | None:
    if not re.search(r"[-+*·×÷/^(]| x ", text[number_end(text, 0) :]):
        return None
    sums = re.sub(r"(?<=[\d)]) x (?=[\d(])", " × ", text)
    try:
        front, unit = unit_at_end(sums, names) or ("x", "")
        is_one_unit = not names_in(read_formula(front))
    except ProblemError:
        is_one_unit = False
    constants = Constants(commas, lambda name: name in text)
    if not is_one_unit:
        try:
            expr = read_formula(constants.lifted(sums, names), constants.values)
        except ProblemError:
            return None
        if not constants.values or not names_in(expr) <= constants.values.keys():
            return None
    refuse_lost_power(sums)
    _refuse_range(sums)
    for digits in re.findall(r"\d+\.000\b", sums):  # refused if the point could group thousands
        read_value(digits, commas)
    if is_one_unit:
        return _numbers_then_unit(text, front, unit, kind)
    return worked_out(text, expr, constants.values, kind)


def wider_value(text: str, commas: str, name: str, kind: Kind | None, names: Collection[str] = ()) -> Value | None:
    """The value of the quantity `name`, or None if the text has none of these forms. `names` are not units."""
    if len(text) > limits.VALUE_LENGTH:
        return None
    plain = tidy(from_latex(text))
    _refuse_tube_size(plain, name, kind)
    value = (
        pipe_size(plain, name)
        or _gauge(plain, commas, name)
        or _feet_and_inches(plain, commas)
        or _with_a_tolerance(plain, commas)
        or _arithmetic(plain, commas, kind, names)
    )
    if value is None:
        return None
    value = replace(value, text=text.strip())
    if kind is not None:
        value.si(kind)
    return value


def any_dimension(raw: object) -> Dimension | None:
    """The dimension of a value in any form, or of the unit that follows a formula in x."""
    with suppress(ProblemError):
        return _dimension_of_text(as_text(raw)[: limits.FORMULA_LENGTH])
    return None


@lru_cache(maxsize=8192)
def _dimension_of_text(text: str) -> Dimension | None:
    with suppress(ProblemError):
        return read_value(text).unit.dimension
    if not re.search(r"(?<![A-Za-z_])\d|(?i:dn|nps)\d|[½¼¾⅛⅜]| [^ ]*/", text):  # then it is plainly a formula of names
        return None
    with suppress(ProblemError):
        if value := wider_value(text, "group", "D", None):
            return value.unit.dimension
        ending = unit_at_end(from_latex(text), ("x", "L"))
        if ending and "/" in ending[1] and re.search(r"\bx\b|\dx\b", ending[0]):
            return read_unit(ending[1]).dimension
    return None


def read_amount(text: str, commas: str, name: str, kind: Kind) -> Value:
    """A value of this kind in any form, where no formula of names could stand in its place."""
    try:
        value = read_value(text, commas)
        value.si(kind)
    except ProblemError:
        if wider := wider_value(text, commas, name, kind):
            return wider
        raise
    return value
