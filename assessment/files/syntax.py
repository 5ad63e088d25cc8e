"""What to tell someone whose file is not TOML: the line, and the slip that it most likely holds."""

import re
from ast import literal_eval
from collections.abc import Iterator

from assessment.core.errors import detail_of
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr

_SLIPS = (
    (
        r"[\xa0\u2000-\u200b\u202f\ufeff]",
        tr("it holds an invisible or non-breaking space; retype its spaces"),
    ),
    (r"[“”‘’]", tr('use straight quotes (")')),
    (r"=\s*[−–]", tr("use the keyboard's minus sign (-)")),
    (r"=\s*[-+]?\d+,\d", tr("write decimals with a point, and no separator of thousands")),
    (r'"[^"]*\\', tr("write a path with /, or between single quotes")),
)
_AT_THE_END = " (at end of document)"
_COMPLAINTS = (
    tr("Invalid statement"),
    tr("Invalid value"),
    tr("Invalid date or datetime"),
    tr("Invalid hex value"),
    tr("Invalid initial character for a key part"),
    tr("Expected newline or end of document after a statement"),
    tr("Expected '=' after a key in a key/value pair"),
    tr("Expected ']' at the end of a table declaration"),
    tr("Expected ']]' at the end of an array declaration"),
    tr("Expected {what}"),
    tr("Cannot overwrite a value"),
    tr("Cannot declare {what} twice"),
    tr("Cannot mutate immutable namespace {what}"),
    tr("Cannot redefine namespace {what}"),
    tr("Duplicate inline table key {what}"),
    tr("Unclosed array"),
    tr("Unclosed inline table"),
    tr("Unterminated string"),
    tr("Unescaped '\\' in a string"),
    tr("Escaped character is not a Unicode scalar value"),
    tr("Found invalid character {what}"),
    tr("Illegal character {what}"),
)
_QUOTED = re.compile(r"""("[^"]*"|'[^']*'|#.*)""")
_BARE_NAME = re.compile(r"(?<=[\[{,.\n])( *)([^\s\[\]{},.=][^\[\]{},.=]*?)(?= *(?:[.=]|\]+ *$))")
_BARE_VALUE = re.compile(r"=\s*(?!(?:true|false|inf|nan)\b)([0-9]*[^\W\d_eE][^,}\]]*|[eE][^,}\]]*)")
# In [22,5, 24,1] only some commas are followed by a space.
_MIXED_LIST = re.compile(r"\[ *(?:-?[0-9]+(?:,[0-9]{1,3})?, +)+-?[0-9]+(?:,[0-9]{1,3})?,? *\]")


def explained(complaint: str, text: str) -> Text:
    """The parser's `complaint` about `text`, followed by the line that it names."""
    place = re.search(r" \(at line (\d+), column (\d+)\)$", complaint)
    if place is None:
        cause = _reworded(complaint.removesuffix(_AT_THE_END))
        return (
            phrase("{cause} (at end of document)", cause=cause) if complaint.endswith(_AT_THE_END) else cause
        )
    line = text.split("\n")[int(place[1]) - 1].strip(" \t")
    shown = "".join(character if character.isprintable() else " " for character in line[:120])
    hint = next((hint for slip, hint in _SLIPS if re.search(slip, line[:1000])), None)
    hint = hint or _missing_quotes(line[:1000])
    cause = _reworded(complaint[: place.start()])
    first = phrase("{cause} (at line {line}, column {column})", cause=cause, line=place[1], column=place[2])
    return join([first, shown, *([phrase("Hint: {hint}", hint=hint)] if hint else [])], "\n  ")


def _reworded(complaint: str) -> Text:
    """The catalogue's sentence for a complaint of `tomllib`, which gives nothing but English text."""
    for sentence in _COMPLAINTS:
        before, is_filled, after = sentence.en.partition("{what}")
        if found := re.fullmatch(
            re.escape(before) + ("(.+)" if is_filled else "()") + re.escape(after), complaint
        ):
            # A table's name comes as a Python tuple of its keys.
            return sentence.format(what=".".join(literal_eval(found[1])) if found[1][:1] == "(" else found[1])
    return phrase("It cannot be read{detail}", detail=detail_of(complaint))


def _missing_quotes(line: str) -> Text | None:
    bare = _QUOTED.sub(lambda quoted: "" if quoted[0].startswith("#") else "q", line)
    values_hidden = re.sub(r"=[^{,}]*", "= ", bare)
    for _, name in _BARE_NAME.findall("\n" + values_hidden):
        if not re.fullmatch(r"[A-Za-z0-9_-]+", name) and name.isprintable():
            return phrase(
                'a name with an accent, ñ, a space or a symbol goes between quotes: "{name}"', name=name[:60]
            )
    if value := _BARE_VALUE.search(_QUOTED.sub("", line)):
        if value[1].strip().lower() in ("true", "false"):
            return tr("write true and false in lower case")
        if value[1].strip().lower() in ("yes", "no", "si", "sí", "verdadero", "falso"):
            return tr("for yes or no, write `true` or `false`")
        if not value[1][0].isdigit() or "/" in value[1] or "ø" in value[1].lower():
            return tr("a text goes between quotes")
    return None


def split_decimals(text: str) -> Iterator[Text]:
    """Warnings about lists that seem to have decimal commas. They are valid TOML, with other numbers."""
    if not _MIXED_LIST.search(text):
        return
    for number, line in enumerate(text.split("\n"), start=1):
        for found in _MIXED_LIST.findall(_QUOTED.sub("", line)):
            if pair := re.search(r"([0-9]+),([0-9]+)", found):
                yield phrase(
                    "line {line}: {written} is read as two numbers, {first} and {last}; "
                    "if it is one, write {first}.{last}",
                    line=number,
                    written=pair[0],
                    first=pair[1],
                    last=pair[2],
                )
