"""Read a whole problem: each part on its own, and then what can only be told from all of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..errors import Caution, ProblemError, listing, shorten
from ..problem.axis import Axis
from ..problem.case import Case, EarlierPart
from ..problem.reading import Reading
from ..quantities.kinds import Kind
from ..quantities.table import ALL, NAMES, TEXTS, members
from .authors import AuthorsLines, the_authors
from .changes import Change, givens_of
from .descriptions import described
from .draft import Finding
from .freeze import name_in_a_table, with_standard_quotations
from .notation.backslashes import restore_backslashes
from .parse import CHANGE, NOT_INHERITED, TOP, Given, InTable, Parsed, parse
from .part import ReadPart, Setting, read_part, unknown_options
from .ranges import read_axis
from .references import References
from .resolve.own_names import keys_in_use
from .source import Source
from .values import as_words

_MAIN_INPUTS = (("L",), members("duct"), members("flow rate"), ("Tmi", "Tm"))


@dataclass
class Attempt:
    """What came of reading a source. The reading is sound only if there are no findings."""

    reading: Reading
    parts: dict[str, ReadPart] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def attempt(source: Source, changes: Sequence[Change], file: str) -> Attempt:
    parsed = parse(source)
    shared_changes, own_changes = givens_of(changes, parsed)
    own = {name: [*givens, *own_changes.get(name, ())] for name, givens in parsed.parts.items()}
    findings = list(_out_of_place(parsed))
    places = {"": [*parsed.top, *shared_changes], **own}
    authors = the_authors(given for givens in places.values() for given in givens)
    parsed = replace(parsed, top=[given for given in parsed.top if given not in authors])
    shared_changes = [given for given in shared_changes if given not in authors]
    own = {name: [given for given in givens if given not in authors] for name, givens in own.items()}
    if not own:
        givens = list(described([*parsed.top, *shared_changes]))
        parts = {"main": read_part("main", givens, Setting(file, parsed.commas, References({}, ())))}
        findings += parts["main"].draft.idle
    else:
        parts = _read_parts(parsed, own, shared_changes, file)
        findings += _idle_wherever_they_apply(parts, {given.path for given in (*parsed.top, *shared_changes)})
    findings[:0] = (finding for part in parts.values() for finding in part.draft.faults)
    lines = AuthorsLines({name: part.case for name, part in parts.items()}, source.beside)
    for place, givens in places.items() if not findings else ():
        for given in (given for given in givens if given in authors):
            lines.read(given, place)
    findings += lines.findings
    cases = {name: replace(part.case, authored=lines.parts[name]) for name, part in parts.items()}
    texts = _texts_of_the_whole(parsed, parts, findings)
    varied = () if findings else tuple(_varied(parsed, parts, findings))
    if findings or source.unreadable:
        findings += (finding for part in parts.values() for finding in unknown_options(part))
    return Attempt(Reading(file, texts, cases, varied, source.heading, bool(own), lines.whole), parts, findings)


def _out_of_place(parsed: Parsed) -> Iterator[Finding]:
    for given in parsed.top if parsed.parts else ():
        if given.is_a_working:
            error = ProblemError(
                "a working belongs to one part", "Move it under [parts.NAME]", "working", code="misplaced"
            )
            yield Finding(error, given)
        if isinstance(given, InTable) and given.table in NOT_INHERITED:
            remedy = f"Move it under [parts.NAME.{given.table}]"
            yield Finding(ProblemError("parts do not inherit this table", remedy, given.table, code="misplaced"), given)
    for name, givens in parsed.parts.items():
        for given in givens:
            if (table := given.path[2].casefold() if given.path[2:] else "") in ("parts", "vary"):
                error = ProblemError(
                    "this table belongs at the top level", f"Write [{table}]", table, name, code="misplaced"
                )
                yield Finding(error, given)


def _is_inherited(given: Given) -> bool:
    if isinstance(given, InTable):
        return given.table not in NOT_INHERITED
    return given.key.casefold() not in TEXTS


def _read_parts(parsed: Parsed, own: Mapping[str, list[Given]], changes: list[Given], file: str) -> dict[str, ReadPart]:
    shared = [*filter(_is_inherited, parsed.top), *changes]
    words = {name: {word for given in (*shared, *givens) for word in given.words} for name, givens in own.items()}
    used_by_some = keys_in_use(shared, set().union(*words.values()))
    has_an_unknown = any(_marks_an_unknown(given) for givens in (shared, *own.values()) for given in givens)
    parts, earlier = dict[str, ReadPart](), dict[str, EarlierPart]()
    for name, givens in own.items():
        unsure = used_by_some - keys_in_use(shared, words[name])
        lines = sorted(
            [*shared, *(given for given in givens if given.key.casefold() != "parts")], key=lambda given: given.level
        )
        setting = Setting(file, parsed.commas, References(earlier, own), unsure, set(shared) if has_an_unknown else ())
        parts[name] = part = read_part(name, list(described(lines)), setting)
        if setting.on_offer and not part.case.unknowns and _lacks_one_main_input(part.case):
            parts[name] = part = read_part(name, list(described(lines)), replace(setting, on_offer=()))
        parts[name] = part = _with_cautions(part, _two_meanings(part, unsure))
        earlier[name] = EarlierPart(part.case)
    first = next(iter(parts))
    parts[first] = _with_cautions(parts[first], _overridden(parts))
    return parts


def _marks_an_unknown(given: Given) -> bool:
    is_a_result = given.key in NAMES and NAMES[given.key].role == "result"
    return "'?'" in repr(given.raw) and not is_a_result and not isinstance(given, InTable)


def _lacks_one_main_input(case: Case) -> bool:
    """Then a given result would fix that input, as it does in a file of this part alone."""
    return case.is_along_tube and sum(not any(map(case.gives, names)) for names in _MAIN_INPUTS) == 1


def _with_cautions(part: ReadPart, cautions: Iterator[Caution]) -> ReadPart:
    return replace(part, case=replace(part.case, cautions=(*part.case.cautions, *cautions)))


def _two_meanings(part: ReadPart, unsure: set[Given]) -> Iterator[Caution]:
    """A shared line is a parameter where a formula uses its key, and may be a quantity in the other parts."""
    for given, entry in part.names.items():
        is_renamed = not entry.is_own and entry.name.casefold() != given.spelled.casefold()
        if given in unsure and is_renamed and entry.name in part.case.typed and entry.name in ALL:
            message = f"In this part {given.key} is the {ALL[entry.name].meaning}, and in another it is a parameter."
            yield Caution("two-meanings", f"{message} If this part has no use for it, move it there.", (entry.name,))


def _overridden(parts: Mapping[str, ReadPart]) -> Iterator[Caution]:
    """Adding a part b to a file makes the whole file that one part, and the first answer is then gone."""
    gone = [
        {
            given.path: given
            for given, new in part.displaced.items()
            if given.level == TOP and new is not given and new.level < CHANGE
        }
        for part in parts.values()
    ]
    held = {given.path for part in parts.values() for given in part.names}
    lost = [given for path, given in gone[0].items() if path not in held and all(path in each for each in gone)]
    if lost:
        free = next(name for name in ("a", "first", *(f"a{n}" for n in range(len(parts) + 1))) if name not in parts)
        keys = listing([shorten(given.key) for given in lost[:10]])
        message = f"Every part replaces the {keys} that is given above the parts, so no part uses it. "
        message += f"To solve with it too, put the line [parts.{free}] before the first part."
        yield Caution("overridden", message, lines=tuple(number for given in lost for number in given.line_numbers))


def _idle_wherever_they_apply(parts: Mapping[str, ReadPart], shared: set[tuple[str, ...]]) -> Iterator[Finding]:
    """A part's own idle line is refused. A shared one is, if it serves no part."""
    idle_in: dict[tuple[str, ...], dict[str, Finding]] = {}
    for name, part in parts.items():
        for finding in part.draft.idle:
            if finding.given and finding.given.path in shared:
                idle_in.setdefault(finding.given.path, {}).setdefault(name, finding)
            elif finding.given and finding.given.path:
                yield finding
    held = {name: {given.path for given in part.names} for name, part in parts.items()}
    serving = {origin.path for part in parts.values() for origin in part.case.origins.values()}
    for path, findings in idle_in.items():
        if path not in serving and all(name in findings for name in parts if path in held[name]):
            yield next(iter(findings.values()))


