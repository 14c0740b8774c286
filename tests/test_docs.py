"""The examples in the manual run as written."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from malaria_dash.cli import main
from malaria_dash.exchange.scenario_file import from_json

ROOT = Path(__file__).parents[1]
COMMAND_LINE = (ROOT / "docs/command-line.md").read_text()


@pytest.mark.slow
def test_python_examples():
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S))
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    )
    assert result.attempted > 10 and not result.failed


def test_typed_model_example(tmp_path, monkeypatch):
    page = (ROOT / "docs/adding-a-model.md").read_text()
    monkeypatch.chdir(tmp_path)
    Path("ross.txt").write_text(re.search(r"```text\n(.*?)```", page, re.S)[1])
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.S))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, "typed", None, 0))
    assert result.attempted > 3 and not result.failed


def test_command_line_examples(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "assets").symlink_to(ROOT / "assets")
    lines = re.findall(r"^malaria-dash ([a-z].*)$", COMMAND_LINE, re.M)
    assert len(lines) > 4
    for line in lines:
        command, _, target = line.partition(" > ")
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert printed
        if target:
            Path(target).write_text(printed)


def test_example_file_loads():
    assert from_json(re.search(r"```json\n(.*?)```", COMMAND_LINE, re.S)[1]).changes


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda page: page.name
)
def test_links_between_pages_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
