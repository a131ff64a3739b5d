"""The steps that work backward: unknown inputs, and the iteration on temperatures."""

from collections.abc import Iterable

import numpy as np

from ..maths.evaluate import Values
from ..maths.symbols import Symbol, Tm, Tmi
from ..problem.display import figures, in_unit, unit_for
from ..result.steps import Amount, Listing, Stated, Step, Words, joined
from ..solver.design import target_equations
from ..solver.worked import Worked
from .route import Route
from .trials import trials

_ITERATIONS_SHOWN = 7


def _targets(route: Route) -> Words:
    return joined(((Stated(name),) for name in route.case.targets), " and ")


def _begin(route: Route) -> None:
    route.begin("The unknowns" if len(route.case.unknowns) > 1 else "The unknown")


def bracketed(route: Route) -> None:
    unknowns, opening = route.case.unknowns, ("No closed form was found that meets ", *_targets(route), ".")
    _begin(route)
    if not all(map(route.worked.has, unknowns)):
        words = " Finding it by trial needs the values that are not given, so the steps below only work forward."
        route.say("search", *opening, words)
        return
    how = " A wide range of values is scanned, and the root is bracketed:"
    if len(unknowns) > 1:
        how = " Newton's method is run from many starting values:"
    with route.only("full"):
        route.say("search", *opening, how)
    with route.only("brief"):
        _by_trial(route)
    for name in unknowns:
        route.result(name, (), needs=["search", "last trial", "forward", *route.case.targets])
    route.say(
        "forward",
        "The steps below are the pass with that value, and so confirm it."
        if len(unknowns) == 1
        else "The steps below are the pass with those values, and so confirm them.",
    )


def _by_trial(route: Route) -> None:
    case, tried = route.case, trials(route.worked)
    guessed = joined(((f"{{{name}}}",) for name in case.unknowns), " and ")
    words = ("Guess ", *guessed, ", work forward, and compare with the required ", *_targets(route), ".")
    if not tried:
        route.say("search", *words, " Correct the guess until they agree:")
        return
    names = (*case.unknowns, *case.targets)
    rows = (
        (
            (str(number),),
            *(
                (Amount(value, case.kind(name), trim=name in case.unknowns),)
                for name, value in zip(names, pair, strict=True)
            ),
        )
        for number, pair in enumerate(tried, 1)
    )
    header = (("Trial",), ("Guess for ", Symbol(names[0])), ("gives ", Symbol(names[1])))
    route.add(Step("search", words, listing=Listing(header, tuple(rows))))
    route.say("last trial", "Going on by interpolation, the guesses settle at")


def rearranged(route: Route) -> None:
    worked, equations = route.worked, target_equations(route.worked) or {}
    _begin(route)
    route.say("requires", "The problem requires ", *_targets(route), f". {route.case.configuration.equations_lead}")
    for name, formula in equations.items():
        route.add(Step(f"equation for {name}", (), (Symbol(name), formula), needs=("requires", *route.basis(name))))
    words: Words = ("Rearrange:",)
    for name in worked.formulas:
        if name in route.case.unknowns:
            route.result(name, words, worked.formulas[name], needs=[f"equation for {target}" for target in equations])
            words = ()


def _first(values: Values, name: str) -> float:
    return float(np.ravel(values[name])[0])


def _starting_values(worked: Worked, loops: list[str], first_pass: Values) -> Words:
    """What the first pass assumes: the inlet temperature, unless the solver chose where to begin."""
    guesses = {name: worked.model.relations[name].guess for name in loops}
    if all(guess == Tm for guess in guesses.values()):
        return ("{Tm}",)
    if all(guess == Tmi for guess in guesses.values()):
        return ("{Tmi}",)
    starts: list[Words] = []
    for name, guess in guesses.items():
        if guess in (Tmi, Symbol("outer_Tmi")):
            starts.append((f"{{{name}}} = {{{guess}}}",))
        else:
            starts.append((f"{{{name}}} = ", Amount(_first(first_pass, name), worked.case.kind(name), 5)))
    return joined(starts, " and ")


def _feeding(worked: Worked) -> set[str]:
    """What the solution rests on."""
    if worked.case.is_along_tube:
        return worked.model.upstream(worked.model.core)
    return worked.model.upstream([*worked.model.core, *worked.wanted])


def iterated_names(worked: Worked) -> list[str]:
    """The temperatures that the solution both needs and determines."""
    feeding = _feeding(worked) - {"q_trial"}
    if "Nu" in worked.options and worked.options["Nu"].names.isdisjoint({"mu_s", "Twall"}):
        feeding.discard("Twall")
    return [name for name in worked.model.loops(worked.options) if name in feeding and worked.has(name)]


def _passes(worked: Worked, names: list[str], history: list[Values]) -> Iterable[tuple[Words, ...]]:
    """A row for each of the first passes that shows a change, and for the last."""
    case, before = worked.case, None
    for number, assumed in enumerate(history, 1):
        kinds = map(case.kind, names)
        amounts = [
            Amount(_first(assumed, name), kind, 5 if kind.absolute else 4, is_bare=True)
            for name, kind in zip(names, kinds, strict=True)
        ]
        shown = [figures(in_unit(a.value, a.kind, unit_for(case, a.kind)), a.digits) for a in amounts]
        if number == len(history) or (number < _ITERATIONS_SHOWN and shown != before):
            yield ((str(number),), *((amount,) for amount in amounts))
            before = shown


def iteration(route: Route) -> None:
    worked, case, loops = route.worked, route.case, iterated_names(route.worked)
    if not loops or worked.iteration is None:
        return
    history, feeding = list[Values](worked.iteration.history), _feeding(worked)
    followed = (name for name in ("Tfilm", "h", "ho", "h_rad") if name in worked.options and name in feeding)
    names = [name for name in (*loops, *followed, "Tmo") if name in history[0] and worked.has(name)]
    meanings = " and ".join(f"the {case.entry(name).meaning} {{{name}}}" for name in loops)
    start = _starting_values(worked, loops, history[0])
    words = (f"The solution needs {meanings}, which it also determines. Start from ", *start, ", solve, and repeat:")
    header = (("Pass",), *((f"{{{name}}} ({unit_for(case, case.kind(name))})",) for name in names))
    route.begin("Iteration")
    with route.only("full"):
        route.add(Step("iteration", words, listing=Listing(header, tuple(_passes(worked, names, history)))))
        route.say("last pass", "The steps below use the values of the last pass.")
    settled = joined(((Stated(name),) for name in loops), " and ")
    with route.only("brief"):
        if loops == ["Tm_mean"] and "Tmo" in case.targets and "Tmi" not in case.unknowns:
            route.say("iteration", "Both ends are given, so the properties belong to ", *settled, ".")
            return
        after = history[min(1, len(history) - 1)]
        first = joined(((f"{{{name}}} = ", Amount(_first(after, name), case.kind(name))) for name in loops), " and ")
        ending = (
            ". The first pass gives ",
            *first,
            ". Repeating settles at ",
            *settled,
            "; the steps below are the last pass.",
        )
        route.say("iteration", *words[:-1], *ending, needs=loops)
