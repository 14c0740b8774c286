"""The page on the real server: lost workers, and an installed wheel."""

import subprocess
import sys

from tests.browser.dashboard import link_to
from tests.serving import ROOT, UV, serving, web_workers


def test_killing_every_worker_loses_no_settings(visit, server):
    dashboard = visit(link_to("vaccination")).type("p-biting_rate", "0.3")
    for worker in web_workers(server[1]):
        worker.kill()
    assert (
        dashboard.type("p-vaccination_rate", "0.01").figure("Rc") == "1.27"
        and dashboard.value("p-biting_rate") == "0.3"
    )
    dashboard.complaints.clear()


def test_the_wheel_serves_everything_from_elsewhere_under_a_prefix(visit, need, tmp_path):
    uv = need(UV, "uv")
    subprocess.run([uv, "build", "--quiet", "--wheel", "--out-dir", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site"
    subprocess.run(
        [
            uv,
            "pip",
            "install",
            "--quiet",
            "--no-deps",
            "--python",
            sys.executable,
            "--target",
            site,
            *tmp_path.glob("*.whl"),
        ],
        check=True,
    )
    environment = {"PYTHONPATH": str(site), "URL_PREFIX": "/class/malaria", "WEB_CONCURRENCY": "1"}
    with serving([site / "bin/malaria-dash"], tmp_path, "/class/malaria/", **environment) as (
        address,
        process,
    ):
        dashboard = visit(address).click("Français").click("Note de synthèse")
        assert "Options de lutte" in dashboard.page.frame_locator("iframe").locator("h1").text_content()
        assert (
            dashboard.page.evaluate("getComputedStyle(document.querySelector('header')).position") == "sticky"
        )
        dashboard.tab("spitr").click("Fit").click("Try a synthetic example").page.wait_for_selector(
            "[data-chart=series]"
        )
        assert list(site.glob("malaria_dash/simulation/**/__pycache__/*.nbi")), (
            "the checkout served, not the wheel"
        )
        process.terminate()
        assert process.wait() == 0
