import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.dashboard import CHROMIUM, FLAGS, Dashboard


@pytest.fixture(scope="package")
def browser(need):
    # The same engine without the browser's own windows, which cost a second of each visit.
    program = need(shutil.which("chromium-headless-shell") or CHROMIUM, "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def visit(browser, address):
    """Opens the dashboard in a fresh browser. Any console error fails the test."""
    opened = []

    def open_dashboard(link="", **size):
        opened.append(Dashboard(browser, link if link.startswith("http") else address + link, **size))
        return opened[-1]

    yield open_dashboard
    complaints = [complaint for dashboard in opened for complaint in dashboard.complaints]
    for dashboard in opened:
        dashboard.context.close()
    assert not complaints
