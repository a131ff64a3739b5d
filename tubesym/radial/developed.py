"""The fully developed temperature profile, and Nu: under a uniform flux, or at a wall of uniform temperature."""

import numpy as np
import sympy as sp

from ..errors import ProblemError
from ..maths.evaluate import mp
from ..maths.notation import At, Chained, Derived, Slope
from ..maths.symbols import Expr, Magnitude, Symbol, Tm, Ts, x
from ..physics.relations import Requirement, computed, s
from ..physics.walls import WALLS
from .derivation import BY_QUADRATURE, Derivation, Fault, constants_of_integration
from .geometry import eta, hydraulic_diameter
from .integrals import Eigenvalue, Mode, Picked, Running, factored, gathered, is_closed, mean, picked, running, slope
from .quadrature import names_of, on_arrays
from .velocity import KEY, SHAPE, Velocity, add_the_shape

THETA = At(Symbol("θ"), eta)
_CARRIED_OFF = Chained(s.rho, s.cp, s.um, Slope(Tm))  # from a unit of volume
_ANY_SECTION = {"D": 2, "plate_spacing": 2, "k": sp.Rational(13, 10), "rho": 3, "cp": 5, "Tm": 0, "flux": 7}


def _energy_equation(derivation: Derivation, rise: Expr, words: str) -> None:
    """`rise` is the slope of the temperature along the tube, at one place in the section."""
    span, position = derivation.span, derivation.span.coordinate
    velocity = At(s.u_across, position)
    supplied = Chained(s.k, span.printed_conduction(At(s.T_across, position), position))
    if derivation.case.has_viscous_heating:
        supplied += Chained(s.mu, Derived(velocity, position) ** 2)
    derivation.step("energy equation", words, Chained(s.rho, s.cp, velocity, rise), supplied, needs=())
    derivation.stand_ins |= {name: sp.sympify(value) for name, value in _ANY_SECTION.items()}


def _no_heat_crosses(derivation: Derivation) -> str:
    if derivation.span.is_round:
        return "The slope is zero on the axis"
    return "The slope is zero in the mid-plane" if derivation.span.is_half_a_gap else "One plate is insulated"


def dissipation_faults(velocity: Velocity) -> list[Fault]:
    """By quadrature, since a rule gives a finite number even for a power whose integral diverges."""
    total = Picked(Running(velocity.span.weight(eta) * slope(velocity.varying, eta) ** 2), 1)
    cause = "its slope is so steep that the dissipation would be infinite"
    remedy = "Give a profile with a finite slope, or remove viscous_heating"
    return [Fault(KEY, cause, remedy, names_of(total), lambda values: ~np.isfinite(on_arrays(total, values)))]


def _uniform_flux(derivation: Derivation, velocity: Velocity) -> Expr:
    """The flux on which the Brinkman number rests."""
    case = derivation.case
    if not case.is_along_tube:
        return s.flux
    wall = WALLS[case.options["wall condition"]]
    first, *others = wall.segments(case)
    flux = wall.law(case, s.h, first.value).flux
    if others or flux.has(x, Tm, Ts) or not velocity.is_parabolic or case.has_local_properties:
        cause = "along a tube, this is solved only for a parabolic profile, a uniform flux and mean properties"
        raise ProblemError(cause, "Give Tm in place of Tmi and L, for one cross-section", key="viscous_heating")
    return flux


def _brinkman_number(derivation: Derivation, velocity: Velocity) -> None:
    flux, diameter = _uniform_flux(derivation, velocity), hydraulic_diameter(derivation.span)
    cause = "with no flux there is no Brinkman number, and no Nu"
    remedy = "For an insulated wall, give a flux that is too small to matter, such as 1e-6 W/m²"
    derivation.statements.append(Requirement(Magnitude(flux) > 0, "viscous_heating", cause, remedy))
    derivation.stand_ins["mu"] = s.Br * s.flux * diameter / s.um**2
    words, formula = "The Brinkman number weighs dissipation against the flux:", s.mu * s.um**2 / (flux * diameter)
    if not derivation.case.gives("Br"):
        derivation.result("Br", words, formula)
    elif derivation.case.is_along_tube or derivation.case.gives("mu"):
        cause = "here it follows from the viscosity, the flow and the flux"
        raise ProblemError(cause, "Remove it; or for one section, remove mu", key="Br")
    else:
        derivation.step("Br", words, s.Br, formula)


