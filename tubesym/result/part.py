"""A finished problem: everything that a terminal, JSON or a report can say of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Generic, Literal, Self, TypeVar

from ..errors import Caution
from ..maths.evaluate import Real
from ..maths.symbols import Expr
from ..problem.case import Case
from ..problem.reading import Reading
from .check import Check
from .margins import Allowed, Requirement
from .marking import Marking
from .pictures import Curves, Sketch
from .steps import Section, Step, Words
from .verdict import Verdict
from .working import LineVerdict

# What the hottest point rests on. "none" if no hottest point is given, and "doubted" if any check failed.
Standing = Literal["none", "tested", "doubted", "searched", "proved", "proved for all", "proved as assumed"]


@dataclass(frozen=True)
class Part:
    case: Case
    values: Mapping[str, Real]  # in SI; only those that the problem determines
    given: frozenset[str]  # the names among them that are stated, or are constants of nature
    results: tuple[str, ...]  # the names that are reported, the most wanted first
    wanted: tuple[str, ...]
    wanted_profiles: tuple[str, ...]
    missing: tuple[str, ...]  # inputs that were left as symbols
    formulas: Mapping[str, Expr]  # the profiles, and each result that has a closed form
    correlation: str  # the title of the one that gave Nu, if any did
    checks: tuple[Check, ...]
    cautions: tuple[Caution, ...]
    maximum: Standing
    is_proved: bool  # is the hottest point, as a number or as a formula?
    solid_maximum: Standing  # likewise for Tsolid_max
    solid_is_proved: bool
    coldest_is_only_tested: bool
    verdicts: tuple[Verdict, ...]
    uncertainties: Mapping[str, float]
    requirements: tuple[Requirement, ...]
    allowed: Allowed | None
    working: tuple[LineVerdict, ...] | None = field(default=None, kw_only=True)  # if one was judged

    @property
    def lacks_an_input(self) -> bool:
        """Does an input that was left out matter to what is asked?"""
        return any(caution.code == "missing" for caution in self.cautions)

    def has(self, name: str) -> bool:
        return name in self.values

    def formula_for(self, name: str) -> Expr | None:
        """That of a result. Along a tube, the result `flux` is the mean of the profile of that name."""
        if name == "T_across":
            return self.formulas.get("T")
        if name == "flux" and self.case.is_along_tube and name not in self.case.unknowns:
            return self.formulas.get("mean flux")
        return self.formulas.get(name)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def with_check(self, check: Check) -> Self:
        """If it failed, nothing counts as proved any longer."""
        part = replace(self, checks=(*self.checks, check))
        if not check.passed and part.maximum != "none":
            part = replace(part, is_proved=False, maximum="doubted")
        if not check.passed and part.solid_maximum != "none":
            part = replace(part, solid_is_proved=False, solid_maximum="doubted")
        return part


@dataclass(frozen=True)
class ExplainedPart(Part):
    """With the sections of its worked solution."""

    sketch: Sketch
    curves: Curves | None  # if the fluid's profile has numbers
    assumptions: tuple[Step, ...]  # one that `needs` a key matters only where that step is printed; so does a comment
    looked_up: Mapping[str, Words]  # each property that was not given, and where it came from
    analysis: tuple[Section, ...]
    study: tuple[Step, ...]
    comments: tuple[Step, ...]
    margins: tuple[Step, ...]  # of the uncertainty, and the figure of what is allowed
    markings: tuple[Marking, ...] = ()  # only where a scheme or a quiz needs them


PartType = TypeVar("PartType", bound=Part, covariant=True)


@dataclass(frozen=True)
class Solved(Generic[PartType]):
    problem: Reading
    parts: tuple[PartType, ...]

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(verdict for part in self.parts for verdict in part.verdicts)

    @property
    def working(self) -> tuple[LineVerdict, ...]:
        return tuple(line for part in self.parts for line in part.working or ())

    @property
    def passed(self) -> bool:
        return all(part.passed for part in self.parts)
