"""What a brief solution says: only the steps that its answers rest on, and each of them once."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal

from ...maths.notation import At
from ...maths.symbols import names_in
from ...result.part import ExplainedPart
from ...result.pictures import Circuit
from ...result.steps import Says, Step


@dataclass(eq=False)
class Origin:
    """Where a step was first printed. It gets a number, once the whole document is planned, if it is cited."""

    problem: int
    is_cited: bool = False
    number: int = 0


@dataclass(frozen=True)
class Choice:
    """A step is printed, or cites its equation and gives new numbers, or is the same as in the part `same_as`."""

    step: Step
    how: Literal["print", "cite", "same"]
    origin: Origin
    same_as: str = ""


def asked_keys(part: ExplainedPart) -> list[str]:
    """The keys of the steps that end in what is asked, or in a printed answer."""
    profiles = (name if name == "T_across" else f"{name}(x)" for name in part.wanted_profiles)
    return [*part.wanted, *profiles, *(verdict._quantity for verdict in part.verdicts), "iteration"]


def _identity(step: Step) -> Hashable | None:
    """What a later step must share with this one in order to cite it. None if it cannot be cited."""
    if isinstance(step.picture, Circuit):
        return step.picture
    if len(step.sides) + bool(step.bound) < 2 or (step.gives and step.sides[-1].has(At)):
        return None
    words = tuple(phrase.word if isinstance(phrase, Says) else phrase for phrase in step.words)
    return step.key, words, step.sides, step.bound


def _uses(step: Step, part: ExplainedPart) -> set[str]:
    """The names whose values a reader needs in order to work a step out."""
    sides = step.sides
    if step.gives:
        sides = sides[1:][-1:]
    elif not step.key.startswith("equation for") and not (step.is_answer and part.wanted_profiles):
        sides = ()
    return set().union(*map(names_in, sides)) - part.given


class Planner:
    """Plans the parts of one document, in order."""

    def __init__(self) -> None:
        self._origins: dict[Hashable, Origin] = {}
        self._worked_in: dict[Hashable, str] = {}  # the part in which a step had these very numbers
        self._printed: list[Origin] = []  # in the order of the page
        self._problem = 0

    def begin_problem(self) -> None:
        self._problem += 1
        self._worked_in = {}

    def number_the_cited(self) -> None:
        for number, origin in enumerate((each for each in self._printed if each.is_cited), 1):
            origin.number = number

    def plan(self, part: ExplainedPart) -> list[Choice]:
        steps = [step for section in part.analysis for step in section.steps if step.only != "full"]
        by_key = {step.key: step for step in sorted(steps, key=lambda step: step.only == "brief")}  # those win
        chosen, waiting = dict[str, Choice](), asked_keys(part)
        while waiting:
            key = waiting.pop()
            if key in by_key and key not in chosen:
                chosen[key] = self._choice(by_key[key], part)
                waiting += self._grounds(chosen[key], part)
        choices = [chosen[step.key] for step in steps if step.key in chosen and chosen[step.key].step is step]
        for choice in choices:
            self._note(choice, part)
        return choices

    def _with_numbers(self, step: Step, part: ExplainedPart) -> Hashable:
        names = sorted(set().union(*map(names_in, step.sides)))
        return _identity(step), tuple(part.values.get(name) for name in names)

    def _choice(self, step: Step, part: ExplainedPart) -> Choice:
        origin = self._origins.get(_identity(step))
        is_of_this_problem = origin is not None and origin.problem == self._problem
        if origin is None or (not is_of_this_problem and not _is_of_a_profile(step)):
            return Choice(step, "print", Origin(self._problem))
        same_as = self._worked_in.get(self._with_numbers(step, part))
        if same_as is not None and (step.gives or step.picture):
            return Choice(step, "same", origin, same_as)
        return Choice(step, "cite", origin)

    def _grounds(self, choice: Choice, part: ExplainedPart) -> Iterable[str]:
        if choice.how == "print":
            return (*choice.step.needs, *_uses(choice.step, part))
        if choice.how == "cite":
            return _uses(choice.step, part)
        return ()

    def _note(self, choice: Choice, part: ExplainedPart) -> None:
        identity = _identity(choice.step)
        if identity is None:
            return
        if choice.how == "print":
            self._printed.append(choice.origin)
            self._origins[identity] = choice.origin
        elif choice.how == "cite":
            choice.origin.is_cited = True
        self._worked_in.setdefault(self._with_numbers(choice.step, part), part.case.name)


def _is_of_a_profile(step: Step) -> bool:
    """Is it the end of the derivation of a profile? Only those are cited from another problem."""
    return not step.gives and step.key.startswith(("Tm(x)", "Ts(x)"))
