"""The site's menu is the table of contents of the home page, which a git host also shows."""

import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

ROW = re.compile(r"^\| \*\*(.+?)\*\* \|(.+)\|$", re.MULTILINE)
LINK = re.compile(r"\[([^\]]+)\]\(([^)#]+)\.md\)")
# Pages that the menu shows below another one.
CHILDREN = {"docs/validation": "/studies/*/README"}


def _toctree(*lines: str) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", *lines, "```", ""])


def _add_menu(app: Sphinx, page: str, source: list[str]) -> None:
    if page == app.config.root_doc:
        for caption, links in ROW.findall(source[0].partition("## Contents")[2]):
            entries = [f"{title} <{target}>" for title, target in LINK.findall(links)]
            source[0] += _toctree(f":caption: {caption}", *entries)
    elif page in CHILDREN:
        source[0] += _toctree(":glob:", CHILDREN[page])


def _mark_spanish(_app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: object) -> None:
    if page.startswith("docs/es/"):
        context["language"] = "es"


def _write_front_door(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        home = f"{app.config.root_doc}.html"
        Path(app.outdir, "index.html").write_text(
            f'<!doctype html><title>fiable</title><meta http-equiv="refresh" content="0; url={home}">'
            f'<a href="{home}">fiable</a>\n',
            encoding="utf-8",
        )


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _add_menu)
    app.connect("html-page-context", _mark_spanish)
    app.connect("build-finished", _write_front_door)
    return {"parallel_read_safe": True}
