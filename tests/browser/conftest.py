import os
import shutil

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.installation import PASSWORD, need

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    """For one module at a time, because Django refuses database access while Playwright's event loop runs."""
    path = os.environ.get("CHROMIUM") or next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path)
        except Error:
            need(False, "Chromium was not found: install it, or name its path in CHROMIUM")
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """Open a page, signed in or not. Any console error or request to another host fails the test."""
    contexts, complaints = [], []

    def open_page(url, user=None, **options):
        contexts.append(browser.new_context(base_url=url, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and complaints.append(f"{page.url}: {message.text}"))
        page.on("pageerror", lambda error: complaints.append(f"{page.url}: {error}"))
        page.on("request", lambda request: request.url.startswith((url, "data:")) or complaints.append(request.url))
        if user:
            page.goto("/accounts/login/")
            page.locator("[name=username]").fill(user)
            page.locator("[name=password]").fill(PASSWORD)
            page.keyboard.press("Enter")
            page.wait_for_url(f"{url}/")
        else:
            page.goto("/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert complaints == []
