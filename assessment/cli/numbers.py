"""A decimal comma in any option that takes a number."""

from collections.abc import Sequence
from typing import Any, get_args, get_origin, get_type_hints

import typer

from assessment.core.errors import InputError
from assessment.core.wording import phrase


def with_decimal_points(arguments: Sequence[str], app: typer.Typer) -> list[str]:
    """The command line, with each number as Python reads it. Names and paths keep their commas."""
    words = list(arguments)
    if not any("," in word for word in words):
        return words
    counts = _numbers_taken(app, words[0])
    option, left = "", 0
    for position, word in enumerate(words):
        name, equals, value = word.partition("=")
        if left:
            words[position], left = _with_decimal_point(word, option), left - 1
        elif word == "--":
            break
        elif name in counts:
            option, left = name, counts[name] - bool(equals)
            words[position] = name + equals + _with_decimal_point(value, option)
    return words


def _numbers_taken(app: typer.Typer, verb: str) -> dict[str, int]:
    """How many real numbers follow each option of the verb that takes any."""
    command = getattr(typer.main.get_command(app), "commands", {}).get(verb)
    if command is None:
        return {}
    hints = get_type_hints(command.callback)
    counts = {name: _floats_in(hints.get(option.name)) for option in command.params for name in option.opts}
    return {name: count for name, count in counts.items() if count and name.startswith("-")}


def _floats_in(hint: Any) -> int:
    parts = [_floats_in(part) for part in get_args(hint)]
    return sum(parts) if get_origin(hint) is tuple else max(parts, default=int(hint is float))


def _with_decimal_point(text: str, option: str) -> str:
    """What is no number is left for the option to refuse."""
    if "," not in text:
        return text
    from assessment.files.tables.numbers import readings

    with_point, with_comma = readings(text)
    if with_point is not None and with_comma is not None:
        raise InputError(
            phrase(
                "{text} could be {one:g} or {other:g}; write one of those",
                text=text,
                one=with_comma,
                other=with_point,
            ),
            option,
        )
    number = with_point if with_comma is None else with_comma
    return text if number is None else repr(number)
