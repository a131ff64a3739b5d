"""Wall conditions, one record each. Each says what holds at one x, given h and the fluid's temperature there."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp

from ..errors import ProblemError
from ..maths.notation import At
from ..maths.symbols import Expr, L, Tm, Ts, linear, x
from ..problem.case import Case, Segment
from ..problem.scope import NO_HEATING
from . import circuit, second_stream, solids
from .ducts import duct_of
from .relations import Statement, define, s


@dataclass(frozen=True)
class WallLaw:
    """The wall on one smooth piece, in x and Tm.

    `Ts` is None where it has to be found from `flux` = h (Ts - Tm). Otherwise, if the flux is linear in Tm, it falls
    by `conductance` for each kelvin, and vanishes when Tm reaches `drive`.
    """

    h: Expr
    flux: Expr
    Ts: Expr | None
    conductance: Expr = None
    drive: Expr = None
    feedback: Expr = sp.S.Zero  # d(flux)/d(Ts) as the problem states it; the wall runs away unless this is below h
    stated: Expr | None = None  # the flux as the problem states it, if that involves a temperature


def _towards(h: Expr, conductance: Expr, drive: Expr) -> WallLaw:
    """The law of a wall through which heat flows from the temperature `drive` to the fluid."""
    if conductance == h:
        wall = drive
    else:
        wall = Tm + conductance * (drive - Tm) / h
    return WallLaw(h, conductance * (drive - Tm), wall, conductance, drive)


def _supplied(h: Expr, supply: Expr) -> WallLaw:
    """The law of a wall whose heat flux is stated, perhaps in terms of Ts or Tm."""
    if h == sp.oo:  # the wall is at the fluid's temperature
        supply = supply.xreplace({Ts: Tm})
    if not supply.has(Ts, Tm):
        return WallLaw(h, supply, Tm + supply / h, sp.S.Zero)
    in_wall = linear(supply, Ts)
    if in_wall is None or in_wall[0].has(Tm):
        return WallLaw(h, supply, None, stated=supply)
    feedback = in_wall[0]
    at_fluid = supply.xreplace({Ts: Tm})
    gain = sp.S.One
    if h != sp.oo:
        gain = h / (h - feedback)
    flux, line = gain * at_fluid, linear(at_fluid, Tm)
    conductance = drive = None
    if line is not None:
        slope, intercept = line
        conductance = -gain * slope
        if slope != 0:
            drive = sp.expand(sp.factor_terms(-intercept / slope))
    return WallLaw(h, flux, Tm + at_fluid / (h - feedback), conductance, drive, feedback, supply)


def _flux(case: Case, h: Expr, value: Expr) -> WallLaw:
    return _supplied(h, value)


def _line_power(case: Case, h: Expr, value: Expr) -> WallLaw:
    return _supplied(h, value / duct_of(case).perimeter)


def _generation(case: Case, h: Expr, value: Expr) -> WallLaw:
    return _line_power(case, h, value * s.area_source)


def _temperature(case: Case, h: Expr, value: Expr) -> WallLaw:
    if h == sp.oo:
        remedy = "Give h a value; or give Touter, with the wall as layers or R_wall"
        raise ProblemError("with h = inf, nothing would limit the flux from this wall", remedy, key="h")
    return _towards(h, h, value)


def _outside(case: Case, h: Expr, value: Expr) -> WallLaw:
    if circuit.is_bare(case):
        return _temperature(case, h, value)
    if circuit.radiates_exactly(case):
        return _radiating(case, h)
    if "h" in case.profiles and not case.gives("U"):
        return _towards(h, 1 / (1 / h + s.R_beyond), value)
    return _towards(h, s.U, value)


def _beside_a_stream(case: Case, h: Expr, value: Expr) -> WallLaw:
    """The outer stream's temperature is linear in Tm, and so the flux is too."""
    difference = second_stream.outer_temperature(case) - Tm
    slope, intercept = difference.diff(Tm), difference.xreplace({Tm: sp.S.Zero})
    return WallLaw(h, s.U * difference, Tm + s.U * difference / h, -s.U * slope, -intercept / slope)


