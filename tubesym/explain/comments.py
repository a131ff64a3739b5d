"""Comments. Each words a fact that `findings` or `exchange` has worked out from this solution."""

from collections.abc import Iterator

import sympy as sp

from ..axial.balance_steps import FLUX
from ..maths.symbols import Symbol
from ..physics import circuit
from ..problem.display import percent
from ..quantities.kinds import DIFFERENCE, LENGTH, TEMPERATURE
from ..result.steps import Amount, Says, Stated, Step, Words
from ..solver.worked import Worked
from . import exchange, findings
from .double_pipe import other_arrangement
from .findings import Change, HottestPoint
from .vocabulary import CONTROLLING_SHARE
from .which_case import cases_with_numbers, which_case

_NEARLY_ALL = 0.95  # of the difference from the driving temperature: an NTU of 3
_WORTH_A_WORD = 0.01  # a smaller share is below what a hand calculation shows
_PUMPING_MATTERS = 0.05  # of the heat rate


def comments(worked: Worked) -> tuple[Step, ...]:
    if findings.heat_direction(worked) == "none":
        return (Step("no heat", ("No heat crosses the wall, so the fluid stays at {=Tmi}.",)),)
    return tuple(Step(key, words, needs=needs) for key, source, needs in _SOURCES for words in source(worked))


def _kelvins(difference: float) -> Amount:
    return Amount(abs(difference), DIFFERENCE, 3)


def _by_sign(difference: float, positive: str, negative: str) -> Says:
    return Says(positive if difference > 0 else negative, sp.Float(difference))


def _beside_the_fluid(film: float) -> Words:
    if film == 0:
        return ("at the fluid's temperature",)
    return (_kelvins(film), " ", _by_sign(film, "above", "below"), " the fluid")


def _changes(change: Change) -> Words:
    fluid: Words = ("ends as warm as it began",)
    film: Words = ("ends as it began",)
    if change.fluid:
        fluid = (_by_sign(change.fluid, "warms", "cools"), " by ", _kelvins(change.fluid))
    if change.film:
        film = (_by_sign(change.film, "rises", "falls"), " by ", _kelvins(change.film))
    return ("the fluid ", *fluid, ", and the film difference {Ts} − {Tm} ", *film, ".")


def _hottest(worked: Worked) -> Iterator[Words]:
    found = findings.hottest_point(worked)
    if not worked.model.wall.sets_flux or found is None:
        return
    if found.place in ("joint", "inside"):
        yield _hottest_between_the_ends(worked, found)
        return
    film, end = _beside_the_fluid(found.point.film), Says(found.place, Symbol("x_max"))
    if found.film_is_uniform:
        yield ("The wall stays ", *film, " all along, so it is hottest at the ", end, ".")
    else:
        opening = ("The wall is hottest at the ", end, ", where it is ", *film)
        yield (*opening, ". From inlet to outlet ", *_changes(found.end_to_end))


def _hottest_between_the_ends(worked: Worked, found: HottestPoint) -> Words:
    outlet: Words = ("and as hot at the outlet",)
    if found.above_outlet:
        above = Says("above", Symbol("Ts_max") - Symbol("Tso"))
        outlet = (_kelvins(found.above_outlet), " ", above, " its outlet temperature")
    words = (f"The wall is hottest {percent(found.share)} of the way along, ", *outlet, ".")
    if found.jump:
        return (*words, " Its temperature jumps by ", _kelvins(found.jump), " there.")
    if found.place == "joint":
        return (*words, " Two pieces meet there, so the slope need not be zero.")
    if peak := findings.peak_flux_upstream(worked):
        downstream = Says("downstream", Symbol("x_max") - peak.position)
        words += (" That is ", downstream, " of the peak flux at ", Amount(peak.position, LENGTH, 3))
        words += (", where the wall is ", _kelvins(peak.cooler_by), " cooler. Between the two ")
        words += _changes(peak.to_hottest)
    return words


def _case(worked: Worked) -> Iterator[Words]:
    for extreme in worked.model.tube.extremes:
        if cases := cases_with_numbers(worked, extreme):
            yield which_case(worked, extreme, cases)


def _coldest(worked: Worked) -> Iterator[Words]:
    if worked.model.wall.sets_flux and findings.heat_direction(worked) == "out" and findings.has_hottest_point(worked):
        remark = ", so the wall's coldest point may matter more: {=Ts_min} at {=x_min}."
        yield ("The fluid is ", Says("cooled", FLUX), remark)


