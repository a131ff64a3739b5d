"""What the page can ask of a worker, and the replies. Both are plain data, which a pipe can carry."""

import base64
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Literal

from .. import limits
from ..errors import Fault, ProblemError

Reply = dict[str, object]
Task = Literal["solve", "check", "working", "pdf", "tex"]
TEXT_FIELDS = ("text", "quantity", "answer", "working", "part", "dragged")


@dataclass(frozen=True)
class Job:
    task: Task
    text: str  # of the problem
    stem: str = ""  # the name of its file without the suffix, if it has one
    detail: str = "brief"
    quantity: str = ""  # the name and value of an answer to check
    answer: str = ""
    working: str = ""  # lines to mark, and the part that they are for
    part: str = ""
    dragged: str = ""  # the name of an input that is being dragged: `h`, or `b.h` in part b
    uploads: Mapping[str, bytes] = field(default_factory=dict)  # the figures and sheets that the text names


def _text(fields: Mapping[str, object], name: str, default: str = "") -> str:
    text = fields.get(name, default)
    if not isinstance(text, str) or len(text) > limits.FILE_BYTES:
        raise ProblemError("the text is too large", "Shorten it")
    return text.encode(errors="replace").decode()


def _uploads(files: object) -> dict[str, bytes]:
    try:
        found = {name: base64.b64decode(content) for name, content in files.items()}  # type: ignore[attr-defined]
    except (AttributeError, TypeError, ValueError):
        raise ProblemError("an attached file is damaged", "Open it again") from None
    if sum(map(len, found.values())) > limits.UPLOAD_BYTES:
        raise ProblemError("the attached files are too large", f"Keep them to {limits.UPLOAD_BYTES:,} bytes in all")
    return found


def job_from(task: Task, fields: Mapping[str, object], stem: str = "") -> Job:
    """From what the page has sent."""
    texts = {name: _text(fields, name) for name in TEXT_FIELDS}
    return Job(
        task, stem=stem, detail=_text(fields, "detail", "brief"), uploads=_uploads(fields.get("files", {})), **texts
    )


def sendable(reply: Reply) -> Reply:
    """With a file's content as text."""
    if isinstance(content := reply.get("content"), bytes):
        return {**reply, "content": base64.b64encode(content).decode()}
    return reply


def refusal(faults: Iterable[Fault]) -> Reply:
    return {"faults": [asdict(fault) for fault in faults]}


def failure(cause: str, remedy: str) -> Reply:
    return refusal([Fault(cause, remedy)])
