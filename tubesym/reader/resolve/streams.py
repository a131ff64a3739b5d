"""The keys of a double pipe, such as `T_hot_in` and `mdot_shell`, and which stream is in the tube."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import ProblemError
from ...quantities.kinds import Dimension
from ...quantities.spelling import letters_of, of_dimension, phrase_of, quantities_called, readings, standard_name
from ...quantities.table import NAMES
from ..parse import Given

_TAGS = {
    **dict.fromkeys(("outer", "annulus", "shell", "jacket"), "outer"),
    **dict.fromkeys(("inner", "pipe"), "inner"),
    **dict.fromkeys(("hot", "h"), "hot"),
    **dict.fromkeys(("cold", "c"), "cold"),
}
_OTHER = {"hot": "cold", "cold": "hot", "inner": "outer", "outer": "inner"}
STATED_SIDES = {"tube_side": "inner", "shell_side": "outer"}
_RUN_TOGETHER = re.compile(r"(t|m|mdot|cp)([hc])(i|o|e|in|out)?")  # as in Thi and cpc
_OF_A_STREAM = ("Tmi", "Tmo", "mdot", "cp", "k", "mu", "Pr", "rho", "nu", "um", "Vdot", "pressure")


class _Tagged(NamedTuple):
    tag: str  # a key of _OTHER
    name: str  # what it would be called for the stream in the tube


def _tagged(key: str, dimension: Dimension | None) -> _Tagged | None:
    words, fluid = phrase_of(key)
    if parts := _RUN_TOGETHER.fullmatch(letters_of(key)):
        words = tuple(filter(None, parts.groups()))
    for word in (word for word in words if word in _TAGS and key not in NAMES and not readings(key)):
        rest = [{"o": "out"}.get(other, other) for other in words if other not in (word, "side")]
        if not rest and fluid == "fluid" and dimension is None:
            return _Tagged(_TAGS[word], "fluid")
        found = [name for name in quantities_called(tuple(sorted(rest))) if name in _OF_A_STREAM]
        if dimension is not None:
            found = of_dimension(found, dimension)
        is_of_the_metal = found == ["k"] and word in ("pipe", "shell", "jacket")
        if len(found) == 1 and not is_of_the_metal:
            return _Tagged(_TAGS[word], found[0])
    return None


class Streams:
    """`givens` are those of one part that no formula uses."""

    def __init__(self, givens: Sequence[Given]) -> None:
        tagged = {given: found for given in givens if not given.name and (found := _tagged(given.key, given.dimension))}
        inlets = {found.tag for found in tagged.values() if found.name == "Tmi"}
        plain = {given.name or standard_name(given.key) for given in givens if given not in tagged}
        self.are_two = bool(plain & {"arrangement", "outer_Tmi"} or (inlets - {"inner"} and len(tagged) > 1))
        placed = []  # of the hot or the cold stream; the last one counts
        if len(streams := inlets & {"hot", "cold"}) == 1:  # the other inlet is given by its standard name
            placed += [(*streams, side) for name, side in (("outer_Tmi", "inner"), ("Tmi", "outer")) if name in plain]
        placed += [(given.text, STATED_SIDES[given.name]) for given in givens if given.name in STATED_SIDES]
        self._sides = {"inner": "inner", "outer": "outer"}
        for stream, side in placed:
            self._sides |= {stream: side, _OTHER[stream]: _OTHER[side]}

    def name_of(self, key: str, dimension: Dimension | None) -> str | None:
        """The standard name, if the key is that of one of two streams."""
        found = _tagged(key, dimension) if self.are_two else None
        if found is None:
            return None
        if found.tag not in self._sides:
            cause = "nothing says whether the hot stream or the cold one is in the tube"
            error = ProblemError(cause, "Add tube side = cold, or tube side = hot", code="no-side")
            raise error.adding(['tube_side = "cold"', 'tube_side = "hot"'])
        if self._sides[found.tag] == "inner":
            return found.name
        if found.name == "fluid" or (f"outer_{found.name}" in NAMES and found.name != "nu"):
            return f"outer_{found.name}"
        remedy = "For that stream give outer_mdot and outer_cp, and with D_shell also outer_mu and outer_k"
        raise ProblemError("this is not used for the stream outside the tube", remedy, code="no-effect")
