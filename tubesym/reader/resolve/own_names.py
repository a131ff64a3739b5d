"""The file's own names: the keys that its formulas use. This is the one place that tells them from standard ones."""

import re
from collections.abc import Collection, Sequence

from ...quantities.spelling import phrase_of, quantities_called, readings, standard_name
from ...quantities.suggestions import forgiving_case
from ...quantities.table import ALL, LATER_NAMES, MEASURES, NAMES, OF_A_SECOND_STREAM, PROFILES, members, rivals
from ..parse import CHANGE, Given
from .neighbours import Neighbours, standard_key, suiting, suits
from .rules import has_cross_flow

# Format 1 knew these only as results, so a parameter such as `F` or `d_outer` never stands for one of them.
_LATER_INPUTS = ("Re", "f", "D_outer", "Tm")
_MAIN_INPUTS = frozenset({"L", "D", "Tmi", *members("flow rate")})  # no problem has numbers without them
_OPEN = (*PROFILES, "Nu")  # their formulas have always been free to hold names that the problem does not define
_GROUPS = ("Re", "Pr", "f")


def keys_in_use(givens: Sequence[Given], words: Collection[str]) -> set[Given]:
    """Those whose keys are among these words of formulas. Formulas forgive letter case."""
    by_folded: dict[str, list[str]] = {}
    for given in givens:
        by_folded.setdefault(given.spelled.casefold(), []).append(given.spelled)
    loose = (word for word in words if word not in NAMES or word in LATER_NAMES)
    meant = {*words, *(forgiving_case(word, by_folded.get(word.casefold(), ())) for word in loose)}
    return {given for given in givens if not given.name and (given.spelled in meant or given.key in meant)}


def plain_name(given: Given) -> str:
    """A parameter's name, with a p for each prime: `q'_max` is `qp_max`."""
    return re.sub("['′’]", "p", given.spelled.replace("″", "pp"))


