"""Read `require`. Each comparison becomes a bound on one name: a quantity, or a new result that the sides define."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from .. import limits
from ..errors import ProblemError, shorten
from ..problem.case import Case
from ..problem.limit import Limit
from ..quantities.spelling import ascii_name, standard_name
from ..quantities.suggestions import suggestion
from ..quantities.table import ALL, NAMES, numbered
from .contents import Contents
from .derive.asked import sought
from .draft import Comparison, Draft
from .notation.amounts import read_amount
from .notation.formula_units import Constants
from .notation.points import is_a_point, is_a_point_across
from .parse import is_a_value
from .resolve.neighbours import Neighbours

_SIGN = re.compile(r"\s*(<=|>=|=<|=>|≤|≥|<|>)\s*")
_ONE_NAME = re.compile(r"[^-+*/^()·×\d][^-+*/^()·×]*")
_EXAMPLE = 'Write require = ["Ts_max <= 60 °C", "dp <= 5 kPa"]'
_EXTREMES = {("Ts", True): "Ts_max", ("Ts", False): "Ts_min", ("Tsolid", True): "Tsolid_max"}  # by whether it is below


class _Sides(NamedTuple):
    text: str
    lesser: str
    greater: str
    is_strict: bool


def _comparisons(raw: object) -> Iterator[_Sides]:
    """A chain such as `40 °C <= Tmo <= 60 °C` is two."""
    texts = [raw] if isinstance(raw, str) else raw
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise ProblemError("this must be a list of comparisons", _EXAMPLE)
    if len(texts) > limits.REQUIREMENTS:
        raise ProblemError("there are too many limits", f"Keep to {limits.REQUIREMENTS}", code="over-limit")
    for text in texts:
        words = _SIGN.split(text[: limits.FORMULA_LENGTH].strip())
        if len(words) not in (3, 5) or not all(words) or len(text) > limits.FORMULA_LENGTH:
            raise ProblemError(f'"{shorten(text)}" is no comparison with <= or >=', _EXAMPLE)
        for left, sign, right in zip(words[::2], words[1::2], words[2::2], strict=False):
            sides = (left, right) if {"<", "≤"} & set(sign) else (right, left)
            yield _Sides(text.strip() if len(words) == 3 else f"{left} {sign} {right}", *sides, sign in "<>")


def _name_of(side: str, is_below: bool, draft: Draft, part: Neighbours) -> str | None:
    """The standard name, if the side is one quantity. A limit on the wall holds all along the tube."""
    side = side.removesuffix("(x)")
    if is_a_point(side) or is_a_point_across(side):
        return ascii_name(standard_name(side))
    if not _ONE_NAME.fullmatch(side):
        return None
    name, *others = sought(side, draft, part)
    if others or not (name in (*draft.entries, *draft.results, *ALL) or numbered(name)):
        hint = suggestion(side, [*NAMES, *draft.entries])
        raise ProblemError(f"{shorten(side)} is not one quantity of this problem", f"{hint}Use its standard name")
    if draft.has("Tm"):
        return name
    if name in ("Ts", "Tsolid", "Tm") and (name, is_below) not in _EXTREMES:
        raise ProblemError(f"{name} varies along the tube", f"Limit Tmo, or a point such as {name}(1 m)")
    return _EXTREMES.get((name, is_below), name)


def _as_a_formula(side: str, name: str | None, draft: Draft, commas: str) -> str:
    """With a parameter for each number that has a unit."""
    constants = Constants(commas, lambda each: each in draft.entries or each in side)
    formula = name or constants.lifted(side, {*draft.entries, *draft.results, *NAMES})
    for constant, value in constants.values.items():
        draft.put(constant, value.text, "require", "a value in a limit")
        draft.keep_as_parameter(constant)
    if not draft.has("Tm") and re.search(r"\b(Ts|Tm|Tsolid)\b(?!\()", formula):
        raise ProblemError(
            f'"{shorten(side)}" varies along the tube', "Write Ts_max, Ts_min, Tmo or a point such as Ts(1 m)"
        )
    return formula


def _new_result(formula: str, draft: Draft) -> str:
    taken = {name.casefold() for name in (*draft.entries, *draft.results)}
    return draft.define_result(next(f"M{n}" for n in count(1) if f"m{n}" not in taken), formula, "require")


def comparisons(draft: Draft, part: Neighbours, commas: str) -> None:
    """What is limited is also sought."""
    if not draft.has("require"):
        return
    for text, lesser, greater, is_strict in _comparisons(draft.entries["require"].raw):
        if is_a_value(lesser) and is_a_value(greater):
            raise ProblemError(f'"{shorten(text)}" names no quantity', _EXAMPLE)
        is_upper = not is_a_value(lesser)
        side, bound = (lesser, greater) if is_upper else (greater, lesser)
        name = _name_of(side, is_upper, draft, part)
        if not is_a_value(bound):
            above = _as_a_formula(bound, _name_of(bound, False, draft, part), draft, commas)
            name = _new_result(f"({above}) - ({_as_a_formula(side, name, draft, commas)})", draft)
            bound, is_upper = "0", False
        elif name is None:
            name = _new_result(_as_a_formula(side, None, draft, commas), draft)
        if name not in draft.entries and name not in draft.results:
            draft.find.append(name)
        draft.comparisons.append(Comparison(text, name, bound, is_upper, is_strict))


def with_limits(case: Case, contents: Contents) -> Case:
    found = []
    for text, name, bound, is_upper, is_strict in contents.draft.comparisons:
        try:
            kind = case.kind(name)
            number = (
                Fraction(0)
                if bound == "0" and not kind.absolute
                else read_amount(bound, case.commas, name, kind).si(kind)
            )
            if number and kind.unit() and not read_amount(bound, case.commas, name, kind).unit_text:
                raise ProblemError(f"{shorten(bound)} has no unit", f"Give it one, such as {kind.unit()}")
        except ProblemError as error:
            raise ProblemError(f'in "{shorten(text)}", {error.cause}', error.remedy, key="require") from None
        found.append(Limit(text, name, number, is_upper, is_strict))
    return replace(case, limits=tuple(found))
