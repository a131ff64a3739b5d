"""Warnings that h or f is less certain than the correlation suggests."""

from collections.abc import Iterator

import numpy as np

from ...maths.evaluate import Array, floats
from ...maths.symbols import names_in
from ...physics.convection import ENTRY_MATTERS
from ...physics.correlations import CORRELATIONS, LAMINAR_BELOW, Correlation, Range
from ...physics.cross_flow import cross_flow_correlation
from ...physics.entry import VELOCITY_FIRST
from ...physics.friction import SMOOTH, friction_formula, is_said_laminar
from ...physics.lattices import WIDEST_SQUARE
from ...physics.relations import option_value, s
from ...quantities.kinds import NUMBER
from ..forward import QUICK, feasible, forward, requirement_names
from ..regimes import can_flip, correlation_keys, holding, key_selected, key_used
from ..state import State
from .rule import CautionAtPoints, Points

_NEAR_TRANSITION = 10  # a change of regime moves the mean temperature, but not so far as to change Re by this factor
_TURBULENT_FRICTION = 3000  # the Reynolds number from which the friction formulas hold
_LEAST_DARCY = 0.6  # of the smooth value: below any duct's Darcy factor, and above most Fanning factors
_ROUGH = 1.15  # f over its smooth value; below this the rise in h is within the correlations' own error
_TURBULENT_ENTRY_MATTERS = 0.5  # of the length; a turbulent entry region raises h far less than a laminar one
_WIDE = 20  # width over spacing; a rectangle of this shape has a laminar Nu a tenth below that of plates
_LAMINAR_KEYS = [key for key, record in CORRELATIONS.items() if record.is_laminar]


def _is_laminar(points: Points) -> Array:
    if regime := points.case.options.get("regime"):
        return np.full(np.shape(points["Re"]), regime == "laminar")
    return np.asarray(points["Re"] < LAMINAR_BELOW)


def transition(points: Points) -> Iterator[CautionAtPoints]:
    """Near Re = 2300, both regimes can lead to the properties that select them, or neither."""
    model = points.model
    if "regime" in points.case.options or not (can_flip(model) and points.has("Nu", "Re", "Tmo")):
        return
    used, selected = key_used(model, points.state), key_selected(model, points.state)
    is_laminar = np.isin(used, _LAMINAR_KEYS)
    keeps_regime = is_laminar == np.isin(selected, _LAMINAR_KEYS)
    words = "Each of two correlations leads to properties that call for the other, so h is uncertain."
    yield CautionAtPoints("correlation-range", keeps_regime & (used != selected), words)
    is_near = np.abs(np.log(points["Re"] / LAMINAR_BELOW)) < np.log(_NEAR_TRANSITION)
    for worked_as, other_regime, where in (("laminar", "turbulent", is_laminar), ("turbulent", "laminar", ~is_laminar)):
        if not np.any(where & is_near):
            continue
        other = _in_regime(points, other_regime)
        amounts = {f"other_{name}": (other.values[name], points.case.kind(name)) for name in ("Re", "h", "Tmo", "q")}
        outcome = "Re = {=other_Re}, h = {=other_h}, Tmo = {=other_Tmo} and q = {=other_q}"
        holds = (other.values["Re"] < LAMINAR_BELOW) == (other_regime == "laminar")
        holds = holds & np.isfinite(other.values["Tmo"]) & feasible(model, other.values)
        words = (
            f"Both flow regimes are self-consistent. It is worked as {worked_as}, with Re = {{=Re}}. As {other_regime} "
            f"flow, the same tube has {outcome}."
        )
        yield CautionAtPoints("transition", where & keeps_regime & holds, words, amounts)
        words = (
            f"Neither flow regime is self-consistent, so h is uncertain. It is worked as {worked_as}, which leads to "
            f"Re = {{=Re}}. As {other_regime} flow, the same tube has {outcome}."
        )
        yield CautionAtPoints("transition", where & ~keeps_regime & ~holds, words, amounts)
        words = f"It is worked as {worked_as}, though Re = {{=Re}}. Self-consistent {other_regime} flow has {outcome}."
        yield CautionAtPoints("transition", where & ~keeps_regime & holds, words, amounts)


def stated_regime(points: Points) -> Iterator[CautionAtPoints]:
    regime = points.case.options.get("regime")
    if regime and points.has("Re"):
        words = f"The flow is worked as {regime}, as the problem says, though Re = {{=Re}} and the usual limit is 2300."
        yield CautionAtPoints("transition", (points["Re"] < LAMINAR_BELOW) != (regime == "laminar"), words)


def _in_regime(points: Points, regime: str) -> State:
    keys = [key for key in correlation_keys(points.model) if (key in _LAMINAR_KEYS) == (regime == "laminar")]
    model = holding(points.model, keys)
    # Begun at the inlet's properties, a turbulent correlation may meet a Reynolds number at which it is negative.
    start = points["Tm_mean"]
    if np.size(start) == 1:
        model = model.starting_from({"Tm_mean": float(np.ravel(start)[0])})
    return forward(model, points.inputs, ["Re", "h", "Tmo", "q", *requirement_names(model)], QUICK)


