"""What each name in a working may stand for."""

import math
import re
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ..answers.books import ZERO_CELSIUS
from ..maths.evaluate import Array, floats
from ..maths.symbols import names_in
from ..quantities.kinds import LENGTH, NUMBER, Kind, dimension
from ..quantities.spelling import ascii_name, letters_of, readings, result_called
from ..quantities.table import NAMES
from ..result.working import Term
from ..solver.worked import Worked

# What books have a symbol for, though a problem need not. Each is a formula of standard names, tried in this order.
DERIVED = {
    "surface": ("perimeter*L", "pi*D*L"),
    "outer_surface": ("pi*D_outer*L",),
    "perimeter": ("pi*D",),
    "area": ("pi*D^2/4",),
    "radius": ("D/2",),
    "shape_factor": ("S_soil*L",),
    "C_min": ("min(capacity, outer_capacity)",),
    "Dh": ("D",),
    "nu": ("mu/rho",),
    "alpha": ("k/(rho*cp)",),
    "capacity": ("mdot*cp",),
    "dT_rise": ("Tmo - Tmi",),
    "Tm_mean": ("(Tmi + Tmo)/2",),
    "sigma_SB": ("5.670374e-8 W/m^2/K^4",),
    "gravity": ("9.80665 m/s^2",),
    "heat_so_far": ("integral(qprime(x), x, 0, x)",),
    "qprime(x)": ("perimeter*flux(x)", "pi*D*flux(x)"),
}
_KINDS = {"surface": Kind(dimension(m=2)), "outer_surface": Kind(dimension(m=2)), "radius": LENGTH, "x": LENGTH}
_KINDS |= {"dT_rise": Kind(dimension(K=1)), "heat_so_far": NAMES["q"].kind, "pi": NUMBER, "shape_factor": LENGTH}
_BOOKS = {
    **dict.fromkeys(("a", "as", "ai"), ("surface", "area", "outer_surface")),
    **dict.fromkeys(("r", "ri", "r0", "ro"), ("radius",)),
    **dict.fromkeys(("tavg", "tmean", "tbar", "tmavg", "tmbar", "tbavg"), ("Tm_mean",)),
    **{"ao": ("outer_surface",), "m": ("mdot",), "to": ("Tmo",), "t": ("Tm",), "tmax": ("Ts_max",), "g": ("gravity",)},
    **dict.fromkeys(("epsilon", "eps"), ("effectiveness",)),
    **{"s": ("shape_factor", "S_soil"), "cmin": ("C_min",)},
    **{"sigma": ("sigma_SB",), "dt": ("dT_rise",), "d": ("D",), "di": ("D",), "hi": ("h",), "xm": ("x_max",)},
}
_LOOSE = frozenset(("r", "ri", "r0", "ro", "t", "to", "dt", "d", "di", "m", "g", "ao"))  # as often a writer's own
_AT_POINTS = {"Tm": ("Tm_mean", "Tmo"), "Ts": ("Tso", "Ts_max", "Ts_mean"), "flux": ("flux",), "qprime": ("qprime",)}
_SIGNED = ("q", "flux", "qprime", "dTlm", "flux(x)", "qprime(x)", "heat_so_far")
_ACROSS = {"T": "T_across", "u": "u_across"}
_GREEK = ("alpha", "beta", "gamma", "delta", "epsilon", "eta", "theta", "lambda", "rho", "sigma", "tau", "phi")
_MOST_FACTORS = 5  # in a product that is written as one word


def places_in(worked: Worked, values: Mapping[str, float], shares: Array | float) -> Array:
    """Positions at these shares of the way along the tube; or across one section, toward its wall."""
    if not worked.has_profile_across:
        return np.asarray(values["L"] * shares)
    span = worked.model.across[0].span
    return np.asarray(floats(span.start, values) + floats(span.width, values) * shares)


