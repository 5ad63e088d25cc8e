"""The help of the command and of its verbs, in the language of the run.

A verb's docstring and each `help=` are written in English, and `make catalogue` collects them.
"""

import inspect
import re
from functools import cache
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from assessment.cli.console import Language, LanguageOption
from assessment.cli.language import FLAG, language, said
from assessment.cli.usage import usage_errors_translated
from assessment.core.languages import SOURCE_LANGUAGE
from assessment.core.text import Message, Text
from assessment.core.wording import formula, join, phrase, tr

_PLACEHOLDERS = {
    "ADDRESS": tr("ADDRESS"),
    "ARGS": tr("ARGS"),
    "COMMAND": tr("COMMAND"),
    "DAYS": tr("DAYS"),
    "DIR": tr("DIR"),
    "FILE": tr("FILE"),
    "GRADE": tr("GRADE"),
    "KIND": tr("KIND"),
    "MARK": tr("MARK"),
    "NAME": tr("NAME"),
    "OPTIONS": tr("OPTIONS"),
    "PAGE": tr("PAGE"),
    "PICTURE": tr("PICTURE"),
    "RATIO": tr("RATIO"),
    "ROW": tr("ROW"),
    "RULE": tr("RULE"),
    "STATE": tr("STATE"),
    "TABLE": tr("TABLE"),
    "UNIT": tr("UNIT"),
    "UNRESTRICTED": tr("UNRESTRICTED"),
    "UNUSABLE": tr("UNUSABLE"),
    "VALUE": tr("VALUE"),
}
# Typer names a value that has no placeholder after its type, in a way that differs among its versions.
_TYPE_NAMES = (
    (re.compile(r"<(int|float)( range)?>|\b(INTEGER|FLOAT)( RANGE)?\b"), "N"),
    (re.compile(r"<str>|\bTEXT\b"), "NAME"),
    (re.compile(r" ?<(list\[)?path\]?>", re.IGNORECASE), ""),
)
_HELP_OPTION = tr("Show this message and exit.")


class Verb(TyperCommand):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        _add_language_option(self)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        if language() == SOURCE_LANGUAGE:
            super().format_help(ctx, formatter)
        else:
            _write_help(self, ctx, formatter)


class Command(TyperGroup):
    """`fiable` itself."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        _add_language_option(self)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        if language() == SOURCE_LANGUAGE:
            super().format_help(ctx, formatter)
            return
        _write_help(self, ctx, formatter)
        verbs = [(name, _translated(verb.short_help)) for name, verb in self.commands.items()]
        _write_section(formatter, tr("Commands"), verbs)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with usage_errors_translated(placeholders_translated):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with usage_errors_translated(placeholders_translated):
            return super().invoke(ctx)


def placeholders_translated(usage: str) -> str:
    """`--out DIR` as `--out CARPETA`. Flags and their choices stay as they are typed."""
    for pattern, placeholder in _TYPE_NAMES:
        usage = pattern.sub(placeholder, usage)
    return re.sub(r"\b[A-Z]{3,}\b", lambda word: said(_PLACEHOLDERS.get(word[0], word[0])), usage)


def _add_language_option(command: Any) -> None:
    """For the help alone, since `choose_language` has already taken the flag from the command line."""
    if not any(FLAG in each.opts for each in command.params):
        command.params.append(_language_option())


@cache
def _language_option() -> Any:
    """Typer makes an option only from a function's signature."""

    def signature(_language: LanguageOption = Language.en) -> None: ...

    app = typer.Typer(add_completion=False)
    app.command("signature")(signature)
    (option,) = typer.main.get_command(app).params
    option.expose_value = False
    return option


def _write_help(command: Any, ctx: Any, formatter: Any) -> None:
    pieces = placeholders_translated(" ".join(command.collect_usage_pieces(ctx)))
    formatter.write_usage(ctx.command_path, pieces, prefix=f"{said(tr('Usage'))}: ")
    formatter.write_paragraph()
    with formatter.indentation():
        formatter.write_text(_translated(command.help))
    rows: dict[str, list[tuple[str, str]]] = {"argument": [], "option": []}
    for parameter in command.get_params(ctx):
        if record := parameter.get_help_record(ctx):
            row = placeholders_translated(record[0]), _explanation(parameter, record[1])
            rows[parameter.param_type_name].append(row)
    _write_section(formatter, tr("Arguments"), rows["argument"])
    _write_section(formatter, tr("Options"), rows["option"])


def _write_section(formatter: Any, title: Text, rows: list[tuple[str, str]]) -> None:
    if rows:
        with formatter.section(said(title)):
            formatter.write_dl(rows)


def _explanation(parameter: Any, english: str) -> str:
    """Typer's own line is the `help` and then, in brackets, the default and the range."""
    own = parameter.help or ""
    extras = [_extra(each) for each in english.removeprefix(own).strip(" []").split("; ") if each]
    return _translated(own) + (said(formula("  [{all}]", all=join(extras, "; "))) if extras else "")


def _extra(english: str) -> Text | str:
    if english == "required":
        return tr("must be given")
    if not english.startswith("default: "):
        return english
    value = english.removeprefix("default: ")
    return phrase("default: {value}", value=float(value) if re.fullmatch(r"[\d.]+", value) else f"`{value}`")


def _translated(english: str | None) -> str:
    return said(Message(inspect.cleandoc(english))) if english else ""
