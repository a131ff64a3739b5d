"""A pool of versions as Moodle XML: a category for each problem, and an embedded-answers question for each version."""

import base64
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree import ElementTree as xml

from ..render.writers.characters import escaped_for_html, visible
from .quiz_questions import PICTURES, Field, QuizQuestion

_IN_FEEDBACK = str.maketrans({"}": "\\}", "#": "\\#", "~": "&#126;", "\\": "&#92;"})


def _add_text(parent: xml.Element, tag: str, text: str, pictures: dict[str, bytes] | None = None) -> None:
    element = xml.SubElement(parent, tag, {} if pictures is None else {"format": "html"})
    xml.SubElement(element, "text").text = text
    for name, content in (pictures or {}).items():
        if PICTURES + name in text:
            file = xml.SubElement(element, "file", name=name, path="/", encoding="base64")
            file.text = base64.b64encode(content).decode()


def _cloze(field: Field, weight: int) -> str:
    """The first value that matches wins, so those that earn credit come first."""
    values = [("=", *each) for each in field.right] + [("%0%", *each) for each in field.slips]
    answers = [
        f"{worth}{value:.7g}:{field.margin:.7g}#{escaped_for_html(words).translate(_IN_FEEDBACK)}"
        for worth, value, words in values
    ]
    return f"{{{weight}:NUMERICAL:{'~'.join(answers)}~%0%*#That is not right. See the worked solution.}}"


def _question(title: str, question: QuizQuestion) -> xml.Element:
    fields = [each for each in question.fields if each.points]  # a weight is a whole number above zero
    scale, text = math.lcm(*(each.points.denominator for each in fields)), question.tag(fields) + question.opening
    for index, part in enumerate(question.parts):
        own = (each for each in fields if each.part == index)
        text += part + "".join(f"<p>Find {each.words}: {_cloze(each, int(each.points * scale))}</p>" for each in own)
    element = xml.Element("question", type="cloze")
    _add_text(element, "name", f"{title}, version {question.version}")
    _add_text(element, "questiontext", text, question.pictures)
    _add_text(element, "generalfeedback", question.solution, question.pictures)
    return element


def write(path: Path, title: str, pools: Sequence[tuple[str, Iterable[QuizQuestion]]]) -> None:
    """Each question is written as it comes, so that a large pool needs no more memory than a small one."""
    with path.open("w", encoding="utf-8") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n')
        for number, (name, questions) in enumerate(pools, 1):
            names = [title, f"{number}. {name}"] if len(pools) > 1 else [title]
            category = xml.Element("question", type="category")
            path_in_moodle = "/".join(escaped_for_html(each).replace("/", "//").strip("/") for each in names)
            _add_text(category, "category", f"$course$/top/{path_in_moodle}")
            file.write(xml.tostring(category, "unicode") + "\n")
            for question in (each for each in questions if any(field.points for field in each.fields)):
                file.write(xml.tostring(_question(escaped_for_html(visible(name)), question), "unicode") + "\n")
        file.write("</quiz>\n")
