"""The steps from the energy balance to the profiles along the whole tube."""

from collections.abc import Iterator
from dataclasses import replace

from ..maths.notation import At
from ..maths.symbols import Symbol, names_in, x
from ..quantities.kinds import LENGTH, TEMPERATURE
from ..result.steps import Amount, Listing, Phrase, Stated, Step, joined
from .balance_steps import FLUX, key_on
from .piece_solution import PieceSolution, StepContext
from .solution import AxialSolution
from .tube import PROFILES

IN_FULL = 4  # pieces; of any more, the first two are derived and the rest only tabulated
_MOST_ROWS = 10  # in the table of the stretches between points
_INTERVALS = 4  # between the points at which a numerical solution is tabulated


def profile_steps(solution: AxialSolution, context: StepContext) -> Iterator[Step]:
    """Among them is one with the key "Tm(x)", and one for each other profile, on which all of its steps hang."""
    words = ("At each {x}, the heat that crosses the wall changes the enthalpy of the flow:",)
    if solution.tube.balance.source != 0:
        words = (
            f"{words[0][:-1]}. So does the power that friction takes from it, {{Vdot}} times the loss of pressure:",
        )
    needs = tuple(sorted(names_in(solution.tube.balance.source) - set(solution.tube.varying)))
    yield Step("balance", words, solution.tube.balance.sides(solution.tube.at_each_x), needs=needs)
    count = len(solution.on)
    shown = solution.on if count <= IN_FULL else solution.on[:2]
    if solution.stretch is not None:
        shown = (solution.stretch,)
        alike = f"Every stretch is solved in the same way{', so take the second' * (count > 1)}."
        yield Step("pieces", (f"Straight lines join the points, and {{Tm}} is continuous. {alike}",))
    elif count > 1:
        smooth = f"The wall condition and {{h}} are smooth on each of {count} pieces."
        yield Step("pieces", (f"{smooth} {{Tm}} is continuous where they meet.",))
    for on in shown:
        if on is solution.stretch:
            yield _between_points(on)
        elif count > 1:
            yield span_step(on, context)
        yield from on.steps(context)
        if on is not solution.stretch and on.index + 1 < count and (formula := on.outlet_formula()) is not None:
            name = f"Tm_piece_{on.index + 1}"
            yield Step(name, ("The fluid leaves this piece at",), (Symbol(name), formula), gives=name)
    if len(shown) < count and all(map(context.has, solution.tube.inputs)):
        yield _table_of_pieces(solution)
    if any(on.formula("Tm") is None for on in solution.on) and all(map(context.has, solution.tube.inputs)):
        yield _stations(solution)
    fluid = [key for on in shown for key in (key_on(on.index, "span"), key_on(on.index, "Tm(x)"))]
    joints = [f"Tm_piece_{on.index + 1}" for on in shown]
    yield Step("Tm(x)", needs=("balance", "pieces", *fluid, *joints, "other pieces", "stations"))
    yield Step("Ts(x)", needs=("Tm(x)", *(key_on(on.index, "Ts(x)") for on in shown)))
    yield _flux(solution, [key_on(on.index, "flux") for on in shown])
    yield from _further(solution)


def _flux(solution: AxialSolution, on_each_piece: list[str]) -> Step:
    if "flux" not in solution.tube.case.profiles_sought:
        return Step("flux(x)", needs=("Tm(x)",))
    if len(solution.on) > 1 or solution.stretch or (closed := solution.formula("flux")) is None:
        return Step("flux(x)", needs=("Tm(x)", *on_each_piece))
    return Step("flux(x)", ("Along the tube, the flux is then",), (FLUX, closed), needs=("Tm(x)",), is_answer=True)


def span_step(on: PieceSolution, context: StepContext) -> Step:
    end, found = on.piece.end_expr, ""
    if f"x_piece_{on.index + 1}" in names_in(end) and all(map(context.has, on.tube.inputs)):
        found = f" (found numerically, {{={end}}})"
    return Step(
        key_on(on.index, "span"), (f"Piece {on.index + 1} runs from ", on.piece.start_expr, " to ", end, found, ".")
    )


def _between_points(on: PieceSolution) -> Step:
    ends = []
    for number in (on.index, on.index + 1):
        values = (Stated(f"{key}_{number}") for key in on.tube.case.points)
        place: Phrase = Stated(f"x_piece_{number}") if number else "the inlet"
        ends.append((place, ", where ", *joined(((each,) for each in values), " and ")))
    return Step(key_on(on.index, "span"), ("It runs from ", *ends[0], ", to ", *ends[1], "."))


def _table_of_pieces(solution: AxialSolution) -> Step:
    rows = []
    every = -(-len(solution.on) // _MOST_ROWS) if solution.stretch else 1
    for on in solution.on[::-every][::-1]:
        end, mean = float(on.piece.end), float(on.state(on.piece.end)["Tm"])
        rows.append(((str(on.index + 1),), (Amount(end, LENGTH),), (Amount(mean, TEMPERATURE),)))
    listing = Listing((("Piece",), ("Ends at",), ("{Tm} there",)), tuple(rows))
    words = f"The other pieces follow in the same way{'. These are some of them' * (every > 1)}:"
    return Step("other pieces", (words,), listing=listing)


def _stations(solution: AxialSolution) -> Step:
    """With these, a reader can check a numerical solution by Simpson's rule."""
    places = [solution.values["L"] * number / _INTERVALS for number in range(_INTERVALS + 1)]
    states = [solution.state(solution.index_at(place), place) for place in places]
    header = ((x,), *((Amount(float(place), LENGTH, trim=True),) for place in places))
    rows = []
    for name in PROFILES:
        kind = solution.tube.case.kind(name)
        rows.append(((Symbol(name),), *((Amount(float(state[name]), kind),) for state in states)))
    return Step(
        "stations", ("Along the tube, this gives:",), listing=Listing(header, tuple(rows)), needs=solution.tube.inputs
    )


def _further(solution: AxialSolution) -> Iterator[Step]:
    for name, profile in solution.tube.further.items():
        left, closed = At(Symbol(name), x), solution.formula(name)
        general = Step(
            f"{name}(x)", (profile.why,), (left, profile.formula.xreplace(solution.tube.at_each_x)), needs=("Ts(x)",)
        )
        if len(solution.on) > 1 or solution.stretch or closed is None:
            yield general
        else:
            yield replace(general, key=f"{name} in general")
            yield Step(general.key, (), (left, closed), needs=(f"{name} in general",), is_answer=True)
