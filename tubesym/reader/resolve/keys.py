"""The name for a key that no formula uses: by its neighbours, by its words, or as a book's symbol."""

import re
from collections.abc import Sequence

from ...errors import ProblemError, shorten
from ...quantities.kinds import DIFFERENCE, TEMPERATURE
from ...quantities.spelling import (
    letters_of,
    of_dimension,
    phrase_of,
    quantities_called,
    readings,
    result_called,
    standard_name,
)
from ...quantities.table import ALL, DEFINED, DESCRIPTIONS, MEASURES, NAMES, OPTIONS, PROFILES, TABLES, TEXTS, numbered
from ..descriptions import not_a_choice
from ..notation.points import is_a_point, whole_profile
from ..parse import Given
from .differences import compound_name
from .fluids import OF_A_FLUID, bulk_temperature, on_its_side
from .neighbours import ANY_FLUID, Neighbours, measure_called, standard_key, suiting, suits, two_readings
from .rules import BY_LETTERS, BY_WORDS, Rule, has_cross_flow, hottest_solid

_MIXED_UP = {"mdot": "Vdot", "Vdot": "mdot", "mu": "nu", "nu": "mu"}
_ANY_DIFFERENCE = ("dt", "deltat", "temperaturedifference")
_POINT_TO_A_WALL = ("L", "D", "radius", "width", "Di", "h", "k", "Nu", "Tm", "Ts", "Tinf", "U", "ho", "outer_Tmi")
_SIZE_OF_A_LAYER = re.compile(r"(radius|diameter)\d+")
_ALONG_THE_TUBE = re.compile(r"(.+?) ?\( ?[xz] ?\)")  # as in q'(z)
_ACROSS_THE_TUBE = re.compile(r"([TuvV]) ?\( ?[ry] ?\)")
_HAS_X = re.compile(r"(?<![A-Za-z_])x\b(?! ?10)")


def name_of_key(given: Given, part: Neighbours) -> str | None:
    """The standard name or the measure that the key stands for, if it stands for one."""
    key = given.key
    if key == "properties" and given.has_unit:  # the temperature at which they are taken
        return "Tprops"
    if given.name or key in TEXTS or key in OPTIONS or key in TABLES:
        return given.name or key
    if across := _ACROSS_THE_TUBE.fullmatch(key):
        return "temperature_profile" if across[1] == "T" else "velocity_profile"
    if is_a_point(key) and not (whole_profile(key) and not part.has("z")):
        return standard_name(key)
    if name := part.series.get(letters_of(key)) or part.streams.name_of(key, given.dimension):
        return name
    if numbered(key):
        return key
    _refuse_mixed_up(given)
    readers = (_as_a_difference, _by_its_neighbours, _by_its_words, _as_a_symbol, _as_a_row)
    return next(filter(None, (read(given, part) for read in readers)), None)


def _refuse_mixed_up(given: Given) -> None:
    other = _MIXED_UP.get(given.key)
    if other and given.dimension == NAMES[other].kind.dimension:
        cause = f'"{shorten(given.text)}" has the wrong dimension: it is a {NAMES[other].meaning}'
        remedy = f"Call it {other}, or give it with a unit such as {NAMES[given.key].kind.unit()}"
        raise ProblemError(cause, remedy, code="wrong-dimension").meaning([other])


def difference_called(key: str, part: Neighbours) -> str | None:
    if letters_of(key).replace("δ", "d") not in _ANY_DIFFERENCE:
        return compound_name(key)
    if part.has(*_POINT_TO_A_WALL):
        cause = f"{shorten(key)} could be along the tube, or between the wall and the fluid"
        error = ProblemError(cause, "Write Tmo - Tmi or Ts - Tm in its place", code="two-readings")
        raise error.meaning(["Tmo - Tmi", "Ts - Tm"])
    return "dT_rise"


def _as_a_difference(given: Given, part: Neighbours) -> str | None:
    if letters_of(given.key) in _ANY_DIFFERENCE and not suits(given, DIFFERENCE):
        return None
    return difference_called(given.key, part)


def _by_rules(rules: Sequence[Rule], key: str, given: Given, part: Neighbours, is_vouched_for: bool) -> str | None:
    for rule in rules:
        names = rule.names.split()
        if key in rule.keys.split() and (is_vouched_for or suits(given, ALL[names[0]].kind)) and rule.when(part, given):
            if len(names) > 1:
                raise two_readings(given, *names)
            return names[0]
    return None


_KEYS_WITH_RULES = {key for rule in BY_LETTERS for key in rule.keys.split()}


