"""The symbol that is printed for a name."""

import re

from ...problem.case import Case
from .nodes import Letter

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega "  # noqa: SIM905
        "Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩ",
        strict=True,
    )
)
_GREEK_START = re.compile(f"({'|'.join(sorted(GREEK, key=len, reverse=True))})(?![a-z])")
_DIFFERENCE_START = re.compile(r"dT(?![a-z]{4})")
_SUBSCRIPTED = re.compile(r"[A-Za-z](_\w+|\d+|[a-z]\d*)|[TLDqhx](ref|max|min|in|out|avg|amb)\d*")
_ACCENTS = {".": "dot", "-": "bar"}


_OF_THE_WALL = ("Ts_given", "flux_given", "qprime_given")


def _from_look(look: str) -> Letter:
    """A look is a base, then any marks for an accent or primes, then `_` and the subscript."""
    base, _, subscript = look.partition("_")
    return Letter(base.rstrip(".-'"), _ACCENTS.get(base[-1], ""), base.count("'"), subscript)


def _with_subscript(base: str, rest_of_name: str) -> Letter:
    return Letter(base, subscript=rest_of_name.strip("_").replace("_", ","))


def letter(case: Case, name: str) -> Letter:
    """The book's symbol for a standard name. The user's `q0` is q₀, `Tref` is T_ref and `alpha` is α."""
    if "_" in (typed := case.as_typed(name)) and typed != name:
        return plain_letter(typed)
    if look := case.entry(name.removesuffix("_given") if name in _OF_THE_WALL else name).look:
        return _from_look(look)
    return plain_letter(name)


def plain_letter(name: str) -> Letter:
    if greek := _GREEK_START.match(name):
        return _with_subscript(GREEK[greek[0]], name[greek.end() :])
    if _DIFFERENCE_START.match(name):
        return _with_subscript("ΔT", name[2:])
    if len(name) == 1 or _SUBSCRIPTED.fullmatch(name):
        return _with_subscript(name[0], name[1:])
    return Letter(name)