def _radiating(case: Case, h: Expr) -> WallLaw:
    """The law of a wall whose outer surface radiates by the fourth power of its temperature."""
    duct = duct_of(case)
    if h != sp.oo:
        surface = Ts + circuit.solid_resistance(case) * h * (Ts - Tm)
    elif circuit.solids(case):
        cause = "exact radiation from a wall with a resistance needs a finite h"
        raise ProblemError(cause, 'Write radiation = "linearized", or give h a value', key="h")
    else:
        surface = Tm
    gain = s.emissivity * s.sigma_SB * (circuit.surroundings(case) ** 4 - surface**4)
    if circuit.convects(case):
        gain += s.ho * (s.Tinf - surface)
    supply = circuit.outer_diameter(case, duct) / duct.wall_diameter * gain
    if h == sp.oo:
        return WallLaw(h, supply, Tm, stated=supply)
    return WallLaw(h, supply, None, stated=supply)


def _film_and_solid(case: Case) -> Iterator[Statement]:
    yield circuit.inside_resistance(case, duct_of(case))
    yield from solids.conduction(case)


def _known_wall(case: Case) -> Iterator[Statement]:
    duct, segments = duct_of(case), WALLS["Ts"].segments(case)
    yield circuit.inside_resistance(case, duct)
    yield from circuit.exchanger(case, duct, circuit.mean_inside_coefficient(case))
    if len(segments) == 1 and not segments[0].value.has(x):
        yield define("dTlm", s.q / s.UA, "The log-mean temperature difference carries this heat rate:")


@dataclass(frozen=True)
class FurtherProfile:
    """A temperature along the tube that follows from the others, such as that at the centre of a heated rod."""

    name: str
    formula: Expr  # in x, At(Tm, x), At(Ts, x) and At(flux, x)
    why: str  # the sentence that leads to the formula
    maximum: tuple[str, str] | None = None  # the names of its highest value and of where that is, if they are wanted


def _no_further_profiles(case: Case) -> tuple[FurtherProfile, ...]:
    return ()


def _of_the_outer_stream(case: Case) -> tuple[FurtherProfile, ...]:
    return (FurtherProfile("outer_Tm", At(Tm, x) + At(s.flux, x) / s.U, "The outer stream is at"),)


def _in_the_solid(case: Case) -> tuple[FurtherProfile, ...]:
    if case.solid is None:
        return ()
    formula = At(Ts, x) + At(s.flux, x) * s.R_behind
    return (FurtherProfile("Tsolid", formula, solids.far_point(case), ("Tsolid_max", "x_solid")),)


@dataclass(frozen=True)
class Wall:
    key: str
    description: str
    law: Callable[[Case, Expr, Expr], WallLaw]  # from h, and the value of `key` on the piece
    statements: Callable[[Case], Iterator[Statement]]
    sets_flux: bool = False
    has_circuit: bool = False
    further: Callable[[Case], tuple[FurtherProfile, ...]] = _no_further_profiles

    def segments(self, case: Case) -> tuple[Segment, ...]:
        if self.has_circuit:
            return (Segment(L, circuit.driving_temperature(case)),)
        return case.profiles.get(self.key, (Segment(L, s[self.key]),))


def _no_law(case: Case, h: Expr, value: Expr) -> WallLaw:
    raise ValueError("a wall that is not heated has no law")


def _no_statements(case: Case) -> Iterator[Statement]:
    yield from ()


_RECORDS = (
    Wall(NO_HEATING, "no heating", _no_law, _no_statements),
    Wall("flux", "a prescribed wall heat flux", _flux, _film_and_solid, sets_flux=True, further=_in_the_solid),
    Wall(
        "qprime",
        "a prescribed heat input per length",
        _line_power,
        _film_and_solid,
        sets_flux=True,
        further=_in_the_solid,
    ),
    Wall(
        "generation", "heat generated in a solid", _generation, _film_and_solid, sets_flux=True, further=_in_the_solid
    ),
    Wall("Ts", "a prescribed wall temperature", _temperature, _known_wall),
    Wall("Touter", "an outer surface at a uniform temperature", _outside, circuit.circuit, has_circuit=True),
    Wall("Tinf", "an outside fluid at a uniform temperature", _outside, circuit.circuit, has_circuit=True),
    Wall("steam_pressure", "saturated steam condensing outside", _outside, circuit.circuit, has_circuit=True),
    Wall("Tground", "soil between it and the ground's surface", _outside, circuit.circuit, has_circuit=True),
    Wall(
        "outer_Tmi",
        "a second stream outside",
        _beside_a_stream,
        second_stream.statements,
        has_circuit=True,
        further=_of_the_outer_stream,
    ),
    Wall("Tsur", "radiation to large surroundings", _outside, circuit.circuit, has_circuit=True),
)
WALLS = {wall.key: wall for wall in _RECORDS}