def _texts_of_the_whole(parsed: Parsed, parts: Mapping[str, ReadPart], findings: list[Finding]) -> dict[str, str]:
    if not parsed.parts:
        return dict(parts["main"].case.texts)
    texts = {}
    for given in (given for given in parsed.top if not given.name and given.key.casefold() in TEXTS):
        try:
            texts[given.key.casefold()] = restore_backslashes(as_words(given.raw))
        except ProblemError as error:
            findings.append(Finding(error.at(key=given.key), given))
    if "statement" in texts:
        texts["statement"] = with_standard_quotations(texts["statement"], next(iter(parts.values())).draft)
    return texts


def _varied(parsed: Parsed, parts: Mapping[str, ReadPart], findings: list[Finding]) -> Iterator[tuple[Axis, Kind]]:
    """The entries of [vary], each read against the first part that has its input."""
    names = set()
    for given in (given for given in parsed.top if isinstance(given, InTable) and given.table == "vary"):
        refusals = []
        for part in parts.values():
            try:
                axis = read_axis(part.case, "vary", name_in_a_table(given.key, part.case, part.draft), given.raw)
                if axis.name in names:
                    raise ProblemError(
                        "one input is listed under two names", "Keep one of the two", key="vary", code="given-twice"
                    )
            except ProblemError as refusal:
                refusals.append(refusal)
            else:
                names.add(axis.name)
                yield axis, part.case.kind(axis.name)
                break
        else:
            findings.append(Finding(refusals[0], given))
