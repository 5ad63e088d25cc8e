"""`fiable view`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import FileArgument, JsonOption, Language, LanguageOption, print_json
from assessment.core.errors import InputError

if TYPE_CHECKING:
    from assessment.building import Building


def view(
    file: FileArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="PAGE", help="The page to write. Default: FILE-view.html, beside it."),
    ] = None,
    language: LanguageOption = Language.en,
    watch: Annotated[
        bool, typer.Option("--watch", help="Draw it again each time the file is saved, until Ctrl-C.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Draw the model in three dimensions and by floor, without assessing it."""
    from assessment.jobs.viewing import Watcher, write_view

    page = file.with_name(f"{file.stem}-view.html") if out is None else out
    if watch and as_json:
        raise InputError("prints no JSON, since it does not end", "--watch")

    def tell(outcome: "Building | InputError") -> None:
        if isinstance(outcome, InputError):
            print(f"error: {outcome}", file=sys.stderr, flush=True)
        else:
            print(f"Drew {outcome.name} in {page}. Members: {len(outcome.listed_members()):,}.", flush=True)

    if watch:
        print(f"Watching {file}. Open {page} in a browser. Ctrl-C stops.", flush=True)
        Watcher(file, page, language.value, tell).run()
    elif as_json:
        building = write_view(file, page, language.value)
        print_json({"format": 1, "files": [str(page)], "members": len(building.listed_members())})
    else:
        tell(write_view(file, page, language.value))


def register(app: typer.Typer) -> None:
    app.command()(view)
