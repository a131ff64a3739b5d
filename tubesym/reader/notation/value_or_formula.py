"""The text of one entry, as a value or as a formula. Much text could be either, as `2*L` could be two litres."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from ...errors import ProblemError, shorten
from ...maths.symbols import Expr, names_in
from ...problem.value import Value
from ...quantities.kinds import Kind
from ...quantities.suggestions import suggestion
from ...quantities.table import NAMES, numbered
from ...quantities.units import UnknownUnit, is_unit_word, yields_to
from .amounts import wider_value
from .expressions import formula_among
from .formula_units import Constants, ends_in_its_unit, formula_with_units
from .numbers import read_value

_BEGINS_WITH_A_NUMBER = re.compile(r"\s*[-+−–]?\s*[\d.,]|\s*$")
_HAS_X = re.compile(r"(?<![A-Za-z])x\b(?! ?10)")
_HAS_R_OR_Y = re.compile(r"(?<![A-Za-z])[ry]\b")
_NUMBER_AND_UNIT = re.compile(r"\s*[-+−–]?[\d.,]+(?:[eE][-+]?\d+)? ?([A-Za-z]+) ?/[^*+(]*$")
_GREEK = "alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|xi|sigma|tau|phi|psi|omega"
# What a book could print as a symbol, as p, T0 and Ti are. A word, or a unit such as kW, is none.
_SYMBOL = re.compile(rf"[A-Za-z]|[TDLRAU][a-z]|(?:[A-Za-z]{{1,4}}|{_GREEK})(?:\d\d?|_\w{{1,6}})|{_GREEK}")
_LOOKS_LIKE_ONE_NUMBER = re.compile(r"[-+]?[\d.,]+ ?[*·×] ?10-\d+|[\d. ]+-[\d. ]+")


@dataclass(frozen=True)
class Formula:
    expr: Expr
    constants: Mapping[str, Value] = field(default_factory=dict)  # the values that stood in it, under their new names
    takes_metres: bool = False  # is x in it a bare number of metres?


@dataclass(frozen=True)
class Expected:
    """What an entry may hold."""

    name: str
    kind: Kind | None  # None for a parameter, whose unit decides it
    given: Collection[str]  # the part's names that its text may hold
    commas: str
    new_constants: Callable[[], Constants]
    is_input: bool = True  # a given result is a formula only if it is no value of any form
    may_vary: bool = False  # with x
    is_open: bool = False  # may it use names that the problem does not define?
    is_across: bool = False  # does it vary with r or y, in place of x?


def value_or_formula(text: str, expected: Expected) -> Value | Formula:
    """Read it in the first of these ways that fits: a plain value, a plain formula, or either with more units."""
    given, kind = expected.given, expected.kind
    could_be_names = kind is None and re.search(r"[*/]|\bL\b", text)
    if could_be_names or (expected.is_input and yields_to(text, given)):
        with suppress(ProblemError):
            expr = formula_among(text, given)
            if names_in(expr) and names_in(expr) <= {*given, "L"}:
                return Formula(expr)
    try:
        value = read_value(text, expected.commas)
        if kind is not None:
            value.si(kind)
        return value
    except ProblemError as error:
        refusal = error
    if expected.is_input and not (expected.may_vary and ends_in_its_unit(text, kind, given)):
        try:
            return Formula(_plain_formula(text, expected, refusal))
        except ProblemError as error:
            refusal = error
    if found := _with_more_units(text, expected):
        return found
    if refusal.code == "undefined-name" and kind is not None:  # a book's own symbol for an input, as in Tmi = T0
        expr = formula_among(text, given)
        if all(_SYMBOL.fullmatch(name) and not _is_a_unit_with_a_power(name) for name in _undefined(expr, expected)):
            return Formula(expr)
    if isinstance(refusal, UnknownUnit):
        refusal.respelled(_one_of_each_size([text.replace(refusal.word, unit) for unit in refusal.spellings]))
    raise refusal


def _is_a_unit_with_a_power(name: str) -> bool:
    return len(name) > 2 and name[-1] in "23" and is_unit_word(name[:-1])


def _undefined(expr: Expr, expected: Expected) -> list[str]:
    return sorted(name for name in names_in(expr) - {*expected.given, "x"} if name not in NAMES and not numbered(name))


def _plain_formula(text: str, expected: Expected, as_value: ProblemError) -> Expr:
    """Read as a formula what is not a value. If it looks more like a mistyped value, raise `as_value`."""
    has_x = bool((_HAS_R_OR_Y if expected.is_across else _HAS_X).search(text))
    looks_numeric = bool(_BEGINS_WITH_A_NUMBER.match(text)) and not has_x
    if as_value.code == "two-readings" and not isinstance(as_value, UnknownUnit) and not has_x:
        raise as_value
    if lost := re.fullmatch(r"\s*([\d.]+) ?\* ?10[-−–](\d+)\s*", text):
        meant = f"{lost[1]}e-{lost[2]}"
        raise ProblemError(f'"{shorten(text)}" seems to have lost its ^', f'Write "{meant}"').respelled([meant])
    try:
        expr = formula_among(text, expected.given)
    except ProblemError:
        words = re.findall(r"[A-Za-z]\w*", text, re.ASCII)
        has_name = any(word in expected.given and not is_unit_word(word.rstrip("0123456789")) for word in words)
        if looks_numeric and not has_name and not re.search(r"[*(^].*[*(^]", text):
            raise as_value from None
        raise
    undefined = _undefined(expr, expected)
    if looks_numeric and not names_in(expr) and not re.search("[*^+(]", text.lstrip("+ ")):
        raise as_value
    if looks_numeric and undefined and (any(map(is_unit_word, undefined)) or "*" not in text):
        raise as_value
    if undefined and not expected.is_open:
        hint = suggestion(undefined[0], set(expected.given) - {expected.name})
        cause = f'"{shorten(text)}" is not a value, and {shorten(undefined[0])} is not defined'
        raise ProblemError(cause, f'{hint}Write a number and a unit, like "4 m", or define it', code="undefined-name")
    return expr


def _with_more_units(text: str, expected: Expected) -> Value | Formula | None:
    given, constants = expected.given, expected.new_constants()
    with suppress(UnknownUnit):
        if value := wider_value(text, expected.commas, expected.name, expected.kind, set(given) - {"h", "L"}):
            return value
    found = formula_with_units(text, expected.kind, given, constants)
    if found is None and not expected.is_input and not _LOOKS_LIKE_ONE_NUMBER.fullmatch(text):
        with suppress(ProblemError):
            found = formula_among(text, given), False
    if found is None:
        return None
    undefined = set(_undefined(found[0], expected)) - constants.values.keys()
    is_a_mistyped_unit = (start := _NUMBER_AND_UNIT.match(text)) and is_unit_word(start[1])
    if undefined and (not expected.is_open or is_a_mistyped_unit):
        return None
    return Formula(found[0], constants.values, found[1])


def _one_of_each_size(texts: list[str]) -> list[str]:
    """Those that can be read as values, without other spellings of the same value."""
    found: dict[object, str] = {}
    for text in texts:
        with suppress(ProblemError):
            unit = read_value(text).unit
            found.setdefault((unit.factor, unit.dimension, unit.scale), text)
    return list(found.values())