class Vocabulary:
    """A meaning is a standard name, a profile such as `Tm(x)`, or a name of the writer's. With `-`, it is negated."""

    def __init__(self, worked: Worked) -> None:
        self.worked, self.case = worked, worked.case
        self.own: dict[str, bool] = {}  # the writer's names, and whether each varies along the tube
        self.constants: set[str] = set()  # those of them that are constants of integration
        self.typed_as: dict[str, str] = {}  # how the writer last spelled each meaning that a line worked out
        self.has_differentials = False  # in the statement that is being read
        self.profiles: list[str] = []
        if worked.along is not None:
            varying = ("Tm", "Ts", "flux", "qprime", *worked.model.tube.further, *worked.case.profiles)
            self.profiles = [name for name in dict.fromkeys(varying) if name != "generation"]
        self.position = "x"  # the letter that is typed for the position. As a meaning, it is always x
        if worked.has_profile_across:
            self.position = self.case.coordinate.name
            self.profiles = [name for name in ("T_across", "u_across") if name in worked.model.across[0].profiles]
        alike = {name: parts[0].value for name, parts in self.case.profiles.items() if len(parts) == 1}
        self.uniform = {
            f"{name}(x)" for name, value in alike.items() if not names_in(value) & {"x", "Tm", "Ts"} - {name}
        }
        self.derived: dict[str, str] = {}
        for name, formulas in DERIVED.items():
            for formula in reversed(formulas):
                needs = set(re.findall(r"\b[A-Za-z]\w*\b(?!\()", formula.partition(" W")[0].partition(" m/")[0]))
                has_a_tube = "(x)" not in formula or worked.along is not None
                if name not in worked.values and has_a_tube and needs - {"pi", "x"} <= worked.values.keys():
                    self.derived[name] = formula
        self.formulas: dict[str, Term] = {}  # the same, once they have been parsed
        self._loses_heat = any(worked.values.get(name, 0) < 0 for name in ("q", "flux", "qprime"))

    @cached_property
    def _of_the_streams(self) -> dict[str, tuple[str]]:
        """Books call them hot and cold: Th,i, Tc,o, Ch."""
        values, found = self.worked.values, dict[str, tuple[str]]()
        if self.case.has_second_stream:
            prefixes = ("outer_", "") if values["outer_Tmi"] > values["Tmi"] else ("", "outer_")
            for stream, prefix in zip("hc", prefixes, strict=True):
                names = {
                    "t#i": "Tmi",
                    "t#in": "Tmi",
                    "t#o": "Tmo",
                    "t#out": "Tmo",
                    "c#": "capacity",
                    "mdot#": "mdot",
                    "cp#": "cp",
                }
                found |= {letters.replace("#", stream): (prefix + name,) for letters, name in names.items()}
        return found

    @property
    def not_units(self) -> set[str]:
        own = self.own.keys() - set("CFKWms")
        return {
            *self.case.values,
            *self.case.parameters,
            *own,
            "x",
            self.position,
            "L",
            "D",
            "h",
            "k",
            "f",
            "q",
            "pi",
            "cp",
        }

    def _standard(self, name: str) -> list[str]:
        """The meanings of a standard name in this problem."""
        values = self.worked.values
        if name in self.profiles and name not in self.worked.inputs:
            return [
                f"{name}(x)",
                *(each for each in _AT_POINTS.get(name, ()) if each in values or each in self.derived),
            ]
        return [name] if name in values or name in self.derived else []

    def meanings(self, typed: str) -> list[str]:
        """The likeliest first."""
        name, letters = ascii_name(typed), letters_of(typed)
        if own := [each for each in self.own if each.replace("_", "") == name.replace("_", "")]:
            return own
        if name in ("x", self.position, "pi"):
            return ["pi"] if name == "pi" else ["x"] * (name == self.position and bool(self.profiles))
        if (across := _ACROSS.get(name)) in self.profiles and name not in self.case.parameters:
            return [f"{across}(x)"]
        plain = name.replace("_", "")
        stated = [each for each in (*self.case.parameters, *self.case.own_names) if each.replace("_", "") == plain]
        names = stated or [
            name,
            self.case.spellings.get(letters, ""),
            *readings(typed),
            *_BOOKS.get(letters, ()),
            *self._of_the_streams.get(letters, ()),
        ]
        if not stated and len(name) > 2:
            names += [result_called(typed) or "", *readings(re.sub(r"(?:_?(?:avg|bar|mean)|_D)$", "", typed))]
        found = [meaning for each in dict.fromkeys(names) if each for meaning in self._standard(each)]
        if self._loses_heat:
            found += [f"-{meaning}" for meaning in found if meaning in _SIGNED]
        return found

    def meanings_at_a_point(self, typed: str) -> list[str]:
        """Of a name that is followed by a position. A name with one value has it everywhere."""
        found = self.meanings(typed)
        if "q" in found and "heat_so_far" in self.derived:
            found = [each.replace("q", "heat_so_far") if each.lstrip("-") == "q" else each for each in found]
        return [each for each in found if self.is_a_profile(each)] or found[:1]

    def is_a_profile(self, meaning: str) -> bool:
        return meaning.endswith(("(x)", "heat_so_far")) or self.own.get(meaning, False)

    def knows(self, typed: str) -> bool:
        return bool(self.meanings(typed))

    def is_a_symbol(self, word: str) -> bool:
        """Is it a name, a product of names or a slope, and so no word of prose?"""
        if word in ("as", "to", "To"):
            return False
        if word in self.own or word in self.worked.values or word in _GREEK or word == f"d{self.position}":
            return True
        is_a_name = self.knows(word) and (len(word) < 4 or not word[1:].islower())
        return is_a_name or len(self.factors(word)) > 1 or (word[0] == "d" and self.has_a_slope(word[1:]))

    def varies(self, typed: str) -> bool:
        return any(map(self.is_a_profile, self.meanings(typed)[:1]))

    def has_a_slope(self, typed: str) -> bool:
        return bool(typed) and any(map(self.is_a_profile, self.meanings_at_a_point(typed)))

    def may_be_own(self, typed: str) -> bool:
        """May a line define this name for something else than its usual meanings?"""
        is_across = typed == self.position or _ACROSS.get(typed) in self.profiles
        return letters_of(typed) in _LOOSE and not is_across and ascii_name(typed) not in self.worked.values

    def factors(self, typed: str, most: int = _MOST_FACTORS) -> list[str]:
        """The names of which `hA` or `πDL` is the product; or else the name alone."""
        if self.knows(typed) or most == 1 or (most == _MOST_FACTORS and readings(typed)):
            return [typed]
        for cut in reversed(range(1, len(typed))):
            if self._is_plain(typed[:cut]) and all(map(self._is_plain, rest := self.factors(typed[cut:], most - 1))):
                return [typed[:cut], *rest]
        return [typed]

    def _is_plain(self, typed: str) -> bool:
        """Letter case counts here, or most words would be products."""
        is_defined = typed in (*self.own, self.position) or typed in self.case.parameters
        return is_defined or (
            "_" not in (typed[0], typed[-1]) and typed not in tuple("adglrtuRT") and self.knows(typed)
        )

    def kind(self, meaning: str) -> Kind | None:
        name = meaning.lstrip("-").removesuffix("(x)")
        if name in self.own or not (name in _KINDS or name in NAMES or name in self.worked.values):
            return None
        return _KINDS[name] if name in _KINDS and name not in self.worked.values else self.case.kind(name)

    def is_given(self, name: str) -> bool:
        return name in self.worked.model.values or name in self.case.targets or name in self.worked.model.missing

    @cached_property
    def _given_numbers(self) -> list[float]:
        found = [float(value.number) for value in self.case.typed.values()]
        for name, value in (*self.case.values.items(), *self.case.targets.items()):
            found += [float(value), *[float(value) - ZERO_CELSIUS] * self.case.kind(name).absolute]
        return found

    def is_a_given_number(self, number: float) -> bool:
        """As it was typed, or in SI."""
        return any(math.isclose(number, abs(given), rel_tol=1e-9) for given in self._given_numbers)
