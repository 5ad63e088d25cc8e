"""The reference pages are written from the source, so they cannot go out of date.

Each has a short page in docs/ for readers on a git host. The site replaces what follows its marker.
"""

import importlib
import io
import json
import re
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import typer
from key_tables import escaped, file_reference
from sphinx.application import Sphinx

from assessment.cli import _application, main

ROOT = Path(__file__).parents[2]
MARKER = "<!-- The site replaces the rest of this page. -->"


def _schema(kind: str) -> dict:
    with redirect_stdout(io.StringIO()) as printed:
        try:
            main(["schema", kind])
        except SystemExit as stop:
            if stop.code:
                raise
    return json.loads(printed.getvalue())


def _keys() -> Iterator[str]:
    yield from file_reference(_schema("building"), level=2)


def _other_keys() -> Iterator[str]:
    for kind, title in [("problem", "Problem"), ("calibration", "Calibration"), ("models", "Model set")]:
        yield f"## {title}\n"
        yield from file_reference(_schema(kind), level=3)


def _commands() -> Iterator[str]:
    for verb, command in typer.main.get_command(_application()).commands.items():
        context = command.context_class(command, info_name=verb)
        usage = " ".join(command.collect_usage_pieces(context)).replace("{", "").replace("}", "")
        yield f"## fiable {verb}\n\n{escaped(command.help)}\n\n```text\nfiable {verb} {usage}\n```\n"
        yield "| Argument or option | Meaning |\n|---|---|"
        for parameter in command.params:
            if record := parameter.get_help_record(context):
                yield f"| {escaped(f'`{record[0]}`')} | {escaped(record[1])} |"
        yield ""


def public_modules(package: str) -> list[str]:
    """The modules that have an `__all__`, with the package itself first."""
    return sorted(
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for file in (ROOT / package).rglob("*.py")
        if "\n__all__ = " in file.read_text(encoding="utf-8")
    )


def _python() -> Iterator[str]:
    for name in [*public_modules("assessment"), *public_modules("reliability")]:
        module = importlib.import_module(name)
        # `assessment` imports its names on first use, and autodoc sees only those that it has.
        vars(module).update({each: getattr(module, each) for each in module.__all__})
        yield f"## {name}\n"
        yield " · ".join(f"{{py:obj}}`~{name}.{each}`" for each in module.__all__)
        yield f"\n```{{eval-rst}}\n.. automodule:: {name}\n   :members:\n   :undoc-members:"
        yield "   :inherited-members: BaseException, BaseModel, Distribution, Schema, str, tuple"
        yield "   :exclude-members: model_config, model_post_init\n```\n"


def _as_plain_text(*arguments: Any) -> None:
    """Docstrings are plain text with `code`. Sphinx would take |β| and `name`s for faulty markup."""
    lines = arguments[-1]
    for number, line in enumerate(lines):
        parts = re.split(r"(`[^`]+`)", line)
        parts[::2] = [re.sub(r"([|*])", r"\\\1", part) for part in parts[::2]]
        parts[2::2] = [rf"\ {part}" if re.match(r"\w", part) else part for part in parts[2::2]]
        lines[number] = "".join(parts)


def _without_long_constructors(*arguments: Any) -> tuple[str, None] | None:
    """A class of many fields lists them below its name, so its signature would only repeat them."""
    _app, kind, _name, _thing, _options, signature, _returns = arguments
    is_long = kind == "class" and signature and ("<factory>" in signature or len(signature) > 400)
    return ("", None) if is_long else None


PAGES = {
    "docs/keys": _keys,
    "docs/other-keys": _other_keys,
    "docs/commands": _commands,
    "docs/python": _python,
}


def _fill(_app: Sphinx, page: str, source: list[str]) -> None:
    if page in PAGES:
        introduction, _ = source[0].split(MARKER)
        source[0] = "\n".join([introduction, *PAGES[page]()])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _fill)
    app.connect("autodoc-process-docstring", _as_plain_text)
    app.connect("autodoc-process-signature", _without_long_constructors)
    return {"parallel_read_safe": True}
