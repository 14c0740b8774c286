"""What is said of a request that fails, or by the scripts, is in the page's language."""

import re

import pytest

from malaria_dash.server.assets import ASSETS
from malaria_dash.ui.long_work import run_job
from malaria_dash.ui.respond import WORDS, respond
from malaria_dash.ui.tabs import TABS

FRENCH = {"tab": "country", "texts": {"language": "fr"}}


@pytest.mark.parametrize(
    ("request_", "part", "start"),
    [
        (FRENCH | {"action": {"name": "table", "value": "?"}}, "notice", "Le fichier n’est pas arrivé"),
        (FRENCH | {"action": {"name": "csv", "value": "curve"}}, "notice", "Ce graphique"),
        (FRENCH | {"good": 1}, "problem", "Cette demande"),
        ({"languages": "pt-MZ", "action": {"name": "open", "value": "#1"}}, "notice", "Esta ligação não"),
        ({"languages": "pt-MZ", "tab": "spitr", "good": 1}, "problem", "The request"),
    ],
)
def test_refusals(request_, part, start):
    assert respond(request_)[part].startswith(start)


def test_failures(monkeypatch):
    assert run_job(FRENCH | {"tab": "planner"}, print)["problem"].startswith("Cette vue")
    monkeypatch.setattr(TABS["country"], "draw", None)
    for reply in (respond(FRENCH), run_job(FRENCH, print)):
        assert reply["problem"].startswith("Le calcul a échoué")


def test_the_scripts_have_every_word_that_they_say_and_no_others():
    scripts = "".join(path.read_text(encoding="utf-8") for path in ASSETS.rglob("*.js"))
    assert set(re.findall(r'\bsay\("(\w+)"', scripts)) <= set(WORDS)
    assert [name for name in WORDS if not re.search(rf'"{name}"', scripts)] == []
