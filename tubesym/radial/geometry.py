"""The line across which a profile is solved. Along it, η runs from 0 where no heat crosses to 1 at the wall."""

import re
from dataclasses import dataclass

import sympy as sp

from ..maths.notation import Chained, Derived, Integrated
from ..maths.symbols import Expr, Magnitude, Symbol, names_in, substitute
from ..physics.relations import s
from ..problem.case import Case

eta, r, y = Symbol("η"), Symbol("r"), Symbol("y")
_SIZE = re.compile(r"D|Di|plate_spacing|thickness_\d+")


@dataclass(frozen=True)
class Span:
    coordinate: Expr  # r from the axis, or y from the mid-plane
    start: Expr  # where η is 0
    end: Expr  # where it is 1

    @property
    def width(self) -> Expr:
        return self.end - self.start

    @property
    def is_round(self) -> bool:
        return bool(self.coordinate == r)

    @property
    def is_half_a_gap(self) -> bool:
        """Between two heated plates, the other half is the mirror image of this one."""
        return not self.is_round and self.start == 0

    @property
    def share(self) -> Expr:
        """η, in terms of the coordinate."""
        return sp.expand((self.coordinate - self.start) / self.width)

    def in_eta(self, expr: Expr) -> Expr:
        if self.start == 0:  # the coordinate is then never negative
            expr = expr.replace(Magnitude, lambda inner: _without_its_sign(inner, self.coordinate))
        return expr.xreplace({self.coordinate: self.start + self.width * eta})

    def in_coordinate(self, expr: Expr) -> Expr:
        return expr.xreplace({eta: self.share})

    def weight(self, variable: Expr) -> Expr:
        """To what the area of a thin strip is proportional."""
        return variable if self.is_round else sp.S.One

    @property
    def mean_factor(self) -> int:
        """The mean over the section is this times the weighted integral over η."""
        return 2 if self.is_round else 1

    def printed_mean(self, *factors: Expr) -> Expr:
        """The mean over the section of a product of functions of η."""
        return Chained(self.mean_factor, Integrated(Chained(*factors, self.weight(eta)), eta, 0, 1))

    def printed_conduction(self, profile: Expr, variable: Expr) -> Expr:
        """The conduction term of the energy equation, without k."""
        if self.is_round:
            return Chained(1 / variable, Derived(Chained(variable, Derived(profile, variable)), variable))
        return Derived(Derived(profile, variable), variable)


def _without_its_sign(inner: Expr, coordinate: Expr) -> Expr:
    scale = inner / coordinate
    is_a_share = scale.as_coeff_Mul()[0] > 0 and names_in(scale) <= {"D", "plate_spacing"} and not scale.is_Add
    return inner if is_a_share else Magnitude(inner)


def span_of_the_fluid(case: Case) -> Span:
    if case.coordinate == r:
        return Span(r, sp.S.Zero, s.D / 2)
    half = s.plate_spacing / 2
    return Span(y, -half if case.options.get("plates_heated") == "one" else sp.S.Zero, half)


def hydraulic_diameter(span: Span) -> Expr:
    return s.D if span.is_round else 2 * s.plate_spacing


def written_out(expr: Expr, case: Case) -> Expr:
    """With the formula of each size and each parameter put in, so that r/R is seen to be η where D is 2 R."""
    known = {
        name: case.definitions[name] for name in case.definitions if name in case.parameters or _SIZE.fullmatch(name)
    }
    while names_in(expr) & known.keys():
        expr = substitute(expr, known)
    return expr
