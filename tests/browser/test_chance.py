"""The Chance view in a browser: live, as a job, and presented."""

from tests.browser.dashboard import link_to


def test_runs_follow_the_sliders_or_are_a_job_whose_charts_can_be_presented(visit):
    dashboard = visit(link_to("vaccination", view="chance"))
    assert "of 100 runs" in dashboard.text("#chance-said")
    assert "in all 100 runs" in dashboard.type("p-vaccination_rate", "0.05").text("#chance-said")

    dashboard.type("chance-runs", "1200").click("Present")
    assert dashboard.page.locator(".awaited:empty").count() == 1
    dashboard.run_job("Make the runs").page.wait_for_selector("#job-runs .main-svg")
    assert "1,200 runs" in dashboard.text("#job-finding") and dashboard.in_sight("#chart-runs")
    assert dashboard.barriers() == []

    dashboard.type("p-vaccination_rate", "0")
    assert dashboard.page.locator("#job-runs.outdated").count() == 1
    assert "outbreak 68% of the time" in dashboard.text("#chance-said")
    dashboard.click("Stop presenting").page.wait_for_selector("#job-result.outdated #chart-ended .main-svg")
    assert b"Ended (share of runs)" in dashboard.download("Data (CSV)", "ended")
