"""The ways in which a statement may be meant: what its names stand for, and the units of its bare numbers."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, product

from ..errors import ProblemError, shorten
from ..quantities.spelling import ascii_name
from ..quantities.suggestions import suggestion
from ..quantities.units import Unit
from ..result.working import Chain, Term
from .arithmetic import System, systems_for
from .grammar import chains_of
from .vocabulary import Vocabulary

_CONSTANT = re.compile(r"[A-CKa-c]_?\d?|const(?:ant)?|any constant")
_ANY_CONSTANT = Term("name", text="any constant")  # that an integral without limits leaves open
_AT_POINTS = {("Tm(x)", "L"): "Tmo", ("Tm(x)", "0"): "Tmi", ("Ts(x)", "L"): "Tso", ("Ts(x)", "0"): "Tsi"}
_AT_POINTS[("Ts(x)", "x_max")] = "Ts_max"
_MOST_MEANINGS = 24  # combinations that are tried for one statement

_Use = tuple[str, bool]  # a name as it was typed, and whether a position follows it


@dataclass(frozen=True, eq=False)
class Reading:
    chain: Chain  # whose names are meanings
    system: System
    unit: Unit | None = None  # that of the sides with bare numbers, if it is not the system's
    is_temperature: bool = False
    defines: Term | None = None  # the name that the statement gives to the sides of `chain`
    constant: str = ""  # of integration, which may have whatever value makes a link hold
    position: Term | None = None  # the one x at which it is said to hold


def _uses(term: Term, bound: frozenset[str] = frozenset()) -> Iterator[_Use]:
    if term.op in ("name", "at") and term.text not in bound:
        yield term.text, term.op == "at"
    for index, argument in enumerate(term.args):
        yield from _uses(argument, bound | {term.text} if term.op == "integral" and not index else bound)


def _meant(term: Term, meanings: Mapping[_Use, str], vocabulary: Vocabulary) -> Term:
    if term.op == "integral":
        profiles = [each for each in vocabulary.meanings(term.text) if each.endswith("(x)")]
        variable = profiles[0] if profiles else "x" if term.text == vocabulary.position else term.text
        integrand = _meant(term.args[0], {**meanings, (term.text, False): variable}, vocabulary)
        ends = (_meant(end, meanings, vocabulary) for end in term.args[1:])
        return Term("integral", (integrand, *ends), variable, typed=term.text)
    arguments = tuple(_meant(argument, meanings, vocabulary) for argument in term.args)
    if term.op not in ("name", "at"):
        return term._replace(args=arguments)
    meaning = meanings[term.text, term.op == "at"]
    if arguments and (point := _AT_POINTS.get((meaning, arguments[0].text))):
        return Term("name", text=point, typed=str(term))
    return Term(term.op, arguments, meaning, typed=term.text)


def plainly_meant(formula: str, vocabulary: Vocabulary) -> Term:
    [term] = next(chains_of(formula, vocabulary)).sides
    return _meant(term, {use: _candidates(use, vocabulary)[0] for use in _uses(term)}, vocabulary)


def _candidates(use: _Use, vocabulary: Vocabulary) -> list[str]:
    return vocabulary.meanings_at_a_point(use[0]) if use[1] else vocabulary.meanings(use[0])


def _with_a_constant(chain: Chain) -> Chain:
    is_open = any(term.op == "integral" and len(term.args) == 1 for side in chain.sides for term in side.walk())
    if not is_open or any(_CONSTANT.fullmatch(term.text) for side in chain.sides for term in side.walk()):
        return chain
    first, *others = chain.sides
    return Chain(
        (first, *(Term("+", (side, _ANY_CONSTANT)) if index == 0 else side for index, side in enumerate(others))),
        chain.signs,
    )


def _in_each_unit(chain: Chain, vocabulary: Vocabulary, defines: Term | None, constant: str) -> Iterator[Reading]:
    kinds = (vocabulary.kind(side.text) for side in chain.sides if side.op in ("name", "at"))
    is_temperature = any(kind is not None and kind.absolute for kind in kinds)
    last = [side.value.unit for side in chain.sides if side.is_an_amount and side.value and side.value.unit_text]
    has_bare_numbers = any(has_a_bare_number(side) and not side.is_an_amount for side in chain.sides)
    for unit in (None, *last[: int(has_bare_numbers)]):
        for system in systems_for(vocabulary.case):
            yield Reading(chain, system, unit, is_temperature, defines, constant)


def has_a_bare_number(term: Term) -> bool:
    if term.value is not None:
        return not term.value.unit_text
    return any(map(has_a_bare_number, term.args[: 1 if term.op == "^" else None]))


def _readings(chain: Chain, vocabulary: Vocabulary, defines: Term | None) -> Iterator[Reading]:
    candidates = {use: _candidates(use, vocabulary) for side in chain.sides for use in _uses(side)}
    units = {side.value.unit.dimension for side in chain.sides if side.value and side.value.unit_text}
    for (name, _), found in candidates.items():
        if name in found:  # a standard name has another meaning only where its unit says so, but for q as the flux
            kinds = {each: vocabulary.kind(each) for each in found}
            found[:] = [
                each
                for each, kind in kinds.items()
                if each.lstrip("-") in (name, "flux", "flux(x)") or (kind and kind.dimension in units)
            ]
    undefined = [use for use in candidates if not candidates[use]]
    constants = [name for name, _ in candidates if ascii_name(name) in vocabulary.constants]
    if strangers := [name for name, _ in undefined if not _CONSTANT.fullmatch(name) or len(undefined) > 1 or defines]:
        hint = suggestion(strangers[0], [*vocabulary.worked.values, *vocabulary.own])
        raise ProblemError(f"{shorten(strangers[0])} is not defined", f"{hint}Define it on an earlier line")
    candidates |= {use: [use[0]] for use in undefined}
    constant = next(iter([*(name for name, _ in undefined), *constants]), "")
    for chosen in islice(product(*candidates.values()), _MOST_MEANINGS):
        meanings = dict(zip(candidates, chosen, strict=True))
        sides = tuple(_meant(side, meanings, vocabulary) for side in chain.sides)
        yield from _in_each_unit(Chain(sides, chain.signs), vocabulary, defines, constant)


def readings_of(chain: Chain, vocabulary: Vocabulary, as_a_definition: bool = False) -> Iterator[Reading]:
    """A name that stands alone at either end, and has no meaning yet, is defined by the rest."""
    for end, rest in ((0, slice(1, None)), (-1, slice(None, -1))):
        name = chain.sides[end]
        is_new = not vocabulary.knows(name.text) or (as_a_definition and not end)
        if name.is_a_name and is_new and chain.signs[end] in "=≈":
            return _readings(Chain(chain.sides[rest], chain.signs[rest]), vocabulary, name)
    return _readings(_with_a_constant(chain), vocabulary, None)
