"""The velocity profile: its mean, and its shape φ = u/um."""

from dataclasses import dataclass

import numpy as np
import sympy as sp

from ..errors import ProblemError
from ..maths.evaluate import Array, Values
from ..maths.notation import At, Chained, Integrated
from ..maths.symbols import Expr, Symbol
from ..physics.relations import s
from ..problem.case import Case
from .derivation import SAMPLES, Derivation, Fault, not_finite, sampled
from .geometry import Span, eta, span_of_the_fluid, written_out
from .integrals import factored, gathered, is_closed, mean, picked
from .quadrature import names_of, on_arrays

KEY = "velocity_profile"
SHAPE = At(Symbol("φ"), eta)
_NOTHING = 1e-9  # of the greatest velocity; a smaller mean, difference or backflow is rounding
_NO_NET_FLOW = "it has no net flow along the tube", "Correct it: a mean temperature needs a flow that goes forward"


@dataclass(frozen=True)
class Velocity:
    span: Span
    amplitude: Expr  # the typed profile is this times `varying`
    varying: Expr
    mean: Expr  # of `varying`

    @property
    def shape(self) -> Expr:
        if is_closed(self.mean):
            return sp.Mul(factored(1 / self.mean), self.varying, evaluate=self.mean == 1 or self.varying == 1)
        return self.varying / self.mean

    @property
    def is_parabolic(self) -> bool:
        parabola = self.span.in_eta(1 - (self.span.coordinate / self.span.end) ** 2)
        return is_closed(self.mean) and gathered(self.shape - parabola / mean(parabola, self.span)) == 0

    @property
    def slip(self) -> Expr:
        """The velocity at the wall, over the mean."""
        return picked(self.varying, 1) / self.mean


def across_the_fluid(case: Case, key: str) -> Expr:
    """A typed profile, in η."""
    span = span_of_the_fluid(case)
    return written_out(span.in_eta(written_out(case.across[key], case)), case)


def velocity_of(case: Case) -> Velocity:
    span = span_of_the_fluid(case)
    amplitude, varying = sp.factor_terms(across_the_fluid(case, KEY), clear=False).as_independent(eta, as_Add=False)
    if is_closed(middle := picked(varying, sp.S.Half)) and middle.is_negative:  # SymPy prefers -(η² - 1)
        amplitude, varying = -amplitude, -varying
    found = mean(varying, span)
    if found * amplitude == 0:
        raise ProblemError(*_NO_NET_FLOW, key=KEY)
    return Velocity(span, amplitude, varying, found)


def asymmetry(case: Case, key: str) -> list[Fault]:
    """Between two heated plates, only half of the gap is solved."""
    span = span_of_the_fluid(case)
    if not span.is_half_a_gap:
        return []
    whole = written_out(case.across[key].xreplace({span.coordinate: span.width * eta}), case)
    whole = whole if key != KEY else sp.factor_terms(whole).as_independent(eta, as_Add=False)[1]

    def holds(values: Values) -> Array:
        above, below = (sampled(whole, values, sign * SAMPLES) for sign in (1, -1))
        return np.asarray((np.abs(above - below) > _NOTHING * np.abs(above).max(-1, keepdims=True)).any(-1))

    cause = "it is not symmetric about the mid-plane, so two heated plates would not be alike"
    remedy = "Measure y from the mid-plane, and write abs(y) in an odd power. Or write plates_heated = one"
    return [Fault(key, cause, remedy, names_of(whole), holds)]


def faults(case: Case, velocity: Velocity, may_flow_back: bool) -> list[Fault]:
    varying, average = velocity.varying, velocity.mean
    if "um" in case.set_across:
        varying, average = velocity.amplitude * varying, velocity.amplitude * average

    def has_no_flow(values: Values) -> Array:
        net = on_arrays(average, values)
        net = net if "um" in case.set_across else np.abs(net)
        return np.asarray(~(net > _NOTHING * np.abs(sampled(varying, values)).max(-1)))

    def flows_back(values: Values) -> Array:
        return np.asarray((sampled(varying, values) / on_arrays(average, values)[..., None] < -_NOTHING).any(-1))

    names = tuple({*names_of(varying), *names_of(average)})
    found = [*not_finite(KEY, varying, velocity.span), *asymmetry(case, KEY)]
    found.append(Fault(KEY, *_NO_NET_FLOW, names, has_no_flow))
    if not may_flow_back:
        cause = "part of the fluid flows backward, and at a held wall such a flow has no developed temperature profile"
        found.append(Fault(KEY, cause, "Correct it, or give a flux", names, flows_back))
    return found


def printed_flow(span: Span, *factors: Expr) -> Expr:
    """The integral across the section of u times these factors."""
    position = span.coordinate
    body = Chained(At(s.u_across, position), *factors, span.weight(position))
    return Integrated(body, position, span.start, span.end)


def add_the_mean(derivation: Derivation, velocity: Velocity) -> None:
    case, span = derivation.case, velocity.span
    derivation.profiles |= {"φ": velocity.shape, "u_across": s.um * velocity.shape}
    derivation.stand_ins["um"] = sp.Rational(7, 5)
    if case.velocity_has_unit:
        derivation.profiles["u_across"] = velocity.amplitude * velocity.varying
        by_area = Chained(span.mean_factor / span.width**span.mean_factor, printed_flow(span))
        found = velocity.amplitude * velocity.mean
        derivation.result("um", "The mean velocity is the volume flow over the area:", by_area, found, needs=())
        derivation.essential += ["um"] * ("um" in case.set_across)
    if span.is_round:
        derivation.result("u_max", "On the axis, the velocity is", s.um * picked(velocity.shape, 0), needs=())


def add_the_shape(derivation: Derivation, velocity: Velocity) -> None:
    span = velocity.span
    words = ("With {η} = ", span.share, ", the velocity over its mean is")
    if span.is_half_a_gap:
        words = ("The two halves of the gap are alike. With {η} = ", *words[1:])
    by_its_mean = None if velocity.varying == 1 else velocity.varying / span.printed_mean(velocity.varying)
    ratio = At(s.u_across, span.coordinate) / s.um
    derivation.step("shape", words, SHAPE, ratio, by_its_mean, velocity.shape, needs=())
