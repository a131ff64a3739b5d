"""Numbers for people: significant figures, in the units in which the problem was typed."""

import math
import re
from fractions import Fraction
from typing import overload

from ..maths.evaluate import Array, Real, Values, to_float
from ..quantities.kinds import RAISED, VELOCITY, VOLUME_FLOW, Kind
from ..quantities.units import read_unit
from .case import Case

DIGITS = 4
PLACEHOLDER = re.compile(r"\{(=?)(\w+)\}")  # {Re} is the symbol, and {=Re} its value with its unit
_ROUND_OFF = 1e-11  # in degrees: what converting a scale's own zero can leave of it
_US_HABITS = {VELOCITY: "ft/s", VOLUME_FLOW: "ft³/s"}


def figures(number: float, digits: int = DIGITS, trim: bool = False) -> tuple[str, int]:
    """The digits, and the power of ten that goes with them. `trim` drops zeros after the decimal point."""
    if number == 0:
        return "0", 0
    if not math.isfinite(number):
        return str(number), 0
    mantissa, _, power = f"{number:.{digits - 1}e}".partition("e")
    tens = int(power)
    if -3 <= tens <= 4 or (tens == 5 and digits > 5):
        decimals = max(digits - 1 - tens, 0)
        if tens >= 4:
            mantissa = f"{number:,.{decimals}f}"
        else:
            mantissa = f"{number:.{decimals}f}"
        tens = 0
    if trim and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa, tens


def number_text(number: float, digits: int = DIGITS, trim: bool = False) -> str:
    mantissa, tens = figures(number, digits, trim)
    text = mantissa.replace("-", "−")
    if tens:
        text += f"×10{str(tens).translate(RAISED)}"
    return text


def as_printed(unit: str) -> str:
    """A unit as typed, with whole powers raised."""
    unit = re.sub(r"^1/(°?[A-Za-z]+)$", r"\1^-1", unit)
    return re.sub(r"\^(-?\d)(?![\d.])", lambda power: power[1].translate(RAISED), unit)


def unit_for(case: Case, kind: Kind) -> str:
    if kind.absolute:
        return case.scale
    if case.system == "US" and all(power.denominator == 1 for power in kind.dimension):
        return kind.us_habit or _US_HABITS.get(kind, kind.unit("US"))
    return kind.unit()


@overload
def in_unit(value: float | Fraction, kind: Kind, unit: str) -> float: ...
@overload
def in_unit(value: Array, kind: Kind, unit: str) -> Array: ...
def in_unit(value: Real, kind: Kind, unit: str) -> float | Array:
    """An SI value, or an array of them, as a number of `unit`."""
    if not hasattr(value, "shape"):
        value = to_float(value)
    if unit == kind.unit():
        return value
    number = read_unit(unit).from_si(value, kind.absolute)
    if not kind.absolute:
        return number
    is_significant = abs(number) > _ROUND_OFF  # a mask, so that numbers and arrays are treated alike
    return number * is_significant + 0.0  # adding zero turns -0 into 0


def amount_text(case: Case, value: Real | float, kind: Kind, digits: int = DIGITS, trim: bool = False) -> str:
    unit = unit_for(case, kind)
    return f"{number_text(in_unit(value, kind, unit), digits, trim)} {unit}".strip()


def with_uncertainty(case: Case, value: Real | float, spread: float, kind: Kind) -> str:
    """The uncertainty has two figures, and the value ends at the same place."""
    unit = unit_for(case, kind)
    number, size = in_unit(value, kind, unit), in_unit(spread, Kind(kind.dimension), unit)
    if not size:
        return amount_text(case, value, kind)
    last = math.floor(math.log10(float(f"{size:.1e}"))) - 1
    tens = math.floor(math.log10(max(abs(number), size)))
    if -4 <= tens <= 5:
        form = f"{',' * (tens >= 4)}.{max(-last, 0)}f"
        text = f"{round(number, -last) + 0:{form}} ± {round(size, -last):{form}}"
    else:
        pair = " ± ".join(f"{each / 10**tens:.{tens - last}f}" for each in (number, size))
        text = f"({pair})×10{str(tens).translate(RAISED)}"
    return f"{text.replace('-', '−')} {unit}".strip()


def fill(template: str, case: Case, values: Values) -> str:
    """A message with each {name} replaced by the name, and each {=name} by its value and unit."""

    def shown(match: re.Match[str]) -> str:
        wants_value, name = match.groups()
        if wants_value:
            return amount_text(case, values[name], case.kind(name), trim=True)
        return name

    return PLACEHOLDER.sub(shown, template)


def percent(share: float, digits: int = 3) -> str:
    """A share as a percentage. One that falls short of the whole is never rounded up to 100 %."""
    if 0.999 < share < 1:
        return "over 99.9 %"
    if 0.99 < share < 1:
        digits = max(digits, 3)
    return f"{number_text(100 * share, digits, trim=True)} %"
