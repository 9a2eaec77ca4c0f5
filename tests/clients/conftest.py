"""Starts the binary for tests that need a browser or a third party's client. `.ci/clients` runs them.

The browser is headless Chromium, and its screenshots go to target/screenshots.
"""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
BINARY = os.environ.get("BINARY", ROOT / "target/debug/puzzlewave")

expect.set_options(timeout=60_000)


@contextlib.contextmanager
def serve(*flags):
    with tempfile.NamedTemporaryFile("r") as log, open(log.name, "w") as sink:
        process = subprocess.Popen([BINARY, "--listen", "127.0.0.1:0", "--daily-prepare", "false", *flags], stderr=sink)
        try:
            while not (found := [line for line in Path(log.name).read_text().splitlines() if "listening" in line]):
                assert process.poll() is None, log.read()
                time.sleep(0.02)
            yield json.loads(found[0])["url"]
        finally:
            process.kill()
            process.wait()


@pytest.fixture(scope="session")
def url():
    with serve("--default-timeout-ms", "60000") as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser, request):
    """Fails a test on any console error but the statuses that it expects, and on any request to another host."""
    page, errors = browser.new_page(viewport={"width": 1400, "height": 950}, has_touch=True), []
    page.expected_status = "none"
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda sent: "//127.0.0.1:" in sent.url or errors.append(sent.url))
    yield page
    photograph(page, request.node.name)
    page.close()
    assert [error for error in errors if f"status of {page.expected_status}" not in error] == []


def photograph(page, name):
    page.screenshot(path=ROOT / f"target/screenshots/{name}.png", full_page=True)