def out_of_range(points: Points, record: Correlation, where: Array) -> Iterator[CautionAtPoints]:
    for span in record.ranges:
        if points.has(*names_in(span.expr)):
            value = floats(span.expr, points.state.values)
            outside = (value < (span.low or 0)) | (value > (span.high or np.inf))
            words = f"{span.label} = {{=value}} is outside the range of {record.title} ({span})."
            if record.key == "sieder-tate" and span.label == "Re":
                is_laminar = value < LAMINAR_BELOW
                other = f"{words} That is the turbulent formula. The laminar one needs L."
                yield CautionAtPoints("correlation-range", where & is_laminar, other, {"value": (value, NUMBER)})
                outside = outside & ~is_laminar
            yield CautionAtPoints("correlation-range", where & outside, words, {"value": (value, NUMBER)})


def correlation_range(points: Points) -> Iterator[CautionAtPoints]:
    model = points.model
    if "Nu_o" in points.state.values:
        yield from out_of_range(points, cross_flow_correlation(points.case), np.asarray(True))
    for record, where in points.correlations():
        yield from out_of_range(points, record, where)
        if points.case.is_heated and record.wall != "any" and (record.wall == "flux") != model.wall.sets_flux:
            words = f"The wall does not have the uniform {record.wall} for which {record.title} was made."
            yield CautionAtPoints("correlation-range", where, words)
        if record.is_for_lattice and points.case.options["lattice"] == "square" and points.has("pitch", "Di"):
            words = f"In a square lattice, {record.title} holds only up to pitch/Di = {WIDEST_SQUARE}."
            yield CautionAtPoints("correlation-range", where & (points["pitch"] > WIDEST_SQUARE * points["Di"]), words)
        if record.is_mean and model.duct.shape != "circular":
            words = f"This duct is not the circular tube for which {record.title} was made."
            yield CautionAtPoints("correlation-range", where, words)
        h_matters = points.case.is_heated or not points.case.find or not {"h", "Nu"}.isdisjoint(points.case.find)
        if h_matters and points.case.gives("roughness") and not record.formula.has(s.f) and points.has("f", "Re"):
            is_rough = (points["Re"] >= LAMINAR_BELOW) & (points["f"] > _ROUGH * floats(SMOOTH, points.state.values))
            words = "The wall is rough enough to raise h above the smooth-tube value that is used."
            yield CautionAtPoints("correlation-range", where & is_rough, words)


def unused_correction(points: Points) -> Iterator[CautionAtPoints]:
    """A property at the wall is given only for the sake of a correlation that corrects for it."""
    model = points.model
    if points.case.gives("mu_s") and not any("mu_s" in names_in(each) for each in points.case.definitions.values()):
        is_used = np.asarray(False)
        for record, where in points.correlations():
            is_used = is_used | (where & record.formula.has(s.mu_s))
        words = 'The viscosity at the wall, mu_s, is not used. To correct h for it, write correlation = "sieder-tate".'
        in_a_profile = any(each.value.has(s.mu_s) for segments in points.case.profiles.values() for each in segments)
        yield CautionAtPoints("unused", ~is_used & (not in_a_profile), words)
    if points.case.gives("outer_Pr_s") and "Nu_o" in model.relations and "outer_Pr_s" not in model.upstream(["Nu_o"]):
        words = 'outer_Pr_s is not used. To correct ho for it, write outer_correlation = "zukauskas".'
        yield CautionAtPoints("unused", np.asarray(True), words)


def narrow_plates(points: Points) -> Iterator[CautionAtPoints]:
    if points.model.duct.shape == "plates" and points.has("plate_width", "plate_spacing"):
        words = (
            "The plates are {=plate_width} wide and {=plate_spacing} apart, so their edges count, and the Nu and f "
            "of wide plates are approximate. Give width and height for a rectangular duct."
        )
        yield CautionAtPoints("correlation-range", points["plate_width"] < _WIDE * points["plate_spacing"], words)


def friction_range(points: Points) -> Iterator[CautionAtPoints]:
    if not points.has("Re"):
        return
    is_laminar = _is_laminar(points)
    if points.model.duct.shape in ("general", "lattice"):
        is_used = np.asarray(points.has("dp") or points.has("dpdx"))
        for record, where in points.correlations():
            is_used = is_used | (where & (record.key == "laminar"))
        words = "Laminar Nu and f depend on the shape of the duct; those of a circular tube are used."
        yield CautionAtPoints("correlation-range", is_laminar & is_used, words)
    if points.case.gives("f"):
        return
    if is_said_laminar(points.case):
        words = "Friction is taken as laminar, but Re = {=Re} is not below 2300."
        yield CautionAtPoints("correlation-range", ~is_laminar, words)
        return
    if points.has("dp") or points.has("dpdx") or points.has("head_loss"):
        words = "The flow is transitional, so the friction factor is uncertain."
        yield CautionAtPoints("correlation-range", ~is_laminar & (points["Re"] < _TURBULENT_FRICTION), words)
    if "friction" in points.case.options:
        named = friction_formula(points.case)
        words = f"At Re = {{=Re}} the flow is laminar, so f is the laminar value and not {named.title}."
        yield CautionAtPoints("correlation-range", is_laminar, words)
        span = Range("Re", s.Re, named.lowest, named.highest)
        is_outside = (points["Re"] < named.lowest) | (points["Re"] > named.highest)
        words = f"Re = {{=Re}} is outside the range of {named.title} ({span})."
        yield CautionAtPoints("correlation-range", ~is_laminar & is_outside, words)


