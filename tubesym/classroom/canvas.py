"""A pool of versions for Canvas, as QTI 1.2 in a zip file.

A numerical question there has one field. So each answer has a group of its own, from which one version is drawn.
"""

import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from shutil import copyfileobj
from typing import IO
from xml.etree import ElementTree as xml
from xml.sax.saxutils import quoteattr

from ..render.writers.characters import visible
from .quiz_questions import PICTURES, Field, QuizQuestion

_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_IN_THE_ZIP, _FILE_BASE = "web_resources/pictures/", "$IMS-CC-FILEBASE$/web_resources/pictures/"


def _path(parent: xml.Element, tags: str, text: str | None = None, **attributes: str) -> xml.Element:
    """Add elements within one another. The last gets the text and the attributes."""
    *outer, last = tags.split("/")
    for tag in outer:
        parent = xml.SubElement(parent, tag)
    element = xml.SubElement(parent, last, attributes)
    element.text = text
    return element


def _add_html(parent: xml.Element, tags: str, html: str) -> None:
    _path(parent, f"{tags}/mattext", html.replace(PICTURES, _FILE_BASE), texttype="text/html")


def _item(question: QuizQuestion, field: Field, ident: str) -> xml.Element:
    item = xml.Element("item", ident=ident, title=f"{field.heading}, version {question.version}")
    metadata = _path(item, "itemmetadata/qtimetadata")
    for label, entry in (("question_type", "numerical_question"), ("points_possible", f"{float(field.points):g}")):
        pair = _path(metadata, "qtimetadatafield")
        _path(pair, "fieldlabel", label)
        _path(pair, "fieldentry", entry)
    shown = _path(item, "presentation")
    givens = question.opening + "".join(question.parts[: field.part + 1])
    text = f"{question.tag([field])}{givens}<p>Find {field.words}.</p>"
    _add_html(shown, "material", text)
    blank = _path(
        _path(shown, "response_str", ident="response1", rcardinality="Single"), "render_fib", fibtype="Decimal"
    )
    _path(blank, "response_label", ident="answer1")
    marking = _path(item, "resprocessing")
    _path(marking, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    always = xml.SubElement(marking, "respcondition", {"continue": "Yes"})
    _path(always, "conditionvar/other")
    _path(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    for value, _ in field.right:  # Canvas gives full marks to every range, so slips cannot be listed
        condition = xml.SubElement(marking, "respcondition", {"continue": "No"})
        either = _path(condition, "conditionvar/or")
        _path(either, "varequal", f"{value:.7g}", respident="response1")
        both = _path(either, "and")
        _path(both, "vargte", f"{value - field.margin:.7g}", respident="response1")
        _path(both, "varlte", f"{value + field.margin:.7g}", respident="response1")
        _path(condition, "setvar", "100", action="Set", varname="SCORE")
    _add_html(_path(item, "itemfeedback", ident="general_fb"), "flow_mat/material", question.solution)
    return item


def _group_opening(field: Field, ident: str) -> str:
    ordering = xml.Element("selection_ordering")
    selection = _path(ordering, "selection")
    _path(selection, "selection_number", "1")
    _path(selection, "selection_extension/points_per_item", f"{float(field.points):g}")
    return f'<section ident="{ident}" title={quoteattr(field.heading)}>{xml.tostring(ordering, "unicode")}\n'


def _manifest(ident: str, pictures: Sequence[str]) -> bytes:
    manifest = xml.Element("manifest", identifier=f"{ident}_manifest", xmlns=_PACKAGE)
    about = _path(manifest, "metadata")
    _path(about, "schema", "IMS Content")
    _path(about, "schemaversion", "1.1.3")
    _path(manifest, "organizations")
    resources = _path(manifest, "resources")
    _path(_path(resources, "resource", identifier=ident, type="imsqti_xmlv1p2"), "file", href=f"{ident}/{ident}.xml")
    for number, name in enumerate(pictures):
        _path(
            _path(resources, "resource", identifier=f"{ident}_picture{number}", type="webcontent", href=name),
            "file",
            href=name,
        )
    return bytes(xml.tostring(manifest, "utf-8", xml_declaration=True))


def write(path: Path, title: str, pools: Sequence[tuple[str, Iterable[QuizQuestion]]]) -> None:
    """Each group waits in a temporary file, so that a large pool needs no more memory than a small one."""
    ident, groups, pictures = f"tubesym{zlib.crc32(title.encode()):08x}", dict[str, IO[bytes]](), list[str]()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, ExitStack() as stack:
        for question in (each for _, questions in pools for each in questions):
            for field in question.fields:
                is_new = field.heading not in groups
                if is_new:
                    groups[field.heading] = stack.enter_context(tempfile.TemporaryFile(dir=path.parent))
                group = f"{ident}_group{list(groups).index(field.heading)}"
                item = xml.tostring(_item(question, field, f"{group}_v{question.version}"), "unicode")
                groups[field.heading].write(f"{_group_opening(field, group) * is_new}{item}\n".encode())
            for name, content in question.pictures.items():
                pictures.append(_IN_THE_ZIP + name)
                archive.writestr(zipfile.ZipInfo(pictures[-1]), content)
        archive.writestr(zipfile.ZipInfo("imsmanifest.xml"), _manifest(ident, pictures))
        with archive.open(f"{ident}/{ident}.xml", "w") as quiz:
            quiz.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<questestinterop xmlns="{_QTI}">\n'.encode())
            quiz.write(f'<assessment ident="{ident}" title={quoteattr(visible(title))}>'.encode())
            quiz.write(b'<section ident="root_section">\n')
            for waiting in groups.values():
                waiting.seek(0)
                copyfileobj(waiting, quiz)
                quiz.write(b"</section>\n")
            quiz.write(b"</section></assessment></questestinterop>\n")
