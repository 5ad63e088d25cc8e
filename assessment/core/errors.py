"""The ways a job ends without an answer.

An error's cause is a sentence of the catalogue, made with `tr` or `phrase`. `str(error)` is its English, and
`words_of(error)` can be said in any language.
"""

from concurrent.futures import BrokenExecutor
from os import PathLike

from assessment.core.borrowed import text_of
from assessment.core.keyboard_numbers import with_keyboard_numbers
from assessment.core.languages import LANGUAGES, SOURCE_LANGUAGE
from assessment.core.system_errors import system_cause
from assessment.core.text import Text, Versions, Words
from assessment.core.wording import join


class InputError(ValueError):
    """Bad input, with the file, the place in it and the cause. Exit status 2.

    `cause` says in English what is wrong, `place` is the key or the cell, and `file` is the path, or None.
    `why` and `where` are the same cause and place in every language: pass those on to another error.
    """

    def __init__(self, cause: Words, place: Words = "", file: str | PathLike[str] | None = None) -> None:
        self.why, self.where = with_keyboard_numbers(cause), with_keyboard_numbers(place)
        self.cause, self.place = str(self.why), str(self.where)
        self.file = file
        super().__init__(self.cause, self.place, file)

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.file, self.place, self.cause) if part)

    def in_file(self, file: str | PathLike[str] | None) -> "InputError":
        """The same error, naming `file` unless it already names one."""
        return InputError(self.why, self.where, self.file or file)


class NoResultError(RuntimeError):
    """The input is valid but no trustworthy number could be reached. Exit status 3."""

    def __init__(self, cause: Words = "", *details: object) -> None:
        self.why = with_keyboard_numbers(cause)
        super().__init__(str(self.why), *details)


class ClusterError(NoResultError, BrokenExecutor):
    """The cluster cannot do the job: it is lost, has no worker, or runs other code. Exit status 3."""


class ProgrammingError(ValueError):
    """A function was called wrongly. No file or command line causes it, so its message is not translated."""


def words_of(error: BaseException) -> Text:
    """The whole message of any error, in every language in which it is known.

    A validator raises `ValueError(phrase(...))`, as pydantic asks, and its sentence is found here too.
    """
    if isinstance(error, InputError):
        parts = (str(error.file or ""), error.where, error.why)
        return join((part for part in parts if str(part)), ": ")
    if isinstance(error, NoResultError):
        return join([error.why])
    if isinstance(error, OSError):
        return system_cause(error)
    if len(error.args) == 1 and isinstance(error.args[0], Text):
        return error.args[0]
    if len(error.args) == 1 and isinstance(error.args[0], str) and str(error) == error.args[0]:
        return text_of(error.args[0])
    return Text.verbatim(str(error))


def detail_of(complaint: object) -> Text:
    """A library's own complaint, in brackets after a space. Only the English message has it."""
    return Versions(dict.fromkeys(LANGUAGES, "") | {SOURCE_LANGUAGE: f" ({complaint})"})
