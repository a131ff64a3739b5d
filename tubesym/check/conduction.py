"""The heated solid, stated a second time: Fourier's law is integrated across it numerically."""

from collections.abc import Mapping

from ..problem.case import Case
from ..problem.scope import ROD
from .arithmetic import Real50, mp


def _source_radii(case: Case, values: Mapping[str, Real50], wetted: Real50) -> tuple[Real50, Real50]:
    """Heat is generated between these two. None crosses the first. `wetted` is the radius of the wetted surface."""
    if case.solid != ROD:
        return wetted + values["thickness_1"], wetted
    thick = set(range(1, case.layers + 1)) - case.resistance_layers
    return mp.zero, wetted - mp.fsum(values[f"thickness_{n}"] for n in thick)


def source_area(case: Case, values: Mapping[str, Real50], perimeter: Real50) -> Real50:
    far, near = _source_radii(case, values, perimeter / (2 * mp.pi))
    return mp.pi * abs(near**2 - far**2)


def rise_per_flux(case: Case, values: Mapping[str, Real50], perimeter: Real50, with_the_source: bool = True) -> Real50:
    """Tsolid - Ts, for a unit of flux at the wetted surface; or without the part of it that lies in the source."""
    if with_the_source and "generation" in case.across:  # which `radial_balance` checks
        return values["R_behind"]
    wetted = perimeter / (2 * mp.pi)
    far, near = _source_radii(case, values, wetted)

    def flux_in_source(radius: Real50) -> Real50:
        return wetted / radius * (radius**2 - far**2) / (near**2 - far**2)

    rise = mp.fsum(values[name] for name in ("fouling", "R_wall") if case.gives(name))
    if case.solid != ROD:
        return rise + with_the_source * mp.quad(flux_in_source, [near, far]) / values["k_1"]
    rise += with_the_source * mp.quad(flux_in_source, [far, near]) / values["k_rod"]
    if case.gives("h_gap"):
        rise += flux_in_source(near) / values["h_gap"]
    outer = wetted
    for n in range(1, case.layers + 1):
        if n in case.resistance_layers:
            rise += values[f"R_wall_{n}"]
            continue
        inner = outer - values[f"thickness_{n}"]
        rise += mp.quad(lambda radius: wetted / radius, [inner, outer]) / values[f"k_{n}"]
        outer = inner
    return rise
