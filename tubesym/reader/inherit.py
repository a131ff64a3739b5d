"""Which lines a part has. Its own line displaces every inherited line that says the same thing, in any spelling."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from ..physics.correlations import CORRELATIONS
from ..quantities.spelling import phrase_of, standard_name
from ..quantities.table import ALL, members, rivals
from .draft import Entry
from .parse import CHANGE, Given, InTable
from .resolve.differences import terms_of
from .resolve.own_names import keys_in_use
from .resolve.stage import Resolved, resolve
from .resolve.streams import STATED_SIDES

_OF_A_LAYER = re.compile(r"(k_|thickness_|radius|diameter)\d+")
_OUTLETS = {"Tmo", "dT_rise", "dT_drop"}
_OF_THE_WORD = {"flux": {"flux", "qprime", "generation"}, "temperature": {"Ts", "Touter", "steam_pressure"}}
_SHAPES = {"circular": "D", "annular": "Di", "square": "width", "rectangular": "width", "triangular": "triangle_side"}
_STANDS_FOR = {"D_pipe": "D", "r_pipe": "D", "D_fuel": "Di", "r_fuel": "Di", "side": "width"}


def _input_of(entry: Entry) -> str:
    """The standard input that an entry gives, or helps to give."""
    if (terms := terms_of(entry.name)) and "Ts" in terms and {"Tm", "Tmi"} & set(terms):
        return "Ts"
    if entry.name == "shape":
        return _SHAPES.get(entry.text, "")
    if entry.name in ALL and entry.name not in _STANDS_FOR:
        return ALL[entry.name].sets or entry.name
    return _STANDS_FOR.get(entry.name, entry.name)


def _is_laminar(entry: Entry) -> bool | None:
    """The regime that an option states, if it states one."""
    text = entry.text.casefold()
    if entry.name == "correlation":
        return CORRELATIONS[text].is_laminar if text in CORRELATIONS else None
    return text == "laminar" if entry.name in ("regime", "friction") else None


def _displaces(new: Entry, old: Entry, with_values: Collection[str]) -> bool:
    """Does `new`, which stands lower, say what `old` says? The part gives values for the names `with_values`."""
    if new.is_own or old.is_own:
        return new.name == old.name
    pair, ours, theirs = {new.name, old.name}, _input_of(new), _input_of(old)
    if new.name == old.name or (new.name in ALL and old.name in ALL[new.name].replaces):
        return old.name != "t_pipe" or new.name == "t_pipe" or "D" in with_values or "radius" in with_values
    if "wall" in pair:
        word, other = (new, theirs) if new.name == "wall" else (old, ours)
        return other in members("wall condition") - _OF_THE_WORD[word.text]
    if "regime" in pair and None not in (regimes := {_is_laminar(new), _is_laminar(old)}):
        return len(regimes) == 2
    if "layers" in pair:
        return new.name == "layers" and bool(_OF_A_LAYER.fullmatch(old.name))
    if pair == {"mu", "nu"}:  # with no density, each tells something that the other does not
        return not {"rho", "SG", "fluid"}.isdisjoint(with_values)
    if pair <= _OUTLETS:
        return "Tmi" in with_values
    if pair == {"V", "still"} or theirs in rivals(ours):
        return True
    if pair & {"D_pipe", "r_pipe"}:  # two of the bore, the outside size and the thickness give the third
        return ours == theirs and old.name in ("D_pipe", "r_pipe") and "t_pipe" in with_values
    if pair & {"D_fuel", "r_fuel"}:
        return ours == theirs and "t_clad" in with_values
    if "shape" in pair:
        return False
    return ours == theirs or (old.name == "side" and new.name == "height") or (new.name, old.name) == ("side", "height")


def _displaced(entries: Sequence[Entry]) -> Iterator[tuple[Given, Given]]:
    """Each line that gives way, and the one to which it does."""
    with_values = {entry.name for entry in entries if not entry.is_own and not entry.given.is_unknown}
    lowest = min((entry.given.level for entry in entries), default=0)
    by_name: dict[str, list[Entry]] = {}
    for entry in entries:
        by_name.setdefault(entry.name, []).append(entry)
    standard = [
        entry for entry in entries if entry.name in ALL or terms_of(entry.name) or _OF_A_LAYER.match(entry.name)
    ]
    for new in (entry for entry in entries if entry.given.level > lowest):
        is_standard = new.name in ALL or terms_of(new.name)
        for old in (*by_name[new.name], *(standard if is_standard else ())):
            if old.given.level < new.given.level and _displaces(new, old, with_values):
                yield old.given, new.given
                if old.name == new.name and new.name in ("fluid", "outer_fluid") and old.text != new.text:
                    yield from ((each, new.given) for each in _of_the_fluid(old, new, standard))


def _of_the_fluid(old: Entry, new: Entry, entries: Sequence[Entry]) -> Iterator[Given]:
    """The inherited lines that name a fluid which the part replaces, as `h_water` does."""
    for entry in entries:
        fluid = phrase_of(entry.given.key).fluid
        is_named = fluid not in ("", "fluid") and fluid in old.text.casefold() and fluid not in new.text.casefold()
        if is_named and entry.given.level < new.given.level:
            yield entry.given


def _under_the_same_key(givens: Sequence[Given], names: Mapping[Given, str]) -> Iterator[tuple[Given, Given]]:
    """A key that is typed again displaces itself, unless it then names something else, as `q` or `flow` may."""
    last: dict[tuple[str, str], list[Given]] = {}
    for given in givens:
        table = given.table if isinstance(given, InTable) else ""
        last.setdefault((table, given.spelled), []).append(given)
    for *earlier, new in last.values():
        for old in (old for old in earlier if old.level < new.level):
            is_a_qualifier = old.name in ("still", "cross_section")  # which a line says only beside something else
            if is_a_qualifier or names.get(old) == names.get(new) or old not in names or new not in names:
                yield old, new


def _named_changes(givens: Sequence[Given], unsure: Collection[Given]) -> dict[Given, str]:
    """A change may use the file's key, or the name that the file's key stands for."""
    changes = [given for given in givens if given.level >= CHANGE and not given.name]
    if not changes:
        return {}
    found = {}
    files = [given for given in givens if given.level < CHANGE or given.name in STATED_SIDES]  # as they will stand
    for entry in resolve(files, unsure, {}).entries:
        for change in changes if not entry.is_own and entry.name in ALL and not entry.given.name else ():
            has_other_unit = change.has_unit and change.dimension != ALL[entry.name].kind.dimension
            if (
                change.key == entry.given.key or entry.name in (change.key, standard_name(change.key))
            ) and not has_other_unit:
                found[change] = entry.name
    return found


def inherit(givens: Sequence[Given], unsure: Collection[Given]) -> tuple[list[Given], Resolved, dict[Given, Given]]:
    """The lines that hold, what they are, and the line to which each of the others gave way."""
    named = _named_changes(givens, unsure)
    together = resolve(givens, unsure, named)
    names = {entry.given: entry.name for entry in together.entries}
    same_key = dict(_under_the_same_key(givens, names))
    rivalled = dict(_displaced([entry for entry in together.entries if entry.given not in same_key]))
    gone = rivalled | same_key
    if not gone:
        return list(givens), together, {}
    words = {word for given in givens if given not in gone for word in given.words}
    for given in keys_in_use(list(rivalled), words):  # a formula still needs it
        if names[given] != names.get(gone[given]):
            del gone[given]
    words = {word for given in givens if given not in gone for word in given.words}
    orphans = keys_in_use(givens, {word for given in gone for word in given.words}) - keys_in_use(givens, words)
    parameters = {entry.given for entry in together.entries if entry.is_own}
    lowest = min(given.level for given in gone.values())
    gone |= {given: given for given in orphans & parameters if given.level < lowest}
    kept = _in_the_places_of_the_displaced(givens, gone, names)
    alone = resolve(kept, [given for given in unsure if given not in gone], named)
    symbols = {word: name for word, name in together.renamed.items() if any(given.key == word for given in gone)}
    return kept, replace(alone, renamed=symbols | alone.renamed), gone


def _in_the_places_of_the_displaced(
    givens: Sequence[Given], gone: Mapping[Given, Given], names: Mapping[Given, str]
) -> list[Given]:
    """The lines that are kept. One that gives an inherited name anew takes that name's place in the order."""
    successors = (
        gone[given] if given in gone and names.get(given) == names.get(gone[given]) else given for given in givens
    )
    return [given for given in dict.fromkeys(successors) if given not in gone]
