"""Mathematics between dollar signs in an author's text, as in `$c_p$`. It is parsed, never passed on."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ... import limits
from .letters import GREEK
from .nodes import Fenced, Fraction, Letter, Node, Number, Radical, Raised, Sign, Word, row

# As in Pandoc: no space just inside either sign, and no digit after the second. So "$5 or $10" holds no mathematics.
_SPAN = re.compile(r"(?<![\\$])\$(?=\S)([^$\n]{1,300})(?<=\S)\$(?![\d$])")
_TOKEN = re.compile(r"\\(?:text|mathrm)\{[^{}]*\}|\\[A-Za-z]+|\\.|\d+(?:[.,]\d+)*|\S")
_SIGNS = {
    "-": "−",
    "\\times": "×",
    "\\cdot": " ",
    "\\approx": "≈",
    "\\le": "≤",
    "\\leq": "≤",
    "\\ge": "≥",
    "\\geq": "≥",
}
_SIGNS |= {sign: sign for sign in "+=<>,/−×≈≤≥"} | dict.fromkeys(("\\,", "\\;", "\\ ", "~", "*"), " ")
_FUNCTIONS = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "ln", "log", "min", "max")
_ACCENTS = {"\\dot": "dot", "\\bar": "bar", "\\overline": "bar"}
_PAIRS = {"(": ")", "[": "]", "|": "|"}
_PLAIN_WORD = re.compile(r"[A-Za-z0-9 ,./°·%]+")


class _NotUnderstood(Exception):
    """The span then stays text."""


class _Parser:
    def __init__(self, text: str) -> None:
        text = re.sub(r"\^\{?\\circ\}? ?([CF])", r"\\text{°\1}", re.sub(r"\\left|\\right", "", text))
        self._tokens = _TOKEN.findall(re.sub(r"\^\{((?:\\prime ?)+)\}", lambda m: "'" * m[1].count("\\"), text))[::-1]

    def until(self, closing: str, depth: int = 0) -> Node:
        items: list[Node] = []
        while (self._tokens[-1] if self._tokens else "") != closing:
            items.append(self._with_scripts(self._atom(depth + 1), depth))
        del self._tokens[-1:]
        if not items:
            raise _NotUnderstood
        return row(*items)

    def _atom(self, depth: int) -> Node:
        if not self._tokens or depth > limits.FORMULA_DEPTH:
            raise _NotUnderstood
        token = self._tokens.pop()
        letter = GREEK.get(token.removeprefix("\\").removeprefix("var")) if token[0] == "\\" else token
        if token == "{":
            return self.until("}", depth)
        if token in _PAIRS:
            return Fenced(self.until(_PAIRS[token], depth), token + _PAIRS[token])
        if token in _SIGNS:
            return Sign(_SIGNS[token])
        if token[0] in "0123456789":
            return Number(token)
        if letter and (letter in GREEK.values() or (letter.isascii() and letter.isalpha())):
            return Letter(letter)
        return self._command(token, depth)

    def _command(self, token: str, depth: int) -> Node:
        if token in _ACCENTS and isinstance(base := self._atom(depth + 1), Letter):
            return replace(base, accent=_ACCENTS[token])
        if token in ("\\frac", "\\dfrac", "\\tfrac"):
            return Fraction(self._atom(depth + 1), self._atom(depth + 1))
        if token == "\\sqrt":
            return Radical(self._atom(depth + 1))
        word = token[1:] if token[1:] in _FUNCTIONS else token.partition("{")[2].removesuffix("}")
        if not _PLAIN_WORD.fullmatch(word):
            raise _NotUnderstood
        return Number("", unit=word) if "°" in word or "/" in word else Word(word)

    def _subscript(self) -> str:
        taken = self._tokens[-1:]
        if taken == ["{"] and "}" in self._tokens:
            taken = self._tokens[len(self._tokens) - 1 - self._tokens[::-1].index("}") :][::-1]
        del self._tokens[len(self._tokens) - len(taken) :]
        text = re.sub(r"\\(?:text|mathrm)|\\(?=m[ai][xn])|[{}]", "", "".join(taken)).replace("\\infty", "∞")
        if not re.fullmatch(r"[A-Za-z0-9,]+|∞", text):
            raise _NotUnderstood
        return text

    def _with_scripts(self, base: Node, depth: int) -> Node:
        exponent = None
        while self._tokens and self._tokens[-1] in ("_", "'", "^"):
            mark = self._tokens.pop()
            if mark == "^":
                exponent = self._atom(depth + 1)
            elif not isinstance(base, Letter) or base.primes > 2:
                raise _NotUnderstood
            else:
                base = (
                    replace(base, primes=base.primes + 1) if mark == "'" else replace(base, subscript=self._subscript())
                )
        return base if exponent is None else Raised(base, exponent)


def with_mathematics(text: str) -> Iterator[str | Node]:
    """The text in runs, each either as it was typed or a formula."""
    done = 0
    for span in _SPAN.finditer(text):
        try:
            formula = _Parser(span[1]).until("")
        except _NotUnderstood:
            continue
        yield from (text[done : span.start()], formula)
        done = span.end()
    yield text[done:]
