"""What the entries of one part hold: values, formulas, segments, unknowns and options."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..maths.symbols import Expr, Symbol, names_in
from ..problem.case import Probe, Segment, TableRow
from ..problem.points import Points
from ..problem.scope import at_one_section
from ..problem.value import Value
from ..quantities.kinds import Kind
from ..quantities.table import NAMES, PROFILES, Quantity
from .draft import Draft


class GivenFormula(NamedTuple):
    """A given result that is a formula of inputs, as in `q = 0.8*P`."""

    text: str
    expr: Expr
    kind: Kind | None


@dataclass
class Contents:
    draft: Draft
    commas: str
    texts: dict[str, str] = field(default_factory=dict)
    options: dict[str, str] = field(default_factory=dict)
    typed: dict[str, Value] = field(default_factory=dict)
    definitions: dict[str, Expr] = field(default_factory=dict)
    profiles: dict[str, tuple[Segment, ...]] = field(default_factory=dict)
    points: dict[str, Points] = field(default_factory=dict)  # those profiles that are given at points
    across: dict[str, Expr] = field(default_factory=dict)
    tables: dict[str, tuple[TableRow, ...]] = field(default_factory=dict)
    own_results: dict[str, Expr] = field(default_factory=dict)
    given_formulas: dict[str, GivenFormula] = field(default_factory=dict)
    probes: dict[str, Probe] = field(default_factory=dict)
    unknowns: list[str] = field(default_factory=list)
    given: set[str] = field(default_factory=set)  # the names that formulas may use
    owner: dict[str, str] = field(default_factory=dict)  # the entry that holds each field of a list, and each constant
    unreadable: set[str] = field(default_factory=set)  # the entries that were refused
    in_metres: list[str] = field(default_factory=list)  # the entries whose formulas take x as a number of metres
    wall_results: list[str] = field(default_factory=list)  # those that could set the wall condition, and here do not
    layers: int = 0
    resistance_layers: set[int] = field(default_factory=set)
    has_inside_film: bool = True
    has_outer_diameter: bool = False

    def standard(self, name: str) -> Quantity | None:
        """The row for a name, unless the part uses that name for something else."""
        if name not in NAMES or name in self.draft.own_names:
            return None
        if self.draft.has("Tm"):
            return at_one_section(NAMES[name])
        return NAMES[name]

    def may_vary(self, name: str) -> bool:
        return name in PROFILES and name not in self.draft.own_names

    @property
    def coordinates(self) -> set[str]:
        """The letters that stand for the position across the section, since the part gives them no value."""
        return {"r", "y"} - self.given if self.across else set()

    def formulas(self) -> dict[str, list[Expr]]:
        """Every formula, under the name that holds it."""
        found = {key: [expr] for key, expr in (self.definitions | self.own_results | self.across).items()}
        found |= {key: [formula.expr] for key, formula in self.given_formulas.items()}
        for key, segments in self.profiles.items():
            found[key] = [expr for s in segments for expr in (s.until, s.value) if expr != Symbol(key)]
        return found | {key: [probe.position] for key, probe in self.probes.items()}

    def uses(self) -> dict[str, set[str]]:
        """The names in each one's formulas. For an entry that was refused, they are the words of its text."""
        found = {key: set[str]().union(*map(names_in, exprs)) for key, exprs in self.formulas().items()}
        for key in self.unreadable:
            entry = self.draft.entries.get(key) or self.draft.results[key]
            found[key] = set(entry.given.words)
        return found

    def mentioned(self, results_too: bool = True) -> set[str]:
        """The names that the part's formulas use."""
        uses = (names for key, names in self.uses().items() if results_too or key not in self.draft.results)
        return set[str]().union(*uses)

    def forget(self, names: set[str]) -> None:
        """Take out all that was read from these entries."""
        gone = names | {name for name, owner in self.owner.items() if owner in names}
        holders = (self.options, self.typed, self.definitions, self.profiles, self.tables, self.given_formulas)
        for name in gone:
            for holder in (*holders, self.across, self.points, self.probes, self.owner):
                holder.pop(name, None)
        self.unknowns = [name for name in self.unknowns if name not in gone]
        self.in_metres = [name for name in self.in_metres if name not in gone]
        self.given -= names - self.own_results.keys()
        self.unreadable -= names
        if "layers" in names:
            self.layers, self.resistance_layers = 0, set()
        if "D_outer" in names:
            self.has_outer_diameter = False
