"""The equations of a part with no solution along the tube: those of a whole tube, restated for one place in it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import sympy as sp

from ..errors import ProblemError
from ..maths.evaluate import Array
from ..maths.symbols import Expr, Tm, Ts, names_in, substitute
from ..physics import circuit
from ..physics.ducts import Duct
from ..physics.relations import Option, Relation, Requirement, Statement, define, s
from ..physics.walls import Wall, WallLaw
from ..problem.case import Case
from ..problem.display import PLACEHOLDER
from .balance import CAPACITY
from .marching.surface import surface

_ON_THE_HEIGHT = ("Ra", "ho")  # on a vertical pipe these rest on all of L, even for a unit of its length
_OF_A_WHOLE_TUBE = ("UA", "NTU", "dTlm", "Tm_mean", "Ts_mean")


def refuse_what_needs_a_tube(case: Case) -> None:
    remedy = "Give Tmi, L and a wall condition in place of Tm, or give one value"
    if not case.gives("Tm"):
        remedy = "Give a wall condition, such as flux or Ts, or give one value"
    for key, segments in case.profiles.items():
        if len(segments) > 1 or segments[0].until != s.L or segments[0].value.has(s.x):
            raise ProblemError("it varies along the tube, and this part has no solution along it", remedy, key=key)
    for key in (key for key, probe in case.probes.items() if probe.profile != "T_across"):
        remedy = "Give Tmi, L and a wall condition; or with Tm, leave the position out"
        raise ProblemError("this part has no solution along the tube", remedy, key=key)
    if case.gives("fluid") and not any(map(case.gives, ("Tm", "Tmi", "Tprops"))):
        raise ProblemError("its properties need a temperature", 'Give one, such as Tm = "20 °C"', key="fluid")


def _restated(statement: Statement, names: Mapping[str, Expr]) -> Statement:
    """The statement with these names replaced, in its formulas and in its words."""

    def renamed(name: str) -> str:
        return str(names.get(name, name))

    def reworded(text: str) -> str:
        return PLACEHOLDER.sub(lambda match: f"{{{match[1]}{renamed(match[2])}}}", text)

    def changed(option: Option) -> Option:
        option = replace(option, why=reworded(option.why), when=substitute(option.when, names))
        if option.expr is None:
            return replace(option, inputs=tuple(map(renamed, option.inputs)))
        return replace(option, expr=substitute(option.expr, names))

    if isinstance(statement, Requirement):
        cause = reworded(statement.cause).replace("enters at", "is at")
        remedy = statement.remedy.replace("Tmi", renamed("Tmi"))
        return Requirement(substitute(statement.holds, names), statement.key, cause, remedy)
    guess = statement.guess
    if guess is not None:
        guess = substitute(guess, names)
    return Relation(statement.name, tuple(map(changed, statement.options)), guess)


def at_one_temperature(case: Case, statements: Iterable[Statement]) -> Iterator[Statement]:
    """The statements for a fluid that has one temperature, and a wall that has one too."""
    fluid = s.Tmi
    if case.gives("Tm"):
        fluid = Tm
    names = {"Tmi": fluid, "Ts_mean": Ts, "Ts_min": Ts}
    yield define("Tm_mean", fluid)
    for statement in statements:
        if isinstance(statement, Requirement) or statement.name not in _OF_A_WHOLE_TUBE:
            yield _restated(statement, names)


def heat_flow(case: Case, duct: Duct, wall: Wall) -> Iterator[Statement]:
    """The heat that crosses the wall at this section, and what it does to the fluid."""
    # With one surface temperature, the radiation coefficient at that temperature is no approximation.
    case = replace(case, options={**case.options, "radiation": "linearized"})
    for statement in wall.statements(case):
        if isinstance(statement, Relation) and statement.name in _ON_THE_HEIGHT:
            yield statement
        else:
            yield _restated(statement, {"L": sp.S.One, "Tm_mean": Tm})
    stated = wall.segments(case)[0].value
    law = wall.law(case, circuit.inside_coefficient(case), stated)
    if wall.sets_flux:
        yield from _supplied(case, duct, wall.key, stated, law)
    elif wall.has_circuit and not case.gives("U") and not circuit.is_bare(case):
        yield from _through_the_circuit(case, duct, stated)
    elif case.gives("U"):
        yield define("flux", s.U * (stated - Tm), "The overall coefficient gives the flux:")
        yield from (_per_length(duct), _wall_by_newton(case))
    else:
        if stated != Ts:
            yield define("Ts", stated, "The wall is at")
        yield define("flux", s.h * (Ts - Tm), "By Newton's law of cooling, the flux is")
        yield _per_length(duct)
    yield define("q_trial", s.flux, guess=sp.S.One)
    yield define("dTdx", s.qprime / CAPACITY, "By the energy balance, the fluid's temperature changes at")
    yield define("q", s.qprime * s.L, "If this rate holds all along the tube, the heat rate is")


def _per_length(duct: Duct) -> Relation:
    return define("qprime", s.flux * duct.perimeter, "Per unit of length, the heat into the fluid is")


def _per_area(duct: Duct) -> Relation:
    return define("flux", s.qprime / duct.perimeter, "The flux at the wetted surface is")


def _wall_by_newton(case: Case) -> Relation:
    if not case.has_inside_film:
        return define("Ts", Tm, "With no inside film, the wall is at")
    return define("Ts", Tm + s.flux / s.h, "By Newton's law of cooling, the wall is at")


def _through_the_circuit(case: Case, duct: Duct, drive: Expr) -> Iterator[Relation]:
    yield define("qprime", (drive - Tm) / s.R_total, "Per unit of length, the circuit carries into the fluid")
    yield define("q_mean", s.qprime)
    yield _per_area(duct)
    yield _wall_by_newton(case)
    yield define("Touter", s.Touter_mean, "The outside of the wall is at")


def _supplied(case: Case, duct: Duct, key: str, stated: Expr, law: WallLaw) -> Iterator[Statement]:
    if stated != s[key]:
        yield define(key, stated, "The fluid takes up the mean," if key in case.across else "The problem states")
    if key == "generation":
        yield define("qprime", s.generation * s.area_source, "All the heat that is generated reaches the fluid:")
    if key == "flux":
        yield _per_length(duct)
    else:
        yield _per_area(duct)
    if not stated.has(Ts) or not case.has_inside_film:
        yield _wall_by_newton(case)
    elif law.Ts is not None:
        yield define("Ts", law.Ts, "Convection removes what is supplied when the wall is at")
        cause = "it grows with Ts faster than convection does, so the wall has no steady temperature"
        yield Requirement(s.h > law.feedback, key, cause, "Raise h, or check the formula")
    else:
        inputs = tuple(sorted((names_in(law.flux) | {"h", "Tm"}) - {"Ts"}))
        why = "The wall settles at the first temperature, from {Tm}, at which convection removes what is supplied:"
        compute = partial(_wall_in_balance, law, inputs)
        yield Relation("Ts", (Option(None, why, compute=compute, inputs=inputs, equation=(s.h * (Ts - Tm), law.flux)),))


def _wall_in_balance(law: WallLaw, names: tuple[str, ...], *inputs: Array) -> Array:
    values = dict(zip(names, np.broadcast_arrays(*inputs), strict=True))
    return surface(law, values, np.asarray(np.nan), np.array(values["Tm"], dtype=float))[0]
