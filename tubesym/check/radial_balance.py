"""Check a solution across the section: solve the radial equation again, by finite volumes, from the typed formulas."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..maths.evaluate import Array, Values, floats
from ..maths.symbols import Expr, Segmented, names_in, substitute
from ..problem.case import Case
from ..problem.scope import ROD
from ..result.check import Check, measured
from .arithmetic import compiled, mp, number
from .conduction import rise_per_flux
from .duct import sets_flux

_CELLS = 20_000  # the error falls with their square; half as many show how large it is
_LIMIT, _LIMIT_WITH_A_JUMP = 1e-7, 2e-4  # a jump within a cell costs an error of the first order
_PASSES = 40  # of the power method, each of which gains most of a digit
_METHOD = "an independent solution of the radial equation, by finite volumes"
_COMPARED = np.linspace(0.03, 0.97, 12)  # shares of the faces at which profiles are compared
_SMALLEST = 1e-9  # in SI; a smaller difference of temperatures is none

Profile = Callable[[Array], Array]  # of positions
Found = dict[str, tuple[Array | float, float]]  # each value, and the size beside which its error is measured


def _typed(case: Case, key: str, values: Mapping[str, float]) -> tuple[Expr, dict[str, float]]:
    """A formula, and a value for each of its names. One that the solution never needed may have any."""
    expr = case.across[key]
    while lacking := (names_in(expr) - values.keys()) & case.definitions.keys():
        expr = substitute(expr, {name: case.definitions[name] for name in lacking})
    return expr, {name: values.get(name, 1.0) for name in names_in(expr)}


@dataclass(frozen=True)
class _Cells:
    """From where no heat crosses to the wall. They are finest at both ends."""

    faces: Array
    is_round: bool

    @classmethod
    def between(cls, first: float, last: float, is_round: bool, count: int) -> "_Cells":
        return cls(first + (last - first) * np.sin(np.linspace(0, np.pi / 2, count + 1)) ** 2, is_round)

    @property
    def centres(self) -> Array:
        return np.asarray((self.faces[1:] + self.faces[:-1]) / 2)

    @property
    def sizes(self) -> Array:
        return np.diff(self.faces) * (self.centres if self.is_round else 1)

    def above_the_wall(self, source: Array) -> Array:
        """k (T - Ts) at the centres, where each cell gains `source` per volume and passes it on toward the wall."""
        passed = np.cumsum(source * self.sizes) / (self.faces[1:] if self.is_round else 1)
        falls = passed * np.diff(np.append(self.centres, self.faces[-1]))
        return np.asarray(np.cumsum(falls[::-1])[::-1])

    def mean(self, values: Array) -> float:
        return float((values * self.sizes).sum() / self.sizes.sum())

    def of(self, expr: Expr, values: Mapping[str, float], places: Array) -> Array:
        return np.asarray(floats(expr, {**values, "r" if self.is_round else "y": places}) + 0 * places)


def _size_of_the_duct(case: Case, values: dict[str, float]) -> float:
    """If the solution never needed it, any will do that agrees with its own formula."""
    name = "plate_spacing" if case.options.get("duct") == "plate_spacing" else "D"
    if name not in values and name in case.definitions:
        values |= {each: values.get(each, 1.0) for each in names_in(case.definitions[name])}
        values[name] = float(floats(case.definitions[name], values))
    return values.setdefault(name, 1.0)


def _of_a_given_profile(case: Case, values: dict[str, float], cells: _Cells, shape: Array, diameter: float) -> Found:
    expr, constants = _typed(case, "temperature_profile", values)
    temperature, wall = cells.of(expr, constants, cells.centres), cells.faces[-1]
    typed = compiled(expr, constants, (case.coordinate.name,))
    outer, inner = (typed({case.coordinate.name: number(wall) * (1 - n * mp.mpf("1e-20"))}) for n in (0, 1))
    gradient, mean = float((outer - inner) / (number(wall) * mp.mpf("1e-20"))), cells.mean(shape * temperature)
    span, excess = max(float(np.ptp(temperature)), 1e-6 * mean), float(outer) - mean
    found: Found = {"Tm": (mean, span), "Ts": (float(outer), span), "T": (temperature, span)}
    found["flux"] = (values.get("k", 1) * gradient, values.get("k", 1) * span / diameter)
    if abs(excess) > _SMALLEST:  # an error in the mean is magnified by so much
        found["Nu"] = (gradient * diameter / excess, max(abs(gradient * diameter), span) * span / excess**2)
    return found


def _of_a_developed_flow(case: Case, values: dict[str, float], cells: _Cells, shape: Array, diameter: float) -> Found:
    per_wall = cells.sizes.sum() / (cells.faces[-1] if cells.is_round else 1)  # the volume behind a unit of wall
    found: Found = {}
    if sets_flux(case):
        flux, heating = values["flux"] if "flux" in values and case.has_viscous_heating else 1.0, 0 * shape
        if case.has_viscous_heating:
            scale = values["Br"] * flux * diameter if case.gives("Br") else values["mu"] * values["um"] ** 2
            heating = scale * np.gradient(shape, cells.centres, edge_order=2) ** 2
            found["Br"] = (scale / (flux * diameter), abs(values["Br"]) or 1)
            if not case.is_along_tube and "dTdx" in values:
                rate = (flux / per_wall + cells.mean(heating)) / (values["rho"] * values["um"] * values["cp"])
                found["dTdx"] = (rate, abs(rate))
        excess = cells.above_the_wall(heating - shape * (flux / per_wall + cells.mean(heating)))
    else:
        excess = np.ones_like(shape)
        for _ in range(_PASSES):
            source = shape * excess / cells.mean(shape * excess)
            excess, flux = cells.above_the_wall(source), -cells.mean(source) * per_wall
    mean = cells.mean(shape * excess)
    nusselt = -flux * diameter / mean
    found["Nu"] = (nusselt, abs(nusselt) * np.abs(excess).max() / abs(mean))
    if {"Ts", "Tm"} <= values.keys() and not case.is_along_tube:
        temperature = values["Ts"] + (values["Tm"] - values["Ts"]) * excess / mean
        found["T"] = (temperature, max(float(np.ptp(temperature)), 1e-6 * values["Tm"]))
    return found


def _in_the_fluid(case: Case, claimed: Mapping[str, float], count: int) -> tuple[_Cells, Found]:
    values, is_round = dict(claimed), case.options.get("duct") != "plate_spacing"
    size = _size_of_the_duct(case, values)
    cells = _Cells.between(-size / 2 * (case.options.get("plates_heated") == "one"), size / 2, is_round, count)
    typed = _typed(case, "velocity_profile", values)
    velocity = cells.of(*typed, cells.centres)
    solve = _of_a_given_profile if "temperature_profile" in case.across else _of_a_developed_flow
    found = solve(case, values, cells, velocity / cells.mean(velocity), size if is_round else 2 * size)
    if case.velocity_has_unit:
        found["um"] = (cells.mean(velocity), float(np.abs(velocity).max()))
    if "um" in values:
        peak = values["um"] * float(cells.of(*typed, np.zeros(1))[0]) / cells.mean(velocity)
        found["u_max"] = (peak, values["um"])
    return cells, found


def _in_the_solid(case: Case, claimed: Mapping[str, float], count: int) -> tuple[_Cells, Found]:
    """Along a tube, only what is the same at each x."""
    values = {**claimed, "x": claimed.get("L", 1.0) * 0.382}
    wetted = values["perimeter"] / (2 * np.pi) if "perimeter" in values else values["D"] / 2
    if case.solid == ROD:
        thick = set(range(1, case.layers + 1)) - case.resistance_layers
        far, near, k = 0.0, wetted - sum(values[f"thickness_{n}"] for n in thick), values["k_rod"]
    else:
        far, near, k = wetted + values["thickness_1"], wetted, values["k_1"]
    cells = _Cells.between(far, near, True, count)
    source = np.ones(count)
    if "generation" in case.across:
        source = cells.of(*_typed(case, "generation", values), cells.centres)
    per_flux = cells.above_the_wall(source) / k / (cells.mean(source) * abs(cells.sizes.sum()) / wetted)
    numbers = {name: number(value) for name, value in values.items()}
    per_flux += float(rise_per_flux(case, numbers, 2 * mp.pi * wetted, with_the_source=False))
    size = float(np.abs(per_flux).max())
    found: Found = {"R_behind": (float(per_flux[0]), size)}
    if "generation" in case.across:
        along = floats(case.profiles["generation"][0].value, {**values, "generation_mean": 1.0})
        found["generation_mean"] = (cells.mean(source) / float(along), float(np.abs(source / along).max()))
    if not case.is_along_tube and "velocity_profile" not in case.across:
        found["T"] = (values["Ts"] + values["flux"] * per_flux, max(abs(values["flux"]) * size, _SMALLEST))
    return cells, found


def _errors(
    case: Case, values: Mapping[str, float], profile: Profile, solve: Callable[..., tuple[_Cells, Found]]
) -> Iterator[float]:
    """Each is what remains beyond the error of the cells themselves."""
    (cells, fine), (rough_cells, rough) = (solve(case, values, count) for count in (_CELLS, _CELLS // 2))

    def across(places: Array, on: _Cells, found: Found) -> Array:
        order = np.argsort(on.centres)
        return np.asarray(np.interp(places, on.centres[order], np.asarray(found["T"][0])[order]))

    def error(claim: Array | float, best: Array | float, other: Array | float, size: float) -> float:
        return float(np.max(np.maximum(np.abs(claim - best) - np.abs(best - other), 0))) / size

    for name, (value, size) in fine.items():
        reported = f"{name}_by_profile" if f"{name}_by_profile" in values else name
        if reported in values and name not in ("T", *case.own_names):
            yield error(values[reported], value, rough[name][0], size)
    if "T" in fine and (np.isfinite(claim := profile(places := cells.faces[(_COMPARED * _CELLS).astype(int)]))).any():
        if "T_axis" in values.keys() - case.own_names and solve is _in_the_fluid:
            places, claim = np.append(places, 0), np.append(claim, values["T_axis"])
        yield error(claim, across(places, cells, fine), across(places, rough_cells, rough), fine["T"][1])


def check_across(case: Case, claimed: Values, profile: Profile) -> Iterator[Check]:
    """`profile` is the claimed T at positions across the section, or nan if there is none."""
    values = {name: float(value) for name, value in claimed.items()}
    limit = _LIMIT_WITH_A_JUMP if any(each.has(Segmented) for each in case.across.values()) else _LIMIT
    with np.errstate(all="ignore"):
        if "velocity_profile" in case.across:
            yield measured(
                "Across the section", np.max([*_errors(case, values, profile, _in_the_fluid)]), limit, _METHOD
            )
        if "generation" in case.across or (case.solid and case.asks_across):
            yield measured("Across the solid", np.max([*_errors(case, values, profile, _in_the_solid)]), limit, _METHOD)
