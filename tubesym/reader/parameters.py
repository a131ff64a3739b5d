"""The kind of each of the user's own names, from its unit or from the formulas that use it."""

from contextlib import suppress
from typing import NamedTuple

from ..errors import Caution, ProblemError, listing
from ..maths.symbols import Expr, Symbol, names_in, substitute
from ..problem.points import SCALE
from ..problem.scope import at_one_section
from ..quantities.dimensions import DimensionBalance, Unbalanced
from ..quantities.kinds import DIFFERENCE, LENGTH, NUMBER, Dimension, Kind
from ..quantities.table import NAMES, TABULATED, members, numbered
from .contents import Contents
from .notation.formula_units import IN_METRES
from .notation.temperatures import decide, follows_zero


def _standard_kind(name: str, contents: Contents) -> Kind | None:
    if name == "x" or name in contents.coordinates:
        return LENGTH
    if name in contents.probes:
        return NAMES[contents.probes[name].profile].kind
    if row := contents.standard(name):
        return row.kind
    is_own_parameter = name in contents.given and name not in contents.owner
    if not is_own_parameter and (entry := numbered(name)):
        if contents.draft.has("Tm"):
            entry = at_one_section(entry)
        return entry.kind
    return None


class _TypedFormula(NamedTuple):
    key: str
    expr: Expr
    kind: Kind | None  # that it must have, if that is fixed


def velocity_has_unit(contents: Contents) -> bool:
    """Is the velocity profile more than a shape? A factor with no value is a velocity, unless the flow is given."""
    expr = contents.across.get("velocity_profile")
    if expr is None:
        return False
    expr = substitute(expr, {name: each for name, each in contents.definitions.items() if not contents.standard(name)})
    known = {name: value.unit.dimension for name, value in contents.typed.items()}
    known |= {name: kind.dimension for name in names_in(expr) if (kind := _standard_kind(name, contents))}
    numbers = {key: float(value.number) for key, value in contents.typed.items() if not value.unit_text}
    order = [NUMBER, NAMES["um"].kind] if contents.draft.has(*members("flow rate")) else [NAMES["um"].kind, NUMBER]
    for kind in order:
        with suppress(Unbalanced):
            DimensionBalance(known, numbers).require(expr, kind.dimension)
            return kind != NUMBER
    return False


def _typed_formulas(contents: Contents) -> list[_TypedFormula]:
    found = [(key, expr, _standard_kind(key, contents)) for key, expr in contents.definitions.items()]
    for key, segments in contents.profiles.items():
        if key in contents.points:  # its lines are in SI, and their units have been checked
            found += [(key, Symbol(SCALE), NAMES[key].kind)] * contents.points[key].are_factors
            continue
        for segment in segments:
            found += [(key, segment.value, NAMES[key].kind), (key, segment.until, LENGTH)]
    kinds = {"velocity_profile": NAMES["um"].kind if velocity_has_unit(contents) else NUMBER}
    found += [(key, expr, kinds.get(key, NAMES[key].kind)) for key, expr in contents.across.items()]
    found += [(key, probe.position, LENGTH) for key, probe in contents.probes.items()]
    found += [(key, expr, kind) for key, (_, expr, kind) in contents.given_formulas.items()]
    found += [(key, expr, None) for key, expr in contents.own_results.items()]
    return [_TypedFormula(key, expr, kind) for key, expr, kind in found if expr != Symbol(key)]


def _balance(contents: Contents, known: dict[str, Dimension], cautions: list[Caution]) -> DimensionBalance:
    numbers = {key: float(value.number) for key, value in contents.typed.items() if not value.unit_text}
    balance = DimensionBalance(known, numbers)
    for key, expr, kind in _typed_formulas(contents):
        if kind and not kind.absolute and not names_in(expr):
            continue
        try:
            balance.require(expr, kind.dimension if kind else key)
        except Unbalanced as fault:
            if (
                kind
                and key in ("flux", "qprime", "generation", "h")
                and kind != LENGTH
                and names_in(expr) <= {"x", "L"}
            ):
                message = f"{key} has no units in it, so it is read in {kind.unit()} with lengths in metres."
                cautions.append(Caution("assumed-si", message, (key,)))
                continue
            if kind and key in TABULATED and names_in(expr) == {"Tm_mean"}:
                message = f"{key} has no units in it, so it is read in {kind.unit() or 'SI'} with Tm_mean in kelvins."
                cautions.append(Caution("assumed-si", message, (key,)))
                continue
            taken = [name for name in ("k", "f", "h", "U", "V", "mu", "nu", "rho") if name in names_in(expr)]
            remedy = "Give each constant that has a unit a name of its own, and divide x by a length"
            if taken:
                remedy += f"; {taken[0]} is always the {NAMES[taken[0]].meaning}"
            raise ProblemError(f"the dimensions of the formula do not balance: {fault}", remedy, key=key) from None
    return balance


