"""Read one part, from its own lines and those above the parts. The stages run once each, in the order below."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from ..errors import ProblemError, shorten
from ..physics.choices import unknown_choices
from ..problem.case import Case
from .derive.implied import add_what_is_implied
from .derive.stage import derive
from .draft import Draft, Entry, Finding
from .freeze import freeze
from .inherit import inherit
from .notation.backslashes import restore_backslashes
from .parse import Given, InTable
from .references import References
from .resolve.stage import Resolved
from .validate.idle import set_idle_aside
from .validate.options import read_choices
from .values import ValueReader, as_words


@dataclass(frozen=True)
class Setting:
    """All that a part is told of the rest of its file."""

    file: str
    commas: str
    references: References
    unsure: Collection[Given] = ()  # shared lines that another part's formulas use, and this one's do not
    on_offer: Collection[Given] = ()  # shared lines that may be given results for another part's unknowns


@dataclass(frozen=True)
class ReadPart:
    case: Case  # sound only if the draft has no faults
    draft: Draft
    names: dict[Given, Entry]  # what each line that holds was taken for
    displaced: dict[Given, Given]  # each line that gave way, and the one to which it did


def read_part(name: str, givens: Sequence[Given], setting: Setting) -> ReadPart:
    kept, resolved, displaced = inherit([given for given in givens if not given.is_a_working], setting.unsure)
    draft = _drafted(name, kept, resolved)
    derive(draft, resolved.neighbours, setting.commas)
    setting.references.stand_in(draft)
    reader = ValueReader(draft, setting.commas)
    contents = reader.read_all()
    read_choices(contents)
    add_what_is_implied(reader)
    set_idle_aside(contents, {entry.name for entry in resolved.entries if entry.given in setting.on_offer})
    case = setting.references.attached_to(freeze(contents, setting.file))
    for given in (given for given in givens if given.is_a_working):
        with draft.recording(given.key, given):
            case = replace(case, texts={**case.texts, "working": restore_backslashes(as_words(given.raw))})
    return ReadPart(case, draft, {entry.given: entry for entry in resolved.entries}, displaced)


def _drafted(name: str, kept: Sequence[Given], resolved: Resolved) -> Draft:
    draft = Draft(name, own_names=resolved.own_names, renamed=resolved.renamed)
    for given, error in resolved.faults.items():
        draft.refuse(error, given)
    for entry in resolved.entries:
        if first := draft.entries.get(entry.name):
            _given_twice(draft, entry.given, first.given, entry.name)
            continue
        draft.entries[entry.name] = entry
        if not entry.given.name:
            draft.spellings[entry.given.key] = entry.name
    for given in (given for given in kept if isinstance(given, InTable)):
        if given.table != "results":
            draft.tables.setdefault(given.table, {})[given.key] = given
        elif first := draft.results.get(given.spelled):
            _given_twice(draft, given, first.given, given.spelled)
        else:
            draft.results[given.spelled] = Entry(given.spelled, given, is_own=True)
    return draft


def _given_twice(draft: Draft, given: Given, first: Given, name: str) -> None:
    if given.name and given.name == first.name and given.raw == first.raw:  # two descriptions that agree
        return
    cause = f"{shorten(name)} is given twice"
    if first.key != given.key and name not in (first.key, given.key):
        cause += f", as {shorten(first.key)} and as {shorten(given.key)}"
    error = ProblemError(cause, "Keep one of the two", given.key, code="given-twice")
    draft.faults.append(Finding(error.at(part=draft.name), given, (first,)))


def unknown_options(part: ReadPart) -> list[Finding]:
    """The correlations and fluids that would be refused in solving. They are listed beside any other fault."""
    return [part.draft.finding(error) for error in unknown_choices(part.case.options)]