def _reversal(worked: Worked) -> Iterator[Words]:
    found = findings.first_reversal(worked)
    if found is None:
        return
    first, then = _by_sign(found.first_sign, "heated", "cooled"), _by_sign(-found.first_sign, "heated", "cooled")
    words = ("The fluid is ", first, " first, and starts to be ", then, " at ", Amount(found.position, LENGTH, 3), ".")
    if found.happens_again:
        yield (*words, " The flux changes sign again further on.")
    else:
        yield words


def _outlet_gap(worked: Worked) -> Iterator[Words]:
    if worked.model.wall.key == "Ts" and not worked.has("dTlm") and (film := findings.outlet_film(worked)):
        yield ("At the outlet the wall is ", *_beside_the_fluid(film), ".")


def _saturation(worked: Worked) -> Iterator[Words]:
    found = exchange.approach(worked)
    if found is not None and found.covered > _NEARLY_ALL:
        yield (*_covered(found), " Only ", _kelvins(found.remaining), " of it is left.")


def _approach(worked: Worked) -> Iterator[Words]:
    found = exchange.approach(worked)
    if found is None or found.covered > _NEARLY_ALL:
        return
    words = _covered(found)
    if found.arithmetic_excess > _WORTH_A_WORD:
        excess = percent(found.arithmetic_excess, 2)
        words += (f" The arithmetic mean difference would be {excess} larger than the log-mean.",)
    yield words


def _covered(found: exchange.Approach) -> Words:
    share = f"{percent(found.covered)} of its initial difference from the driving temperature"
    return ("With ", Stated("NTU"), f", the fluid covers {share}.")


def largest_resistance(worked: Worked) -> Iterator[Words]:
    branches = exchange.branches(worked)
    if branches is None or len(branches) == 1:
        return
    largest = max(branches, key=lambda branch: branch.share)
    what = f"{worked.case.entry(largest.names[0]).meaning} {{{largest.names[0]}}}"
    if len(largest.names) > 1:
        what = "outside resistance, {R_conv_o} and {R_rad} in parallel,"
    share = f"{percent(largest.share)} of the total"
    if worked.case.is_along_tube and (circuit.radiates(worked.case) or "h" in worked.case.profiles):
        share += " in the circuit of mean values"
    if largest.share > CONTROLLING_SHARE:
        fraction = 1 / sum(1 / Symbol(name) for name in largest.names) / Symbol("R_total")
        yield (f"The {what} ", Says("controls", fraction), f": it is {share}.")
    else:
        yield (f"No one resistance controls. The {what} is {share}, and none is larger.",)


def _radiation(worked: Worked) -> Iterator[Words]:
    other = exchange.other_radiation_model(worked)
    if other is None:
        return
    model = "The exact fourth-power law" if other.is_exact else "One linearized {h_rad}"
    words: Words = (f"{model} would give an outlet at ", Amount(other.outlet, TEMPERATURE, 6))
    if other.gap:
        words += (": a difference of ", Amount(other.gap, DIFFERENCE, 2))
    if other.share:
        words += (f", or {percent(other.share, 2)} of the fluid's change in temperature",)
    yield (*words, ".")


def _pumping(worked: Worked) -> Iterator[Words]:
    share = findings.pumping_share(worked)
    if share is None or share < _WORTH_A_WORD:
        return
    text = f"The pumping power is {percent(share, 2)} of the heat rate."
    if share >= _PUMPING_MATTERS and not worked.case.has_viscous_heating:
        text += " In a liquid it ends as heat, which the energy balance leaves out."
    yield (text,)


# The key of each comment, what makes it, and the steps without which a brief solution has no call for it.
_SOURCES = (
    ("on the hottest point", _hottest, ("x_max",)),
    ("on the case", _case, ()),
    ("on the coldest point", _coldest, ("x_max",)),
    ("on the reversal", _reversal, ()),
    ("on the outlet", _outlet_gap, ("Tmo",)),
    ("on the approach", _approach, ("dTlm",)),
    ("on saturation", _saturation, ()),
    ("on the arrangement", other_arrangement, ()),
    ("on the resistances", largest_resistance, ()),
    ("on radiation", _radiation, ()),
    ("on pumping", _pumping, ("dp",)),
)
