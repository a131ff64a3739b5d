"""A server and a browser for the tests of the live page. As a script, this is tubesym with an unruly solver."""

import os
import re
import shutil
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from selenium import webdriver

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
DRIVER = shutil.which("chromedriver")
PATIENCE = 180  # seconds; only a test that fails waits this long
MEGABYTES = 600


def unruly(job):
    """Hangs, eats memory or dies if the text says so. Otherwise gives the number of its process."""
    if marker := re.search(r"# touch (.+)", job.text):
        Path(marker[1]).touch()
    if "# die" in job.text:
        os._exit(1)
    if "# eat" in job.text:
        _eaten = b"x" * (MEGABYTES * 2**20)
        time.sleep(3600)
    if "# hang" in job.text:
        time.sleep(3600)
    return {"process": os.getpid()}


def unruly_solver(job):
    from tubesym.live.work import reply_to

    unruly(job)
    return reply_to(job)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@contextmanager
def serving(*arguments, port=0, program=("-m", "tubesym")):
    """Start tubesym serve, and give its process and its address."""
    command = [sys.executable, *program, "serve", *map(str, arguments), "--port", str(port), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
        finally:
            process.terminate()


@contextmanager
def hosting(folder, port=0):
    """A plain static file server. Gives its address, and a list of the paths that are asked for."""
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, code="-", size="-"):
            asked.append(self.path)

        def log_error(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/", asked
        finally:
            server.shutdown()


def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "disable-background-networking"):
        options.add_argument(f"--{flag}")  # the sandbox does not start in a container
    options.add_argument("--window-size=1400,1000")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(options, webdriver.ChromeService(DRIVER))


if __name__ == "__main__":
    from tubesym.cli import main
    from tubesym.live import server
    from tubesym.live.workers import Limits, Workers

    server.Workers = lambda warm_up, _: Workers(warm_up, Limits(megabytes=MEGABYTES), unruly_solver)
    main()
