"""One part of a problem, read and checked: exact SI values, formulas, unknowns and options."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy as sp

from ..errors import Caution, ProblemError
from ..maths.notation import At
from ..maths.symbols import Expr, Symbol, names_in
from ..quantities.kinds import NUMBER, Kind
from ..quantities.table import LATER_NAMES, MEASURES, NAMES, Quantity, numbered
from .authored import Authored
from .configuration import ALONG_A_TUBE, DOUBLE_PIPE, ONE_SECTION, UNHEATED, Configuration
from .limit import Limit
from .lines import Origin
from .points import SCALE, Points
from .scope import NO_HEATING, ROD, SOLID, STILL, at_one_section, of_the_solid, with_local_properties
from .sources import Source
from .value import Value

_SYMBOL = re.compile(r"[A-Za-z]{1,2}(?:_[A-Za-z0-9]+)?")
UNIFORM_FLUX = "q_uniform"  # the symbol for a flux that is only said to be constant; it is taken as positive
PARAMETER = "parameter"  # the meaning of a name of the user's own, if nothing tells more
OWN_RESULT = "result defined in the problem"  # and that of a result of the user's own
ANY_OTHER_RESULT = "Define any other as a formula under [results]"


@dataclass(frozen=True)
class Segment:
    """A length of tube as the user typed it: where it ends, and the value or formula that holds on it."""

    until: Expr
    value: Expr


@dataclass(frozen=True)
class Probe:
    """A profile at one point, such as `Ts(1.5 m)`."""

    profile: str
    position: Expr


@dataclass(frozen=True)
class TableRow:
    """A property at one temperature: in SI, and as typed."""

    temperature: Fraction
    value: Fraction
    typed_temperature: Value
    typed_value: Value


@dataclass(frozen=True, eq=False)
class EarlierPart:
    """A part to which later ones may refer. The solver fills in its `results` when one is first needed."""

    case: "Case"
    results: dict[str, Fraction] = field(default_factory=dict)
    changes: dict[str, Mapping[Source, float]] = field(default_factory=dict)  # in each, for one uncertainty

    @cached_property
    def depth(self) -> int:
        """The length of the longest chain of parts that ends in this one."""
        return 1 + max((reference.source.depth for reference in self.case.references.values()), default=0)


@dataclass(frozen=True)
class Reference:
    """A quantity of an earlier part."""

    source: EarlierPart
    name: str

    @property
    def text(self) -> str:
        return f"{self.source.case.name}.{self.name}"


@dataclass(frozen=True)
class Case:
    """One part of a problem, in standard names."""

    name: str = "main"
    file: str = ""
    texts: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, Fraction] = field(default_factory=dict)  # inputs, in SI
    typed: Mapping[str, Value] = field(default_factory=dict)  # inputs and targets, as typed
    parameters: Mapping[str, Kind] = field(default_factory=dict)  # the user's own names
    definitions: Mapping[str, Expr] = field(default_factory=dict)  # inputs given as formulas without x
    profiles: Mapping[str, tuple[Segment, ...]] = field(default_factory=dict)  # flux, qprime, Ts; h if it varies
    tables: Mapping[str, tuple[TableRow, ...]] = field(default_factory=dict)  # properties against temperature
    held_wall: tuple[Segment, ...] = ()  # Ts as typed, where it follows Tm and is solved as a flux
    across: Mapping[str, Expr] = field(default_factory=dict)  # formulas in r or y: the two profiles, and generation
    velocity_has_unit: bool = False  # or else velocity_profile is only a shape
    set_across: frozenset[str] = frozenset()  # inputs that count as given, since a profile stands for them
    references: Mapping[str, Reference] = field(default_factory=dict)  # the inputs that come from earlier parts
    awaits_references: bool = False  # if so, their values are still stand-ins
    has_inside_film: bool = True  # not with h = inf
    has_outer_diameter: bool = False  # is D_outer given as that, and not as a parameter of a formula?
    layers: int = 0
    resistance_layers: frozenset[int] = frozenset()  # those that are given as a resistance, and have no thickness
    unknowns: tuple[str, ...] = ()
    targets: Mapping[str, Fraction] = field(default_factory=dict)  # the results that fix the unknowns
    redundant: Mapping[str, Fraction] = field(default_factory=dict)  # given results that fix nothing
    notes: tuple[str, ...] = ()  # what was inferred, as sentences in which {L} is a symbol and {=L} its value
    own_results: Mapping[str, Expr] = field(default_factory=dict)
    probes: Mapping[str, Probe] = field(default_factory=dict)
    assumptions: tuple[Expr, ...] = ()  # comparisons that the symbols are said to satisfy
    find: tuple[str, ...] = ()
    profiles_sought: tuple[str, ...] = ()  # those that `find` asks for, as in Tm(x)
    answers: Mapping[str, Any] = field(default_factory=dict)  # as typed; read when they are judged
    sweep: Mapping[str, Any] = field(default_factory=dict)
    points: Mapping[str, Points] = field(default_factory=dict)  # those of `profiles` that are given at points
    limits: tuple[Limit, ...] = ()
    free: str = ""  # the one unknown, if no given result fixes it and its allowed values are sought
    authored: Authored = field(default_factory=Authored)
    commas: str = "group"
    origins: Mapping[str, Origin] = field(default_factory=dict)  # of each entry, in the order of the file
    spellings: Mapping[str, str] = field(default_factory=dict)  # the name for each key and question, by its letters
    meanings: Mapping[str, Quantity] = field(default_factory=dict)  # of the parameters that the table knows
    products: frozenset[str] = frozenset()  # those of As, conductance, C_outer and C_tube that stand for their factors
    own_names: frozenset[str] = frozenset()  # standard names that this file uses for something else
    system: str = "SI"
    scale: str = "K"  # in which temperatures are shown
    cautions: tuple[Caution, ...] = ()

    @property
    def is_heated(self) -> bool:
        return self.options.get("wall condition") != NO_HEATING

    @property
    def is_along_tube(self) -> bool:
        """Is there a solution from inlet to outlet? There is none for one cross-section, or without heating."""
        return self.is_heated and not self.gives("Tm")

    @property
    def configuration(self) -> Configuration:
        """The names and words that belong to this kind of part."""
        if self.is_along_tube:
            return DOUBLE_PIPE if self.has_second_stream else ALONG_A_TUBE
        return ONE_SECTION if self.is_heated else UNHEATED

    @property
    def solid(self) -> str | None:
        """The solid that generates the heat, if one does: ROD or WALL."""
        return self.options.get(SOLID)

    @property
    def is_buried(self) -> bool:
        return self.options.get("wall condition") == "Tground"

    @property
    def is_in_still_fluid(self) -> bool:
        """Does ho come from free convection?"""
        return self.options.get("outside coefficient") == STILL

    @property
    def orientation(self) -> str:
        return self.options.get("orientation", "horizontal")

    @property
    def has_second_stream(self) -> bool:
        return self.options.get("wall condition") == "outer_Tmi"

    @property
    def has_local_properties(self) -> bool:
        return self.options.get("properties") == "local"

    @property
    def has_viscous_heating(self) -> bool:
        return self.options.get("viscous_heating") == "included"

    @cached_property
    def at_mean_temperature(self) -> dict[str, Expr]:
        """The definitions. With local properties they may hold Tm, for which Tm_mean then stands."""
        if not self.has_local_properties:
            return dict(self.definitions)
        return {name: each.xreplace({Symbol("Tm"): Symbol("Tm_mean")}) for name, each in self.definitions.items()}

    @property
    def coordinate(self) -> Expr:
        """The position across the section."""
        return Symbol("y" if self.options.get("duct") == "plate_spacing" else "r")

    @property
    def asks_across(self) -> bool:
        """Is the temperature across the section asked for, whole or at a point?"""
        return "T_across" in (*self.profiles_sought, *(probe.profile for probe in self.probes.values()))

    def whole_profile(self, name: str) -> Expr:
        """Tm(x), or T(r)."""
        return At(Symbol(name), self.coordinate if name == "T_across" else Symbol("x"))

    def profile_text(self, name: str) -> str:
        return f"T({self.coordinate})" if name == "T_across" else f"{name}(x)"

    @property
    def has_flow(self) -> bool:
        """Is the part about more than the properties of a fluid?"""
        has_a_duct = any(name in self.options for name in ("duct", "flow rate"))
        return self.is_heated or has_a_duct or self.gives("Re") or bool(self.across)

    def is_inferred(self, name: str) -> bool:
        """Was this entry added by a rule of the reader?"""
        return name in self.origins and bool(self.origins[name].reason)

    def users_of(self, name: str) -> list[str]:
        """The inputs whose formulas hold this name."""
        formulas = [
            *self.definitions.items(),
            *self.across.items(),
            *((key, each.value) for key in self.profiles for each in self.profiles[key]),
        ]
        return [key for key, formula in formulas if name in names_in(formula)]

    def gives(self, name: str) -> bool:
        """Did the user state this input, as a value, a formula, an option or an unknown?"""
        stated: tuple[Collection[str], ...] = (
            self.values,
            self.definitions,
            self.profiles,
            self.tables,
            self.options,
            self.unknowns,
        )
        stated += (self.across, self.set_across)
        return name not in self.own_names and any(name in group for group in stated)

    def entry(self, name: str) -> Quantity:
        """What is known about a name: standard, numbered, a point of a profile, or the user's own."""
        if name in self.meanings:
            return self.meanings[name]
        if name in self.parameters:
            kind, meaning = self.parameters[name], self._meaning_of_parameter(name)
            return Quantity(name, kind, meaning, sign="positive" if kind.absolute else "any")
        if name in self.probes:
            profile = of_the_solid(NAMES[self.probes[name].profile], self.solid or "")
            meaning = f"{profile.meaning} at that point"
            return Quantity(name, profile.kind, meaning, profile.look, "result", profile.sign)
        entry = NAMES.get(name) or numbered(name)
        if entry is None:
            return Quantity(name, NUMBER, PARAMETER, sign="any")
        if self.solid or "lattice" in self.options:
            entry = of_the_solid(entry, self.solid or ROD)
        if self.has_local_properties and name not in self.values:
            return with_local_properties(entry)
        if self.is_along_tube:
            return entry
        return at_one_section(entry)

    def as_typed(self, name: str) -> str:
        """The file's own symbol for an input that books have no one name for, as k_fuel is for k_rod."""
        origin = self.origins.get(name)
        is_ours = name in LATER_NAMES or name in MEASURES or name.endswith("_given")
        if not origin or origin.reason or not is_ours or not _SYMBOL.fullmatch(origin.key):
            return name
        return name if origin.key in self.parameters else origin.key

    def _meaning_of_parameter(self, name: str) -> str:
        if name in self.own_results:
            return OWN_RESULT
        if name == SCALE and any(points.are_factors for points in self.points.values()):
            return "heat input at a peaking factor of 1"
        if name in self._stood_for:
            return self.entry(self._stood_for[name]).meaning
        return PARAMETER

    @cached_property
    def _stood_for(self) -> dict[str, str]:
        """The standard input that each parameter simply stands for, as T0 does in Tmi = T0."""
        plain = ((key, formula) for key, formula in reversed(list(self.definitions.items())) if formula.is_Symbol)
        return {formula.name: key for key, formula in plain if key not in self.parameters}

    @property
    def changes_along(self) -> set[str]:
        """Those of the part's own results that are the fluid's rise or fall in temperature."""
        return {name for name, formula in self.own_results.items() if is_a_change_along(formula)}

    def refuse_unless_it_has(self, profile: str, key: str) -> None:
        """Raise the refusal for a question about a solid or a second stream that this part lacks."""
        if profile == "Tsolid" and self.solid is None:
            remedy = "Give generation for a heated tube wall; or Di, k_rod and qprime for a rod"
            raise ProblemError(
                "this belongs to a solid that generates heat, and there is none", remedy, key=key, code="lacks"
            )
        if profile == "T_across" and (self.is_along_tube or not self.is_heated or not (self.across or self.solid)):
            remedy = "Give velocity_profile or a heated solid, a wall condition, and Tm in place of Tmi"
            raise ProblemError("this needs a profile across one section", remedy, key=key, code="lacks")
        if profile == "outer_Tm" and not self.has_second_stream:
            remedy = "Remove it, or give outer_Tmi, outer_mdot, outer_cp and arrangement"
            raise ProblemError("this part has no second stream", remedy, key=key, code="lacks")

    def may_have_any_sign(self, name: str) -> bool:
        """A parameter that is left out is taken as positive, unless an assumption names it."""
        is_free = name in self.parameters and not self.kind(name).absolute
        return is_free and any(name in names_in(condition) for condition in self.assumptions)

    def kind(self, name: str) -> Kind:
        return self.entry(name).kind


def along_and_across(source: Expr) -> tuple[Expr, Expr]:
    """The factors of a formula that hold x or only L, and the others."""
    factors = sp.Mul.make_args(sp.factor_terms(source, clear=False) if source.is_Add else source)
    along = [each for each in factors if "x" in names_in(each) or (names_in(each) == {"L"} and source.has(Symbol("x")))]
    return sp.Mul(*along), sp.Mul(*(each for each in factors if each not in along))


def is_a_change_along(formula: Expr) -> bool:
    """Is this the fluid's rise or fall in temperature from inlet to outlet?"""
    rise = Symbol("Tmo") - Symbol("Tmi")
    return formula in (rise, -rise)
