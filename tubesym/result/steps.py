"""The steps of a worked solution, as data that can be both printed and tested."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ..maths.symbols import Expr
from ..quantities.kinds import Kind
from .pictures import Picture


@dataclass(frozen=True)
class Amount:
    """A number with its unit, in SI. With no `digits`, it gets those that its kind usually has."""

    value: float
    kind: Kind
    digits: int = 0
    trim: bool = False  # drop zeros after the decimal point
    is_bare: bool = False  # the unit stands elsewhere, as in the head of a column


@dataclass(frozen=True)
class Stated:
    """`Re = 12,884`, or the bare symbol if the name has no number."""

    name: str


@dataclass(frozen=True)
class Equal:
    """An equation within a sentence."""

    left: Expr
    right: Expr


@dataclass(frozen=True)
class Says:
    """A word such as "rises" or "laminar", and the quantity of which it must be true. See explain/vocabulary.py."""

    word: str
    of: Expr
    is_strong: bool = False  # set in bold


# A string is our own text, in which {Re} stands for the symbol and {=Re} for the value. Never a user's text.
Phrase = str | Expr | Amount | Stated | Equal | Says
Words = tuple[Phrase, ...]


def joined(groups: Iterable[Words], joint: str) -> Words:
    return tuple(phrase for words in groups for phrase in (joint, *words))[1:]


@dataclass(frozen=True)
class Listing:
    header: tuple[Words, ...]
    rows: tuple[tuple[Words, ...], ...]


@dataclass(frozen=True)
class Step:
    """A sentence, and what it leads to: an equation, a table or a picture. With a picture, the words are its caption.

    The sides of an equation are equal at every x of `piece`, or of the whole tube if that is None.
    """

    key: str
    words: Words = ()
    sides: tuple[Expr, ...] = ()
    gives: str = ""  # the name on the left, whose value ends the equation
    bound: tuple[Literal["<", ">"], Expr] | None = None  # what the last side is less or greater than
    needs: tuple[str, ...] = ()  # the keys of the steps that it rests on, beyond those of the names that it uses
    piece: int | None = None
    place: Expr | None = None  # the one x at which it holds; across the section, a position at which it does
    is_across: bool = False  # its sides are equal at every position across the section, and not along the tube
    defines: bool = False  # the left side is a symbol, or a function of x, that has no other meaning
    is_answer: bool = False
    with_numbers: bool = False  # a profile that is worth repeating with its constants worked out
    listing: Listing | None = None
    picture: Picture | None = None
    only: Literal["brief", "full", "both"] = "both"  # a step for one detail may share its key with one for the other
    style: Literal["plain", "aside", "warning"] = "plain"


@dataclass(frozen=True)
class Section:
    heading: str
    steps: tuple[Step, ...]