def _dimensions(contents: Contents, own: list[str], cautions: list[Caution]) -> dict[str, Dimension]:
    """The dimension of each of the `own` names. Bare numbers are pure numbers, unless the formulas forbid that."""
    everything = contents.mentioned() | contents.given | contents.owner.keys()
    known = {name: kind.dimension for name in everything if (kind := _standard_kind(name, contents))}
    typed = {name: contents.typed[name] for name in own if name in contents.typed}
    known |= {name: value.unit.dimension for name, value in typed.items() if value.unit_text}
    bare = [name for name, value in typed.items() if not value.unit_text]
    try:
        found: list[Caution] = []
        balance = _balance(
            contents, known | {name: NUMBER.dimension for name in bare if name not in contents.own_results}, found
        )
    except ProblemError:
        found = []
        balance = _balance(contents, known, found)
        if assumed := [f"{n} in {unit}" for n in bare if (unit := Kind(balance.dimension_of(n)).unit())]:
            found.append(
                Caution(
                    "assumed-si",
                    f"A bare number is read in SI: {listing(assumed)}.",
                    tuple(name for name in bare if any(balance.dimension_of(name))),
                )
            )
    cautions += dict.fromkeys(found)
    return {name: balance.dimension_of(name) for name in own}


def infer(contents: Contents, scale: str) -> tuple[dict[str, Kind], list[Caution]]:
    """The kind of each of the user's own names, and a warning for whatever had to be assumed."""
    cautions = [Caution("assumed-si", f"{key} {IN_METRES}", (key,)) for key in dict.fromkeys(contents.in_metres)]
    cautions += [
        Caution("assumed-schedule", value.assumed, (key,)) for key, value in contents.typed.items() if value.assumed
    ]
    everything = contents.mentioned() | contents.given
    own = sorted(name for name in everything if not _standard_kind(name, contents))
    dimensions = _dimensions(contents, own, cautions)
    absolute = {
        name for name in everything | contents.owner.keys() if (k := _standard_kind(name, contents)) and k.absolute
    }
    kelvins = {name for name in own if dimensions[name] == DIFFERENCE.dimension}
    defined = {name: expr for name, expr in (contents.definitions | contents.own_results).items() if name in own}
    typed = {name: contents.typed[name] for name in kelvins if name in contents.typed and name not in defined}
    undecided = kelvins - defined.keys() - {name for name, value in typed.items() if value.unit.is_difference}
    undecided -= contents.draft.referred.keys()
    absolute |= {name for name, kind in contents.draft.referred.items() if kind.absolute}

    def written_out(expr: Expr) -> Expr:
        while names_in(expr) & defined.keys():
            expr = substitute(expr, {name: defined[name] for name in names_in(expr) & defined.keys()})
        return expr

    formulas, margins = {}, {each.name for each in contents.draft.comparisons if each.bound == "0"}
    for index, (key, expr, kind) in enumerate(_typed_formulas(contents)):
        if key in contents.own_results and (key not in kelvins or key in margins):
            kind = NUMBER
        if kind and names_in(full := written_out(expr)) & (absolute | kelvins):
            if key in formulas:
                key = f"{key} (formula {index + 1})"
            formulas[key] = (full, kind.absolute)
    must = [name for name in undecided if name in typed and typed[name].unit.zero]
    roles = decide(formulas, absolute, undecided, must)
    for name in sorted(undecided - roles.keys()):  # in kelvins, the role only affects how the value is shown
        roles[name] = name.startswith("T")
        if name in must:
            remedy = 'Give a temperature in kelvins, and a difference in kelvins or as "30 Δ°C"'
            raise ProblemError("this could be a temperature or a difference", remedy, key=name)
    absolute |= {name for name in roles if roles[name]}
    for key, (expr, is_temperature) in formulas.items():
        if scale != "K" and not follows_zero(expr, absolute, is_temperature):
            cautions.append(
                Caution("assumed-si", f"{key} depends on where zero lies, so its temperatures are kelvins.", (key,))
            )
    absolute |= {name for name in kelvins & defined.keys() if follows_zero(written_out(defined[name]), absolute, True)}
    return {name: Kind(dimensions[name], name in absolute) for name in own}, cautions
