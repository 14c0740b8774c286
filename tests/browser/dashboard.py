"""Drives the real server in Chromium, as a user would."""

import base64
import shutil
from pathlib import Path

import numpy as np
from axe_playwright_python.sync_playwright import Axe

from malaria_dash import Scenario
from malaria_dash.exchange.link import Link, encode

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
]
SETTLED = """async () => {
    const idle = () => document.querySelector("nav [aria-current=page]")
        && !document.body.classList.contains("busy")
        && !document.querySelector(".dash-graph--pending")
        && [...document.querySelectorAll("[data-chart]")].every((card) => card.querySelector(".main-svg"));
    for (let calm = 0, frame = 0; calm < 5; frame++) {
        if (frame > 1800) throw new Error("The page did not settle");
        await new Promise(requestAnimationFrame);
        calm = idle() ? calm + 1 : 0;
    }
}"""
CHARTS_FIT = """() => [...document.querySelectorAll(".chart")].every((chart) => {
    const drawn = chart.querySelector(".main-svg");
    return ["clientWidth", "clientHeight"].every((size) => Math.abs(drawn[size] - chart[size]) < 3);
})"""
PHONE, TABLET, LAPTOP, PROJECTOR = (390, 844), (1024, 768), (1366, 768), (1920, 1080)
SIDEWAYS = (844, 390)


