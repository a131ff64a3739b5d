"""Test what a report prints: both sides of each equation, each inequality, and each word that states a fact."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp

from ..check.local_balance import LOCAL_LIMIT
from ..errors import counted, listing
from ..maths.evaluate import Real, exact, mp
from ..maths.symbols import Expr
from ..result.check import Check, measured
from ..result.steps import Equal, Says, Step
from ..solver.worked import Worked
from .calculus import Estimate, Evaluator
from .vocabulary import MEANINGS

STEPS = "Printed steps"
_LIMIT = 1e-7  # of the terms on the two sides. Unknowns and marched results are good to about 1e-9
_FOR_EQUATIONS = ("0.3183", "0.8147")  # fractions of a piece at which no formula is likely to be special
_FOR_WORDS = ("0.0271", "0.3183", "0.5772", "0.9794")
_MOST_PIECES = 4  # on which a step about the whole tube is tested
_MOST_NAMED = 3


def said_in(step: Step) -> list[Says]:
    cells = [cell for cells in step.listing.rows for cell in cells] if step.listing else []
    return [phrase for words in (step.words, *cells) for phrase in words if isinstance(phrase, Says)]


def _excess(high: Estimate, low: Estimate) -> float:
    """By how much `high` exceeds `low`, beyond their errors, as a share of their terms."""
    beyond = high.value - low.value - high.error - low.error
    if beyond <= 0:
        return 0.0
    return float(beyond / max(high.size, low.size))


class _Tester:
    def __init__(self, worked: Worked, steps: Sequence[Step]) -> None:
        self._worked, self._evaluate = worked, Evaluator(worked, [step for step in steps if step.defines])
        self.tested = self.skipped = 0

    def _places(self, step: Step, exprs: Sequence[Expr], fractions: Sequence[str]) -> Iterator[tuple[int | None, Real]]:
        """(piece, x) for each point at which these expressions are compared."""
        if step.place is not None:
            yield step.piece, exact(step.place, self._worked.values)
        elif not any(map(self._evaluate.varies, exprs)):
            yield step.piece, mp.zero
        else:
            pieces = self._worked.axial.pieces
            stride = -(-len(pieces) // _MOST_PIECES)
            for index in range(0, len(pieces), stride) if step.piece is None else [step.piece]:
                start, end = pieces[index].start, pieces[index].end
                yield from ((index, start + (end - start) * mp.mpf(fraction)) for fraction in fractions)

    def _in_order(self, step: Step, exprs: Sequence[Expr], fractions: Sequence[str], are_equal: bool) -> float:
        """How far the expressions are from being equal, or else from each being no greater than the next."""
        errors = [0.0]
        try:
            for piece, position in self._places(step, exprs, fractions):
                for first, second in pairwise([self._evaluate(expr, piece, position) for expr in exprs]):
                    errors.append(_excess(first, second))
                    if are_equal:
                        errors.append(_excess(second, first))
        except ArithmeticError:  # a root that is not real for the trial values, or an integral beyond doubles
            self.skipped += 1
        else:
            self.tested += 1
        return max(errors)

    def _across(self, step: Step) -> float:
        from .across_check import AcrossTester

        derivation = next(each for each in self._worked.model.across if step.sides in (s.sides for s in each.steps))
        try:
            error = AcrossTester(self._worked, derivation).error(step)
        except ArithmeticError:
            self.skipped += 1
            return 0.0
        self.tested += 1
        return error

    def error(self, step: Step) -> float:
        if step.is_across:
            return self._across(step) if len(step.sides) > 1 else 0.0
        errors, sides = [0.0], step.sides[step.defines :]
        if len(sides) > 1:
            errors.append(self._in_order(step, sides, _FOR_EQUATIONS, are_equal=True))
        for inline in (phrase for phrase in step.words if isinstance(phrase, Equal)):
            errors.append(self._in_order(step, (inline.left, inline.right), _FOR_EQUATIONS, are_equal=True))
        if step.bound:
            sign, limit = step.bound
            rising = [sides[-1], limit] if sign == "<" else [limit, sides[-1]]
            errors.append(self._in_order(step, rising, _FOR_WORDS, are_equal=False))
        for says in said_in(step):
            least, greatest = MEANINGS[says.word]
            rising = [expr for expr in (least, sp.sympify(says.of, strict=True), greatest) if expr is not None]
            errors.append(self._in_order(step, rising, _FOR_WORDS, are_equal=False))
        return max(errors)


def check_steps(worked: Worked, steps: Sequence[Step]) -> Check:
    tester = _Tester(worked, steps)
    errors = [(tester.error(step), step.key) for step in steps]
    method = f"{counted(tester.tested, 'statement')} evaluated on the solution"
    if tester.skipped:
        method += f"; {tester.skipped} could not be"
    limit = LOCAL_LIMIT if worked.case.has_local_properties else _LIMIT
    if false := [key for error, key in errors if error > limit]:
        method += f"; false: {listing(false[:_MOST_NAMED])}"
    return measured(STEPS, max((error for error, _ in errors), default=0.0), limit, method)
