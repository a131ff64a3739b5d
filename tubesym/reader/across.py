"""Check the profiles across the section of one part, and say in its Case what follows from them."""

from contextlib import suppress
from dataclasses import replace

from ..errors import ProblemError
from ..maths.evaluate import as_floats
from ..maths.symbols import L, Symbol, names_in
from ..problem.case import Case, Segment, along_and_across
from ..problem.scope import ROD
from ..quantities.dimensions import DimensionBalance, Unbalanced
from ..quantities.kinds import LENGTH, NUMBER
from ..quantities.table import ACROSS, members
from .contents import Contents
from .derive.profiles import RADII

_SIZES = {"D", "Di", "plate_spacing", "thickness_1"}
_OF_A_WHOLE_TUBE = {"Tmi", "Tmo", "q", "L", "Ts_max", "x_max", "Tso", "Tsi", "Ts_min", "x_min", "NTU", "dTlm"}
_NO_SLIP = 1e-9  # of the mean velocity
_SLIPS = "The velocity is not zero at the wall: the fluid slips there, or the wall moves."


def _check_coordinates(case: Case, key: str) -> None:
    names, position = names_in(case.across[key]), case.coordinate.name
    if key in ACROSS and case.options.get("duct", "D") not in ("D", "plate_spacing"):
        remedy = "Give D, or plate_spacing. For another duct give Nu, or leave this line out"
        raise ProblemError("a profile is solved only in a round tube or between plates", remedy, key=key)
    if key in ACROSS and position in case.parameters:
        cause = f"in a profile, {position} is the position across the section, and it is given a value too"
        raise ProblemError(cause, "Call that value R. For the temperature at a point, ask for T(5 mm)", key=position)
    if key in ACROSS and (other := {"r": "y", "y": "r"}[position]) in names - case.parameters.keys():
        remedy = (
            "Write r, from the axis. Or for plates, give plate_spacing"
            if other == "y"
            else "Write y, from the mid-plane"
        )
        raise ProblemError(f"{other} is not the position across this duct", remedy, key=key)
    sizes = [case.definitions[size] for size in _SIZES if size in case.definitions]
    open_lengths = [
        name
        for name in sorted(names & case.parameters.keys() - set().union(*map(names_in, sizes)))
        if (case.kind(name) == LENGTH or name in RADII) and not case.gives(name)
    ]
    if open_lengths and not names & _SIZES:
        error = ProblemError(
            f"{open_lengths[0]} is a length with no value", "Give it, or say how it follows from the size", key=key
        )
        raise error.adding(f'{open_lengths[0]} = "{length}"' for length in _likely_lengths(case, key))


def _likely_lengths(case: Case, key: str) -> list[str]:
    """Where the profile ends, the likeliest first."""
    shells = [f"thickness_{n}" for n in range(1, case.layers + 1) if n not in case.resistance_layers]
    if key == "generation" and case.solid == ROD:
        return list(dict.fromkeys([" - ".join(["Di/2", *shells]), "Di/2"]))
    if key == "generation":
        return ["D/2", *(f"D/2 + {first}" for first in shells[:1])]
    return ["D/2", "D"] if case.coordinate.name == "r" else ["plate_spacing/2", "plate_spacing"]


def _with_the_mean_source(case: Case) -> Case:
    """Along the tube, only the mean over the section matters."""
    along = along_and_across(case.across["generation"])[0]
    with suppress(Unbalanced):
        known = {name: LENGTH.dimension if name in "xr" else case.kind(name).dimension for name in names_in(along)}
        DimensionBalance(known, {}).require(along, NUMBER.dimension)
        if not along.has(case.coordinate):
            return replace(
                case, profiles={**case.profiles, "generation": (Segment(L, along * Symbol("generation_mean")),)}
            )
    cause = "a source that varies with r must have one shape in r all along the tube"
    raise ProblemError(cause, "Write it as a formula in r times a pure number in x/L", key="generation")


def _is_one_section(case: Case, contents: Contents) -> bool:
    """Does nothing speak of a whole tube?"""
    named = {
        *contents.draft.stated,
        *case.find,
        *(word for entry in contents.draft.entries.values() for word in entry.given.words),
        *(each for each in case.answers if isinstance(each, str)),
    }
    is_along = bool(named & {*_OF_A_WHOLE_TUBE, "x"}) or any(name != "T_across" for name in case.profiles_sought)
    return case.is_heated and not is_along and all(probe.profile == "T_across" for probe in case.probes.values())


def _slips(case: Case) -> bool:
    from ..radial.quadrature import names_of, on_arrays
    from ..radial.velocity import velocity_of

    slip = velocity_of(case).slip
    if set(names_of(slip)) <= case.values.keys():
        return bool(abs(on_arrays(slip, as_floats(case.values))) > _NO_SLIP)
    return bool(slip != 0)


def with_profiles_across(case: Case, contents: Contents) -> Case:
    for key in case.across:
        _check_coordinates(case, key)
    if "generation" in case.across:
        case = _with_the_mean_source(case)
    if "velocity_profile" in case.across:
        options, found = dict(case.options), {"Nu"}
        if (case.velocity_has_unit or case.has_viscous_heating) and not contents.draft.has(*members("flow rate"), "Re"):
            options["flow rate"] = "um"
            found |= {"um"} - names_in(case.across["velocity_profile"]) if case.velocity_has_unit else set()
        if "temperature_profile" in case.across:
            _refuse_other_heating(contents)
            options["wall condition"] = "flux" if contents.draft.has("flux") else "Ts"
        if "temperature_profile" in case.across or _is_one_section(case, contents):
            found.add("Tm")
        case = replace(
            case, options=options, set_across=frozenset(found), notes=(*case.notes, *[_SLIPS] * _slips(case))
        )
    for name, probe in case.probes.items():
        if probe.profile == "T_across":
            case.refuse_unless_it_has(probe.profile, name)
    if "T_across" in case.profiles_sought and not case.across and not case.solid:
        case.refuse_unless_it_has("T_across", "find")
    return case


def _refuse_other_heating(contents: Contents) -> None:
    for name in sorted(contents.draft.stated & {"Tmi", *members("wall condition")} - {"Ts", "flux"}):
        cause = "temperature_profile fixes the temperatures and the heat at its one section"
        raise ProblemError(cause, "Keep one of the two", key=name, code="clash").clashing_with(["temperature_profile"])
