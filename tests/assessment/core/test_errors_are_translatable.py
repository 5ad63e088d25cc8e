"""No error or warning that a user can meet is made from English that the catalogue lacks.

The source is read, not run, so the errors that no other test raises are covered too. Words that a user must
type as they are, in any language, go in `Text.verbatim`. Only assignments within one module are followed.
"""

import ast
import re
from pathlib import Path

import pytest

import assessment

FOR_PROGRAMMERS = {"ProgrammingError", "TypeError", "AttributeError", "NotImplementedError", "KeyError"}
# The functions that make an error or a warning, and the position of the argument that is its cause.
MAKERS = {"error": 1, "refusal": 1, "warning": 0, "BadParameter": 0}
TEMPLATES = {"tr": 1, "phrase": 1, "plural": 2}
JOINERS = {"join", "either", "all_of", "names", "formula", "format"}
GIVE_A_TEXT = {"suggestion", "words_of", "how_to_ignore", *TEMPLATES}

# A cause holds no word of its own. A value or a place may hold a key, but not words with spaces between.
WORD = re.compile(r"[A-Za-z]{3}")
PROSE = re.compile(r"[a-z]{2} | [a-z]{2}")
PROSE_OR_WORD = re.compile(r"[a-z]{2} | [a-z]{2}|^(?!fiable)[a-z]{4,}$")


def called(node):
    function = node.func if isinstance(node, ast.Call) else None
    return getattr(function, "id", None) or getattr(function, "attr", "")


class Reader:
    """Follows an error's arguments back through the assignments of its function and its module."""

    def __init__(self, source):
        self.module = ast.parse(source)

    def faults(self):
        found = set()
        for call, scope in self._calls():
            for argument, english in self._worded_arguments(call):
                found |= set(self._english(argument, english, scope, set()))
        return sorted(f"line {node.lineno}: {ast.unparse(node)[:70]}" for node in found)

    def _calls(self):
        """Each call, with the function or the statement of the module that holds it."""
        for statement in self.module.body:
            for scope in statement.body if isinstance(statement, ast.ClassDef) else [statement]:
                yield from ((node, scope) for node in ast.walk(scope) if isinstance(node, ast.Call))

    def _worded_arguments(self, call):
        name = called(call)
        if name == "plausible":
            yield call.args[-1], re.compile(r"[a-z]{4}| [a-z]{2}")
        elif name in MAKERS:
            yield from ((each, WORD) for each in call.args[MAKERS[name] :][:1])
        elif name.endswith("Error") and name not in FOR_PROGRAMMERS:
            yield from zip(call.args, (WORD, PROSE), strict=False)

    def _english(self, node, english, scope, followed):
        """The literals that match `english`, and whatever turns a sentence back into an English `str`."""
        parts = []
        match node:
            case ast.Constant(str(words)):
                yield from [node] * bool(english.search(words))
            case ast.Attribute(ast.Name("error"), "cause" | "strerror") | ast.Attribute(attr="en"):
                yield node
            case ast.Call(ast.Name("str"), [ast.Name("error")]):
                yield node
            case ast.FormattedValue(value) if called(value) in GIVE_A_TEXT or ast.unparse(value) == "error":
                yield node
            case ast.Name(name) if name not in followed:
                followed.add(name)
                parts = list(self._assigned(name, scope))
            case ast.Call() if called(node) in TEMPLATES or called(node) in JOINERS:
                parts = [*node.args[TEMPLATES.get(called(node), 0) :], getattr(node.func, "value", None)]
                parts += [each.value for each in node.keywords if each.arg != "context"]
                if called(node) == "formula":
                    parts = [
                        *parts[1:],
                        ast.Constant(re.sub(r"\{.*?\}", "", parts[0].value), lineno=node.lineno),
                    ]
                english = PROSE_OR_WORD if english is WORD else english
            case ast.IfExp(_, body, orelse):
                parts = [body, orelse]
            case ast.BinOp(left, _, right):
                parts = [left, right]
            case ast.BoolOp(_, parts) | ast.JoinedStr(parts):
                pass
            case ast.List(parts) | ast.Tuple(parts):
                english = PROSE  # It may be a list of keys.
            case (
                ast.FormattedValue(value) | ast.Starred(value) | ast.GeneratorExp(value) | ast.ListComp(value)
            ):
                parts = [value]
        for part in parts:
            yield from self._english(part, english, scope, followed)

    def _assigned(self, name, scope):
        for node in (*ast.walk(scope), *self.module.body):
            match node:
                case ast.Assign([ast.Name(target)], value) | ast.AugAssign(ast.Name(target), _, value):
                    yield from [value] * (target == name)
                case ast.AnnAssign(ast.Name(target), _, value) | ast.NamedExpr(ast.Name(target), value):
                    yield from [value] * (target == name)


def test_every_error_of_the_package_is_a_sentence_of_the_catalogue():
    root = Path(assessment.__file__).parent
    sources = {file: file.read_text(encoding="utf-8") for file in sorted(root.rglob("*.py"))}
    faults = [
        f"{file.relative_to(root)}, {fault}"
        for file, source in sources.items()
        if re.search(r"Error\(|\b(error|refusal|warning|BadParameter|plausible)\(", source)
        for fault in Reader(source).faults()
    ]
    assert not faults, "use `tr`, `phrase`, `Text.verbatim` or `ProgrammingError`:\n" + "\n".join(faults)


@pytest.mark.parametrize(
    "line",
    [
        'raise InputError("is empty")',
        'raise ValueError(f"{x} overlaps")',
        'cause = "is empty" if x else tr("is full"); raise NoResultError(cause)',
        'raise InputError(tr("is empty"), f"row {x}")',
        'raise table.error(0, phrase("has no {what}", what="rows" if x else tr("columns")))',
        'raise InputError(phrase("names {both}", both=" and ".join(x)))',
        'hint = f"try {x}"; raise InputError(phrase("is unknown; {hint}", hint=hint))',
        'raise InputError(formula("{a} or {b}", a=x, b=x))',
        "raise InputError(str(error))",
        'raise InputError(phrase("in {x}: {cause}", x=x, cause=error.cause))',
        'raise InputError(f"{x}; {suggestion(x, x)}")',
        '_log.warning("%s is old", x)',
        'Age = plausible(1, 200, "years")',
    ],
)
def test_the_reader_finds_each_way_of_leaving_english_in(line):
    assert len(Reader(f"def f(x):\n    {line}").faults()) == 1


def test_the_reader_accepts_sentences_keys_and_a_programmers_error():
    source = """
def f(x):
    cause = phrase("give `{key}`; {hint}", key=f"{x}_mm", hint=suggestion(x, x))
    raise InputError(join([cause, error.why], ": "), f"sections.{x}.bars")
    raise ProgrammingError("x must be sorted")
"""
    assert Reader(source).faults() == []
