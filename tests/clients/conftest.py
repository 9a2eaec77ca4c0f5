"""Starts the binary for tests that need a browser or a third party's client. `.ci/clients` runs them."""

import contextlib
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BINARY = os.environ.get("BINARY", ROOT / "target/debug/puzzlewave")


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