def _source(derivation: Derivation, velocity: Velocity) -> Expr:
    """Add the steps up to the equation for θ, and return its right side."""
    case, span, shape = derivation.case, derivation.span, velocity.shape
    diameter, position, flow = hydraulic_diameter(span), span.coordinate, s.rho * s.um * s.cp
    words = "Far from the inlet under a uniform flux, every point of the section warms at the same rate as {Tm}. "
    brought = "conduction and dissipation bring" if case.has_viscous_heating else "conduction brings"
    _energy_equation(derivation, Slope(Tm), f"{words}The flow carries off what {brought}:")
    rate, dissipated, by_friction = span.mean_factor * s.flux / span.width, sp.S.Zero, sp.S.Zero
    if case.has_viscous_heating:
        shear = gathered(slope(shape, eta) ** 2)
        dissipated, by_friction = s.Br * diameter / span.width * shear, mean(shear, span)
        rate = factored(rate + s.Br * s.flux * diameter * by_friction / span.width**2)
    derivation.stand_ins["dTdx"] = rate / flow
    if case.has_viscous_heating:
        _brinkman_number(derivation, velocity)
    if is_closed(rate):
        words = "Over the whole section, with the heat that crosses the wall"
        words += " and all that is dissipated," if case.has_viscous_heating else ","
        derivation.step("balance", words, _CARRIED_OFF, rate)
    if case.has_viscous_heating and not case.is_along_tube:
        derivation.result("dTdx", "So the fluid warms at", rate / flow)
    add_the_shape(derivation, velocity)
    taken_up = span.mean_factor + s.Br * diameter / span.width * by_friction
    scaled = Chained(s.k / (s.flux * span.width), At(s.T_across, position) - Ts)
    needs = ("energy equation", "balance", "shape", "Br")
    derivation.step(
        "theta", "Measure the temperature from the wall's, in units of the flux:", THETA, scaled, needs=needs
    )
    source = gathered(taken_up * shape - dissipated)
    in_general = taken_up * SHAPE - s.Br * diameter / span.width * Derived(SHAPE, eta) ** 2 * int(
        case.has_viscous_heating
    )
    derivation.step("equation", "The energy equation becomes", span.printed_conduction(THETA, eta), in_general, source)
    return source


def under_a_flux(derivation: Derivation, velocity: Velocity) -> None:
    span, source = derivation.span, _source(derivation, velocity)
    weight, (first, second) = span.weight(eta), constants_of_integration(derivation.case)
    once = running(weight * source)
    twice = running(gathered(once / weight))
    theta = gathered(twice - picked(twice, 1))
    conducted = Chained(weight, Derived(THETA, eta))
    if is_closed(theta):
        derivation.stand_ins |= {first.name: sp.S.Zero, second.name: -picked(twice, 1)}
        derivation.step("once", "Integrate once:", conducted, once + first)
        words = f"{_no_heat_crosses(derivation)}, so {{{first}}} = 0. Integrate again:"
        derivation.step("twice", words, THETA, twice + second)
        derivation.step("profile", f"At the wall {{θ}} is zero, which fixes {{{second}}}:", THETA, theta)
    else:
        words = f"{_no_heat_crosses(derivation)}, and {{θ}} is zero at the wall. Integrate twice with these."
        derivation.step("profile", f"{words} {BY_QUADRATURE}")
        derivation.is_numerical = True
    average, diameter = mean(velocity.shape * theta, span), hydraulic_diameter(span)
    words = "The mean temperature weights each point by its flow:"
    derivation.result("theta_mean", words, span.printed_mean(SHAPE, THETA), average)
    ratio = diameter / span.width
    words = "Since {flux} is {h} times the wall's excess over {Tm}, the Nusselt number"
    words += " is" if span.is_round else ", on twice the spacing, is"
    by_the_mean = -ratio / s.theta_mean
    derivation.result("Nu", words, by_the_mean, factored(-ratio / average))
    scale = s.flux * span.width / s.k
    derivation.profiles["θ"], derivation.stand_ins["Ts"] = theta, Tm - scale * s.theta_mean
    _temperature(derivation, scale, theta, Tm + scale * gathered(theta - average))


