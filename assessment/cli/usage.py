"""Typer's usage errors in the language of the run.

Typer words them in English alone, so each is recognised by its wording and said again.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import typer

from assessment.cli.language import language
from assessment.core.errors import InputError
from assessment.core.languages import SOURCE_LANGUAGE
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr

# Click's UsageError, which Typer does not export, and which its later versions hold a copy of.
_UsageError: Any = typer.BadParameter.__base__
_NUMBER = r"-?\d+(?:\.\d+)?"
_MISTAKES = {
    r"Missing (?:argument|option) '?(?P<name>[^' ]+)": tr("{name} is missing"),
    r"Missing command": tr("a command is missing"),
    r"No such option:? '?(?P<name>[^' ]+)": tr("there is no option {name}"),
    r"No such command '(?P<name>.*?)'": tr("there is no command '{name}'"),
    r"Option '(?P<name>.*?)' does not take": tr("{name} takes no value"),
    r"Option '(?P<name>.*?)' requires an": tr("{name} needs a value"),
    r"Option '(?P<name>.*?)' requires (?P<count>\d+)": tr("{name} needs {count} values"),
    r"Got unexpected extra argument\S* \((?P<words>.*)\)": tr("there are too many arguments: {words}"),
}
_BAD_VALUES = {
    rf"less than or equal to (?P<most>{_NUMBER})": tr("should be at most {most}"),
    rf"greater than or equal to (?P<least>{_NUMBER})": tr("should be at least {least}"),
    r"not in the range (?P<range>\S+)\.": tr("should be in the range {range}"),
    r"valid int": tr("should be a whole number"),
    r"valid (?:number|float)": tr("should be a number"),
    r"(?:not one of|Input should be) (?P<known>'.*')": tr("should be one of {known}"),
    r"is not readable": tr("cannot be read"),
}
_SUGGESTION = re.compile(r"Possible options: (.*)\)|Did you mean (?:one of:? )?(.*?)\?")


@contextmanager
def usage_errors_translated(rename: Callable[[str], str]) -> Iterator[None]:
    """`rename` gives an argument's placeholder as the help shows it."""
    try:
        yield
    except _UsageError as error:
        # A bare `fiable` prints its help by raising one of these.
        if language() == SOURCE_LANGUAGE or type(error).__name__ == "NoArgsIsHelpError":
            raise
        command = "fiable" if error.ctx is None else error.ctx.command_path
        advice = phrase("See `{command} --help`.", command=command)
        raise InputError(join([_restated(error.format_message(), rename), advice], ". ")) from None


def _restated(english: str, rename: Callable[[str], str]) -> Text:
    if bad := re.match(r"Invalid value for (.*?): (.*)", english, re.DOTALL):
        name = rename(bad[1].replace("'", ""))
        cause = _recognised(bad[2].replace("' or '", "', '"), _BAD_VALUES, str)
        return join([name, cause or tr("is not a valid value")], ": ")
    mistake = _recognised(english, _MISTAKES, rename if english.startswith("Missing") else str)
    if mistake is None:
        return tr("the command line is not understood")
    if near := _SUGGESTION.search(english):
        return phrase("{mistake} (perhaps {names})", mistake=mistake, names=near[1] or near[2])
    return mistake


def _recognised(english: str, wordings: dict[str, Text], rename: Callable[[str], str]) -> Text | None:
    for pattern, template in wordings.items():
        if found := re.search(pattern, english):
            return template.format(**{key: rename(value) for key, value in found.groupdict().items()})
    return None
