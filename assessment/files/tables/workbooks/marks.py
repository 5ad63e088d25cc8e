"""What a sheet says of its cells besides their values. The library that reads the values leaves it out."""

from dataclasses import dataclass, field

from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.files.tables.grid import UNSAVED, Range, check_size

Place = tuple[int, int]
"""A row and a column, from 0."""

ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""[MS-XLS] and [MS-XLSB], BErr."""
SOME_ERROR = "#ERROR!"


@dataclass
class Marks:
    unreadable: dict[Place, str] = field(default_factory=dict)
    """Errors and formulas with no saved value, which the library gives as empty cells."""
    placeholders: list[Place] = field(default_factory=list)
    """Formulas whose saved value is what a program writes when it does not calculate."""
    is_calculated: bool = False
    """Whether some formula has any other saved value."""
    hidden_rows: set[int] = field(default_factory=set)
    """From 1, like `hidden_columns`."""
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Range] = field(default_factory=list)
    """Only where the library does not give them."""
    row_numbers: list[int] | None = None
    """Where the rows were closed up before the values were read, the number that each had."""


def distrust_placeholders(sheets: list[Marks]) -> None:
    """If no formula of the workbook has a real result, it was never calculated."""
    if not any(marks.is_calculated for marks in sheets):
        for marks in sheets:
            marks.unreadable |= dict.fromkeys(marks.placeholders, UNSAVED)


def check_extent(sheet: str, rows: int, columns: int, rows_held: int | None = None) -> None:
    """The library allocates a sheet's whole rectangle, so a stray cell far away would fill the memory."""
    try:
        check_size(rows_held or rows, columns)
    except InputError as error:
        cause = phrase(
            "{cause}. Look for a stray cell in row {row:,} or in column {column}",
            cause=error.why,
            row=rows,
            column=column_letters(columns),
        )
        raise InputError(cause, phrase("sheet {sheet}", sheet=repr(sheet))) from None


def column_number(letters: str) -> int:
    """From 1."""
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest > 0 else "") + chr(ord("A") + last)