def _temperature(derivation: Derivation, scale: Expr, theta: Expr, in_inputs: Expr) -> None:
    """T is Ts + scale θ."""
    span = derivation.span
    derivation.profiles["T_across"] = Ts + scale * theta
    if is_closed(in_inputs) and not derivation.case.is_along_tube and derivation.case.is_heated:
        derivation.temperature = span.in_coordinate(in_inputs)
    shown = span.in_coordinate(theta) if is_closed(theta) else THETA
    words = "At each {x}, the profile across the section is" if derivation.case.is_along_tube else "The profile is"
    if theta.has(Mode):
        words = f"The mean of {{θ}}, weighted by the flow, is 1, which fixes its size. {words}"
    profile = At(s.T_across, span.coordinate)
    derivation.step("T_across", words, profile, Ts + Chained(scale, shown), is_answer=True, needs=("Nu", "Ts"))


def at_a_held_wall(derivation: Derivation, velocity: Velocity) -> None:
    span, shape = derivation.span, velocity.shape
    weight, ratio = span.weight(eta), hydraulic_diameter(span) / (span.mean_factor * span.width)
    share = (At(s.T_across, span.coordinate) - Ts) / (Tm - Ts)
    words = (
        "Far from the inlet at a held wall, the profile keeps its shape as it fades. So each point warms as {Tm} does, "
    )
    _energy_equation(derivation, Chained(share, Slope(Tm)), f"{words}times its share of the difference from the wall:")
    derivation.stand_ins["Ts"] = sp.S.One
    flow = s.rho * s.um * s.cp
    rate = Chained(s.Nu * s.k / (ratio * span.width**2), Ts - Tm)
    derivation.stand_ins["dTdx"] = sp.Mul(*rate.args) / flow
    words = "Over the whole section, with the wall's flux written by {Nu},"
    derivation.step("balance", words, _CARRIED_OFF, rate)
    add_the_shape(derivation, velocity)
    derivation.step("theta", "Call that share", THETA, share, needs=("balance", "shape"))
    words = "The energy equation becomes"
    derivation.step("equation", words, span.printed_conduction(THETA, eta), -Chained(s.Nu / ratio, SHAPE, THETA))
    conditions = f"{_no_heat_crosses(derivation)}, and {{θ}} is zero at the wall. Only certain {{Nu}} allow both"
    mode = Mode(shape, weight)
    if velocity.varying == 1 and not span.is_round:
        mode = sp.cos(sp.pi * eta / 2)
        derivation.step(
            "mode", f"{conditions}. The least belongs to a quarter of a wave:", THETA, mode / mean(mode, span)
        )
        derivation.result("Nu", "Put that into the equation:", ratio * sp.pi**2 / 4)
    elif velocity.varying == 1:
        derivation.is_numerical = True  # as far as the profile goes
        derivation.statements.append(computed("bessel_zero", lambda: np.asarray(float(mp.besseljzero(0, 1))), (), ""))
        words = f"{conditions}. {{θ}} is a multiple of the Bessel function J₀(η√Nu), whose first zero is"
        derivation.step("bessel_zero", words, s.bessel_zero, gives="bessel_zero")
        derivation.result("Nu", "So", s.bessel_zero**2)
    else:
        derivation.is_numerical = True
        words = f"{conditions}, and far downstream the least prevails. Galerkin's method finds it, and its {{θ}}:"
        derivation.result("Nu", words, ratio * Eigenvalue(shape, weight))
    theta = derivation.profiles["θ"] = mode / mean(shape * mode, span)
    _temperature(derivation, Tm - Ts, theta, Ts + (Tm - Ts) * theta)
