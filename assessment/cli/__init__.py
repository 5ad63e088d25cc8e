"""The `fiable` command."""

import atexit
import errno
import gc
import importlib
import logging
import os
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from typing import Annotated, NoReturn

import typer

from assessment.cli import verbs
from assessment.cli.console import print_error, print_warning
from assessment.cli.help import Command, Verb
from assessment.cli.language import choose_language, language, speaking
from assessment.cli.numbers import with_decimal_points
from assessment.cli.spelling import spell_what_the_console_lacks
from assessment.core.errors import InputError, NoResultError, words_of
from assessment.core.text import Text, Words
from assessment.core.wording import join, tr
from assessment.files.inputs import guarding

CLOSED_PIPE = 1
BAD_INPUT = 2
NO_RESULT = 3
INTERRUPTED = 130


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"fiable {version('fiable')}")
        raise typer.Exit


def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Typer takes the options that come before a verb from here."""


def _application() -> typer.Typer:
    app = typer.Typer(
        cls=Command,
        help="Is this existing building safe enough, and how sure are we? DB-SE Annexes C and D.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"max_content_width": 120, "help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for verb in pkgutil.iter_modules(verbs.__path__):
        importlib.import_module(f"{verbs.__name__}.{verb.name}").register(app)
    for command in app.registered_commands:
        command.cls = Verb
        # Typer would cut the summary short, and list the verbs in the order of their modules.
        command.short_help = (command.callback.__doc__ or "").split("\n\n")[0]
    app.registered_commands.sort(key=lambda command: getattr(command.callback, "__name__", ""))
    return app


def collect_garbage_seldom() -> None:
    """A run makes many small objects and few cycles; at Python's own pace, a tenth of it is collection."""
    gc.set_threshold(100_000, 20, 20)
    # At exit Python would go through them all several times more, which takes up to a second.
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one verb, and exit with 0 (computed), 2 (bad input) or 3 (no trustworthy number)."""
    collect_garbage_seldom()
    spell_what_the_console_lacks()
    with speaking(None):
        _run(arguments)


def _run(arguments: Sequence[str] | None) -> None:
    try:
        try:
            words = choose_language(sys.argv[1:] if arguments is None else arguments)
            app = _application()
            words = with_decimal_points(words, app)
            with guarding(), _warnings_shown():
                if arguments is None:
                    # Only a command line that Typer reads itself has its wildcards expanded on Windows.
                    sys.argv[1:] = words
                app(args=None if arguments is None else words, prog_name="fiable")
        finally:
            # Here and not at exit, where Python itself would report a failure.
            if sys.stdout is not None:
                sys.stdout.flush()
    except InputError as error:
        _stop(BAD_INPUT, words_of(error))
    except NoResultError as error:
        _stop(NO_RESULT, words_of(error))
    except BrokenExecutor:
        _stop(NO_RESULT, tr("a worker process was lost, perhaps for lack of memory; try fewer --workers"))
    except MemoryError:
        _stop(NO_RESULT, tr("out of memory"))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OSError as error:
        _drop_unwritten_output()
        # Windows reports a closed pipe as EINVAL.
        if error.filename is None and error.errno in (errno.EPIPE, errno.EINVAL):
            sys.exit(CLOSED_PIPE)
        _stop(
            BAD_INPUT, join([str(error.filename) if error.filename else tr("output"), words_of(error)], ": ")
        )


class _Warnings(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._language = language()  # A cluster's warnings come from another thread.

    def emit(self, record: logging.LogRecord) -> None:
        with speaking(self._language):
            print_warning(record.msg if isinstance(record.msg, Text) else record.getMessage())


@contextmanager
def _warnings_shown() -> Iterator[None]:
    """Those about files and clusters, which are no part of a result, go to standard error."""
    logger, handler = logging.getLogger("assessment"), _Warnings()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def _stop(status: int, cause: Words) -> NoReturn:
    print_error(cause)
    sys.exit(status)


def _drop_unwritten_output() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
