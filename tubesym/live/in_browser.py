"""The way in for a browser's own worker, where the page has no server."""

import gc
import json
from typing import cast

from ..errors import ProblemError
from .jobs import Task, job_from, refusal, sendable

gc.set_threshold(300_000)  # imports make many objects and little garbage

from .work import reply_to  # noqa: E402

gc.freeze()


def reply_as_json(task: str, fields: str) -> str:
    try:
        reply = reply_to(job_from(cast(Task, task), json.loads(fields)))
    except ProblemError as error:
        reply = refusal(error.faults)
    return json.dumps(sendable(reply))
