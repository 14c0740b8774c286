"""The lower bounds in pyproject.toml. It installs everything again, so `make test-oldest` runs it apart."""

import json
import subprocess
import sys

from malaria_dash.ui.tabs import TABS
from tests.client import SHORT_STUDY, RemoteJob, redraw
from tests.serving import ROOT, UV, serving


def test_the_server_runs_on_the_oldest_versions_allowed(need, tmp_path):
    uv, python = need(UV, "uv"), tmp_path / "bin/python"
    subprocess.run([uv, "venv", "--quiet", "--python", sys.executable, tmp_path], check=True)
    install = [uv, "pip", "install", "--quiet", "--no-config", "--resolution", "lowest-direct"]
    # With a bare path, the project would be the only direct requirement.
    wanted = ["--requirement", "pyproject.toml", "--all-extras", "."]
    subprocess.run([*install, "--python", python, *wanted], cwd=ROOT, check=True)
    subprocess.run([python, "-c", "import malaria_dash.server.jobs.celery_jobs"], cwd=tmp_path, check=True)
    with serving([tmp_path / "bin/malaria-dash"], tmp_path, WEB_CONCURRENCY="1") as (address, _):
        assert {redraw(address, tab=tab)["problem"] for tab in TABS} == {""}
        assert "Of 50 draws" in json.dumps(RemoteJob(address, "vaccination", **SHORT_STUDY).result())
