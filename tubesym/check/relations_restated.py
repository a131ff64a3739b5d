"""The checks that need no integration: one section's heat balance, and the relations of the flow, stated again."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from ..maths.evaluate import Values
from ..problem.case import Case
from ..result.check import LARGEST_ERROR, Check, measured
from .arithmetic import Real50, mp, number
from .balance import heated_perimeter
from .claims import METHOD, gap
from .comparison import NUMERICAL
from .conduction import rise_per_flux
from .duct import passage
from .wall_conditions import WALL_CONDITIONS, WallInputs

_LEAST_DIFFERENCE = 1e-3  # of Tm; an iteration in doubles holds a temperature to about 1e-9 of this

Numbers = Mapping[str, Real50]
Sides = tuple[Real50, Real50]  # of an equation


def _has(values: Numbers, *names: str) -> bool:
    return all(name in values for name in names)


def _perimeter(case: Case, values: Numbers) -> Real50 | None:
    """None if the duct's size is not given."""
    try:
        return heated_perimeter(case, values)
    except KeyError:
        return None


def _wall_errors(case: Case, values: Numbers) -> Iterator[Real50]:
    """The wall is solved again, with radiation by the fourth power, and compared in Ts and in its flux."""
    key, fluid = case.options["wall condition"], values["Tm"]
    exactly = replace(case, options={**case.options, "radiation": "exact"})
    typed = None
    if key in case.profiles:
        typed = case.profiles[key][0].value
    h = values.get("h", mp.inf)
    given = WallInputs(exactly, values, _perimeter(case, values) or mp.one, lambda x: h, typed)
    found = WALL_CONDITIONS[key].in_numbers(given)(mp.zero, fluid)
    least = _LEAST_DIFFERENCE * fluid
    if "Ts" in values:
        yield gap(found.Ts - fluid, values["Ts"] - fluid, least)
    if case.solid:
        rise = found.Ts - fluid + found.flux * rise_per_flux(case, values, given.perimeter)
        yield gap(rise, values["Tsolid"] - fluid, least)
    if "flux" in values:
        yield gap(found.flux, values["flux"], least * values.get("U", mp.zero))


def _heat_rates(case: Case, values: Numbers) -> Iterator[Sides]:
    """Each rate, beside the flux that it comes from."""
    perimeter = _perimeter(case, values)
    if perimeter is not None and _has(values, "flux", "qprime") and not case.is_along_tube:
        yield values["flux"] * perimeter, values["qprime"]
    if perimeter is not None and _has(values, "flux", "q", "L") and not case.gives("flux"):
        yield values["flux"] * perimeter * values["L"], values["q"]
    if _has(values, "qprime", "q", "L") and not (case.is_along_tube and case.gives("qprime")):
        yield values["qprime"] * values["L"], values["q"]
    if case.is_along_tube and _has(values, "dTdx", "L"):
        yield values["Tmi"] + values["dTdx"] * values["L"], values["Tmo"]
    elif case.options.get("viscous_heating") == "included":
        return
    elif _has(values, "dTdx", "q", "L"):
        yield values["mdot"] * values["cp"] * values["dTdx"] * values["L"], values["q"]
    elif _has(values, "dTdx", "qprime"):
        yield values["mdot"] * values["cp"] * values["dTdx"], values["qprime"]


def _reynolds(values: Numbers, area: Real50, diameter: Real50) -> Real50 | None:
    """Given properties need not agree with each other, so this is the nearest of the forms that have numbers."""
    forms = []
    if _has(values, "um", "nu"):
        forms.append(values["um"] * diameter / values["nu"])
    if _has(values, "mdot", "mu"):
        forms.append(values["mdot"] / area * diameter / values["mu"])
    if _has(values, "um", "rho", "mu"):
        forms.append(values["um"] * values["rho"] * diameter / values["mu"])
    return min(forms, key=lambda form: abs(form - values["Re"]), default=None)


