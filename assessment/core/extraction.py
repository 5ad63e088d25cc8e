"""`make catalogue`: bring each language's catalogue in step with the sentences of the source."""

import ast
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from babel.messages import Catalog, pofile

from assessment.core.languages import LANGUAGES, SOURCE_LANGUAGE, Language, catalogue_file

_PACKAGES = ("assessment", "reliability")
_FORMS = {"tr": 1, "phrase": 1, "translatable": 1, "sentence": 1, "plural": 2}
"""The functions that mark English for translation, and how many of their arguments are English."""


def source_sentences() -> Catalog:
    """Every sentence that the source marks, with the files that use it."""
    found = Catalog()
    for file, name in _source_files():
        tree = ast.parse(file.read_bytes())
        calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
        if name.startswith("assessment/cli/"):
            for english in _help_texts(tree, calls):
                found.add(english, locations=[(name, 0)])
        for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
            if isinstance(call.func, ast.Name) and call.func.id in _FORMS:
                # Anything but a literal raises here, since no translator could be given it.
                first, *rest = map(ast.literal_eval, call.args[: _FORMS[call.func.id]])
                options = {each.arg: each.value for each in call.keywords if call.func.id == "tr"}
                context = ast.literal_eval(options["context"]) if options else None
                found.add((first, *rest) if rest else first, locations=[(name, 0)], context=context)
    return found


def _help_texts(module: ast.Module, calls: list[ast.Call]) -> Iterator[str]:
    """What `--help` shows: each literal `help=`, and the docstring of each verb that `app.command` takes."""
    verbs = set()
    for call in calls:
        for keyword in call.keywords:
            if keyword.arg == "help" and isinstance(keyword.value, ast.Constant):
                yield str(keyword.value.value)
        if isinstance(call.func, ast.Call) and ast.unparse(call.func.func) == "app.command":
            verbs.add(ast.unparse(call.args[0]))
    for node in module.body:
        if isinstance(node, ast.FunctionDef) and node.name in verbs:
            yield ast.get_docstring(node) or node.name


def read_catalogue(language: Language) -> Catalog:
    """Empty, for a language that has none yet."""
    if not catalogue_file(language).exists():
        return Catalog(locale=language, project="fiable")
    with catalogue_file(language).open("rb") as stream:
        return pofile.read_po(stream)


def update_catalogue(language: Language) -> None:
    """A sentence that was reworded keeps its translation, marked fuzzy until someone confirms it."""
    catalogue = read_catalogue(language)
    catalogue.update(source_sentences(), update_creation_date=False)
    for message in catalogue:
        # Babel takes the percent signs of prose, and the braces of a template, for format strings.
        message.flags &= {"fuzzy"}
    with catalogue_file(language).open("wb") as stream:
        pofile.write_po(stream, catalogue, width=110, ignore_obsolete=True, include_lineno=False)


def _source_files() -> Iterator[tuple[Path, str]]:
    for spec in filter(None, map(find_spec, _PACKAGES)):
        root = Path(spec.origin or "").parent
        for file in sorted(root.rglob("*.py")):
            yield file, file.relative_to(root.parent).as_posix()


if __name__ == "__main__":
    for each in LANGUAGES:
        if each != SOURCE_LANGUAGE:
            update_catalogue(each)
