"""The route through a solution: its steps in order, each after the steps that it rests on."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Literal

from ..axial.outputs import piece_of_probe
from ..maths.evaluate import exact
from ..maths.notation import At, Chained, Integrated
from ..maths.symbols import Expr, L, Symbol, names_in, x
from ..physics.correlations import FULLY_TURBULENT, LAMINAR_BELOW
from ..problem.case import OWN_RESULT
from ..quantities.kinds import LENGTH
from ..result.steps import Amount, Phrase, Says, Section, Step, Words
from ..solver.worked import Worked

_MEANS = {"Ts_mean": "Ts", "h_mean": "h", "U_mean": "U"}  # the profile of which each is the mean over the length
_TYPED_DIGITS = 6
_GOES_WITH = {
    "Re_o": ("Tfilm",),
    "Ra": ("Tfilm",),
    "Re": ("regime",),
    "R_total": ("circuit figure",),
    "q_mean": ("sizes only", "true rate"),
}
_OF_THE_FLOW = r"(?<=The flow is )(laminar|fully turbulent|turbulent)|(?<=a fluid being )(heated|cooled)"


class Route:
    def __init__(self, worked: Worked, stated: Collection[str]) -> None:
        """`stated` are the names that need no step, since they stand under Properties."""
        self.worked, self.case = worked, worked.case
        self.shown = set(stated)
        self._sections: list[tuple[str, list[Step]]] = []

    def sections(self) -> tuple[Section, ...]:
        return tuple(Section(heading, tuple(steps)) for heading, steps in self._sections if steps)

    def begin(self, heading: str) -> None:
        self._sections.append((heading, []))

    def add(self, *steps: Step) -> None:
        self._sections[-1][1].extend(steps)
        self.shown |= {step.gives for step in steps if step.gives}

    def say(self, key: str, *words: Phrase, needs: Iterable[str] = (), piece: int | None = None) -> None:
        self.add(Step(key, words, needs=tuple(needs), piece=piece))

    @contextmanager
    def only(self, detail: Literal["brief", "full"]) -> Iterator[None]:
        """The steps that are added within this, to the present section, are for one detail only."""
        steps = self._sections[-1][1]
        start = len(steps)
        yield
        steps[start:] = [replace(step, only=detail) for step in steps[start:]]

    def result(
        self, name: str, words: Words, *formulas: Expr, needs: Iterable[str] = (), piece: int | None = None
    ) -> None:
        """name = each formula in turn = its value."""
        sides = tuple(dict.fromkeys((Symbol(name), *formulas)))
        is_answer = name in self.worked.wanted
        self.add(Step(name, words, sides, gives=name, needs=tuple(needs), piece=piece, is_answer=is_answer))

    def formula(self, name: str) -> list[Expr]:
        """The formula that gave this name, as a list of one, or else an empty list."""
        if name in self.worked.formulas:
            return [self.worked.formulas[name]]
        return []

    def derive_across(self, of_the_fluid: bool) -> None:
        if self.worked.model.across:
            from .across import add_derivations

            add_derivations(self, of_the_fluid)

    def basis(self, name: str) -> list[str]:
        """The keys of the steps from which a result's formula comes."""
        if name in self.worked.options:
            return self._needs(name)
        if name in ("q", "Tmo"):
            return ["Tm(x)"]
        return ["Ts(x)", *(extreme.position for extreme in self.worked.model.tube.extremes if extreme.value == name)]

    def rests_on_unknown(self, name: str) -> bool:
        option = self.worked.options.get(name)
        if option is None or self.worked.model.relations[name].guess is not None:
            return name in self.case.unknowns
        return any(map(self.rests_on_unknown, option.names))

    def reach(self, *names: str) -> None:
        """Add the step for each name, after those for whatever it rests on."""
        for name in names:
            if name in self.shown:
                continue
            if name in self.worked.options:
                self._relation(name)
            elif name in self.worked.outputs.values and (name in self.worked.formulas or self.worked.has(name)):
                self._output(name)

    def _meaning(self, name: str) -> Words:
        if self.case.entry(name).meaning == OWN_RESULT:
            return ("The problem defines",)
        return (f"The {self.case.entry(name).meaning} is",)

    def _output(self, name: str) -> None:
        if name in self.case.probes:
            self._probe(name)
        elif name in _MEANS:
            mean = Chained(1 / L, Integrated(At(Symbol(_MEANS[name]), x), x, 0, L))
            self.result(name, self._meaning(name), mean, *self.formula(name), needs=[f"{_MEANS[name]}(x)"])
        else:
            self.result(name, self._meaning(name), *self.formula(name), needs=["Ts(x)"])

    def _probe(self, name: str) -> None:
        """A position that is a number stays x in the formula, since in SI it would stand there without its unit."""
        probe, on = self.case.probes[name], piece_of_probe(self.worked.axial, name)
        needs, profile = (f"{probe.profile}(x)",), on.formula(probe.profile)
        if not probe.position.is_number or name not in self.worked.formulas:
            self.result(name, ("At the point that is asked for,",), *self.formula(name), needs=needs, piece=on.index)
            return
        words = ("At {x} = ", Amount(float(probe.position), LENGTH, _TYPED_DIGITS, trim=True), ",")
        step = Step(name, words, (Symbol(name), profile), gives=name, needs=needs, piece=on.index, place=probe.position)
        self.add(replace(step, is_answer=name in self.worked.wanted))

    def _needs(self, name: str) -> list[str]:
        """What the option that was taken rests on, and what chose it, in the order of work."""
        worked = self.worked
        option = worked.options[name]
        needs = {*option.names, *names_in(option.when)} - {"q_trial"}
        if name == "outer_Nu":
            needs.add("outer_Re")
        elif len(worked.model.relations[name].options) > 1:
            needs.add("Re")
        if name == "Nu" and option.label in ("hausen", "baehr-stephan") and not self.case.gives("correlation"):
            needs.add("x_entry")
        return [need for need in dict.fromkeys(("Re", *worked.options, *worked.outputs.values)) if need in needs]

    def _relation(self, name: str) -> None:
        worked, option, needs = self.worked, self.worked.options[name], self._needs(name)
        self.shown.add(name)
        self.reach(*(need for need in needs if need not in worked.model.loops(worked.options)))
        if option.expr is not None and option.expr.is_Symbol and not option.why and name not in worked.wanted:
            return
        words = self._meaning(name)
        if option.why[:1].isupper():
            words = self._reason(name)
        if self._only_renames(name):
            if name in worked.wanted:
                self.result(name, words, needs=needs)
            else:
                self.add(Step(name, needs=tuple(needs)))
            return
        if option.equation:
            self.add(Step(f"equation for {name}", words, option.equation))
            words, needs = (), [*needs, f"equation for {name}"]
        self.result(name, words, *self.formula(name), needs=(*needs, *_GOES_WITH.get(name, ())))
        if name == "Re" and worked.has("Re") and any(map(self.case.gives, ("correlation", "Nu"))):
            self.say("regime", "So the flow is ", Says(_regime(float(worked.values["Re"])), Symbol("Re")), ".")

    def _only_renames(self, name: str) -> bool:
        """Is its formula another name that is printed as the same symbol?"""
        formula, look = self.worked.options[name].expr, self.case.entry(name).look
        return bool(formula is not None and formula.is_Symbol and look and self.case.entry(formula.name).look == look)

    def _reason(self, name: str) -> Words:
        """An option's sentence, with its words about the flow marked for testing."""
        option, values = self.worked.options[name], self.worked.values
        options = self.worked.model.relations[name].options
        called_for = next((each for each in options[:-1] if exact(each.when, values)), options[-1])
        why = option.why
        if called_for.label != option.label and ". Use " in why:  # the iteration held it, since the choice flips
            why = f"No correlation leads to the {{Re}} that would select it. Use {why.partition('. Use ')[2]}"
            if name == "outer_Nu":
                why = why.replace("{Re}", "{outer_Re}")
        words: list[Phrase] = []
        for index, text in enumerate(re.split(_OF_THE_FLOW, why)):
            if text and index % 3 == 1:
                words.append(Says(text, Symbol("Re")))
            elif text and index % 3 == 2 and self.case.is_along_tube:
                words.append(Says(text, Symbol("q")))
            elif text and index % 3 == 2 and "flux" in values:
                words.append(Says(text, Symbol("flux")))
            elif text:
                words.append(text)
        return tuple(words)


def _regime(reynolds: float) -> str:
    if reynolds < LAMINAR_BELOW:
        return "laminar"
    if reynolds < FULLY_TURBULENT:
        return "transitional"
    return "turbulent"
