"""Every public function of `assessment` names its parameters, and each result describes its fields."""

import ast
import importlib
import inspect
import typing
from dataclasses import fields, is_dataclass
from functools import cache
from itertools import pairwise

import pytest
from pydantic import BaseModel

import assessment
from reliability.distributions import Distribution

PUBLIC = [getattr(assessment, name) for name in assessment.__all__]
PARTS = ("calibration", "design_values", "fitting", "systems", "targets", "time", "updating")
RELIABILITY_MODULES = ["reliability", *(f"reliability.{name}" for name in PARTS)]


def _is_public(name):
    return not name.startswith("_")


def _types_in(hint):
    if isinstance(hint, type):
        yield hint
    for part in (typing.get_origin(hint), *typing.get_args(hint)):
        if part is not None and part is not hint:
            yield from _types_in(part)


@cache
def _names_in(module):
    """A module's names, with those that it imports only for its annotations."""
    names = dict(vars(module))
    for block in ast.parse(inspect.getsource(module)).body:
        if isinstance(block, ast.If) and ast.unparse(block.test) == "TYPE_CHECKING":
            exec(ast.unparse(block.body), names)
    return names


def _returned_by(function):
    names = _names_in(inspect.getmodule(function))
    return _types_in(typing.get_type_hints(function, localns=names).get("return"))


def _held_by(result):
    """The types of a result's public fields and properties, and its base classes."""
    yield from result.__mro__[1:]
    if issubclass(result, BaseModel):
        return
    for name, hint in typing.get_type_hints(result, localns=_names_in(inspect.getmodule(result))).items():
        if _is_public(name):
            yield from _types_in(hint)
    for name, member in vars(result).items():
        if _is_public(name) and (getter := getattr(member, "fget", None) or getattr(member, "func", None)):
            yield from _returned_by(getter)


def results():
    """The public classes, what the public functions return, and all that those hold in turn.

    The tables of a file are left to the test of the schema.
    """
    waiting = list(filter(inspect.isclass, PUBLIC))
    for function in filter(inspect.isfunction, PUBLIC):
        waiting += _returned_by(function)
    found = []
    while waiting:
        result = waiting.pop(0)
        if result not in found and result.__module__.startswith("assessment."):
            found.append(result)
            waiting += _held_by(result)
    return found


def undescribed_fields(result):
    body = ast.parse(inspect.getsource(result)).body[0].body
    bare = [
        line.target.id
        for line, following in pairwise([*body, None])
        if isinstance(line, ast.AnnAssign) and not isinstance(following, ast.Expr)
    ]
    return list(filter(_is_public, bare))


def reliability_results():
    """The dataclasses that `reliability`'s public functions return, and those in their fields."""
    pending = [
        thing.__annotations__.get("return")
        for module in map(importlib.import_module, RELIABILITY_MODULES)
        for thing in map(module.__dict__.get, module.__all__)
        if inspect.isfunction(thing)
    ]
    found = []
    while pending:
        kind = pending.pop()
        pending += typing.get_args(kind)
        if is_dataclass(kind) and kind not in found and not issubclass(kind, Distribution):
            found.append(kind)
            pending += [field.type for field in fields(kind) if not field.name.startswith("_")]
    return found


@pytest.mark.parametrize("thing", [*filter(inspect.isfunction, PUBLIC), assessment.SectionCapacity])
def test_a_docstring_names_every_parameter(thing):
    assert [name for name in inspect.signature(thing).parameters if f"`{name}`" not in thing.__doc__] == []


def test_the_walk_reaches_results_that_are_nested():
    assert {"Check", "Simulation", "HingeState"} <= {result.__name__ for result in results()}


@pytest.mark.parametrize("result", [*results(), *reliability_results()])
def test_a_result_describes_every_field(result):
    assert undescribed_fields(result) == []
