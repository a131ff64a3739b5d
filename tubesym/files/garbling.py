"""Mend UTF-8 that was read in a Windows code page and saved again, which turns `25 °C` into `25 ┬░C`.

PowerShell does this to whatever a program prints into a file with `>`.
"""

import re
from contextlib import suppress

_CONSOLE_PAGES = (437, 850, 852, 866, 857, 737, 775, 855, 858, 860, 861, 862, 863, 865, 869, 720)
_WINDOWS_PAGES = (*range(1250, 1259), 874, 932, 936, 949, 950)

# A garbled sign can be a real word (in Chinese, · becomes "road"), so it counts only between its usual neighbours.
_PLACE_OF_SIGN = {
    "°": "{}[CFKR](?![a-z])",
    "²": "(?:m|ft|in){}",
    "³": "(?:m|ft|in){}",
    "·": "[A-Za-z]{}[A-Za-z]",
    "µ": r"\d ?{}(?:m|Pa)",
    "μ": r"\d ?{}(?:m|Pa)",
    "−": '"{}[0-9]',
}
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_LATIN_GREEK_OR_SIGNS = re.compile(r"[\u00a0-\u017f\u0391-\u03c9\u1e00-\u22ff]+")
_CONTROLS = range(0x80, 0xA0)  # Windows reads a byte that its code page lacks as the control character of that number


def _shows_garbled_unit(text: str, page: str) -> bool:
    for sign, place in _PLACE_OF_SIGN.items():
        garbled = sign.encode().decode(page, "replace")
        if "\ufffd" not in garbled and garbled in text and re.search(place.format(re.escape(garbled)), text):
            return True
    return False


def _as_utf8(text: str, page: str) -> str:
    """What the text was before it was misread. Raises UnicodeError if it cannot have come about that way."""
    data = bytearray()
    for character in text:
        if ord(character) in _CONTROLS:
            data.append(ord(character))
        else:
            data += character.encode(page)
    return data.decode()


def _mended(text: str, page: str) -> str:
    with suppress(UnicodeError):
        return _as_utf8(text, page)

    # The file was edited afterwards, so some of it is sound and must stay.
    def mend(run: re.Match[str]) -> str:
        with suppress(UnicodeError):
            original = _as_utf8(run[0], page)
            if _LATIN_GREEK_OR_SIGNS.fullmatch(original):
                return original
        return run[0]

    return _NOT_ASCII.sub(mend, text)


def ungarbled(text: str) -> str:
    """The text is changed only if it holds a garbled unit."""
    if set("".join(_NOT_ASCII.findall(text))) <= _PLACE_OF_SIGN.keys():
        return text
    pages = [f"cp{number}" for number in (*_CONSOLE_PAGES, *_WINDOWS_PAGES)]
    readings = [_mended(text, page) for page in pages if _shows_garbled_unit(text, page)]
    # Code pages overlap. The right one turns the most characters back into signs.
    return max(readings, key=lambda reading: (sum(map(reading.count, _PLACE_OF_SIGN)), -len(reading)), default=text)