class Dashboard:
    def __init__(self, browser, address, width=1366, height=768, locale="en-GB", has_touch=False):
        self.context = browser.new_context(
            locale=locale,
            has_touch=has_touch,
            viewport={"width": width, "height": height},
            permissions=["clipboard-read", "clipboard-write"],
        )
        self.page, self.complaints = self.context.new_page(), []
        self._network = None
        self.page.on(
            "console", lambda message: message.type == "error" and self.complaints.append(message.text)
        )
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.goto(address)
        self.settle()

    def resize(self, width, height):
        self.page.set_viewport_size({"width": width, "height": height})
        self.settle().page.wait_for_function(CHARTS_FIT)
        return self.settle()

    def settle(self):
        self.page.evaluate(SETTLED)
        return self

    def slow_down(self, latency=0, bits_a_second=None):
        """`latency` is in milliseconds. With no arguments, the line is fast again."""
        self._network = self._network or self.context.new_cdp_session(self.page)
        speed = bits_a_second / 8 if bits_a_second else -1
        conditions = {
            "offline": False,
            "latency": latency,
            "uploadThroughput": speed,
            "downloadThroughput": speed,
        }
        self._network.send("Network.enable")
        self._network.send("Network.emulateNetworkConditions", conditions)
        return self

    def shorten_patience(self):
        """The scripts' long waits take a tenth of the time."""
        self.page.evaluate(
            "const wait = setTimeout; setTimeout = (call, ms) => wait(call, ms > 20000 ? ms / 10 : ms); 0"
        )
        return self

    def tab(self, name):
        tab = self.page.locator(f"#tab-{name}")
        if not tab.is_visible():
            self.page.locator("nav .opener:visible").click()
        tab.click()
        return self.settle()

    def reveal(self, locator):
        locator.evaluate("node => { while (node = node.parentElement.closest('details')) node.open = true }")
        return locator

    def click(self, name):
        buttons = self.page.get_by_role("button", name=name, exact=True, include_hidden=True)
        self.reveal(buttons.first).click()
        return self.settle()

    def type(self, key, text):
        box = self.reveal(self.page.locator(f"#box-{key}"))
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def choose(self, key, value):
        self.reveal(self.page.locator(f"select[data-choice={key}]").first).select_option(value)
        return self.settle()

    def begin_upload(self, action, name, content):
        self.page.set_input_files(
            f"[data-upload={action}] input", {"name": name, "mimeType": "text/plain", "buffer": content}
        )
        return self

    def upload(self, action, name, content):
        self.begin_upload(action, name, content).page.wait_for_timeout(150)
        return self.settle()

    def run_job(self, label):
        self.click(label).page.wait_for_selector(".job-bar:not(.running)", state="attached", timeout=120_000)
        return self.settle()

    def read(self, name, content, **picks):
        """Upload a data file, and answer the questions about it."""
        self.upload("data", name, content).page.wait_for_selector("#file-status:empty", state="attached")
        for key, label in picks.items():
            self.settle().page.select_option(f'[data-pick="{key}"]', label=label)
            self.page.wait_for_selector("#file-status:empty", state="attached")
        return self.settle()

    def download(self, name, chart=None, within="body"):
        scope = self.page.locator(f"[data-chart={chart}]" if chart else within)
        with self.page.expect_download() as started:
            self.reveal(scope.get_by_role("button", name=name, exact=True, include_hidden=True)).click()
        return Path(started.value.path()).read_bytes()

    def copied(self, name):
        self.click(name).page.wait_for_selector("#notice.passing")
        return self.page.evaluate("navigator.clipboard.readText()")

    def value(self, key):
        return self.page.input_value(f"#box-{key}")

    def text(self, selector):
        return self.page.locator(selector).text_content()

    def figure(self, label):
        return (
            self.page.locator("dl > div")
            .filter(has=self.page.get_by_text(label, exact=True))
            .locator("dd")
            .first.text_content()
        )

    def traces(self, chart):
        """What Plotly has drawn, as (name, x, y)."""
        drawn = self.page.locator(f"#chart-{chart} .js-plotly-plot").evaluate(
            "plot => plot.data.map((t) => [t.name, t.x?.bdata ?? t.x, t.y?.bdata ?? t.y])"
        )
        return [
            (name, *(np.frombuffer(base64.b64decode(a), "<f4") if isinstance(a, str) else a for a in axes))
            for name, *axes in drawn
        ]

    def plot_area(self, chart):
        """The box between a chart's axes, which is what takes the pointer in the middle of the chart."""
        return self.page.locator(f"#chart-{chart}").evaluate(
            """(chart) => {
                chart.scrollIntoView({ block: "nearest" });
                const { x, y, width, height } = chart.getBoundingClientRect();
                const area = document.elementFromPoint(x + width / 2, y + height / 2);
                return area.getBoundingClientRect().toJSON();
            }"""
        )

    def _of_state(self, expression):
        module = """document.querySelector("link[href$='/state.js']").href"""
        return self.page.evaluate(f"import({module}).then(({{ state }}) => {expression})")

    def latest_link(self):
        """The link in the server's last reply, which the address bar shows only after a pause."""
        return self._of_state("state.reply.link")

    def work(self):
        """The current tab's texts and attachments."""
        texts, held = self._of_state("[state.forms[state.tab].texts, state.attachments[state.tab] ?? {}]")
        return texts, {name: attachment["text"] for name, attachment in held.items()}

    def curve(self, chart, name):
        return next((x, y) for drawn, x, y in self.traces(chart) if drawn == name)

    def controls(self):
        return self.page.evaluate(
            """() => [...document.querySelectorAll(
                "main :is(input[type=text], select, [aria-pressed], [aria-checked], [role=slider])")]
            .map((c) => [c.ariaLabel || c.id || c.textContent,
                c.ariaPressed ?? c.ariaChecked ?? c.ariaValueText ?? c.value])"""
        )

    def barriers(self):
        """What axe-core finds serious or critical."""
        return [
            (violation["id"], [node["html"][:150] for node in violation["nodes"][:3]])
            for violation in Axe().run(self.page).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]

    def in_sight(self, selector):
        """Whether the first such element is on the screen from top to bottom, with nothing over it."""
        return self.page.locator(selector).first.evaluate(
            """(node) => {
                const { left, width, top, bottom } = node.getBoundingClientRect();
                const onTop = (y) => node.contains(document.elementFromPoint(left + width / 2, y));
                return onTop(top + 2) && onTop(bottom - 2);
            }"""
        )

    def missed_by_keyboard(self, within="body"):
        """The controls on show that the Tab key does not reach."""
        count = self.page.locator(within).evaluate(
            """(scope) => {
                const kinds = "a, button, select, input, textarea, summary, [role=slider]";
                const controls = scope.querySelectorAll(kinds);
                window.unvisited = new Set([...controls].filter((control) => control.checkVisibility()));
                addEventListener("focusin", ({ target }) => unvisited.delete(target));
                const [first] = unvisited;
                first.focus();
                unvisited.delete(first);
                return unvisited.size + scope.querySelectorAll("[tabindex='0']").length;
            }"""
        )
        for _ in range(count):
            self.page.keyboard.press("Tab")
        return self.page.evaluate("[...unvisited].map((control) => control.outerHTML)")

    def too_small_for_a_finger(self):
        """Controls under 44 px high, and those whose text is small enough for iOS to zoom in."""
        return self.page.evaluate(
            """() => [...document.querySelectorAll("button, select, summary, textarea, input")]
            .filter((c) => c.type !== "file" && c.checkVisibility() && (c.offsetHeight < 44
                || ("selectionStart" in c || c.options) && parseFloat(getComputedStyle(c).fontSize) < 16))
            .map((control) => control.outerHTML.slice(0, 150))"""
        )

    def scrolls_sideways(self):
        return self.page.evaluate("document.documentElement.scrollWidth > innerWidth")


def link_to(model, preset="district", **controls):
    return encode(Link(model, Scenario(model, preset), controls=controls))
