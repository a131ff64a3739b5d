"""Freeze a solved part without its steps. It is apart from `finish`, so that `solve` need not import them."""

from collections.abc import Sequence
from types import MappingProxyType

from ..axial.tube import HOTTEST, SOLID_HOTTEST, Extreme
from ..physics import entry
from ..result.part import Part, Standing
from ..result.verdict import Verdict
from ..solver.part_warnings import correlation_used
from ..solver.symbolic import profile_names
from ..solver.worked import PROFILES, Worked
from .approximations import length_mean_caveat


def _standing(worked: Worked, extreme: Extreme) -> Standing:
    if extreme.key in worked.tested:
        return "tested"
    if not worked.has(extreme.value) and extreme.key not in worked.cases:
        return "none"
    if not worked.passed:
        return "doubted"
    if not worked.proves(extreme) and extreme.key not in worked.cases:
        return "searched"
    if profile_names(worked, extreme.profile) & worked.undetermined:
        return "proved as assumed" if worked.case.assumptions else "proved for all"
    return "proved"


def _wanted_profiles(worked: Worked) -> tuple[str, ...]:
    """With nothing asked, the profiles are among a problem's natural results, unless they are a plain approach."""
    case = worked.case
    is_natural = not (case.find or case.unknowns or case.is_along_tube) and case.across and case.is_heated
    if "T_across" in case.profiles_sought or (is_natural and "temperature_profile" not in case.across):
        return ("T_across", *(name for name in case.profiles_sought if name in PROFILES and worked.along))
    if worked.along is None:
        return ()
    if sought := tuple(name for name in worked.case.profiles_sought if name in (*PROFILES, *worked.model.tube.further)):
        return sought
    tube = worked.model.tube
    is_plain = (worked.has("dTlm") or tube.wall.has_circuit) and worked.has("Tmo") and not tube.further
    if worked.case.find or worked.case.unknowns or is_plain:
        return ()
    if length_mean_caveat(worked):  # then they are only steps on the way to the outlet
        return ()
    if worked.axial.wall_is_prescribed or worked.case.has_second_stream:
        return ("Tm", *worked.model.tube.further)
    return ("Tm", "Ts", *worked.model.tube.further)


def _correlation_title(worked: Worked) -> str:
    if entry.uses_graetz(worked.case):
        return entry.TITLE
    if record := correlation_used(worked):
        return record.title
    return ""


def summarized(worked: Worked, verdicts: Sequence[Verdict] = ()) -> Part:
    """The results, checks and warnings."""
    return Part(
        case=worked.case,
        values=MappingProxyType({name: value for name, value in worked.values.items() if worked.has(name)}),
        given=frozenset((*worked.model.values, *worked.case.targets)),
        results=tuple(worked.results),
        wanted=tuple(worked.wanted),
        wanted_profiles=_wanted_profiles(worked),
        missing=worked.model.missing,
        formulas=MappingProxyType(worked.closed_forms()),
        correlation=_correlation_title(worked),
        checks=tuple(worked.checks),
        cautions=tuple(worked.cautions),
        maximum=_standing(worked, HOTTEST),
        solid_maximum=_standing(worked, SOLID_HOTTEST) if worked.case.solid else "none",
        solid_is_proved=worked.proves(SOLID_HOTTEST),
        is_proved=worked.is_proved,
        coldest_is_only_tested="min" in worked.tested,
        verdicts=tuple(verdicts),
        uncertainties=MappingProxyType({name: found.value for name, found in worked.uncertainties.items()}),
        requirements=tuple(worked.requirements),
        allowed=worked.allowed,
    )
