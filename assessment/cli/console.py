"""What all verbs share: options, tables, progress and the JSON document."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from assessment.cli.language import language, said
from assessment.cli.spelling import as_printed
from assessment.core.countdown import Stage
from assessment.core.digits import digits
from assessment.core.languages import LANGUAGES, SOURCE_LANGUAGE
from assessment.core.progress import Progress, unreported
from assessment.core.text import Words
from assessment.core.wording import join, phrase, tr
from assessment.files.output import strict_json

if TYPE_CHECKING:
    from assessment.core.doubts import Doubt

    class Language(StrEnum):
        en = "en"
else:
    # Typer takes an option's choices from an enumeration, and mypy cannot read one made at run time.
    Language = StrEnum("Language", list(LANGUAGES))

LanguageOption = Annotated[
    Language,
    typer.Option(
        "--lang",
        callback=lambda: Language(language()),
        show_default=False,
        help="The language of the console and the reports. Default: FIABLE_LANG, or en.",
    ),
]
LastPhaseOption = Annotated[
    int, typer.Option(min=1, max=3, help="Stop earlier, with an unconfirmed verdict.")
]
FileArgument = Annotated[Path, typer.Argument(metavar="FILE", help="The building file.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
SeedOption = Annotated[int, typer.Option(min=0, help="Seed of every random result.")]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]


def print_json(document: Any) -> None:
    sys.stdout.write(strict_json(document))


def tell(*lines: object) -> None:
    """Print each on a line of its own, in the language of the run."""
    print("\n".join(map(said, lines)), flush=True)


def print_error(cause: Words) -> None:
    print(said(phrase("error: {cause}", cause=cause)), file=sys.stderr, flush=True)


def print_warning(cause: Words) -> None:
    """A warning that is no part of a result, and so goes to standard error."""
    print(said(phrase("warning: {cause}", cause=cause)), file=sys.stderr, flush=True)


def figure(value: float | None, spec: str = ".2f") -> str:
    """A number as the language of the run writes it, or a dash where there is none."""
    if value is None or math.isnan(value):
        return "-"
    return format(value, spec) if language() == SOURCE_LANGUAGE else digits(value, spec, language())


def print_table(header: Sequence[Words], rows: Iterable[Sequence[object]]) -> None:
    """Aligned plain text: users' names are never read as markup, and no column is cut."""
    lines = [[as_printed(said(cell)) for cell in row] for row in (header, *rows)]
    widths = [max(len(line[column]) for line in lines) for column in range(len(header))]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def print_notes(label: Words, notes: Iterable[object]) -> None:
    for note in notes:
        print(f"{said(label)}: {said(note)}")


def print_doubts(doubts: Iterable["Doubt"], *, with_remedies: bool = True) -> None:
    """Each doubt, with the line of the building file that would answer it."""
    for number, doubt in enumerate(doubts, start=1):
        if doubt.justified:
            tell(phrase("Doubt {n}, answered by the engineer: {finding}", n=number, finding=doubt.finding))
            continue
        finding = doubt.sentence if with_remedies else doubt.finding
        tell(phrase("Doubt {n}: {finding}", n=number, finding=finding))
        if doubt.answerable:
            line = f'{json.dumps(doubt.id)} = "..."'
            tell(join(["  ", phrase("To answer it in writing, under [justified]: {line}", line=line)], ""))


def print_reservations(caveats: Iterable[object], result: Any, written: Path | None) -> None:
    """The close of an analysis's summary: all that its result rests on, and the page if one was written."""
    print_doubts(getattr(result, "doubts", ()))
    print_notes(tr("caveat"), caveats)
    print_notes(tr("warning"), result.warnings)
    print_notes(tr("assumed"), result.assumptions)
    print_notes(tr("not checked"), result.not_checked)
    if written is not None:
        tell("", phrase("Written: {files}", files=str(written)))


@contextmanager
def progress_bar(stages: Sequence[Stage] = ()) -> Iterator[Progress]:
    """A bar on standard error when that is a terminal, and nothing otherwise.

    With the run's `stages`, the bar and the time left are of the whole run, and otherwise of each stage.
    """
    if not sys.stderr.isatty():
        yield unreported
        return
    from rich.console import Console
    from rich.live import Live

    from assessment.cli.bar import Bar

    bar = Bar(stages)
    with Live(bar, console=Console(stderr=True), transient=True, refresh_per_second=4):
        yield bar.report
