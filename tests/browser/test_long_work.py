import io

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import link_to
from tests.client import SHORT_STUDY
from tests.serving import job_processes


def test_a_job_shows_progress_is_cancelled_and_another_runs_to_the_end(visit):
    dashboard = visit(
        link_to("vaccination", view="sensitivity", **{"study-output": "infections", "sobol-base": "4096"})
    )
    assert "“Biting rate” by 10% lowers Rc by about 19%" in dashboard.text("#elasticity-sentence")
    dashboard.type("days", "73000").choose("season", "one").click("Run the study")
    dashboard.page.wait_for_selector(".job-bar progress[value]")
    assert dashboard.type("p-vaccination_rate", "0.01").figure("Rc") == "0.846"  # with the season
    assert dashboard.click("Cancel").text(".job-bar [role=status]") == "Cancelled." and not dashboard.text(
        "#job-result"
    )

    dashboard.type("days", "365").choose("sobol-base", "256").choose("study-output", "number").run_job(
        "Run the study"
    )
    indices = pd.read_csv(io.BytesIO(dashboard.download("Data (CSV)", "sobol")), index_col=0)
    assert indices.Total.idxmax() == "biting_rate" and "Of 1,000 draws" in dashboard.text("#job-result")
    assert dashboard.barriers() == []
    assert "have changed" in dashboard.type("seed", "2").text(".job-bar [role=status]")


def test_an_upload_is_previewed_asked_about_and_left_out_of_the_link(visit, tmp_path):
    dashboard = visit(link_to("spitr", view="fit"))
    link = dashboard.copied("Copy link")
    rows = ["03/04/2023;<i>Ségou;1", "03/05/2023;<i>Ségou;", "03/04/2023;Mopti;20", "03/05/2023;Mopti;300"]
    content = "\n".join(["date;lieu;cas", *rows]).encode("cp1252")
    assert "ambiguous" in dashboard.read("a.csv", content).text("#file-preview")
    dashboard.read("a.csv", content, dates="Day first", **{"where:lieu": "<i>Ségou"})
    assert "Read 2 months, from 2023-04-01 to 2023-05-31. 1 has a value" in dashboard.text("#file-preview")
    dashboard.read("a.csv", content, dates="Day first", **{"where:lieu": "The sum of all of them"})
    assert list(dashboard.curve("series", "Data")[1]) == [21, 300]
    assert dashboard.copied("Copy link") == link
    unknown = b"Tahun,Bulan code,Kasus code\n2018,1,3\n2018,2,4\n2019,1,5\n2019,2,6"
    dashboard.read("b.csv", unknown, **{"where:Bulan code": "1"})
    dashboard.page.select_option('[data-pick="role:Bulan code"]', label="The month")
    dashboard.page.wait_for_selector('[data-pick="where:Bulan code"]', state="detached")
    dashboard.settle().page.select_option('[data-pick="role:Kasus code"]', label="Values")
    expect(dashboard.page.locator("#file-preview")).to_contain_text("Read 4 months, from 2018-01-01")
    # Chromium reads a path itself, but Playwright takes many seconds to hand it so many bytes.
    (big := tmp_path / "big.csv").write_bytes(bytes(20_000_001))
    dashboard.page.set_input_files("[data-upload=data] input", big)
    expect(dashboard.page.locator("#notice")).to_contain_text("limit of 20 MB")


def test_the_example_is_fitted_and_taken_to_the_planner_and_the_sliders(visit):
    dashboard = visit(link_to("combined", view="fit", **{"fit-peaks": "1"})).click("Try a synthetic example")
    dashboard.page.wait_for_selector("[data-chart=series]")
    assert "peaks in September" in dashboard.run_job("Fit the model").text("#job-result")
    assert dashboard.barriers() == []
    dashboard.click("Take its prevalence and season to the Planner")
    assert float(dashboard.value("season-strength")) == pytest.approx(1.6, abs=0.1)
    dashboard.tab("combined").click("Take these values to the sliders")
    assert float(dashboard.value("season-peak1")) == pytest.approx(8.5, abs=0.2) and dashboard.traces(
        "people"
    )


def test_leaving_the_page_stops_its_job(visit, server):
    dashboard = visit(
        link_to("vaccination", view="sensitivity", **{"study-output": "infections", "sobol-base": "4096"})
    )
    dashboard.type("days", "73000").choose("season", "one").click("Run the study")
    dashboard.page.wait_for_selector(".job-bar progress[value]")
    assert len(job_processes(server[1])) == 1
    dashboard.page.reload()
    dashboard.settle()
    assert job_processes(server[1]) == []


def test_a_poll_that_is_never_answered_is_given_up_and_the_result_still_arrives(visit):
    dashboard = visit(link_to("vaccination", **SHORT_STUDY))
    dashboard.shorten_patience()
    held = []
    dashboard.page.route("**/job/poll", lambda route: route.continue_() if held else held.append(route))
    dashboard.click("Run the study").page.wait_for_selector("#job-result:has-text('Of 50 draws')")
    held[0].abort()
    dashboard.complaints.clear()


def test_a_lost_job_says_so_and_can_be_run_again(visit, server):
    dashboard = visit(
        link_to("vaccination", view="sensitivity", **{"study-output": "infections", "sobol-base": "4096"})
    )
    dashboard.type("days", "73000").choose("season", "one").click("Run the study")
    dashboard.page.wait_for_selector(".job-bar progress[value]")
    job_processes(server[1])[0].kill()
    dashboard.page.wait_for_selector(".job-bar [role=status]:has-text('stopped before it finished')")
    dashboard.type("days", "365").choose("sobol-base", "0").run_job("Run the study")
    assert "Of 1,000 draws" in dashboard.text("#job-result")
