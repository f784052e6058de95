"""The manual's commands and examples are run, in a copy of the demo workspace."""

import re
import shlex
import shutil

import pytest
import typer

import gridrel
from gridrel.analysis.catalogue import QUESTIONS, tables_of
from gridrel.cli.app import app
from gridrel.model.controls import SETTINGS_PARTS
from tests import manual
from tests.dashboard.catalogues import translations
from tests.places import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), flags=re.S | re.M)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("gridrel ")]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands(page) or blocks(page, "python")], ids=lambda page: page.name
)
def test_the_examples_run(page, cli, demo_path, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(demo_path, tmp_path / "demo"))
    for arguments in commands(page):
        result = cli(*arguments)
        assert result.exit_code == 0, (arguments, result.stderr)
    for script in blocks(page, "python"):
        exec(script, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), flags=re.M)
            assert anchor in [
                re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_every_command_and_method_is_documented(cli):
    pages = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    commands = typer.main.get_command(app).commands
    for command in commands:
        assert f"gridrel {command}" in pages
        assert cli(command, "--help").exit_code == 0
    api = (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8")
    for method in (name for name in vars(gridrel.Workspace) if not name.startswith("_")):
        assert f"`{method}`" in api
        assert method in commands
        assert getattr(gridrel.Workspace, method).__doc__


def test_the_glossary_has_the_programs_own_words():
    tables = [table for question in QUESTIONS for table in tables_of(question)]
    labels = {(key, column.label) for table in tables for key, column in table.columns.items()}
    text, ukrainian = (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8"), translations()
    rows = re.findall(r"(?m)^\| (?!English)(.+?) \| (.+?) \| (?:`(\w+)` )?\|", text)
    assert len(rows) == text.count("\n| ") - text.count("\n| English") > 50
    for english, word, key in rows:
        assert ukrainian[english] == (word,)
        assert not key or (key, english) in labels


def test_the_guide_names_parts_of_the_settings_that_exist():
    named = re.findall(r"\*\*Settings › (.+?)\*\*", (ROOT / "docs" / "guide.md").read_text(encoding="utf-8"))
    assert named and set(named) <= set(SETTINGS_PARTS.values())


def test_the_list_of_keys_is_current():
    assert manual.PAGE.read_text(encoding="utf-8") == manual.reference(), "run python -m tests.manual"
