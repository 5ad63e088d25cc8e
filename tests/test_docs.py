"""The manual's code runs, its links lead somewhere, and the functions that it cites exist."""

import pkgutil
import re
import shutil
from pathlib import Path

import pytest

from assessment import copy_example
from assessment.jobs.examples import example_names

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("studies/**/*.md")])
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
ANY_BLOCK = re.compile(r"^```.*?^```", re.DOTALL | re.MULTILINE)


def text(page):
    return page.read_text(encoding="utf-8")


def label(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if PYTHON_BLOCK.search(text(page))], ids=label)
def test_the_code_of_a_page_runs(page, tmp_path, cases, monkeypatch):
    shutil.copytree(cases, tmp_path, dirs_exist_ok=True)
    for name in example_names():
        copy_example(name, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    namespace = {"__name__": "manual"}
    for block in PYTHON_BLOCK.findall(text(page)):
        exec(compile(block, label(page), "exec"), namespace)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", ANY_BLOCK.sub("", text(page)), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=label)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\(([^)\s]+)\)", ANY_BLOCK.sub("", text(page))):
        if "://" not in link:
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            assert target.exists(), link
            assert not anchor or anchor in anchors(target), link


def exists(dotted):
    for prefix in ("", "assessment.", "assessment.codes.", "assessment.codes.cirsoc103.", "reliability."):
        try:
            pkgutil.resolve_name(prefix + dotted)
        except (ImportError, AttributeError):
            continue
        return True
    return False


@pytest.mark.parametrize(
    ("page", "start"), [("docs/clauses.md", "# From"), ("assessment/codes/cirsoc103/README.md", "## Clauses")]
)
def test_every_function_in_a_table_of_clauses_exists(page, start):
    section = text(ROOT / page).split(start)[1]
    last_cells = [row.rsplit("|", 2)[1] for row in section.splitlines() if row.startswith("|")]
    cited = [name for cell in last_cells for name in re.findall(r"`(\w+(?:\.\w+)+)`", cell)]
    assert len(cited) > 50
    assert [name for name in cited if not exists(name)] == []
