"""A built site, from a plain file server under a sub-path. The build needs npm and PyPI, or a filled cache."""

import json
import re
import shutil
import subprocess
import sys

import pytest
from live_support import chromium, hosting, wait_for
from page_driver import BARE_SINE, Page, outlet
from support import DERIVATIONS, pdf_text

from tubesym.site import downloads

pytestmark = pytest.mark.skipif(not shutil.which("npm"), reason="npm is not installed")
EDITED = BARE_SINE.replace("10,000 W/m²", "12,000 W/m²")
IN_THE_WORKER = """
const [task, fields, done] = arguments;
import(new URL("static/solver.js", location)).then((solver) => solver.run(task, { ...fields, files: {} })).then(done);
"""


def build(folder, *arguments):
    command = [sys.executable, "-m", "tubesym", "site", *map(str, arguments), "-o", folder]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def check(page, quantity, answer):
    for box, words in (("#quantity", quantity), ("#answer", answer)):
        page.find(box).clear()
        page.find(box).send_keys(words)
    page.find("#check button").click()


def solves_checks_and_downloads(page, folder):
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)})
    page.paste(EDITED)
    page.shows("#answers", outlet(12_000))
    check(page, "Tmo", "50 °C")
    page.shows("#verdicts", "WRONG")
    page.find("#pdf").click()
    assert outlet(12_000) in pdf_text(wait_for(lambda: list(folder.glob("*.pdf")))[0])


def standing(reply):
    """What must not depend on where a problem is solved."""
    text = re.sub("<[^>]*>", "", reply["html"])
    answers = [(each["name"], each["shown"]) for each in reply["answers"]]
    return (
        answers,
        reply["warnings"],
        reply["failed"],
        re.findall(r"All \d+ checks passed|is (?:not )?proved[^.]*", text),
    )


def is_the_same_as_on_the_command_line(page, site):
    page.browser.set_script_timeout(300)
    solved = json.loads((site / "start.json").read_text("utf-8"))["solved"]
    assert solved.keys() == {path.stem for path in DERIVATIONS.glob("*.toml")}
    for name, [path] in solved.items():
        built = json.loads((site / path).read_text("utf-8"))
        reply = page.browser.execute_async_script(IN_THE_WORKER, "solve", {"text": built["text"]})
        assert "faults" not in reply and standing(reply) == standing(built["reply"]), (name, reply.get("faults"))


def shares_by_link(page):
    page.find("#share").click()
    link = wait_for(lambda: page.find("#link").get_property("value"))
    page.find("#sharing button").click()
    page.paste(f"{BARE_SINE}# mine")
    page.browser.get(link)
    page.shows("#linked-text", "12,000")
    assert page.text.endswith("# mine")
    page.find("#open-linked").click()
    page.shows("#answers", outlet(12_000))
    page.find("#open-drafts").click()
    assert "# mine" in page.words("#draft-list")


def test_a_site_from_its_first_visit_to_its_replacement(tmp_path):
    """One test, since building and starting take most of its time."""
    site = tmp_path / "www" / "course"
    build(site)
    with chromium() as browser:
        page = Page(browser)
        with hosting(site.parent) as (address, asked):
            page.open(f"{address}course/")
            assert outlet() in page.words("#answers") and not any("typst" in path for path in asked)
            solves_checks_and_downloads(page, tmp_path / "online")
            is_the_same_as_on_the_command_line(page, site)
            assert all(path.startswith("/course/") for path in asked)
        browser.execute_cdp_cmd("Network.clearBrowserCache", {})
        page.open(f"{address}course/")
        solves_checks_and_downloads(page, tmp_path / "offline")
        shares_by_link(page)
        (site / "CNAME").write_text("mine")
        build(site, DERIVATIONS / "sinusoidal.toml", "--practice")
        assert (site / "CNAME").exists()
        with hosting(site.parent, int(address.rstrip("/").rpartition(":")[2])):
            browser.refresh()
            page.shows("#status", "Find")
        assert "Analysis" not in page.words("#solution") and not page.find("#answers").is_displayed()
        check(page, "Tmo", "500 °C")
        page.shows("#verdicts", "WRONG")
        assert "exact" not in page.words("#verdicts")
        page.find("#reveal").click()
        page.shows("#solution", "Analysis")


def test_a_folder_of_anothers_is_left_alone(run, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    result = run("site", "-o", tmp_path)
    assert result.exit_code == 2 and "did not write" in result.output


@pytest.mark.parametrize(
    ("fetching", "words"),
    [
        ("raise SystemExit('error: no network')", "no network"),
        (f"open({downloads.PYODIDE!r}, 'w')", "not the pinned file"),
    ],
)
def test_a_failed_download_leaves_nothing(run, tmp_path, monkeypatch, fetching, words):
    monkeypatch.setenv("TUBESYM_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(downloads, "_fetching", lambda _: [sys.executable, "-c", fetching])
    result = run("site", DERIVATIONS / "general-uniform.toml", "-o", tmp_path / "site")
    assert result.exit_code == 2 and words in result.output
    assert [path.name for path in tmp_path.rglob("*")] == ["cache"]
