"""Text as web forms export it, and symbols as books print them."""

import html
import re
from collections.abc import Collection

from ..files.cells import as_seen
from ..quantities.spelling import ascii_name
from ..quantities.table import NAMES

_TAG = re.compile(r"</?(?:p|div|br|li|ul|ol|span|b|i|u|em|strong|font|code|pre|img|a)(?:\s[^<>]*)?/?>", re.IGNORECASE)
_BREAK = re.compile(r"</(?:p|div|li)>|<br ?/?>", re.IGNORECASE)
_MARKUP = (  # in order
    (r"(?<![^\s(=*/+-])_([^_\n]+)_", r"\1"),  # italics, as Moodle exports them
    (r"(?m)^(?:\t|\A)\* ", ""),  # and its bullets
    (r"(?i)<sub>([^<>]*)</sub>", r"_{\1}"),
    (r"(?i)<sup>o</sup>|\^\{?\\circ\}?|\\degree", "°"),
    (r"(?i)<sup>([^<>]*)</sup>", r"^(\1)"),
    (r"\\[()\[\]]|\$|\\left|\\right", ""),
    (r"\\(?:text|mathrm|rm) ?\{([^{}]*)\}", r"\1"),
    (r"\\dot ?\{?([mV])\}?", r"\1dot "),
    (r"\\times|\\cdot", "·"),
    (r"\\approx", "≈"),
    (r"\\pm", "±"),
    (r"(?<=\d)\\,(?=\d)", ","),
    (r"\\[,; ]", " "),
    (r"\\(?=(?:pi|rho|mu|nu|sin|cos|exp|ln|max|min)(?![a-z]))", " "),
)
_LOWERED = str.maketrans("ₘₒᵢₛₚₐₓₕₙ", "moispaxhn")
_SYMBOL = re.compile(r"(?<![\w.])[^\W\d](?:_\{[^{}]*\}|\w)*(?P<after_comma>,[a-z]{1,4}\b)?")


def without_markup(text: str) -> str:
    """Plain text for the HTML of a quiz's editor, and for simple LaTeX."""
    text = _TAG.sub("", _BREAK.sub("\n", text))
    for pattern, plain in _MARKUP:
        text = re.sub(pattern, plain, text)
    return as_seen(html.unescape(text))


def _squashed(symbol: str) -> str:
    """`T_{m,o}`, `Tm,o` and `T_mo` are all `Tmo`."""
    return re.sub(r"[_,{} ]", "", ascii_name(symbol.translate(_LOWERED)))


def standard_name(symbol: str, names: Collection[str]) -> str:
    """The one of `names` that `symbol` spells with subscripts. Failing that, `symbol` itself."""
    if symbol in names:
        return symbol
    squashed = _squashed(symbol)
    matches = [name for name in names if name.replace("_", "") == squashed]
    if not matches and squashed != symbol:
        matches = [name for name in names if name in NAMES and squashed == _squashed(NAMES[name].look)]
    if len(matches) == 1:
        return matches[0]
    return symbol


def in_standard_names(formula: str, names: Collection[str]) -> str:
    """`T_m,i + q/(m_dot*c_p)` becomes `Tmi + q/(mdot*cp)`."""

    def respelled(symbol: re.Match[str]) -> str:
        name = standard_name(symbol[0], names)
        if name in names or not symbol["after_comma"]:
            return name
        return ",".join(standard_name(argument, names) for argument in symbol[0].rsplit(",", 1))

    return _SYMBOL.sub(respelled, formula)