def _by_its_neighbours(given: Given, part: Neighbours) -> str | None:
    letters = letters_of(given.key)
    if letters in ("a", "b") and part.has_length("a") and part.has_length("b") and not part.has("shape"):
        cause = "a and b could be a rectangle's sides or an annulus's radii"
        error = ProblemError(cause, "Add shape = rectangular, or give Di and Do", code="no-shape")
        raise error.adding(['shape = "rectangular"'])
    if letters == "muw" and part.w_is_water and not part.letters.keys() & {"mu", "mub", "viscosity"}:
        return on_its_side(given, "mu", "water", part)
    if letters in _KEYS_WITH_RULES:
        is_a_multiple = letters in ("a", "area", "ua") and bool(re.search(r"\.(As|conductance)\b", given.text))
        return _by_rules(BY_LETTERS, letters, given, part, is_a_multiple)
    return hottest_solid(part, given.key) if suits(given, TEMPERATURE) else None


def _by_its_words(given: Given, part: Neighbours) -> str | None:
    symbols = [*readings(given.key), *filter(NAMES.__contains__, [standard_key(given.spelled) or ""])]
    if symbols and (not given.has_unit or suiting(symbols, given)):
        return None
    words, fluid = phrase = phrase_of(given.key)
    if len(words) > 1 and "w" in words and not quantities_called(words):
        words, fluid = tuple(word for word in words if word != "w"), "water"
    found = suiting(quantities_called(words), given)
    if len(found) != 1:
        return (result_called(given.key) if given.is_unknown and not found else None) or measure_called(given)
    [name] = found
    if fluid != phrase.fluid and not part.w_is_water:
        if name == "k":
            raise two_readings(given, "k", "k_pipe")
        return None
    if settled := _by_rules(BY_WORDS, name, given, part, is_vouched_for=True):
        return settled
    if name == "Tm":
        return bulk_temperature(given, fluid, part)
    if name == "pressure_out" and not part.has("pressure"):
        remedy = "Give the inlet's too, as p_in. If that is sought, write p_in = ?"
        raise ProblemError("an outlet pressure says nothing without the inlet's", remedy, code="lacks")
    if name in ("dT_rise", "dT_drop") and fluid and part.has("outer_Tmi"):  # it could be either stream's
        return None
    if name in OF_A_FLUID and fluid not in ANY_FLUID:
        return on_its_side(given, name, fluid, part)
    return name


def _as_a_symbol(given: Given, part: Neighbours) -> str | None:
    found = list(readings(given.key))
    if (profile := whole_profile(given.key)) and (given.is_unknown or profile in ("flux", "Ts")):
        return f"{profile}(x)" if given.is_unknown else profile
    if (along := _ALONG_THE_TUBE.fullmatch(given.key)) and standard_name(along[1]) in PROFILES:
        return standard_name(along[1])
    if standard := standard_key(given.spelled):
        return (_by_its_unit(given, found, part) if len(given.key) == 1 and len(found) > 1 else None) or standard
    if found in (["Di"], ["Do"]):
        return _diameter(given, found[0], part)
    if len(found) > 1 and given.has_unit:
        found = of_dimension(found, given.dimension) or found
    if len(found) > 1:
        raise two_readings(given, *found)
    return found[0] if found else None


def _as_a_row(given: Given, part: Neighbours) -> str | None:
    """The other rows of the table go by their own names, if the unit suits."""
    name = given.spelled
    if name in DESCRIPTIONS and ALL[name].choices and given.dimension is None:
        raise not_a_choice(name, given.text)
    if _SIZE_OF_A_LAYER.fullmatch(name) and part.has("layers"):
        return name
    is_a_row = (name in MEASURES and name != "efficiency") or (name in DEFINED and ALL[name].equals)
    return name if is_a_row and suits(given, ALL[name].kind) else None


def _by_its_unit(given: Given, found: list[str], part: Neighbours) -> str | None:
    """What `q`, `V` or `u` stands for, if it cannot be the standard quantity of that letter."""
    if found[0] == "q" and _HAS_X.search(given.text) and not given.has_unit:
        raise two_readings(given, "flux", "qprime")
    fitting = of_dimension(found, given.dimension)
    if found[0] == "V" and not has_cross_flow(part, given):
        if not given.has_unit:
            raise two_readings(given, "um", "Vdot")
        fitting = [name for name in fitting if name != "V"]
    return fitting[0] if fitting else None


def _diameter(given: Given, annular: str, part: Neighbours) -> str:
    """Books write D_i and D_o both for an annulus and for the two faces of a tube's wall."""
    tubular = {"Di": "D", "Do": "D_outer"}[annular]
    if part.has("heated", "k_rod", "lattice") or part.text_of("shape") == "annular":
        return annular
    if not {"di", "do"} <= part.letters.keys():
        return tubular
    error = two_readings(given, tubular, annular)
    raise error.adding(['shape = "annular"'])
