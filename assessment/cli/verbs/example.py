"""`fiable example`."""

from pathlib import Path
from typing import Annotated

import typer

from assessment.cli.console import (
    JsonOption,
    print_json,
)
from assessment.cli.language import said
from assessment.core.wording import phrase


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="Leave it out to list the examples.")
    ] = None,
    folder: Annotated[
        Path | None, typer.Argument(metavar="DIR", help="Default: a folder called NAME.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Copy a shipped example into a folder."""
    from assessment.jobs.examples import copy_example, example_names

    if name is None:
        document, text = {"examples": example_names()}, "\n".join(example_names())
    else:
        file = copy_example(name, Path(name) if folder is None else folder)
        document, text = (
            {"files": [str(file)]},
            said(phrase("Copied the example. Its main file is {file}", file=str(file))),
        )
    if as_json:
        print_json({"format": 1, **document})
    else:
        print(text)


def register(app: typer.Typer) -> None:
    app.command()(example)
