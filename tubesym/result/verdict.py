"""The judgement on one printed answer."""

from dataclasses import dataclass, field
from typing import Literal

from ..maths.symbols import Expr

Grade = Literal["correct", "close", "wrong"]


@dataclass(frozen=True)
class Verdict:
    """The judgement on one printed answer, from `verify`. Each attribute is text.

    Attributes:
        part: the name of the part, which is "main" in a problem without parts.
        name: of the quantity. Several answers to one are told apart as `q#1` and `q#2`.
        verdict: "correct", "close" or "wrong".
        claimed, exact, difference: in the unit of the claim.
        cause: why the claim is off, if that was found.
        basis: what the verdict on a formula rests on.
        follows: the name of the earlier wrong answer that explains this wrong one, if one does.
    """

    part: str
    name: str
    verdict: str
    claimed: str
    exact: str
    difference: str = ""
    cause: str = ""
    basis: str = ""
    follows: str = ""
    _slips: tuple[str, ...] = field(default=(), repr=False)
    _sides: tuple[Expr | None, Expr] | None = field(default=None, repr=False, compare=False)  # of a formula, as read
    _right: Expr | None = field(default=None, repr=False, compare=False)  # the formula of `exact`

    @property
    def _quantity(self) -> str:
        """The name, without the mark that tells apart several answers to it."""
        return self.name.partition("#")[0]


def sentence(clauses: list[str]) -> str:
    """The clauses as one sentence. A name or a unit at its start keeps its case."""
    text = "; ".join(clauses)
    if not text:
        return ""
    if text.split(" ")[1:2] in (["="], ["in"]) or text.startswith(("°", "f ")):
        return f"{text}."
    return f"{text[0].upper()}{text[1:]}."
