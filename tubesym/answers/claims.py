"""Printed answers, read as numbers with their digits or as formulas."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from .. import limits
from ..errors import ProblemError, shorten
from ..maths.symbols import Expr, L, Symbol, cp, mdot, names_in, rational, substitute
from ..problem.case import Case
from ..problem.value import Value
from ..quantities.kinds import NUMBER
from ..quantities.spelling import (
    ascii_name,
    in_standard_names,
    letters_of,
    of_dimension,
    readings,
    result_called,
    standard_name,
    symbols_in,
    with_names,
)
from ..quantities.suggestions import forgiving_case, same_but_for_case, suggestion
from ..quantities.table import NAMES, SOLVED_PROFILES, numbered
from ..quantities.units import read_unit
from ..reader.derive.profiles import RADII
from ..reader.notation.amounts import any_dimension, read_amount
from ..reader.notation.expressions import formula_among
from ..reader.notation.formula_units import needs_length_unit, not_units, unit_at_end
from ..reader.notation.numbers import as_text, read_value
from ..reader.notation.points import is_a_point_across, read_point_across, read_probe
from ..solver.worked import Worked

_AS_IN_FIND = {  # what the reader calls these, where a problem asks for them
    "uo": ("U_outer", "U_o"),
    "ui": ("U",),
    "ts-tm": ("dT_film",),
    "tmo-tmi": ("dT_rise",),
    "tmi-tmo": ("dT_drop",),
    "condensate": ("steam_rate",),
    "a": ("As",),
}
_OF_THE_FLOW = ("Re", "um", "mdot", "Vdot", "Dh", "f", "dp")  # in a formula for one of these, A is the flow area
ACROSS_THE_SECTION = ("T_across", "T_slope")
_PROFILE = re.compile(rf"({'|'.join(SOLVED_PROFILES)}) ?\( ?x ?\)", re.IGNORECASE)


@dataclass(frozen=True)
class Claim:
    label: str  # the key as typed
    name: str
    text: str
    typed: Value | None = None
    value: float = 0.0  # SI
    rounding: float = 0.0  # half a unit of the last digit, in SI
    formula: Expr | None = None
    is_profile: bool = False
    remark: str = ""  # on how it was written, for whoever marks it

    @property
    def shows_its_digits(self) -> bool:
        """Is it written with a decimal mark, so that its last zeros are figures and do not only hold places?"""
        return bool(re.search(r"\d\.|,\d{1,2}(?!\d)", self.text))


def may_change_sign(case: Case, name: str) -> bool:
    """Is the sign of this quantity a matter of convention?"""
    probe = case.probes.get(name)
    return name in ("q", "flux", "qprime", "dTlm", "dp", "dpdx") or (probe is not None and probe.profile == "flux")


def sign_note(name: str) -> str:
    positive = "a drop" if name in ("dp", "dpdx") else "heat into the fluid"
    return f"the sign convention differs: here {positive} is positive"


def _own_names(case: Case) -> set[str]:
    return {*case.values, *case.parameters, *case.unknowns, *case.definitions}


def with_points(case: Case, keys: list[str]) -> Case:
    """The case, with each point of a profile that `keys` name among its results."""
    probes = dict(case.probes)
    for key in keys:
        try:
            if probe := (read_point_across if is_a_point_across(key) else read_probe)(
                ascii_name(key), _own_names(case), case.commas
            ):
                case.refuse_unless_it_has(probe.profile, key)
                probes[ascii_name(key)] = probe
        except ProblemError as error:
            raise error.at(key=f"answers.{key}", part=case.name, file=case.file) from None
    is_across = any(map(_across_called, keys)) and not case.is_along_tube and bool(case.across or case.solid)
    return replace(
        case, probes=probes, profiles_sought=tuple(dict.fromkeys((*case.profiles_sought, *["T_across"] * is_across)))
    )


def _across_called(key: str) -> str | None:
    """The profile that `T(r)` or `dT/dr` names."""
    if re.fullmatch(r"T\([ry]\)", key := re.sub(r"\s", "", key)):
        return "T_across"
    return "T_slope" if re.fullmatch(r"[d∂]T(\([ry]\))?/[d∂][ry]|T'\([ry]\)", key) else None


def _name_by_unit(case: Case, name: str, text: str) -> str:
    """What an answer under a name such as `q` or `V` is an answer to."""
    dimension = any_dimension(text)
    if dimension in (None, NUMBER.dimension) or len(readings(name)) < 2:
        return name
    fitting = of_dimension(readings(name), dimension)
    if fitting == ["V", "um"] and not case.gives("V"):
        return "um"
    return fitting[0] if len(fitting) == 1 else name


def name_of(case: Case, key: str, text: str = "") -> str:
    """The standard spelling of an answer's name. A whole profile is `Tm(x)`, `Ts(x)` or `flux(x)`.

    A name with several readings, such as `q`, is decided by the unit in `text`.
    """
    name, known = ascii_name(key), [*NAMES, *_own_names(case), *case.probes]
    if across := _across_called(key):
        return across
    for renamed in _AS_IN_FIND.get(letters_of(key), ()):
        if renamed in (*case.parameters, "U") and name not in case.parameters:
            return renamed
    if name not in case.probes and name not in case.parameters:
        name = ascii_name(_name_by_unit(case, standard_name(key, case.parameters), text))
    if profile := _PROFILE.fullmatch(name):
        return same_but_for_case(profile[1], SOLVED_PROFILES)[0] + "(x)"
    if numbered(name):
        return name
    if meant := forgiving_case(name, known) or case.spellings.get(letters_of(key)) or result_called(key):
        return meant
    raise ProblemError("this is not a result", suggestion(name, known) + 'Name a result, or a point like "Ts(1.5 m)"')


def read_claim(worked: Worked, label: str, name: str, text: str, commas: str) -> Claim:
    case = worked.case
    if name in ACROSS_THE_SECTION and name not in case.own_names:
        return _claim_across(worked, label, name, text)
    is_profile = name.endswith("(x)") or (name in SOLVED_PROFILES and name not in worked.values)
    name = name.removesuffix("(x)")
    if is_profile:
        case.refuse_unless_it_has(name, name)
    if is_profile and not case.is_along_tube:
        raise ProblemError("this part has no solution along the tube", "Give Tmi, L and a wall condition")
    if not is_profile and name not in worked.values:
        raise ProblemError(
            f"this problem does not determine {name}", "Give the inputs that it needs, or remove the answer"
        )
    try:
        kind = case.kind(name)
        typed = _value(case, name, text, commas)
        value = float(typed.si(kind))
    except ProblemError as error:
        if name == "flux" and name in _means(worked) and name not in (*case.find, *case.targets):
            is_profile = True  # a formula is for the mean flux only where that is asked for
        formula = None
        if is_profile:
            formula = _in_si(case, name, text)
        if formula is None:
            formula = _formula(worked, name, text, error, is_profile)
        return Claim(label, name, text.strip(), formula=formula, is_profile=is_profile)
    if is_profile:
        remedy = (
            f'Give a formula in x, or name a point, as in "{name}(1.5 m)"'
            + "; the mean of inlet and outlet is Tm_mean" * (name == "Tm")
        )
        raise ProblemError(f"{name} varies along the tube, so one number cannot be judged", remedy)
    if not worked.has(name):
        cause = f"{name} has no number without {', '.join(worked.model.missing)}"
        raise ProblemError(cause, "Give the missing inputs, or give the answer as a formula")
    return Claim(label, name, typed.text, typed, value, float(typed.last_digit * typed.unit.factor) / 2)


def _respelled(case: Case, formula: str, known: Collection[str]) -> str:
    """A formula may call an input by the key under which the problem gives it."""
    keys = {origin.key: name for name, origin in case.origins.items() if not origin.reason and "." not in name}
    typed = {word: keys[word] for word in symbols_in(formula) if word in keys and word not in {*known, *NAMES}}
    return in_standard_names(with_names(formula, typed), known)


def _claim_across(worked: Worked, label: str, name: str, text: str) -> Claim:
    """Its formula has x for the position across the section, as those along the tube have for theirs."""
    case, position = worked.case, worked.case.coordinate.name
    case.refuse_unless_it_has("T_across", label)
    ending = unit_at_end(text, {*not_units(_own_names(case)), position, *RADII})
    unit = read_unit(ending[1]) if ending and read_unit(ending[1]).dimension == case.kind(name).dimension else None
    known = {*worked.values, position} | {*RADII} - case.parameters.keys()
    expr = formula_among(_respelled(case, ending[0] if ending and unit else text, known), known)
    expr = substitute(expr, dict.fromkeys({*RADII} - worked.values.keys(), worked.model.across[0].span.end))
    if strangers := sorted(names_in(expr) - {*worked.values, position}):
        cause = f'"{shorten(text)}" uses {strangers[0]}, which has no single value in this problem'
        raise ProblemError(cause, suggestion(strangers[0], known) + "Write the answer in the problem's own names")
    if unit:
        expr = rational(unit.factor) * expr + rational(unit.to_si(Fraction(0), case.kind(name).absolute))
    return Claim(label, name, text.strip(), formula=expr.xreplace({case.coordinate: Symbol("x")}), is_profile=True)


def _means(worked: Worked) -> set[str]:
    """The names that vary along the tube, and whose values are means over it."""
    if not worked.case.is_along_tube:
        return set()
    return {"flux", "qprime"} & worked.options.keys()


def _value(case: Case, name: str, text: str, commas: str) -> Value:
    """Arithmetic on values is a value, unless it is also a formula of the problem's names, as `2*L` is."""
    with suppress(ProblemError):
        names = names_in(formula_among(text, _own_names(case)))
        if names and names <= {*_own_names(case), *NAMES}:
            return read_value(text, commas)
    return read_amount(text, commas, name, case.kind(name))


