"""Radial conduction in a solid that generates heat: a rod with its gap and cladding, or the wall of the tube.

All of the heat reaches the wetted surface, so the solid's far point stands above it by the flux times `R_behind`.
"""

from collections.abc import Iterator

import sympy as sp

from ..maths.symbols import Expr
from ..problem.case import Case
from ..problem.scope import ROD
from . import circuit
from .ducts import duct_of
from .relations import Requirement, Statement, define, s


def far_point(case: Case) -> str:
    """The sentence that leads to Tsolid."""
    if case.solid == ROD:
        return "The heat is conducted outward from the centre line, which is therefore at"
    return "The heat is conducted inward from the insulated face, which is therefore at"


def coatings(case: Case) -> list[Expr]:
    """The resistances that are given per unit of wetted area."""
    names = [*filter(case.gives, ("fouling", "R_wall")), *(f"R_wall_{n}" for n in sorted(case.resistance_layers))]
    return [s[name] for name in names]


def _rod(case: Case) -> Iterator[Statement]:
    core, cladding, series = s.Di, list[Expr](), coatings(case)
    for n in range(1, case.layers + 1):
        if n not in case.resistance_layers:
            inner = s[f"D_layer_{n}"]
            yield define(inner.name, core - 2 * s[f"thickness_{n}"], f"Inside layer {n}, the diameter is")
            yield Requirement(inner > 0, "layers", "the layers leave the rod no core", "Check Di and each thickness")
            cladding.append(s.Di * sp.log(core / inner) / (2 * s[f"k_{n}"]))
            core = inner
    yield define("area_source", sp.pi * core**2 / 4, "Heat is generated in the core, whose cross-section is")
    if cladding:
        layers = "the cladding" if len(cladding) == 1 else "the layers around the core"
        yield define("R_clad", sp.Add(*cladding), f"Per unit of wetted area, the resistance of {layers} is")
        series.append(s.R_clad)
    if case.gives("h_gap"):
        yield define("R_gap", s.Di / (core * s.h_gap), "The gap is at the core's surface. On the wetted area it adds")
        series.append(s.R_gap)
    why = (
        "A uniform source gives the core a parabolic profile, whose centre is above its surface by the heat per "
        "length over 4π{k_rod}, whatever its diameter. On the wetted area, that is a resistance of"
    )
    yield from _in_series(s.Di / (4 * s.k_rod), why, series)


def _tube_wall(case: Case) -> Iterator[Statement]:
    bore, outside = duct_of(case).wall_diameter, s.D_layer_1
    yield define("D_layer_1", bore + 2 * s.thickness_1, "The outside diameter of the wall is")
    yield define("D_outer", outside)
    if case.has_outer_diameter:
        yield from circuit.from_outer_diameter(case)
    yield Requirement(s.thickness_1 > 0, "layers", "a wall of no thickness generates no heat", "Give it a thickness")
    ring = outside**2 - bore**2
    yield define("area_source", sp.pi * ring / 4, "Heat is generated in the wall, whose cross-section is")
    why = (
        "Each radius in the wall passes the heat that is generated outside it. Fourier's law, integrated from the "
        "bore to the insulated face, gives a rise per unit of wall flux of"
    )
    shape = 2 * outside**2 * sp.log(outside / bore) / ring - 1
    yield from _in_series(sp.Mul(bore / (4 * s.k_1), shape), why, coatings(case))


def own_resistance(case: Case) -> str:
    """The name of the generating solid's resistance, which is all of R_behind if nothing covers it."""
    is_covered = bool(coatings(case)) or (case.solid == ROD and (case.layers or case.gives("h_gap")))
    return "R_source" if is_covered else "R_behind"


def _in_series(source: Expr, why: str, others: list[Expr]) -> Iterator[Statement]:
    if not others:
        yield define("R_behind", source, why)
        return
    yield define("R_source", source, why)
    yield define("R_behind", sp.Add(s.R_source, *others), "In series, behind the wetted surface, these make")


def conduction(case: Case) -> Iterator[Statement]:
    """Nothing, if no solid generates the heat."""
    if case.solid is None:
        return
    if case.solid == ROD:
        yield from _rod(case)
    else:
        yield from _tube_wall(case)
    far = s.Tsolid_max
    if not case.is_along_tube:
        far = s.Tsolid
        yield define("Tsolid", s.Ts + s.flux * s.R_behind, far_point(case))
    cause = "the solid would have to fall below absolute zero to take in this much heat"
    yield Requirement(far > 0, case.options["wall condition"], cause, "Check the size and sign of the heat input")
