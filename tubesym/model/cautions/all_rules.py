"""The table of warning rules."""

from collections.abc import Iterator

import numpy as np

from ..graph import Model
from . import buoyancy, coefficients, flow, graetz_limits, inputs, outer_stream, phase
from .rule import CautionAtPoints, Points, Rule

RULES: tuple[Rule, ...] = (
    inputs.unusual_values,
    inputs.properties_that_disagree,
    inputs.racing_liquid,
    inputs.too_hot,
    inputs.section_for_a_long_tube,
    inputs.segments_past_the_outlet,
    flow.pressure_drop,
    flow.developing_flow,
    flow.velocity_basis,
    flow.compressible,
    flow.viscous_heating,
    coefficients.transition,
    coefficients.stated_regime,
    coefficients.unused_correction,
    coefficients.correlation_range,
    coefficients.friction_range,
    coefficients.narrow_plates,
    coefficients.friction_in_another_regime,
    coefficients.fanning_factor,
    coefficients.entry_length,
    coefficients.profile_of_a_fast_flow,
    graetz_limits.entry_solution_range,
    buoyancy.rayleigh_range,
    buoyancy.density_maximum,
    phase.phase_change,
    phase.property_variation,
    outer_stream.jacket_range,
    outer_stream.jacket_transition,
    outer_stream.outer_phase,
)

# With one of these, the problem is not the one that was meant, or the model does not describe it. The other warnings
# only make a result less accurate.
GRAVE = ("implausible", "compressible", "viscous-heating", "phase-change")

_READ = ("Nu", "Nu_o", "Re", "Pr", "x_entry", "um", "rho_in", "f", "dp", "pump_power", "NTU", "nu", "Touter_mean")


def names_read(model: Model) -> list[str]:
    """What must be worked out for the rules to be applied."""
    case = model.case
    read = (*_READ, *case.definitions, *case.configuration.read_by_warnings)
    names = [name for name in read if name in model.relations or name in model.outputs]
    if "fluid" in case.options:
        extremes = ("Ts_max", "Ts_min", "Tso", "x_max") if case.gives("pressure") else ("Ts_max", "Ts_min")
        names += [name for name in extremes if name in model.outputs]
    return names


def cautions_at(points: Points) -> Iterator[CautionAtPoints]:
    """Every warning that holds at any of the points."""
    for rule in RULES:
        with np.errstate(all="ignore"):
            found = [caution for caution in rule(points) if np.any(caution.where)]
        yield from found
