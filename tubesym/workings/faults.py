"""The words for a wrong link: what it breaks, a counterexample, and three hints."""

import numpy as np

from ..maths.text import formula_text
from ..problem.display import amount_text, number_text
from ..quantities.kinds import LENGTH
from .dimensions import imbalance
from .learning import subject_of
from .links import Link, meanings_in
from .worlds import World

_SHOWS_IN_FOUR_FIGURES = 2e-3  # relatively
_BALANCE = "the energy balance: the heat that crosses the wall is the enthalpy that the flow gains"
_COOLING = "Newton's law of cooling: the flux is h times the wall's excess over the fluid"
_HOTTEST = (
    "the condition for the hottest point, which lies in the tube: where the slope of Ts is zero, or else at an end"
)
_PRINCIPLES = {"Tm(x)": _BALANCE, "Tmo": _BALANCE, "q": _BALANCE, "x_max": _HOTTEST, "Ts_max": _HOTTEST}
_PRINCIPLES["T_across(x)"] = "the energy equation across the section, or a condition at one of its ends"
_PRINCIPLES |= dict.fromkeys(("Ts(x)", "Tso", "Tsi", "flux(x)"), _COOLING)


def _is_arithmetic(link: Link) -> bool:
    return link.right.is_an_amount and not link.left.is_a_name and not link.varies


def principle(link: Link, subject: str, world: World) -> str:
    """What the link breaks. `subject` is the name that its statement works out."""
    vocabulary, case = link.vocabulary, link.vocabulary.case
    if fault := imbalance(link, world):
        return f"the balance of dimensions: {fault}"
    if _is_arithmetic(link) or not link.meanings:
        return "the arithmetic: the one side does not come to the other"
    if not link.left.is_a_name and not link.varies and not meanings_in(link.right):
        return "the substitution: the numbers are not those of the formula"
    if subject == "Tm(x)" and link.left.is_a_name and not link.free:
        with np.errstate(all="ignore"):
            gaps = link.gap(link.setting(world, np.array([0, 0.4, 0.9]) * world.values["L"])) * np.ones(3)
        if np.ptp(gaps) < 0.01 * abs(gaps[0]):
            return "the inlet condition: Tm(0) is Tmi"
    if subject in vocabulary.constants:
        return f"the {'inlet' if vocabulary.worked.along else 'boundary'} condition, which fixes the constant"
    if subject in vocabulary.own or not subject:
        return "an earlier line"
    if vocabulary.is_given(subject):
        return f"the problem's statement, which gives {subject}"
    if subject in vocabulary.worked.options and vocabulary.worked.options[subject].compute:
        return f"the table of the {case.entry(subject).meaning}, at the temperature at which it should be read"
    if subject in case.unknowns or subject in _PRINCIPLES:
        return _PRINCIPLES.get(subject, f"the condition that fixes the {case.entry(subject).meaning}")
    if subject in vocabulary.derived:
        return f"the definition {link.left.typed or subject} = {vocabulary.derived[subject]}"
    return f"the relation for the {case.entry(subject.removesuffix('(x)')).meaning}"


def counterexample(link: Link, world: World) -> str:
    """Empty where the dimensions or the right number say all."""
    case, vocabulary, system = link.vocabulary.case, link.vocabulary, link.reading.system
    kind = vocabulary.kind(link.left.text) if link.left.op in ("name", "at") else None
    if imbalance(link, world) or (link.right.is_an_amount and not link.varies):
        return ""
    at_the_hottest = link.may_be_a_condition and subject_of(link) == "x_max"
    setting = link.setting(world, np.array([world.values["x_max"]]) if at_the_hottest else None)
    setting = link.with_its_constant(setting, np.zeros(1))
    left, right = (link.value(side, setting) * np.ones_like(setting.x) for side in (link.left, link.right))
    worst = int(np.argmax(np.nan_to_num(np.abs(left - right), nan=np.inf)))
    digits = 6 if abs(left[worst] - right[worst]) < _SHOWS_IN_FOUR_FIGURES * abs(left[worst]) else 4

    def said(number: float) -> str:
        if not np.isfinite(number):
            return "has no real value"
        if kind is None:
            return f"is {number_text(number, digits)}"
        return f"is {amount_text(case, system.unit(kind).to_si(number, kind.absolute), kind, digits)}"

    worked = vocabulary.worked
    is_open = any(
        name in worked.undetermined or (name in ("Tm(x)", "Ts(x)", "flux(x)") and not worked.has_profile(name[:-3]))
        for name in link.meanings
    )
    open_names = [name for name in worked.model.missing if name not in world.said and is_open]
    places = [f"{name} = {amount_text(case, world.values[name], case.kind(name), 5, trim=True)}" for name in open_names]
    places += [f"{vocabulary.position} = {amount_text(case, float(setting.x[worst]), LENGTH, trim=True)}"] * link.varies
    start = f"At {', '.join(places)}, " if places else "With the right values, "
    return f"{start}{link.left} {said(float(left[worst]))}, and the other side {said(float(right[worst]))}."


def right_line(subject: str, link: Link, world: World) -> str:
    """Our own statement of what a line works out, for when no small change mends it."""
    worked, name = link.vocabulary.worked, subject.removesuffix("(x)")
    if name == "T_across":
        formula = worked.model.across[0].temperature
        return "" if formula is None else f"{worked.case.profile_text(name)} = {formula_text(formula)}"
    formula = (
        worked.formulas.get(name)
        if name == subject
        else worked.profile_formula(name)
        if name in ("Tm", "Ts", "flux")
        else None
    )
    sides = [formula_text(formula)] if formula is not None else []
    if name == subject and worked.has(name):
        sides.append(amount_text(worked.case, world.values[name], worked.case.kind(name)))
    return " = ".join([subject, *sides]) if sides else ""