class OwnNames:
    """Of one part. `names` has the standard meaning of each used key that has one; the other used keys are own."""

    def __init__(self, givens: Sequence[Given], results: Sequence[Given], unsure: Collection[Given]) -> None:
        """The `unsure` lines may be there only for another part, and show nothing about this one."""
        self._in_inputs = {word for given in givens if not _is_a_later_list(given) for word in given.words}
        positions = {"r", "y"} - {given.key for given in givens}
        self._across = {word for given in givens if given.words & positions for word in given.words}
        self._only_across = self._across.difference(*(given.words for given in givens if not given.words & positions))
        self.defined = {result.spelled for result in results}
        self.words = self._in_inputs.union(*(each.words for each in (*results, *filter(_is_a_limit, givens))))
        self.used = keys_in_use(givens, self.words | self.defined)
        self._only_in_results = self.used - keys_in_use(givens, self._in_inputs | self.defined)
        self.part = part = Neighbours(givens, set(givens) - self.used)
        spare = {given: name for given, name in part.seen.items() if given not in self.used and given not in unsure}
        self._shows_later_names = not LATER_NAMES.isdisjoint(spare.values())
        self.shows_book_names = self._shows_later_names or any(
            name in ALL and name != standard_key(given.spelled) and name != given.name for given, name in spare.items()
        )
        self.names = {given: name for given in givens if given in self.used and (name := self._standard_name(given))}

    def _standard_name(self, given: Given) -> str | None:
        spelled = given.spelled
        if spelled in self.defined:
            return None
        if spelled in self._only_across and spelled in MEASURES and suits(given, MEASURES[spelled].kind):
            return spelled
        if spelled in self._across and spelled in LATER_NAMES and spelled in NAMES and NAMES[spelled].role == "result":
            return None  # a constant of the profile, as u_max is
        if spelled in LATER_NAMES:
            return (
                spelled if self._shows_later_names and spelled in NAMES and suits(given, NAMES[spelled].kind) else None
            )
        if spelled == "V" and not has_cross_flow(self.part, given) and self._is_free(given, "um"):
            return "um"
        if spelled in NAMES or standard_key(spelled) == spelled:
            return spelled
        if look_alike := standard_key(spelled):  # such as d
            is_first = look_alike not in LATER_NAMES and look_alike not in _LATER_INPUTS
            is_sought = given.is_unknown and look_alike not in ("L", "D")
            return look_alike if is_first and not is_sought and self._is_free(given, look_alike) else None
        name = standard_name(given.key)
        if name in NAMES and name not in ("Di", "Do") and (self.shows_book_names or name in _MAIN_INPUTS):
            return name if self._is_free(given, name) else None
        found = suiting(quantities_called(phrase_of(given.key).words), given)
        if given in self._only_in_results and len(spelled) > 2 and len(found) == 1 and found[0] in MEASURES:
            is_taken = self.part.has(*filter(None, [MEASURES[found[0]].sets])) or found[0] in self.defined
            return None if is_taken or phrase_of(given.key).fluid else found[0]
        return None

    def _is_free(self, given: Given, name: str) -> bool:
        """May this line stand for that input? It may if its unit suits, and no other line gives it or a rival."""
        if name not in NAMES or NAMES[name].role == "result" or not suits(given, NAMES[name].kind):
            return False
        taken = {name, *rivals(name)}
        others = (other for other in self.part.givens if other is not given and other.level < CHANGE)
        return not any(self.part.seen[other] in taken and not self._is_later_and_used(other) for other in others)

    def _is_later_and_used(self, given: Given) -> bool:
        return given in self.used and (given.spelled in LATER_NAMES or given.spelled in _LATER_INPUTS)

    def later_names(self, stated: Collection[str]) -> frozenset[str]:
        """The later standard names that the part takes for something else. It gives the `stated` standard ones."""
        parameters = {given.spelled for given in self.used if given not in self.names} | self.defined
        own = LATER_NAMES & (parameters | self._in_inputs - set(stated))
        if "outer_Tmi" in stated:
            own -= OF_A_SECOND_STREAM - parameters
        return own

    def renamed(self, named: dict[Given, str]) -> dict[str, str]:
        """The standard name for each book's symbol in a formula. `named` has the name of each line."""
        found = {key: name for given, name in self.names.items() for key in (given.key, given.spelled) if key != name}
        own = {given.spelled for given in self.used if given not in self.names} | self.defined
        found |= {
            given.key: plain_name(given)
            for given in self.used
            if given not in self.names and plain_name(given) != given.spelled
        }
        own_folded, stated = {name.casefold() for name in own}, set(named.values())
        for holder, words in [*((named.get(given, ""), given.words) for given in self.part.givens), ("", self.words)]:
            for word in words if holder else words - self._in_inputs:
                if len(word) > 1 and word not in found and word.casefold() not in own_folded and readings(word):
                    name = standard_name(word)
                    if (
                        name != word
                        and name in NAMES
                        and name not in own
                        and self._is_meant(word, name, holder, stated)
                    ):
                        found[word] = name
        return found

    def _is_meant(self, word: str, name: str, holder: str, stated: Collection[str]) -> bool:
        """Does a word that no line defines stand for the standard `name`? Otherwise it is a symbol of the file's."""
        if name == holder:  # as in Ts = T_s
            return False
        if holder not in _OPEN or self.shows_book_names or re.search("[',′″∞]", word):
            return True
        is_local = name in ("Ts", "Tm") and holder in ("flux", "qprime")
        return "_" in word and (name in stated or name in _GROUPS or is_local)


def _is_a_later_list(given: Given) -> bool:
    """A list under a later name, as that of `assume`, holds no formula of format 1."""
    return (given.key == "assume" and isinstance(given.raw, list)) or _is_a_limit(given)


def _is_a_limit(given: Given) -> bool:
    return given.key == "require" and (isinstance(given.raw, list) or bool(re.fullmatch("[^(]*[<>≤≥].*", given.text)))