def friction_in_another_regime(points: Points) -> Iterator[CautionAtPoints]:
    """f follows Re, even where an iteration has held Nu to a correlation for the other regime."""
    model = points.model
    if "f" not in model.relations or points.case.gives("f") or not (can_flip(model) and points.has("Nu", "Re", "f")):
        return
    if is_said_laminar(points.case) or "regime" in points.case.options:
        return
    has_laminar_h = np.isin(key_used(model, points.state), _LAMINAR_KEYS)
    laminar, turbulent = model.relations["f"].options
    for of_h, of_f, option, where in (
        ("turbulent", "laminar", turbulent, ~has_laminar_h & (points["Re"] < LAMINAR_BELOW)),
        ("laminar", "turbulent", laminar, has_laminar_h & (points["Re"] >= LAMINAR_BELOW)),
    ):
        if np.any(where):
            other = option_value(option, points.state.values)
            words = (
                f"h is that of {of_h} flow, but f = {{=f}} is the {of_f} value, as Re = {{=Re}} calls for. The {of_h} "
                "value is {=other}, which would multiply the pressure drop by {=ratio}."
            )
            amounts = {"other": (other, NUMBER), "ratio": (np.round(other / points["f"], 2), NUMBER)}
            yield CautionAtPoints("transition", where, words, amounts)


def fanning_factor(points: Points) -> Iterator[CautionAtPoints]:
    """No tube has a Darcy factor far below a smooth one's. A given f that is so low is probably Fanning's."""
    if not (points.case.gives("f") and points.has("f", "Re")):
        return
    smooth = np.where(points["Re"] < LAMINAR_BELOW, 64 / points["Re"], floats(SMOOTH, points.state.values))
    words = (
        "f = {=f} is taken as Darcy's friction factor, but a smooth tube has {=smooth} at Re = {=Re}. If it is "
        "Fanning's, multiply it by 4."
    )
    yield CautionAtPoints("implausible", points["f"] < _LEAST_DARCY * smooth, words, {"smooth": (smooth, NUMBER)})


def profile_of_a_fast_flow(points: Points) -> Iterator[CautionAtPoints]:
    case = points.case
    if "velocity_profile" in case.across and "temperature_profile" not in case.across and points.has("Re"):
        words = (
            "Re = {=Re} is beyond laminar flow. Nu is derived with conduction alone across the flow, so it leaves out "
            "the eddies, and the true h is higher; far higher, unless the fluid is a liquid metal."
        )
        yield CautionAtPoints("correlation-range", points["Re"] >= LAMINAR_BELOW, words)


def entry_length(points: Points) -> Iterator[CautionAtPoints]:
    definition = points.case.definitions.get("Nu")
    is_mean = np.asarray(definition is not None and bool({"Gz", "L"} & names_in(definition)))
    is_developed, is_for_turbulence = np.asarray("Nu" in points.case.set_across), np.asarray(False)
    for record, where in points.correlations():
        is_mean = is_mean | (where & record.is_mean)
        is_developed = is_developed | (where & (not record.is_mean))
        is_for_turbulence = is_for_turbulence | (where & (not record.is_laminar))
        if record.key == "hausen" and points.has("Pr"):
            words = (
                "Hausen's correlation takes the velocity profile as developed from the inlet on. With Pr = {=Pr} that "
                "needs an unheated length upstream. Without one the true h is higher; see baehr-stephan."
            )
            yield CautionAtPoints("entry-length", where & (points["Pr"] < VELOCITY_FIRST), words)
    if points.case.is_heated and points.model.wall.key != "Ts":
        words = (
            "h is a mean over the length. The true h is higher near the inlet and lower near the outlet, so local "
            "wall temperatures are approximate."
        )
        yield CautionAtPoints("entry-length", is_mean, words)
    if np.any(is_developed) and points.has("x_entry", "L", "Re"):
        share = np.where(_is_laminar(points), float(ENTRY_MATTERS), _TURBULENT_ENTRY_MATTERS)
        words = (
            "The thermal entry length is about {=x_entry}, in a tube of {=L}. Within it the true h is higher than the "
            "fully developed value that is used."
        )
        matters = is_developed & (points["x_entry"] > share * points["L"])
        is_misapplied = is_for_turbulence & _is_laminar(points)
        yield CautionAtPoints("entry-length", matters & ~is_misapplied, words)
        words = (
            "The flow is laminar, with a thermal entry length of about {=x_entry} in a tube of {=L}. The turbulent "
            "correlation that is used describes neither, so the true h may be higher or lower."
        )
        yield CautionAtPoints("entry-length", matters & is_misapplied, words)
