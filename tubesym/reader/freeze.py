"""From the contents of one part to its Case. Each step records its fault, so that all are found in one reading."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from ..errors import Caution, ProblemError, shorten
from ..maths.symbols import L, Tm, h
from ..problem.case import Case, Segment
from ..problem.lines import Origin
from ..problem.scope import NO_HEATING, ROD
from ..quantities.allowed import refuse_impossible
from ..quantities.spelling import ascii_name, letters_of, standard_name
from ..quantities.suggestions import forgiving_case
from ..quantities.table import NAMES, numbered
from .across import with_profiles_across
from .assumptions import read_assumptions
from .bare_numbers import bare_number_cautions
from .contents import Contents
from .derive.implied import notes_on_measures
from .draft import Draft, Entry
from .meanings import meanings_of, products_of
from .not_results import not_results
from .notation.points import read_point_across, read_probe
from .parameters import infer, velocity_has_unit
from .ranges import read_axis
from .require import with_limits
from .validate.formulas import check_formula, check_nesting
from .validate.goals import check_unknowns, goals_of
from .validate.options import OF_A_SOLID, choices_of


def freeze(contents: Contents, file: str) -> Case:
    """The Case is sound only if the draft is then without faults."""
    draft, goals = contents.draft, goals_of(contents)
    options, clashes = choices_of(contents)
    for error in clashes:
        draft.refuse(error)
    options.setdefault("wall condition", NO_HEATING)
    case = _without_numbers(contents, file, options, goals)
    if draft.comparisons and len(contents.unknowns) == 1 and not goals:
        case = replace(case, free=contents.unknowns[0])
    else:
        with draft.recording():
            check_unknowns(contents, goals)
    if not _has_sound_formulas(contents):
        return case
    with draft.recording():
        parameters, cautions = infer(contents, case.scale)
        case = replace(
            case, parameters=parameters, meanings=meanings_of(contents, parameters), cautions=tuple(cautions)
        )
        case = _with_numbers(case, draft, goals)
        for step in (
            _with_find,
            with_profiles_across,
            _with_solid,
            _with_assumptions,
            with_limits,
            _with_tables,
            _with_held_wall,
        ):
            with draft.recording():
                case = step(case, contents)
    return case


def _has_sound_formulas(contents: Contents) -> bool:
    draft, faults_before = contents.draft, len(contents.draft.faults)
    for key, names in contents.uses().items():
        if key not in contents.unreadable and (names or key in contents.profiles):
            with draft.recording(key):
                check_formula(contents, key, names)
    with draft.recording():
        check_nesting(contents)
    return len(draft.faults) == faults_before


def _without_numbers(contents: Contents, file: str, options: dict[str, str], goals: list[str]) -> Case:
    draft = contents.draft
    order = {name: index for index, name in enumerate(draft.entries)}
    typed = dict(sorted(contents.typed.items(), key=lambda item: order[contents.owner.get(item[0], item[0])]))
    system, scale = _display(replace(contents, typed=typed), options)
    entries = draft.entries | draft.merged | {f"results.{name}": entry for name, entry in draft.results.items()}
    entries |= {given.name: Entry(given.name, given) for table in draft.tables.values() for given in table.values()}
    return Case(
        name=draft.name,
        file=file,
        texts={
            key: with_standard_quotations(text, draft) if key == "statement" else text
            for key, text in contents.texts.items()
        },
        options=options,
        typed=typed,
        definitions=contents.definitions,
        profiles={key: segments for key, segments in contents.profiles.items() if key not in goals},
        across=contents.across,
        points=contents.points,
        velocity_has_unit=velocity_has_unit(contents),
        tables=contents.tables,
        has_inside_film=contents.has_inside_film,
        has_outer_diameter=contents.has_outer_diameter,
        layers=contents.layers,
        resistance_layers=frozenset(contents.resistance_layers),
        unknowns=tuple(contents.unknowns),
        notes=(*draft.notes, *notes_on_measures(contents)),
        own_results=contents.own_results,
        probes=contents.probes,
        profiles_sought=tuple(dict.fromkeys(draft.profiles_sought)),
        commas=contents.commas,
        origins={name: Origin(e.given.key, e.given.path, e.given.line, e.reason) for name, e in entries.items()},
        spellings=_spellings(draft),
        products=products_of(contents),
        own_names=draft.own_names,
        system=system,
        scale=scale,
    )


def _spellings(draft: Draft) -> dict[str, str]:
    """An answer may go by the key of an entry, or by the words in which `find` asks for it."""
    asked = {typed: names[0] for typed, names in draft.asked.items() if len(names) == 1}
    return {letters_of(typed): name for typed, name in (asked | draft.spellings).items() if typed != name}


def with_standard_quotations(statement: str, draft: Draft) -> str:
    """A statement may quote a value under the key by which it was typed, as in {T_in}."""
    names = draft.renamed | draft.spellings
    return re.sub(r"\{([^{}]+)\}", lambda quoted: f"{{{names.get(quoted[1], quoted[1])}}}", statement)


def _display(contents: Contents, options: Mapping[str, str]) -> tuple[str, str]:
    """The system of units and the temperature scale in which results are shown."""
    typed = contents.typed
    units = [value.unit for value in typed.values() if value.unit_text]
    system = options.get("units") or ("US" if sum(unit.is_us for unit in units) > len(units) / 2 else "SI")
    temperatures = (key for key in ("Tmi", "Tm", *typed) if key in typed and key.startswith("T"))
    scale = next(filter(None, (typed[key].unit.scale for key in temperatures)), "")
    if "temperature_profile" in contents.across:  # its unit has gone to its constants
        scale = scale or next((unit.scale for unit in units if unit.scale and not unit.is_difference), "")
    is_overruled = "units" in options and (scale in ("°F", "°R")) != (system == "US")
    if scale and not is_overruled:
        return system, scale
    if system == "US":
        return system, "°F"
    return system, "°C" if scale else "K"


def _with_numbers(case: Case, draft: Draft, goals: list[str]) -> Case:
    numbers: dict[str, Fraction] = {}
    for key, value in case.typed.items():
        with draft.recording(key):
            numbers[key] = value.si(case.kind(key))
            if not value.rests_on & draft.referred.keys():  # or else the number comes from stand-ins
                refuse_impossible(case.entry(key), numbers[key])
    values = {key: number for key, number in numbers.items() if key not in goals}
    return replace(case, values=values, targets={key: numbers[key] for key in goals if key in numbers})


def _with_find(case: Case, contents: Contents) -> Case:
    find, wrong, probes = [], [], dict(case.probes)
    known = [*NAMES, *case.parameters, *contents.unreadable]
    for name in contents.draft.find:
        try:
            probe = read_probe(name, contents.given, case.commas) or read_point_across(
                name, contents.given, case.commas
            )
        except ProblemError as error:
            raise error.at(key="find") from None
        if probe:
            probes[name] = probe
        if probe or numbered(name):
            find.append(name)
        elif meant := forgiving_case(name, known):
            find.append(meant)
        else:
            wrong.append(name)
    if wrong:
        raise not_results(case, contents.draft, wrong, known)
    return replace(case, find=tuple(dict.fromkeys(find)), probes=probes)


def _with_solid(case: Case, contents: Contents) -> Case:
    """Refuse what the equations of the solid and of the surroundings do not cover."""
    for name, probe in case.probes.items():
        case.refuse_unless_it_has(probe.profile, name)
    for name in (*case.find, *case.targets):
        if name in OF_A_SOLID and name not in case.own_names:
            case.refuse_unless_it_has("Tsolid", name)
    needed = [*OF_A_SOLID * bool(case.solid), *("depth", "k_soil", "S_soil", "R_soil") * case.is_buried]
    needed += ("outer_beta", "gravity", "Ra") * case.is_in_still_fluid
    for name in sorted(case.own_names.intersection(needed)):
        cause = f"the file uses this name as its own, and this problem needs the {NAMES[name].meaning}"
        raise ProblemError(cause, "Give your quantity another name, or give this one a plain value", key=name)
    if case.solid in (None, ROD):
        return case
    if case.options.get("duct", "D") not in ("D", "Di"):
        remedy = "Give D; or give the heat as qprime"
        raise ProblemError("conduction in a heated wall is solved only for a round one", remedy, key="generation")
    if case.layers > 1 or case.resistance_layers or case.gives("R_wall"):
        remedy = 'Write layers = [{ thickness = "3 mm", k = "15 W/m·K" }]. Its outside is taken as insulated'
        raise ProblemError("the heated wall must be one layer, with a thickness and k", remedy, key="generation")
    return replace(case, layers=1)  # in symbols, if it is not described


def _with_assumptions(case: Case, contents: Contents) -> Case:
    if not contents.draft.has("assume") or "assume" in case.own_names:
        return case
    return replace(case, assumptions=read_assumptions(case, contents.draft.entries["assume"].raw))


def name_in_a_table(key: str, case: Case, draft: Draft) -> str:
    """A key of [sweep] or [vary] may be the one under which the input was typed, or another name for that."""
    return draft.spellings.get(key) or ascii_name(standard_name(key, case.parameters))


def _with_tables(case: Case, contents: Contents) -> Case:
    draft, sweep = contents.draft, {}
    for key, given in draft.tables.get("sweep", {}).items():
        name = name_in_a_table(key, case, draft)
        with draft.recording(f"sweep.{key}", given):
            if name in sweep:
                raise ProblemError("one input is listed under two names", "Keep one of the two", code="given-twice")
            sweep[name] = given.raw
            if name not in contents.unreadable:
                read_axis(case, "sweep", name, given.raw)
    answers = {key: given.raw for key, given in draft.tables.get("answers", {}).items()}
    case = replace(case, sweep=sweep, answers=answers)
    vary = {name_in_a_table(key, case, draft): given.raw for key, given in draft.tables.get("vary", {}).items()}
    cautions = (*bare_number_cautions(case, vary), *_single_values_to_vary(draft), *draft.cautions)
    return replace(case, cautions=(*case.cautions, *cautions))


def _single_values_to_vary(draft: Draft) -> Iterator[Caution]:
    """Such a line was more likely meant as an input, and typed at the end of the file."""
    for given in draft.tables.get("vary", {}).values():
        if given.text and not given.text.endswith("%"):
            message = (
                f"{shorten(given.key)} stands under [vary], so only assign uses it. To change the input, move it up."
            )
            yield Caution("unused", message, (given.name,))


def _with_held_wall(case: Case, contents: Contents) -> Case:
    """A wall temperature that is given in terms of Tm sets the flux, h (Ts - Tm), and is solved as that."""
    segments = case.profiles.get("Ts", ())
    if not case.is_along_tube or not any(segment.value.has(Tm) for segment in segments):
        return case
    films = case.profiles.get("h", (Segment(L, h),))
    if len(films) > 1 or not case.has_inside_film:
        cause = "a wall temperature in terms of Tm needs one finite value or formula for h"
        raise ProblemError(cause, "Give h so, or give the flux instead", key="Ts")
    fluxes = tuple(Segment(segment.until, films[0].value * (segment.value - Tm)) for segment in segments)
    others = {key: profile for key, profile in case.profiles.items() if key != "Ts"}
    options = {**case.options, "wall condition": "flux"}
    return replace(case, options=options, profiles={**others, "flux": fluxes}, held_wall=segments)
