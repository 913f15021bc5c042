import os
import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 120_000
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """`wildrange app` on a free port, with its `address` and its temporary `folder`."""
    folder = tmp_path_factory.mktemp("server")
    command = [sys.executable, "-m", "wildrange", "app", "--port", "0", "--no-open"]
    environment = os.environ | {"TMPDIR": str(folder), "WILDRANGE_CACHE": str(folder / "cache")}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            process.address = process.stdout.readline().split()[3]
            process.folder = folder
            yield process
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        pytest.skip("Chromium is not on PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser, server):
    """Opens an address in a new tab. A console error or a request to elsewhere fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(PATIENCE_MS)
    faults = []

    def check(url):
        parts = urlsplit(url)
        if parts.scheme not in ("data", "blob") and parts.netloc != urlsplit(server.address).netloc:
            faults.append(f"request to {url}")

    context.on("request", lambda request: check(request.url))
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("console", lambda line: line.type == "error" and faults.append(line.text))

    def open_tab(address):
        page = context.new_page()
        page.on("websocket", lambda socket: check(socket.url))
        page.goto(address if "://" in address else server.address + address)
        expect(page.locator(".wildrange h1")).to_be_visible()
        return page

    yield open_tab
    context.close()
    assert faults == []