def _flow(case: Case, values: Numbers) -> Iterator[Sides]:
    try:
        area, wetted = passage(case, values)
    except KeyError:  # the duct's size is not given
        return
    diameter = 4 * area / wetted
    if _has(values, "Vdot", "um"):
        yield values["Vdot"] / area, values["um"]
    if _has(values, "mdot", "rho_in", "um_in"):
        yield values["mdot"] / (values["rho_in"] * area), values["um_in"]
    if _has(values, "mdot", "rho_in", "Vdot_in"):
        yield values["mdot"] / values["rho_in"], values["Vdot_in"]
    if _has(values, "mdot", "rho", "um"):
        yield values["mdot"] / (values["rho"] * area), values["um"]
    if "Re" in values and not case.gives("Re") and (reynolds := _reynolds(values, area, diameter)):
        yield reynolds, values["Re"]
    if _has(values, "h", "Nu", "k") and not (case.gives("h") and case.gives("Nu")):
        yield values["h"] * diameter / values["k"], values["Nu"]
    if _has(values, "f", "rho", "um"):
        drag = values["f"] / 8 * values["rho"] * values["um"] ** 2 * wetted  # of the wall's shear, per length
        if "dpdx" in values:
            yield drag, values["dpdx"] * area
        if _has(values, "dp", "L"):
            yield drag * values["L"], values["dp"] * area
        if _has(values, "pump_power", "L"):
            yield drag * values["L"] * values["um"], values["pump_power"]
    yield from _losses(values, area, wetted)
    if _has(values, "u_max", "um") and "velocity_profile" not in case.across:
        yield values["u_max"] / 2, values["um"]  # the mean of a paraboloid over its base


def _losses(values: Numbers, area: Real50, wetted: Real50) -> Iterator[Sides]:
    if _has(values, "tau_wall", "dpdx"):
        yield values["tau_wall"] * wetted, values["dpdx"] * area
    if _has(values, "tau_wall", "dp", "L"):
        yield values["tau_wall"] * wetted * values["L"], values["dp"] * area
    if _has(values, "tau_wall", "mu", "um", "D") and "f" not in values:  # the slope of the parabola at the wall
        yield values["mu"] * 2 * values["um"] * 2 / (values["D"] / 2), values["tau_wall"]
    if _has(values, "head_loss", "f", "um", "L"):  # for a unit of density, the column's weight balances the shear
        yield values["gravity"] * values["head_loss"] * area, values["f"] / 8 * values["um"] ** 2 * wetted * values["L"]


def _properties(case: Case, values: Numbers) -> Iterator[Sides]:
    if _has(values, "nu", "mu", "rho") and not all(map(case.gives, ("nu", "mu", "rho"))):
        yield values["nu"] * values["rho"], values["mu"]
    if _has(values, "Pr", "k", "cp", "mu") and not case.gives("Pr") and not case.gives("alpha"):
        yield values["Pr"] * values["k"], values["cp"] * values["mu"]


def _compared(name: str, method: str, equations: Collection[Sides]) -> Iterator[Check]:
    if equations:
        yield measured(name, max(gap(*sides) for sides in equations), NUMERICAL, f"{method}, {METHOD}")


def check_relations(case: Case, claimed: Values) -> Iterator[Check]:
    """`claimed` holds the inputs and the results. h, f and the properties are taken from it."""
    values = {name: number(value) for name, value in claimed.items()}
    standard = {name: value for name, value in values.items() if name not in case.own_names}
    is_by_a_film = "temperature_profile" not in case.across and ("velocity_profile" not in case.across or "h" in values)
    if case.is_heated and not case.is_along_tube and is_by_a_film and "Tm" in values:
        try:
            error = max(_wall_errors(case, values), default=mp.zero)
        except ArithmeticError:
            error = LARGEST_ERROR
        yield measured("Wall at the section", error, NUMERICAL, f"the heat balance of its surfaces, {METHOD}")
    if case.is_heated:
        yield from _compared("Heat rates", "the energy balance", list(_heat_rates(case, standard)))
    yield from _compared("Flow", "the balances of mass and force", list(_flow(case, standard)))
    yield from _compared("Properties", "their definitions", list(_properties(case, standard)))
