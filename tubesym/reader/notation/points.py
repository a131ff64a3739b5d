"""A profile at one point, such as `Ts(1.5 m)` or `Tm(L/2)`."""

import re
from collections.abc import Collection
from contextlib import suppress

from ...errors import ProblemError
from ...maths.symbols import names_in, rational
from ...problem.case import Probe
from ...quantities.kinds import LENGTH
from ...quantities.spelling import standard_name
from ...quantities.suggestions import same_but_for_case
from ...quantities.table import SOLVED_PROFILES
from .amounts import read_amount
from .expressions import formula_among
from .numbers import read_value

_PROFILES = rf"{'|'.join(SOLVED_PROFILES)}|(?-i:Nu)"
_POINT = re.compile(rf"({_PROFILES}) ?\((.+)\)", re.IGNORECASE)
_ACROSS = re.compile(r"T ?\((?! ?[xz] ?[)=])(.+)\)")
POINT_IN_A_FORMULA = re.compile(rf"(?<![\w.])(?:{_PROFILES})\((?:[^()]|\([^()]*\))+\)")


def _split(key: str) -> tuple[str, str] | None:
    if match := _POINT.fullmatch(standard_name(key)):
        return same_but_for_case(match[1], (*SOLVED_PROFILES, "Nu"))[0], match[2].strip()
    return None


def whole_profile(key: str) -> str | None:
    """The profile that a key such as `Tm(x)` or `T_s(z)` names."""
    parts = _split(key)
    if parts and parts[1] in ("x", "z") and parts[0] in SOLVED_PROFILES:
        return parts[0]
    return None


def is_a_point(key: str) -> bool:
    parts = _split(key)
    return parts is not None and parts[1] != "x"


def is_the_profile_across(key: str) -> bool:
    return bool(re.fullmatch(r"T ?\( ?[ry] ?\)", key.strip()))


def is_a_point_across(key: str) -> bool:
    return bool(_ACROSS.fullmatch(key)) and not is_the_profile_across(key)


def read_point_across(key: str, given: Collection[str], commas: str) -> Probe | None:
    """The point that a key such as `T(5 mm)` or `T(r = D/4)` names, if it names one."""
    match = _ACROSS.fullmatch(key)
    if not match or is_the_profile_across(key):
        return None
    return _at("T_across", re.sub(r"^ ?[ry] ?=", "", match[1]), given, commas)


def read_probe(key: str, given: Collection[str], commas: str) -> Probe | None:
    """The point that a key names, if it names one. Its position may use the `given` names."""
    parts = _split(key)
    if parts is None or parts[1] == "x" or (parts[1] == "z" and "z" not in given):
        return None
    return _at(parts[0], re.sub(r"^[xz] ?=", "", parts[1]), given, commas)


def _at(profile: str, place: str, given: Collection[str], commas: str) -> Probe:
    try:
        return Probe(profile, rational(read_value(place, commas).si(LENGTH)))
    except ProblemError:
        with suppress(ProblemError):
            position = formula_among(place, given)
            if all(name == "L" or name in given for name in names_in(position)):
                return Probe(profile, position)
        return Probe(profile, rational(read_amount(place, commas, "x", LENGTH).si(LENGTH)))
