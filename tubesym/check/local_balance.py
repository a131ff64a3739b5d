"""Check a solution with local properties: put it back into the balance in enthalpy, by a quadrature of its own.

At each node h, f and the wall's flux are worked out again from the claimed Tm. Only the properties are taken from the
solver, as functions of temperature.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..maths.evaluate import Array, Values, exact
from ..maths.symbols import names_in
from ..problem.case import Case
from ..result.check import Check, measured
from .arithmetic import Real50, compiled, mp, number
from .balance import EnergyBalance
from .conduction import rise_per_flux
from .correlations import LAMINAR_BELOW, darcy_friction, nusselt
from .wall_conditions import WALL_CONDITIONS, WallInputs, overall_coefficient

LOCAL_LIMIT = 2e-5  # property tables have kinks, at which neither this quadrature nor the march keeps its order
_METHOD = "put back into the balance in enthalpy, with h and f worked out again at each point"
_CELLS = 12  # along the tube, besides the solver's own panels
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(7)
_LEAST_RANGE = 1e-3  # of the inlet temperature: the least change that errors are measured against


@dataclass(frozen=True)
class LocalClaim:
    edges: Array  # positions between which the claimed profiles are smooth
    profile: Callable[[str, Array], Array]  # of a name, at these positions
    properties: Callable[[Array], Mapping[str, Array]]  # at these temperatures
    correlations: Callable[[Array], Array]  # the key of that which gave Nu, at these positions


class _Sections:
    """The wall and the friction at given points of the claimed solution."""

    def __init__(self, case: Case, values: Values, claim: LocalClaim) -> None:
        self.case, self.claim, self.balance = case, claim, EnergyBalance(case, values)
        self.values = self.balance.values

    def _flow(self, fluid: Mapping[str, float]) -> dict[str, Real50]:
        here = self.values | {name: number(value) for name, value in fluid.items()}
        if "mu" in here and "area" in here:
            here.pop("f_smooth", None)  # which was for the mean Re
            here["Re"] = here["mdot"] * here["Dh"] / (here["area"] * here["mu"])
        if "Re" in here and "Pr" in here:
            here["Pe"] = here["Re"] * here["Pr"]
            here["Gz"] = here["Pe"] * here["Dh"] / here["L"]
        return here

    def _typed(self, name: str, here: dict[str, Real50]) -> Real50:
        """An input that the problem gives, perhaps as a formula of those that vary."""
        if name not in self.case.definitions:
            return self.values[name]
        formula = self.case.definitions[name]
        own = {
            other: self._typed(other, here)
            for other in names_in(formula) & self.case.parameters.keys() & self.case.definitions.keys()
        }
        return compiled(formula, here | own, ())({})

    def _friction(self, here: dict[str, Real50]) -> Real50:
        case = self.case
        if case.gives("f"):
            return self._typed("f", here)
        regime = case.options.get("regime") or ("laminar" if here["Re"] < LAMINAR_BELOW else "turbulent")
        key = case.options.get("friction", "colebrook" if case.gives("roughness") else "petukhov").casefold()
        return number(darcy_friction("laminar" if regime == "laminar" else key, here))

    def _film(self, here: dict[str, Real50], key: str, is_heating: bool) -> Real50:
        if self.case.gives("h") or not (key or self.case.gives("Nu")):
            return self._typed("h", here)
        found = nusselt(key, here, is_heating) if key else self._typed("Nu", here)
        return number(found) * here["k"] / here["Dh"]

    def at(self, positions: Array, gained: Array) -> dict[str, Array]:
        """Ts, flux and the loss of pressure per length. `gained` is the enthalpy that the fluid has gained by there."""
        case, claim = self.case, self.claim
        mean, wall = claim.profile("Tm", positions), claim.profile("Ts", positions)
        fluid, keys = claim.properties(mean), claim.correlations(positions)
        at_the_wall, rows = claim.properties(wall).get("mu"), []
        for n, position in enumerate(map(number, positions)):
            here = self._flow({name: values[n] for name, values in fluid.items()})
            here |= {"Tm": number(mean[n]), "Tm_mean": number(mean[n]), "Twall": number(wall[n])}
            if at_the_wall is not None and not case.gives("mu_s"):
                here["mu_s"] = number(at_the_wall[n])
            loss = volume = mp.zero
            if "Re" in here and ("dp" in self.values or "f" in self.values):
                here["f"] = self._friction(here)
            if "dp" in self.values:
                volume = here["mdot"] / here["rho"]
                loss = here["f"] / here["Dh"] * here["rho"] * (volume / here["area"]) ** 2 / 2
            surface, flux = self._wall(here, position, str(keys[n]), bool(wall[n] >= mean[n]), gained[n])
            rows.append([float(value) for value in (surface, flux, loss, loss * volume)])
        return dict(zip(("Ts", "flux", "dp", "pump_power"), np.array(rows).T, strict=True))

    def _wall(
        self, here: dict[str, Real50], position: Real50, key: str, is_heating: bool, gained: float
    ) -> tuple[Real50, Real50]:
        case, given = self.case, self.balance.inputs_near(position)
        if case.has_inside_film and "h" not in case.profiles:
            h = self._film(here, key, is_heating)
            given = WallInputs(case, here, given.perimeter, lambda x: h, given.typed)
        if not case.has_second_stream:
            return WALL_CONDITIONS[case.options["wall condition"]].in_numbers(given)(position, here["Tm"])
        given_up = gained if case.options["arrangement"] == "parallel" else here["q"] - gained
        outside = here["outer_Tmi"] - given_up / (here["outer_mdot"] * here["outer_cp"])
        flux = overall_coefficient(given) * (outside - here["Tm"])
        return here["Tm"] + flux / given.h(position), flux

    def enthalpy_at(self, cuts: Array, positions: Array) -> Array:
        """What the flow has gained since the inlet, by the integral of cp over the temperature."""
        places, order = np.unique(np.concatenate([cuts, positions]), return_inverse=True)
        means = self.claim.profile("Tm", places)
        halves = np.diff(means)[:, None] / 2
        nodes = means[:-1, None] + halves * (_NODES + 1)
        specific_heat = self.claim.properties(nodes.ravel()).get("cp", float(self.values["cp"]))
        steps = (halves * np.broadcast_to(specific_heat, nodes.size).reshape(nodes.shape)) @ _WEIGHTS
        return float(self.values["mdot"]) * np.append(0, np.cumsum(steps))[order[len(cuts) :]]


def _worst(errors: Iterator[float]) -> float:
    return float(np.max(np.abs(list(errors))))


def compare_local(case: Case, values: Values, claim: LocalClaim, outputs: Collection[str]) -> Iterator[Check]:
    sections, claimed = _Sections(case, values, claim), {name: float(value) for name, value in values.items()}
    cuts = np.unique(np.concatenate([claim.edges, np.linspace(0, claimed["L"], _CELLS + 1)]))
    halves = np.diff(cuts)[:, None] / 2
    nodes = (cuts[:-1, None] + halves * (_NODES + 1)).ravel()
    found = sections.at(nodes, sections.enthalpy_at(cuts, nodes))

    def up_to_each_cut(name: str) -> Array:
        return np.append(0, np.cumsum((halves * found[name].reshape(-1, len(_NODES))) @ _WEIGHTS))

    heat, gained = float(sections.balance.perimeter) * up_to_each_cut("flux"), sections.enthalpy_at(cuts, cuts)
    supplied = heat + up_to_each_cut("pump_power") * case.has_viscous_heating
    size = max(
        np.abs(gained).max(), np.abs(heat).max(), _LEAST_RANGE * claimed["mdot"] * claimed["cp"] * claimed["Tmi"]
    )
    yield measured("Tm(x) along the tube", np.abs(gained - supplied).max() / size, LOCAL_LIMIT, _METHOD)
    span = max(np.abs(found["Ts"] - claimed["Tmi"]).max(), _LEAST_RANGE * claimed["Tmi"])
    yield measured(
        "Ts(x) along the tube", np.abs(found["Ts"] - claim.profile("Ts", nodes)).max() / span, LOCAL_LIMIT, _METHOD
    )
    yield measured("Heat rate", abs(heat[-1] - claimed["q"]) / size, LOCAL_LIMIT, "integral of that flux")
    if "Ts_mean" in outputs:  # with linearized radiation it is that of the circuit, and no integral
        error = abs(up_to_each_cut("Ts")[-1] / claimed["L"] - claimed["Ts_mean"]) / span
        yield measured("Mean wall temperature", error, LOCAL_LIMIT, "integral of Ts")
    if "dp" in claimed:
        errors = (up_to_each_cut(name)[-1] / claimed[name] - 1 for name in ("dp", "pump_power"))
        yield measured("Pressure drop", _worst(errors), LOCAL_LIMIT, "integral of the friction at each point")
    yield measured(
        "Ends and points", _worst(_at_points(sections, cuts, claimed)) / span, LOCAL_LIMIT, "the same balance"
    )
    yield measured(
        "Hottest wall point",
        _worst(_beyond(found, sections, claimed)) / span,
        LOCAL_LIMIT,
        "compared with every one of those points",
    )


def _at_points(sections: _Sections, cuts: Array, claimed: Mapping[str, float]) -> Iterator[float]:
    """How far each temperature that is reported for one place lies from that place's."""
    case, claim = sections.case, sections.claim
    points = {"Tmo": ("Tm", claimed["L"]), "Tsi": ("Ts", 0.0), "Tso": ("Ts", claimed["L"])}
    points |= {
        name: (probe.profile, float(exact(probe.position, sections.values))) for name, probe in case.probes.items()
    }
    places = np.minimum([place for _, place in points.values()], claimed["L"])
    found = sections.at(places, sections.enthalpy_at(cuts, places)) | {"Tm": claim.profile("Tm", places)}
    yield claim.profile("Tm", np.zeros(1))[0] - claimed["Tmi"]
    for n, (name, (profile, _)) in enumerate(points.items()):
        if profile in ("Tm", "Ts"):
            yield found[profile][n] - claimed[name]


def _beyond(found: Mapping[str, Array], sections: _Sections, claimed: Mapping[str, float]) -> Iterator[float]:
    """By how much any node passes a claimed extreme, and by how much the claimed place falls short of it."""
    extremes = [("Ts", "Ts_max", "x_max", 1, found["Ts"]), ("Ts", "Ts_min", "x_min", -1, found["Ts"])]
    if sections.case.solid:
        rise = float(rise_per_flux(sections.case, sections.values, sections.balance.perimeter))
        extremes.append(("Tsolid", "Tsolid_max", "x_solid", 1, found["Ts"] + rise * found["flux"]))
    for profile, value, position, sign, along in extremes:
        yield max((sign * (along - claimed[value])).max(), 0)
        either_side = np.clip(claimed[position] * np.array([1 - 1e-12, 1, 1 + 1e-12]), 0, claimed["L"])
        yield np.abs(sections.claim.profile(profile, either_side) - claimed[value]).min()
