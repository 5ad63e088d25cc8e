"""`fiable view`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import FileArgument, JsonOption, print_error, print_json, tell
from assessment.cli.language import language
from assessment.core.errors import InputError, words_of
from assessment.core.wording import phrase, tr

if TYPE_CHECKING:
    from assessment.building import Building


def view(
    file: FileArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="PAGE", help="The page to write. Default: FILE-view.html, beside it."),
    ] = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Draw it again each time the file is saved, until Ctrl-C.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Draw the model in three dimensions and by floor, without assessing it."""
    from assessment.jobs.viewing import Watcher, write_view

    page = file.with_name(f"{file.stem}-view.html") if out is None else out
    if watch and as_json:
        raise InputError(tr("prints no JSON, since it does not end"), "--watch")

    def report(outcome: "Building | InputError") -> None:
        if isinstance(outcome, InputError):
            print_error(words_of(outcome))
        else:
            drew = tr("Drew {name} in {page}. Members: {members:,}.")
            tell(drew.format(name=outcome.title, page=str(page), members=len(outcome.listed_members())))

    if watch:
        tell(
            phrase("Watching {file}. Open {page} in a browser. Ctrl-C stops.", file=str(file), page=str(page))
        )
        Watcher(file, page, language(), report).run()
    elif as_json:
        building = write_view(file, page, language())
        print_json({"format": 1, "files": [str(page)], "members": len(building.listed_members())})
    else:
        report(write_view(file, page, language()))


def register(app: typer.Typer) -> None:
    app.command()(view)