def _in_si(case: Case, name: str, text: str) -> Expr | None:
    """A formula of numbers, x and L that is followed by its unit."""
    kind, ending = case.kind(name), unit_at_end(text, not_units(_own_names(case)))
    if ending is None or read_unit(ending[1]).dimension != kind.dimension:
        return None
    expr, unit = formula_among(ending[0], ("x", "L")), read_unit(ending[1])
    if not {"x"} <= names_in(expr) <= {"x", "L"}:
        return None
    needs_length_unit(expr, ending[1])
    return rational(unit.factor) * expr + rational(unit.to_si(Fraction(0), kind.absolute))


def _books_letters(answered: str, known: set[str]) -> dict[str, Expr]:
    """What the letters of books stand for, where the problem has no other use for them."""
    surface, section = Symbol("perimeter") * L, Symbol("area")
    letters = {"P": Symbol("perimeter"), "V": Symbol("um"), "As": surface, "Ac": section}
    letters["A"] = section if answered in _OF_THE_FLOW else surface
    return {letter: meant for letter, meant in letters.items() if letter not in known and names_in(meant) <= known}


def _formula(worked: Worked, name: str, text: str, as_value: ProblemError, is_profile: bool) -> Expr:
    known = set(worked.values)
    if is_profile:
        known = known - _means(worked) | {"x"}
    looks_like_a_value = re.fullmatch(r"\s*[-+−]?[\d.,]+[^*(]*", text)
    try:
        expr = formula_among(
            _respelled(worked.case, text, worked.case.parameters),
            known & (_own_names(worked.case) | {name for name in known if len(name) > 1 or name in "hqDL"}),
            keeps_cases=True,
        )
    except ProblemError:
        if looks_like_a_value:
            raise as_value from None
        raise
    if "NTU" not in known and worked.along is not None and "h" in known:  # as in the cases of the hottest point
        expr = substitute(expr, {"NTU": Symbol("h") * worked.model.duct.perimeter * L / (mdot * cp)})
    expr = substitute(expr, _books_letters(name, known))
    strangers = sorted(names_in(expr) - known)
    if looks_like_a_value and (strangers or not names_in(expr)):
        raise as_value
    if strangers:
        cause = f'"{shorten(text)}" uses {strangers[0]}, which has no single value in this problem'
        raise ProblemError(cause, suggestion(strangers[0], known) + "Write the answer in the problem's own names")
    return expr


def claims_of(worked: Worked) -> Iterator[Claim]:
    """The entries of [answers]. A list holds several printings of one answer; the second is labelled `q #2`."""
    case = worked.case
    entries: list[tuple[str, int, Any]] = [
        (str(key), index, item)
        for key, raw in case.answers.items()
        for index, item in enumerate(raw if isinstance(raw, list | tuple) else [raw], 1)
    ]
    if len(entries) > limits.ANSWERS:
        remedy = f"Keep a part to {limits.ANSWERS}"
        raise ProblemError("there are too many answers", remedy, key="answers", part=case.name, file=case.file)
    for key, index, item in entries:
        try:
            yield read_claim(
                worked,
                key + (f" #{index}" if index > 1 else ""),
                name_of(case, key, as_text(item)),
                as_text(item),
                case.commas,
            )
        except ProblemError as error:
            raise error.at(key=f"answers.{key}", part=case.name, file=case.file) from None
