"""A short visit in Firefox, and a check that the scripts need nothing that its oldest version lacks."""

import re

import pytest

from malaria_dash.server.assets import ASSETS
from tests.browser.firefox import FIREFOX, firefox

END = "\ue010"  # the key, in WebDriver's code
KEEP_ERRORS = """[
    window.errors = [],
    addEventListener("error", ({ message }) => errors.push(message)),
    addEventListener("unhandledrejection", ({ reason }) => errors.push(String(reason))),
]"""


@pytest.mark.browser
def test_firefox_draws_the_tabs_works_the_menu_and_copies_a_link(need, address, tmp_path):
    with firefox(need(FIREFOX, "Firefox"), tmp_path) as page:
        page.open(address).evaluate(KEEP_ERRORS)
        assert "deaths" in page.text("#verdict") and "$" in page.text("#headlines")
        assert not page.resize(1100, 800).shows("#tab-vaccination")
        assert page.click("#open-models").shows("#tab-vaccination")
        assert not page.click("#tab-vaccination").shows("#tab-vaccination")
        assert "persists" in page.text("#verdict")
        assert "dies out" in page.press(".panel [role=slider]", END).text("#verdict")
        assert "Copied" in page.click("[data-copy-link]").text("#notice")
        assert page.resize(1366, 800).shows("#tab-immunity") and not page.shows("#open-models")
        assert page.click("#tab-country").shows("#map path")
        assert page.resize(500, 800).ask_of("#sheet-handle", "GetElementProperty", name="offsetWidth") > 450
        assert page.evaluate("errors") == []


def test_the_scripts_set_aria_as_attributes_because_firefox_115_has_no_such_properties():
    found = {
        script.name: re.findall(r"\baria[A-Z]\w+", script.read_text()) for script in ASSETS.rglob("*.js")
    }
    assert {name: uses for name, uses in found.items() if uses} == {}
