import subprocess
import sys


def test_the_server_starts_without_the_statistics_that_only_jobs_need():
    check = "import sys, malaria_dash.server.serve as s; s.warm_up(); print('scipy.stats' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "False"
