"""Judge a working. Each link of each line is tested on the true solution, and then on the person's own."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from .. import limits
from ..errors import ProblemError, listing
from ..maths.timelimit import within
from ..quantities.spelling import ascii_name
from ..result.working import Chain, LineVerdict, Term
from ..solver.worked import Worked
from .beliefs import Beliefs
from .definitions import Suspect, suspect_for
from .dimensions import imbalance
from .faults import counterexample, principle, right_line
from .grammar import chains_of
from .learning import Learner
from .links import Link, meanings_in
from .mends import mend_for, worked_out
from .readings import Reading, plainly_meant, readings_of
from .statements import SIGN, is_a_guess, statements_in
from .trials import Trial, Trials
from .vocabulary import Vocabulary
from .worlds import Fact

_BY_CHANCE = 2.5  # the cost from which changes are so many that one may well fit by chance
_MOST_SUSPECTS = 3  # after each, the working is judged again from its start
_WORST_FIRST = ("wrong", "unreadable", "follows", "correct")


@dataclass
class _Finding:
    """On one statement."""

    verdict: str
    cause: str = ""
    origin: int | None = None
    says_nothing: bool = False
    mended: Chain | None = None
    hints: tuple[str, ...] = ()
    chains: list[Chain] = field(default_factory=list)


class _Judge:
    def __init__(self, worked: Worked, suspects: list[Suspect]) -> None:
        """Any definition that a later line shows to be at fault is added to the `suspects`."""
        self._suspects = suspects
        self._worked, self._vocabulary = worked, Vocabulary(worked)
        for name, formula in self._vocabulary.derived.items():
            self._vocabulary.formulas[name] = plainly_meant(formula, self._vocabulary)
        self._beliefs = Beliefs(worked, self._vocabulary)
        self._trials = Trials(self._beliefs, self._vocabulary)
        self._learner = Learner(self._beliefs, self._vocabulary)
        self._last: tuple[Chain, int | None] | None = None  # the statement before, and the line on which that rests

    def line(self, number: int, text: str) -> LineVerdict | None:
        """None for prose."""
        findings = within(limits.WORKING_LINE_SECONDS, lambda: list(self._findings(number, text)))
        if findings is None:
            findings = [_Finding("unreadable", "It takes too long to test. Split it into simpler lines.")]
        if not findings:
            return None
        worst = min(findings, key=lambda finding: _WORST_FIRST.index(finding.verdict))
        return LineVerdict(
            self._worked.case.name,
            number,
            text.strip(),
            worst.verdict,
            worst.cause,
            rests_on=worst.origin if worst.verdict == "follows" else None,
            mend=str(worst.mended or ""),
            hints=worst.hints,
            says_nothing=all(finding.says_nothing for finding in findings),
            _chains=tuple(chain for finding in findings for chain in finding.chains),
            _mended=worst.mended,
        )

    def _findings(self, number: int, text: str) -> Iterator[_Finding]:
        try:
            if len(text) > limits.WORKING_LINE_LENGTH and SIGN.search(text):
                raise ProblemError("it is too long", f"Keep a line to {limits.WORKING_LINE_LENGTH} characters")
            statements = list(statements_in(text, self._vocabulary.is_a_symbol))
            position = self._position(statements)
            for statement in statements:
                yield self._statement(statement, number, position, is_a_guess(text))
        except ProblemError as error:
            self._last = None
            yield _Finding("unreadable", f"It is not understood: {error.cause}. {error.remedy}.")

    def _position(self, statements: list[str]) -> Term | None:
        """Takes out the `x = 0` of `at x = 0, Tm = Tmi`, and returns its place."""
        for statement in statements if len(statements) > 1 and self._vocabulary.profiles else ():
            name, _, place = statement.partition("=")
            if name.strip() == self._vocabulary.position and not SIGN.search(place):
                statements.remove(statement)
                return plainly_meant(place, self._vocabulary)
        return None

    def _chains(self, statement: str) -> tuple[list[Chain], int | None]:
        """Its parses, and the line on which it rests if it goes on from the one before."""
        if not SIGN.match(statement):
            return list(chains_of(statement, self._vocabulary)), None
        if self._last is None:
            raise ProblemError("it goes on from no line that could be read", "Begin it with a name")
        before, origin = self._last
        start = tuple(dict.fromkeys((before.sides[0], before.sides[-1])))
        rest = chains_of(statement[1:], self._vocabulary)
        return [
            Chain((*start, *each.sides), ("=", statement[0], *each.signs)[2 - len(start) :]) for each in rest
        ], origin

    def _statement(self, statement: str, line: int, position: Term | None, is_guessed: bool) -> _Finding:
        chains, inherited = self._chains(statement)
        reading, tests = self._trials.best(self._readings(chains, position))
        first = chains[0].sides[0]
        if not all(test.holds for test in tests) and first.is_a_name and self._may_define(first, tests):
            reading, tests = self._trials.best(self._readings(chains, position, as_a_definition=True))
        finding = self._verdict(reading, tests, line, is_guessed)
        if inherited is not None and finding.verdict == "correct" and not tests[-1].link.meanings:
            finding = _Finding("follows", f"It follows from line {inherited}.", inherited)
        self._last, finding.chains = (chains[0], finding.origin), [chains[0]]
        return finding

    def _may_define(self, name: Term, tests: list[Trial]) -> bool:
        """A letter such as R is the writer's own if it is commonly so, or if no usual meaning has its dimension."""
        vocabulary, world = self._vocabulary, self._beliefs.own
        is_a_letter = (
            len(name.text) == 1
            and name.text not in vocabulary.worked.values
            and name.text not in (vocabulary.position, *vocabulary.own)
            and not (vocabulary.worked.has_profile_across and vocabulary.varies(name.text))
        )
        return vocabulary.may_be_own(name.text) or (is_a_letter and bool(imbalance(tests[0].link, world)))

    def _readings(self, chains: list[Chain], position: Term | None, as_a_definition: bool = False) -> list[Reading]:
        found, refusals = list[Reading](), []
        for chain in chains:
            try:
                found += [
                    replace(each, position=position) for each in readings_of(chain, self._vocabulary, as_a_definition)
                ]
            except ProblemError as refusal:
                refusals.append(refusal)
        if not found:
            raise refusals[0]
        return found

    def _verdict(self, reading: Reading, tests: list[Trial], line: int, is_guessed: bool) -> _Finding:
        beliefs, failing = self._beliefs, next((test for test in tests if not test.holds), None)
        if failing is not None:
            is_a_value = len(tests) == 1 and failing.link.left.is_a_name and failing.link.right.is_an_amount
            if (
                is_a_value
                and failing.subject in self._worked.model.missing
                and not imbalance(failing.link, beliefs.own)
            ):
                self._learner.learn(reading, line, None)
                return _Finding(
                    "correct", "The problem does not give this, so it is taken as it stands.", says_nothing=True
                )
            if is_a_value and is_guessed and not self._vocabulary.is_given(failing.subject):
                self._learner.guess(reading, line)
                return _Finding("correct", "It is a guess, and is taken as it stands.", line, says_nothing=True)
            self._refuse_numbers_that_are_open(failing.link)
            finding = self._wrong(failing, tests, line)
            self._learner.learn(reading, line, line)
            return finding
        name = ascii_name(reading.defines.text) if reading.defines else ""
        if suspect := next((each for each in self._suspects if (each.fact.line, each.fact.name) == (line, name)), None):
            return self._wrongly_defined(reading, suspect)
        quoted: list[Fact] = []
        if reading.defines is not None:
            beliefs.with_names(reading.chain.sides[0], quoted)
        origins = (*(test.origin for test in tests), *(fact.origin for fact in quoted))
        origin = max(filter(None, origins), default=None)
        ways = dict(test.way for test in tests if test.way)
        beliefs.facts += ways.values()
        is_empty = all(
            str(test.link.left) == str(test.link.right) or (test.link.free and not test.link.varies) for test in tests
        )
        self._learner.learn(reading, line, origin)
        if origin is not None:
            return _Finding("follows", f"It follows from line {origin}.", origin)
        cause = f"It holds with {listing(list(ways))}." if ways else ""
        if is_empty:
            cause = f"It only defines {reading.defines.text}." if reading.defines else "It says nothing."
        return _Finding("correct", cause, says_nothing=is_empty)

    def _refuse_numbers_that_are_open(self, link: Link) -> None:
        lacking = [name for name in self._worked.model.missing if name not in self._beliefs.own.said]
        is_open = any(name in self._worked.undetermined or name.endswith("(x)") for name in link.meanings)
        if lacking and is_open and not meanings_in(link.right) and str(link.right) != "0":
            raise ProblemError(
                f"a number cannot be judged without {listing(lacking)}", "Give what is missing in the problem"
            )

    def _wrong(self, test: Trial, tests: list[Trial], line: int) -> _Finding:
        beliefs, link = self._beliefs, test.link
        broken = principle(link, test.subject, beliefs.own)
        rests_on_errors = any(
            name not in beliefs.honest.said and name in self._vocabulary.own for name in link.meanings
        )
        sentences = [f"It breaks {broken}.", counterexample(link, beliefs.own if rests_on_errors else beliefs.honest)]
        mended = None
        mend = mend_for(link, list(dict.fromkeys((beliefs.truth, beliefs.honest, beliefs.own))), test is tests[0])
        dearest = min(mend.cost, _BY_CHANCE) if mend else _BY_CHANCE
        may_lie_earlier = not imbalance(link, beliefs.own)
        if (
            may_lie_earlier
            and len(self._suspects) < _MOST_SUSPECTS
            and (suspect := suspect_for(link, beliefs.own, line, dearest))
        ):
            self._suspects.append(suspect)
        if mend:
            sentences.append(f"To mend it, {mend.words}.")
            mended = self._mended(mend.link, tests.index(test))
        elif defined := [name for name in link.meanings if name in self._vocabulary.own and name != test.subject]:
            sentences.append(f"The slip may lie in the definition of {listing(defined, 'or')}.")
        last = str(mended or "") or right_line(test.subject, link, beliefs.honest)
        where = f"Look at line {line}" + (f", where {link.left} becomes {link.right}." if len(tests) > 1 else ".")
        hints = (where, f"Think of {broken}.", last or "Work that line again from the one before.")
        return _Finding("wrong", " ".join(filter(None, sentences)), line, mended=mended, hints=hints)

    def _wrongly_defined(self, reading: Reading, suspect: Suspect) -> _Finding:
        fact = suspect.fact
        assert reading.defines is not None and fact.definition is not None
        self._learner.learn(reading, fact.line, fact.line)
        facts = self._beliefs.facts
        facts[:] = [
            fact if (each.line, each.name, each.origin) == (fact.line, fact.name, None) else each for each in facts
        ]
        mended = Chain((reading.defines, fact.definition), ("=",))
        broken = f"what {reading.defines} must be for line {suspect.shown_by} to hold"
        cause = f"With this {reading.defines}, line {suspect.shown_by} does not hold. To mend both, {suspect.words}."
        hints = (f"Look at line {fact.line}.", f"Think of {broken}.", str(mended))
        return _Finding("wrong", cause, fact.line, mended=mended, hints=hints)

    def _mended(self, link: Link, index: int) -> Chain:
        """The statement up to the mended link, and then its result worked out again."""
        chain, defines = link.reading.chain, link.reading.defines
        sides, signs = [*chain.sides[:index], link.left, link.right], list(chain.signs[: index + 1])
        if chain.sides[index + 2 :] and chain.sides[-1].is_an_amount and not link.varies:
            with suppress(ProblemError):
                if result := worked_out(replace(link, left=link.right, right=chain.sides[-1]), self._beliefs.own):
                    sides, signs = [*sides, result], [*signs, "="]
        return Chain((defines, *sides), ("=", *signs)) if defines else Chain(tuple(sides), tuple(signs))


def judge_working(worked: Worked, text: str) -> tuple[LineVerdict, ...]:
    """A verdict on each line that has mathematics."""
    lines = text.splitlines()
    if len(lines) > limits.WORKING_LINES:
        remedy = f"Keep it to {limits.WORKING_LINES}, or give each part its own"
        raise ProblemError(
            "the working has too many lines", remedy, "working", worked.case.name, worked.case.file, code="over-limit"
        )
    suspects: list[Suspect] = []
    while True:
        judge, known, found = _Judge(worked, suspects), len(suspects), []
        for number, line in enumerate(lines, 1):
            with np.errstate(all="ignore"):
                found.append(judge.line(number, line))
            if len(suspects) > known:
                break
        else:
            return tuple(filter(None, found))
