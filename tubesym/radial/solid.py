"""The temperature through a solid that generates heat, perhaps unevenly: its core or wall, and what covers that."""

from collections.abc import Iterator

import sympy as sp

from ..maths.notation import At, Chained, Derived, Integrated
from ..maths.symbols import Expr, Segmented, Ts, x
from ..physics import solids
from ..physics.ducts import duct_of
from ..physics.relations import Requirement, s
from ..problem.case import Case, along_and_across
from ..problem.scope import ROD
from .derivation import BY_QUADRATURE, Derivation, not_finite
from .geometry import Span, r, written_out
from .integrals import Picked, factored, gathered, is_closed, picked, running_outward
from .quadrature import names_of

PROFILE = At(s.T_across, r)


def _shells(case: Case) -> list[int]:
    """The layers of a rod that have a thickness, from the outside in."""
    return [n for n in range(1, case.layers + 1) if n not in case.resistance_layers and case.solid == ROD]


def _span(case: Case) -> Span:
    """From where no heat crosses to where all of it does."""
    if case.solid != ROD:
        return Span(r, s.D_layer_1 / 2, duct_of(case).wall_diameter / 2)
    core = sp.expand(written_out(s.Di - 2 * sp.Add(*(s[f"thickness_{n}"] for n in _shells(case))), case))
    if core.is_Add and _shells(case):  # it was not typed itself
        core = s[f"D_layer_{_shells(case)[-1]}"]
    return Span(r, sp.S.Zero, core / 2)


def _at_the_surface(expr: Expr, span: Span) -> Expr:
    return picked(expr, span.end, r) if is_closed(expr) else Picked(span.in_eta(expr), 1)


def _covers(derivation: Derivation) -> Iterator[tuple[Expr, Expr]]:
    """Add a step for each layer of a rod. Yields its outer radius and its profile, and last the core's surface."""
    case = derivation.case
    behind, outside = sp.Add(*solids.coatings(case)), s.Di
    for n in _shells(case):
        inside, conduction = s[f"D_layer_{n}"], s.Di / (2 * s[f"k_{n}"])
        profile = Ts + s.flux * (behind + conduction * sp.log(outside / (2 * r)))
        words = f"Layer {n} generates no heat and passes all of it, so its profile is logarithmic:"
        derivation.step(f"layer {n}", words, PROFILE, profile, place=(outside + inside) / 4)
        yield outside / 2, profile
        behind, outside = behind + conduction * sp.log(outside / inside), inside
    covers = [s.R_clad] * bool(_shells(case)) + [s.R_gap] * (case.solid == ROD and case.gives("h_gap"))
    yield outside / 2, Ts + s.flux * sp.Add(*solids.coatings(case), *covers)


def through_the_solid(case: Case) -> Derivation:
    span, wetted = _span(case), duct_of(case).wall_diameter / 2
    derivation = Derivation(
        case, span, (span.start, wetted) if case.solid == ROD else (wetted, span.start), is_of_the_fluid=False
    )
    conductivity, outward = (s.k_rod, 1) if case.solid == ROD else (s.k_1, -1)
    along, source = sp.S.One, s.flux * duct_of(case).perimeter / s.area_source
    if "generation" in case.across:
        along, source = along_and_across(case.across["generation"])
        source = written_out(source, case)
        derivation.refuse("source_fault", not_finite("generation", span.in_eta(source), span))
    generated = running_outward(source * r, span)
    fall = running_outward(gathered(generated / r, r), span)
    total, whole_fall = (_at_the_surface(each, span) for each in (generated, fall))
    if "generation" in case.across:
        ring = outward * (span.end**2 - span.start**2)
        by_area = Chained(2 / ring, Integrated(Chained(source, r), r, *[span.start, span.end][::outward]))
        words = "Over the cross-section that generates heat, the mean rate is"
        derivation.result("generation_mean", words, by_area, factored(2 * outward * total / ring))
        cause = "its mean over the section is zero, so no heat reaches the fluid"
        derivation.statements.append(Requirement(s.generation_mean**2 > 0, "generation", cause, "Check the formula"))
        derivation.stand_ins["flux"] = along * s.generation_mean * s.area_source / duct_of(case).perimeter
    derivation.stand_ins |= {"x": s.L / 3, "Ts": sp.S.Zero} if case.is_along_tube else {}
    words = f"In the {'core' if case.solid == ROD else 'wall'}, conduction carries off what is generated:"
    conduction = Chained(conductivity, span.printed_conduction(PROFILE, r))
    derivation.step("solid equation", words, conduction, -Chained(along, source))
    far = "The slope is zero on the axis." if case.solid == ROD else "No heat crosses the insulated face."
    if is_closed(generated):
        conducted = Chained(conductivity, r, Derived(PROFILE, r))
        derivation.step("solid once", f"{far} Integrate once:", conducted, -Chained(along, generated))
    rise = gathered(_at_the_surface(fall, span) - fall, r)
    if is_closed(rise):
        words = "Integrate again, from the surface of the source:"
        difference = PROFILE - At(s.T_across, span.end)
        derivation.step("solid twice", words, difference, Chained(along / conductivity, rise))
    else:
        derivation.step("solid twice", f"{far} Integrate twice from there. {BY_QUADRATURE}")
        derivation.is_numerical = True
    if "generation" in case.across:
        reach = "the core's surface to the axis" if case.solid == ROD else "there to the insulated face"
        words = f"Per unit of flux at the wetted surface, the rise from {reach} is"
        per_flux = factored(outward * wetted * whole_fall / total) / conductivity
        derivation.result(solids.own_resistance(case), words, per_flux)
    *layers, (_, surface) = _covers(derivation)
    _whole_profile(derivation, surface + along * rise / conductivity, layers[::-1])
    return derivation


def _whole_profile(derivation: Derivation, within: Expr, layers: list[tuple[Expr, Expr]]) -> None:
    """`layers` are the outer radius and the profile of each, from the core outward."""
    span, case = derivation.span, derivation.case
    whole = within
    if layers:
        rest = [each for radius, profile in layers for each in (profile, radius)][:-1]
        whole = Segmented(r, within, span.end, *rest)
    derivation.profiles["T_across"] = span.in_eta(whole)
    derivation.essential += names_of(whole) if not case.is_along_tube else ("area_source",)
    if is_closed(whole) and not case.is_along_tube:
        derivation.temperature = whole
    if is_closed(within):
        where = "At each {x}, the" if within.has(x) or case.is_along_tube else "The"
        words = (
            f"{where} source's surface stands above {{Ts}} by the flux times the resistances between them, so within it"
        )
        needs = (derivation.steps[-1].key, "Ts", "R_clad", "R_gap")
        derivation.step(
            "T_across", words if within.has(s.flux) else "So within it,", PROFILE, within, is_answer=True, needs=needs
        )
