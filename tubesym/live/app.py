"""The page's addresses, and the guards in front of them."""

from collections.abc import Mapping
from pathlib import Path
from typing import cast

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from .. import limits
from ..errors import ProblemError
from .catalogue import offered_at_the_start
from .jobs import TEXT_FIELDS, Reply, Task, failure, job_from, refusal, sendable
from .saved_file import SavedFile
from .workers import Workers

# JSON doubles each quote and line end, base 64 adds a third, and there are a few more fields.
LARGEST_REQUEST = 2 * limits.FILE_BYTES + limits.UPLOAD_BYTES * 4 // 3 + 10_000
_HEADERS = {
    # Even if markup did slip into a solution, it could run no script and fetch nothing.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; "
    "font-src data:; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
# Named here, since Windows' registry often gives the wrong type for a script.
_TYPES = {".js": "text/javascript", ".css": "text/css"}
_HTTP_PORT = 80  # which browsers leave out of an address


def _refuse_strangers(port: int) -> None:
    """A foreign Host is another site's name pointed at this machine. A foreign Origin is another site's script."""
    hosts = {f"127.0.0.1:{port}", f"localhost:{port}"}
    if port == _HTTP_PORT:
        hosts |= {"127.0.0.1", "localhost"}
    host = request.headers.get("Host", "").lower()
    if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, "only the page itself may use this server")


def _field(name: str, default: str | None = None) -> str:
    """A text in the request's JSON. No form on another site can send JSON."""
    try:
        body = request.get_json()
    except RecursionError:
        abort(400, "the request is nested too deeply")
    if not isinstance(body, dict) or not isinstance(value := body.get(name, default), str):
        abort(400, f"the request needs the text field {name}")
    try:
        size = len(value.encode())
    except UnicodeEncodeError:
        abort(400, "the text holds half of a character")
    if size > limits.FILE_BYTES:
        abort(413, f"the text is larger than {limits.FILE_BYTES:,} bytes")
    return value


def _add_guards(app: Flask, port: int) -> None:
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    app.before_request(lambda: _refuse_strangers(port))

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if response.status_code == 200 and (kind := _TYPES.get(Path(request.path).suffix)):
            response.mimetype = kind
        return response

    @app.errorhandler(HTTPException)
    def refuse_request(error: HTTPException) -> tuple[Reply, int]:
        return failure(str(error.description).rstrip("."), "The request was refused"), error.code or 500

    @app.errorhandler(ProblemError)
    def refuse_file(error: ProblemError) -> Reply:
        return refusal(error.faults)


def make_app(workers: Workers, examples: Mapping[str, Path], file: SavedFile | None, port: int) -> Flask:
    app = Flask(__name__)
    _add_guards(app, port)
    path, stem, command = "", "", f"tubesym serve --port {port}"
    if file is not None:
        path, stem = str(file.path), file.path.stem
        command = f'tubesym serve "{path}" --port {port}'

    offered = offered_at_the_start(examples)

    def own_file() -> SavedFile:
        """A page that was left open may belong to an earlier server, which had another file."""
        if file is None or _field("path") != path:
            raise ProblemError("this server was not started with that file", "Download the problem file instead")
        return file

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/api/start")
    def start() -> Reply:
        return {**offered, "path": path, "stem": stem or "problem", "command": command}

    @app.post("/api/<any(solve, check, working, pdf, tex):task>")
    def work(task: str) -> Reply:
        fields = {name: _field(name, None if name == "text" else "") for name in TEXT_FIELDS}
        files = {"detail": _field("detail", "brief"), "files": request.get_json().get("files", {})}
        own_stem = "" if _field("beside", "") else stem  # an example that is open beside the file has its own name
        return sendable(workers.run(job_from(cast(Task, task), fields | files, own_stem)))

    @app.post("/api/read")
    def read() -> Reply:
        return own_file().read()

    @app.post("/api/save")
    def save() -> Reply:
        return own_file().save(_field("text"), _field("version"))

    return app
