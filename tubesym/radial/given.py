"""A temperature profile that the problem gives: its mean, and from its slope at the wall the flux, h and Nu."""

import numpy as np
import sympy as sp

from ..maths.notation import At, Derived
from ..maths.symbols import Expr, Tm, Ts
from ..physics.relations import s
from .derivation import Derivation, Fault, not_finite, sampled
from .geometry import eta, hydraulic_diameter, written_out
from .integrals import factored, is_closed, mean, picked, slope
from .quadrature import names_of
from .velocity import Velocity, across_the_fluid, asymmetry, printed_flow

KEY = "temperature_profile"


def from_the_profile(derivation: Derivation, velocity: Velocity) -> None:
    case, span = derivation.case, derivation.span
    position, profile = span.coordinate, across_the_fluid(case, KEY)
    too_cold = Fault(
        KEY,
        "it falls to absolute zero or below",
        "Check its constants and their units",
        names_of(profile),
        lambda values: np.asarray((sampled(profile, values) <= 0).any(-1)),
    )
    derivation.refuse("temperature_fault", [*not_finite(KEY, profile, span), *asymmetry(case, KEY), too_cold])
    derivation.profiles["T_across"], derivation.temperature = profile, case.across[KEY]
    derivation.stand_ins |= dict.fromkeys(("D", "plate_spacing"), sp.Integer(2))
    weighted = printed_flow(span, At(s.T_across, position)) / printed_flow(span)
    words = "The mean temperature weights each point by its flow. With {η} for the share of the way to the wall,"
    in_eta = span.printed_mean(velocity.shape, profile) if is_closed(velocity.shape) else None
    found = mean(velocity.shape * profile, span)
    derivation.result("Tm", words, weighted, in_eta, _as_a_sum(found), needs=())
    derivation.essential.append(derivation.steps[-1].gives)
    derivation.result("Ts", "The wall is at", At(s.T_across, span.end), picked(profile, 1), needs=())
    gradient = written_out(slope(profile, eta) / span.width, case)
    derivation.profiles["T_slope"] = gradient
    sides = (At(s.T_slope, position), Derived(At(s.T_across, position), position))
    derivation.step("slope", "The profile's slope is", *sides, slope(case.across[KEY], position), needs=())
    at_the_wall = picked(gradient, 1)
    words = "By Fourier's law, the flux from the wall into the fluid is"
    derivation.result("flux", words, s.k * At(s.T_slope, span.end), s.k * at_the_wall, needs=["slope"])
    derivation.result("h", "By Newton's law of cooling,", s.flux / (Ts - Tm), needs=())
    words = "In the Nusselt number, {k} cancels:"
    derivation.result(
        "Nu", words, factored(written_out(hydraulic_diameter(span), case) * at_the_wall) / (Ts - Tm), needs=["slope"]
    )


def _as_a_sum(total: Expr) -> Expr:
    """A mean temperature reads best as a sum."""
    return sp.expand(total) if is_closed(total) and total.is_polynomial() else total
