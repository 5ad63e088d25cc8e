"""The example buildings that ship with fiable."""

from os import PathLike
from pathlib import Path

from assessment.core.errors import InputError
from assessment.core.resources import data_folder
from assessment.core.wording import phrase, tr
from assessment.files.output import write_files
from assessment.files.toml import suggestion

MAIN_FILE = "building.toml"


def example_names() -> list[str]:
    return sorted(path.parent.name for path in (data_folder() / "examples").glob(f"*/{MAIN_FILE}"))


def example_path(name: str) -> Path:
    """The building file of the shipped example `name`. Use `copy_example` for one to edit."""
    if name not in example_names():
        raise InputError(
            phrase("there is no example '{name}'; {hint}", name=name, hint=suggestion(name, example_names()))
        )
    return data_folder() / "examples" / name / MAIN_FILE


def copy_example(name: str, folder: str | PathLike[str]) -> Path:
    """Copy the example `name` into `folder`, and return its building file. No user's file is replaced."""
    source = example_path(name).parent
    files = {
        Path(folder) / path.relative_to(source): path.read_bytes()
        for path in source.rglob("*")
        if path.is_file()
    }
    for target, content in files.items():
        if target.is_file() and target.read_bytes() != content:
            raise InputError(
                tr("is already there and differs from the example; choose another folder"), file=target
            )
    write_files(files)
    return Path(folder) / MAIN_FILE
