"""The manual names everything that a user can set, run or query, and its SQL runs."""

import json
import re
from pathlib import Path

import pytest

from tests.support import KINDS, LOADERS
from thaledb.analytics.udfs import UDFS
from thaledb.cli import main
from thaledb.manifest.keys import TopKeys
from thaledb.subjects.registry import project

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def test_every_key():
    keys = {
        *TopKeys.model_fields,
        *project().vocabulary.contrast_keys.model_fields,
        *(key for kind in KINDS for key in KINDS[kind].keys.model_fields),
    }
    assert [key for key in keys if f"| `{key}` |" not in page("manifest")] == [], "add these to manifest.md"


@pytest.mark.parametrize("name", project().vocabulary.settings.model_fields)
def test_every_setting_with_its_default(name):
    default = project().vocabulary.settings.model_fields[name].default
    assert f"| `{name}` | " + ("" if default is None else f"`{json.dumps(default)}`") in page("manifest")


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_with_its_columns(kind):
    rows = [line for line in page("files").splitlines() if line.startswith(f"| `{kind}` |")]
    assert len(rows) == 1, "files.md needs one row for this kind"
    [row] = rows
    assert re.findall(r"`(\w+)`", row.split("|")[3]) == list(LOADERS[kind].layout.roles)


COMMANDS = main.commands | {f"export {name}": each for name, each in main.commands["export"].commands.items()}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option(name):
    options = [
        option for parameter in COMMANDS[name].params for option in parameter.opts if option.startswith("--")
    ]
    assert re.search(f"`thaledb {name}[ `]", page("commands"))
    assert [text for text in options if text not in page("commands")] == []


def test_every_relation_and_function():
    names = [f"`{model.name}`" for model in project().models.relations] + [f"`{name}(" for name in UDFS]
    assert [name for name in names if name not in page("store")] == [], "add these to store.md"


def test_the_readme_lists_every_page():
    assert [
        path.name for path in PAGES[1:] if f"](docs/{path.name}) |" not in PAGES[0].read_text("utf-8")
    ] == []


def test_the_sql_examples_run(demo):
    blocks = [
        block
        for path in PAGES
        for block in re.findall(r"```sql\n(.*?)```", path.read_text("utf-8"), re.DOTALL)
    ]
    queries = [query for block in blocks for query in block.split(";") if query.strip()]
    queries += re.findall(r'thaledb sql "(.*?)"', PAGES[0].read_text("utf-8") + page("start"))
    assert len(queries) >= 4
    assert [query for query in queries if not demo.query(query)] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([\w/.]*)(?:#([\w-]+))?\)", path.read_text("utf-8")):
        text = (path.parent / target if target else path).read_text("utf-8", errors="replace")
        assert not anchor or anchor in [
            title.lower().replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", text)
        ]
